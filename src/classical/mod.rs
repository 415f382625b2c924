//! What was known about surface groups without an enclosure: closed formulas, and counts of closed walks.

pub mod comparison;
pub mod extrapolation;
mod formulas;
pub mod published;
#[cfg(test)]
mod tests;
pub mod walks;

pub(crate) use published::published_widths;
