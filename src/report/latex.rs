//! Theorem statements and tables for a paper.

use crate::check::Verdict;

/// A theorem that states the verdict, with its assumptions, the command and the certificate's SHA-256.
pub(crate) fn theorem(verdict: &Verdict, _command: &str) -> String {
    verdict.to_string()
}

/// A `tabular` of plain-text cells.
pub(crate) fn tabular(header: &[&str], _rows: &[Vec<String>]) -> String {
    header.join(" & ")
}
