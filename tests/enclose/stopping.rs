//! A run that is stopped short still certifies and writes its best interval.

use serde_json::Value;

use crate::common::{number, rhocert_check};
use crate::{enclose, width};

#[track_caller]
fn assert_saved(report: &Value, path: &str, reason: &str) {
    assert!(report["stopped"].as_str().unwrap().contains(reason), "{report}");
    assert!(number(&report["lower"]) > 0.6628 && number(&report["upper"]) < 0.662816, "{report}");
    assert_eq!(rhocert_check(&["--json", path]).expect(0).json()["lower"], report["lower"]);
}

#[test]
fn each_limit_leaves_a_certificate_and_status_3() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("best.cert");
    let path = path.to_str().unwrap();
    for (flag, value, reason) in [
        ("--time-limit", "0", "time"),
        ("--memory-limit", "0.002", "memory"),
        ("--max-states", "100", "states"),
    ] {
        assert_saved(&enclose(&["--genus", "2", "--cert", path, flag, value], 3), path, reason);
    }
}

#[test]
fn more_states_never_give_a_wider_interval() {
    let mut narrowest = 1.0;
    for states in [20, 40, 160, 640, 2560] {
        let report = enclose(&["--tiling", "7,3", "--max-states", &states.to_string()], 3);
        assert!(report["types"].as_u64().unwrap() <= states && width(&report) < narrowest, "{report}");
        narrowest = width(&report);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_leaves_a_certificate_and_status_3() {
    use std::process::{Command, Stdio};

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("best.cert");
    let path = path.to_str().unwrap();
    let arguments = ["enclose", "--genus", "2", "--width", "1e-20", "--json", "--cert", path];
    let child =
        Command::new(env!("CARGO_BIN_EXE_rhocert")).args(arguments).stdout(Stdio::piped()).spawn().unwrap();
    let catches_interrupts = || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        assert!(!status.contains("zombie"), "the run ended by itself");
        let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        u64::from_str_radix(caught.trim(), 16).unwrap() & 2 != 0
    };
    while !catches_interrupts() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    let interrupt = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &interrupt]).status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(3));
    assert_saved(&serde_json::from_slice(&output.stdout).unwrap(), path, "interrupted");
}
