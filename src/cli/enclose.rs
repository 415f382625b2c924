//! `rhocert enclose`.

use super::output::Status;
use crate::error::{Error, Result};

/// Enclose ρ from both sides
#[derive(clap::Args)]
pub(super) struct Enclose {}

impl Enclose {
    pub fn run(&self) -> Result<Status> {
        Err(Error::Input("not implemented yet".into()))
    }
}
