//! Certificates of kind `enclosure`: both bounds from weights on a graph given by automata.

use crate::check::error::Result;
use crate::check::reader::Reader;
use crate::check::verdict::{Claim, Proved};

pub(crate) fn check(reader: &mut Reader, _claim: &Claim) -> Result<Proved> {
    Err(reader.reject("kind", "this kind is not implemented yet"))
}
