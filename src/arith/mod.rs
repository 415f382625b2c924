//! Intervals, exact Perron enclosures and directed decimal rounding.
pub mod round;
