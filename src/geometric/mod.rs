//! The walk on Z × T whose spectral radius is the lower bound of a type system.
