//! `rhocert compare`.

use super::output::Status;
use crate::error::{Error, Result};

/// Compare the published bounds for a surface group with an enclosure
#[derive(clap::Args)]
pub(super) struct Compare {}

impl Compare {
    pub fn run(&self) -> Result<Status> {
        Err(Error::Input("not implemented yet".into()))
    }
}
