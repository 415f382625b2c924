//! The bounds of Kesten and Bartholdi, and counts of closed walks.
