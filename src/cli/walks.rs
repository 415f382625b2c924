//! `rhocert walks`.

use super::output::Status;
use crate::error::{Error, Result};

/// Count the words that equal the identity in a surface group
#[derive(clap::Args)]
pub(super) struct Walks {}

impl Walks {
    pub fn run(&self) -> Result<Status> {
        Err(Error::Input("not implemented yet".into()))
    }
}
