//! Certified bounds on the spectral radius ρ of the simple random walk on groups and tilings.
//!
//! A floating-point search finds a witness, a certificate stores it, and [`check`] decides in exact
//! arithmetic what it proves. Only [`check`] has to be trusted.
//!
//! ```
//! # #[cfg(feature = "search")] {
//! use rhocert::{Options, Subject, check, enclose};
//!
//! let free_group = Subject::presentation("<a, b | >")?;
//! let enclosure = enclose(&free_group, &Options::default())?;
//!
//! // ρ = √3/2 = 0.86602540378…
//! let verdict = check::verify(enclosure.certified.certificate())?;
//! assert!(verdict.lower.starts_with("0.86602540378"));
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! With `default-features = false` the crate is the checker alone, in pure Rust.

pub mod check;

#[cfg(feature = "search")]
mod arith;
#[cfg(feature = "search")]
mod bound;
#[cfg(feature = "search")]
mod certificate;
#[cfg(feature = "search")]
mod classical;
#[cfg(feature = "search")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "search")]
mod enclose;
#[cfg(feature = "search")]
mod error;
#[cfg(feature = "search")]
mod files;
#[cfg(all(fuzzing, feature = "search"))]
pub mod fuzzing;
#[cfg(feature = "search")]
pub mod geometric;
#[cfg(feature = "search")]
mod group;
#[cfg(feature = "search")]
mod input;
#[cfg(feature = "search")]
mod limits;
#[cfg(feature = "search")]
mod matrix;
#[cfg(feature = "search")]
mod presentation;
#[cfg(feature = "search")]
mod progress;
#[cfg(feature = "search")]
mod report;
#[cfg(feature = "search")]
mod types;

#[cfg(feature = "search")]
pub use {
    certificate::Certified,
    enclose::{Enclosure, Options, Subject, enclose},
    error::Error,
};
