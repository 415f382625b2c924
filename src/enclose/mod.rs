//! The two-sided method.
