//! The intervals in the literature, as Gouëzel's paper quotes them. They are shown for comparison only.

/// Genus, authors, lower bound, upper bound.
const INTERVALS: [(usize, &str, f64, f64); 4] = [
    (2, "Bartholdi and Nagnibeda", 0.662421, 0.662816),
    (2, "Gouëzel and Nagnibeda", 0.662772, 0.662816),
    (3, "Bartholdi and Nagnibeda", 0.5527735401, 0.552792),
    (3, "Gouëzel and Nagnibeda", 0.5527735593, 0.552792),
];

/// The width of each published interval for this genus, named by its authors, the widest first.
pub(crate) fn published_widths(genus: usize) -> Vec<(String, f64)> {
    let intervals = INTERVALS.iter().filter(|interval| interval.0 == genus);
    intervals.map(|(_, authors, lower, upper)| (format!("{authors}, as published"), upper - lower)).collect()
}
