//! `rhocert export-coq`.

use super::output::Status;
use crate::error::{Error, Result};

/// Write a Coq file that proves a group certificate's claim
#[derive(clap::Args)]
pub(super) struct ExportCoq {}

impl ExportCoq {
    pub fn run(&self) -> Result<Status> {
        Err(Error::Input("not implemented yet".into()))
    }
}
