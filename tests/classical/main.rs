//! The commands `walks` and `compare`, and `--latex`, as a user runs them.

#![cfg(feature = "search")]

#[path = "../common/mod.rs"]
mod common;
mod compare;
mod latex;
#[path = "../../src/report/latex/pdflatex.rs"]
mod pdflatex;
mod walks;
