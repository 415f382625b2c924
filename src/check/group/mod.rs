//! Proves, from a presentation alone, that automata describe its Cayley graph.

use super::error::Result;
use super::graph::Described;
use super::reader::Reader;

/// Reads and proves the section that follows the words `graph group`.
pub(crate) fn read(reader: &mut Reader) -> Result<Described> {
    Err(reader.reject("kind", "groups are not implemented yet"))
}
