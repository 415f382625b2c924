//! Finds a shortlex automatic structure for a presented group, with the evidence that proves it.

use crate::certificate::Writer;
use crate::check::graph::Graph;
use crate::error::{Error, Result};
use crate::limits::Budget;
use crate::presentation::Presentation;
use crate::progress::Progress;

/// An automatic structure for one order of the letters.
pub(crate) struct Structure {
    /// The Cayley graph, numbered exactly as the checker will number it from [`Self::section`].
    pub graph: Graph,
    /// The names of the letters of S, in shortlex order.
    pub order: Vec<String>,
    /// What became of generators that are trivial, involutions or equal to others.
    pub notes: Vec<String>,
}

impl Structure {
    /// The section of a certificate that follows the words `graph group`.
    pub fn section(&self) -> Result<Writer> {
        Ok(Writer::default())
    }
}

/// Finds structures for up to `wanted` orders of the letters, and at least one.
pub(crate) fn find(
    _presentation: &Presentation,
    _wanted: usize,
    _budget: &Budget,
    _progress: &Progress,
) -> Result<Vec<Structure>> {
    Err(Error::Limit("not implemented yet".into()))
}
