//! `rhocert bound --matrix`.

use std::path::PathBuf;

use super::output::{Output, Status};
use crate::error::{Error, Result};

#[derive(clap::Args)]
#[command(next_help_heading = "Your own type system")]
pub(super) struct MatrixArgs {
    /// File with the matrix M, where M[i][j] counts the successors of type i of a point of type j
    #[arg(long, value_name = "FILE")]
    matrix: Option<PathBuf>,
}

impl MatrixArgs {
    pub fn run(&self, _geometric: bool, _output: &Output) -> Result<Status> {
        Err(Error::Input("not implemented yet".into()))
    }
}
