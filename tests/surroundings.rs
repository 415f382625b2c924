//! What every command does when its surroundings fail it, and the help that it gives.

#![cfg(all(feature = "search", target_os = "linux"))]

mod common;

use std::fs::{self, File};
use std::process::{Command, Stdio};

use common::{repository, rhocert};

const MATRIX: &str = "tests/data/matrices/genus2.txt";
const COMMANDS: [&[&str]; 8] = [
    &["enclose", "--tiling", "inf,3"],
    &["bound", "--genus", "2"],
    &["bound", "--matrix", MATRIX, "--degree", "8"],
    &["compare", "--genus", "5", "--max-types", "100"],
    &["walks", "--genus", "2", "--up-to", "8"],
    &["verify", "certificates/genus-2-small.cert"],
    &["export-coq", "tests/data/v1/enclosure-group-finite.cert"],
    &["completions", "bash"],
];

#[track_caller]
fn assert_plain_error(arguments: &[&str], stdout: impl Into<Stdio>, cause: &str) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rhocert"));
    let output = command.args(arguments).current_dir(repository("")).stdout(stdout).output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(2), "{arguments:?}: {message}");
    assert!(
        message.starts_with("error: cannot write") && message.contains(cause),
        "{arguments:?}: {message}"
    );
}

#[test]
fn a_full_disk_or_a_closed_pipe_gets_a_plain_error() {
    for arguments in COMMANDS {
        assert_plain_error(arguments, File::create("/dev/full").unwrap(), "No space left");
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_plain_error(arguments, writer, "Broken pipe");
    }
}

#[test]
fn a_certificate_that_cannot_be_saved_does_not_lose_the_result() {
    let run = rhocert(&["enclose", "--tiling", "inf,3", "--cert", "/dev/full"]).expect(2);
    assert!(run.stdout.contains("0.942809") && run.stderr.contains("/dev/full"), "{}", run.stderr);
}

#[test]
fn an_unwritable_path_is_found_before_the_search() {
    let folder = tempfile::tempdir().unwrap();
    let missing = folder.path().join("missing/file");
    for path in [missing.to_str().unwrap(), folder.path().to_str().unwrap()] {
        for arguments in [
            ["enclose", "--genus", "2", "--cert"].as_slice(),
            &["enclose", "--genus", "2", "--plot"],
            &["bound", "--genus", "2", "--cert"],
            &["bound", "--genus", "2", "--export-matrix"],
            &["reproduce", "theorem-1.1", "--cert"],
            &["compare", "--genus", "2", "--plot"],
        ] {
            // A search that had run would have printed its result.
            let run = rhocert(&[arguments, &[path]].concat()).expect(2);
            assert!(run.stdout.is_empty() && run.stderr.contains(path), "{arguments:?}: {}", run.stderr);
        }
    }
}

#[test]
fn a_failed_run_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old.cert");
    fs::write(&path, "old").unwrap();
    rhocert(&["bound", "--genus", "2", "--threshold", "60", "--cert", path.to_str().unwrap()]).expect(3);
    assert_eq!(fs::read_to_string(path).unwrap(), "old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn every_command_has_examples_and_completions() {
    let scripts = ["bash", "zsh", "fish"].map(|shell| rhocert(&["completions", shell]).expect(0).stdout);
    for name in ["enclose", "bound", "reproduce", "compare", "walks", "verify", "export-coq"] {
        let help = rhocert(&[name, "--help"]).expect(0).stdout;
        assert!(help.contains(&format!("  rhocert {name} ")), "{help}");
        assert!(scripts.iter().all(|script| script.contains(name)));
    }
}
