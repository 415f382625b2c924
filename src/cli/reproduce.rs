//! `rhocert reproduce`.

use super::output::Status;
use crate::error::{Error, Result};

/// Reproduce the results of Gouëzel's paper
#[derive(clap::Args)]
pub(super) struct Reproduce {}

impl Reproduce {
    pub fn run(&self) -> Result<Status> {
        Err(Error::Input("not implemented yet".into()))
    }
}
