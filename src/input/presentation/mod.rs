//! Reads presentations: typed text, KBMAG records, triangle groups and Coxeter matrices.

use std::path::Path;

use crate::error::{Error, Result};
use crate::presentation::Presentation;

/// Reads `<a, b | a^2, b^3>` or a KBMAG record.
pub(crate) fn from_text(_text: &str) -> Result<Presentation> {
    Err(Error::Input("not implemented yet".into()))
}

/// Reads a file that holds either form.
pub(crate) fn from_file(_path: &Path) -> Result<Presentation> {
    from_text("")
}

/// Reads `L,M,N`: the group of the three reflections in a triangle with angles π/L, π/M and π/N.
pub(crate) fn triangle(text: &str) -> Result<Presentation> {
    from_text(text)
}

/// Reads a Coxeter matrix, given in place or as the name of a file.
pub(crate) fn coxeter(text: &str) -> Result<Presentation> {
    from_text(text)
}
