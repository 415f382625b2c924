//! Reads a matrix in the forms that people have.
