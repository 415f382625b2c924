//! The checker alone.

#![forbid(unsafe_code)]

use clap::Parser;
use rhocert::check::command::Verify;

fn main() -> std::process::ExitCode {
    Verify::parse().run()
}
