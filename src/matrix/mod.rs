//! Both bounds from a user's own type system.
