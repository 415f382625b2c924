//! The type systems of surface groups.
