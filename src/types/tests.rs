//! The type systems against the Cayley graph.
