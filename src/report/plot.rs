//! Plots in SVG.

use crate::error::Result;

/// The width of an enclosure against its number of states, with a level line for each named, published width.
pub(crate) fn convergence(
    _title: &str,
    _widths: &[(usize, f64)],
    _published: &[(String, f64)],
) -> Result<String> {
    Ok(String::new())
}
