//! `rhocert bound`.

use super::matrix::MatrixArgs;
use super::output::{Output, Status};
use crate::error::{Error, Result};

/// Bound ρ from a type system, by Gouëzel's method
#[derive(clap::Args)]
pub(super) struct Bound {
    /// Genus of the surface group
    #[arg(long, value_name = "G", required_unless_present = "matrix", conflicts_with = "matrix")]
    genus: Option<u32>,
    /// Also describe the walk on Z × T whose spectral radius is the lower bound
    #[arg(long)]
    geometric: bool,
    #[command(flatten)]
    user: MatrixArgs,
    #[command(flatten)]
    output: Output,
}

impl Bound {
    pub fn run(&self) -> Result<Status> {
        match self.genus {
            None => self.user.run(self.geometric, &self.output),
            Some(_) => Err(Error::Input("not implemented yet".into())),
        }
    }
}
