//! The command line that `rhocert-check` and `rhocert verify` share.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use serde_json::{Value, json};

use super::{Error, Verdict, verify_file};

const EXAMPLES: &str = "\
Exit status: 0 every file verified, 1 a certificate rejected, 2 bad usage or an unreadable file.

Examples:
  rhocert-check certificates/theorem-1.1.cert
  rhocert verify --json certificates/*.cert";

/// Check certificates in exact arithmetic and say what they prove
#[derive(clap::Parser)]
#[command(name = "rhocert-check", version, after_help = EXAMPLES)]
pub struct Verify {
    /// Certificates to check
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// Print one JSON object; for several files, it lists them under `files`
    #[arg(long)]
    json: bool,
    /// Print only rejections and errors
    #[arg(long, short)]
    quiet: bool,
}

impl Verify {
    /// Checks every file, and returns the worst exit status among them.
    pub fn run(&self) -> ExitCode {
        ExitCode::from(self.check_all().unwrap_or_else(|cause| {
            // If standard error is closed too, only the status is left to speak.
            let _ = writeln!(io::stderr(), "error: cannot write the verdict: {cause}");
            2
        }))
    }

    fn check_all(&self) -> io::Result<u8> {
        let mut out = io::stdout().lock();
        let (mut status, mut objects) = (0, Vec::new());
        for path in &self.files {
            let result = verify_file(path);
            match &result {
                Ok(_) if self.json || self.quiet => {}
                Ok(verdict) => write!(out, "{}: verified\n{verdict}", one_line(path))?,
                Err(error) => {
                    status = status.max(if error.condition().is_some() { 1 } else { 2 });
                    writeln!(io::stderr(), "{}: {error}", one_line(path))?;
                }
            }
            objects.push(to_json(path, &result));
        }
        match objects.as_slice() {
            _ if !self.json => {}
            [object] => writeln!(out, "{object:#}")?,
            _ => writeln!(out, "{:#}", json!({ "verified": status == 0, "files": objects }))?,
        }
        Ok(status)
    }
}

/// The author of a certificate may choose its name, which must not print lines of a verdict or hide any.
fn one_line(path: &Path) -> String {
    let shown = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    path.to_string_lossy().chars().map(shown).collect()
}

fn to_json(path: &Path, result: &Result<Verdict, Error>) -> Value {
    let mut object = match result {
        Ok(verdict) => json!(verdict),
        Err(error) => json!({ "condition": error.condition(), "error": error.to_string() }),
    };
    object["file"] = json!(path.to_string_lossy());
    object["verified"] = json!(result.is_ok());
    object
}
