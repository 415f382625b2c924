//! Gouëzel's lower bound for surface groups: eigenvector search and interval evaluation.
