//! The intervals in the literature, as Gouëzel's paper quotes them. They are shown for comparison only.

pub(crate) struct Interval {
    genus: usize,
    pub authors: &'static str,
    pub lower: f64,
    pub upper: f64,
}

const INTERVALS: [Interval; 4] = [
    Interval { genus: 2, authors: "Bartholdi and Nagnibeda", lower: 0.662421, upper: 0.662816 },
    Interval { genus: 2, authors: "Gouëzel and Nagnibeda", lower: 0.662772, upper: 0.662816 },
    Interval { genus: 3, authors: "Bartholdi and Nagnibeda", lower: 0.5527735401, upper: 0.552792 },
    Interval { genus: 3, authors: "Gouëzel and Nagnibeda", lower: 0.5527735593, upper: 0.552792 },
];

/// The widest comes first.
pub(crate) fn intervals(genus: usize) -> impl Iterator<Item = &'static Interval> {
    INTERVALS.iter().filter(move |interval| interval.genus == genus)
}

/// The width of each published interval, named by its authors.
pub(crate) fn published_widths(genus: usize) -> Vec<(String, f64)> {
    let width = |interval: &Interval| {
        (format!("{}, as published", interval.authors), interval.upper - interval.lower)
    };
    intervals(genus).map(width).collect()
}
