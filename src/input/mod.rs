//! Readers for what users bring: matrices and presentations.

pub mod matrix;
pub mod presentation;
pub mod text;
