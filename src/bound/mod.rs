//! The paper's lower bound: eigenvector search and interval evaluation.

pub mod eigen;
