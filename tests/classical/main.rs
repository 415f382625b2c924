//! The commands `walks` and `compare`, as a user runs them.

#![cfg(feature = "search")]

#[path = "../common/mod.rs"]
mod common;
mod walks;
