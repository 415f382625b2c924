//! Readers for what users bring: matrices and presentations.

pub mod matrix;
pub mod presentation;
pub mod text;

const MAX_NESTING: usize = 100;

fn too_deep() -> String {
    format!("brackets nest deeper than the limit of {MAX_NESTING}")
}
