//! `rhocert export-coq` as a command. That Coq accepts its files is tested by `make -C proofs/coq test`.

#![cfg(feature = "search")]

mod common;

use std::fs;

use common::{repository, rhocert};
use tempfile::TempDir;

fn shipped(name: &str) -> String {
    repository(name).to_str().unwrap().to_owned()
}

fn triangle() -> String {
    shipped("certificates/triangle-2-3-7.cert")
}

fn inside(folder: &TempDir, name: &str) -> String {
    folder.path().join(name).to_str().unwrap().to_owned()
}

fn export(presentation: &str) -> String {
    let folder = TempDir::new().unwrap();
    let certificate = inside(&folder, "group.cert");
    rhocert(&["enclose", "--presentation", presentation, "--width", "1e-3", "--cert", &certificate])
        .expect(0);
    rhocert(&["export-coq", &certificate]).expect(0).stdout
}

#[test]
fn states_the_group_and_the_claim_that_were_verified() {
    let verdict = rhocert::check::verify_file(triangle()).unwrap();
    let source = rhocert(&["export-coq", &triangle()]).expect(0).stdout;
    let claim = format!("encloses group {} {}.\n", verdict.lower, verdict.upper.unwrap());
    let steps = format!("steps := [{}]", verdict.generators.join("; "));
    for part in [&claim, &steps, &verdict.sha256, "rank := 3;", "[a; a];", "[b; c; b; c; b; c]"] {
        assert!(source.contains(part), "{part} is missing");
    }
}

#[test]
fn writes_inverses() {
    assert!(export("<a,b | [a,b]>").contains("relators := [[a⁻¹; b⁻¹; a; b]];"));
}

#[test]
fn names_cannot_become_keywords_or_hide_definitions() {
    let source = export("<x1, Gen, end, F.1, F_1 | >");
    for (index, name) in ["x1", "g1_Gen", "g2_end", "g3_F_1", "g4_F_1"].iter().enumerate() {
        assert!(source.contains(&format!("Definition {name} := Gen {index}.\n")), "{name} is missing");
    }
}

#[test]
fn the_file_is_what_standard_output_shows() {
    let folder = TempDir::new().unwrap();
    let output = inside(&folder, "triangle 2,3,7.v");
    assert_eq!(rhocert(&["export-coq", &triangle(), "--output", &output]).expect(0).stdout, "");
    assert!(fs::read_to_string(output).unwrap() == rhocert(&["export-coq", &triangle()]).stdout);
}

#[test]
fn a_false_claim_is_rejected_and_the_old_file_is_kept() {
    let folder = TempDir::new().unwrap();
    let (certificate, output) = (inside(&folder, "raised.cert"), inside(&folder, "old.v"));
    let text = fs::read_to_string(triangle()).unwrap();
    fs::write(&certificate, text.replace("lower 0.9975", "lower 0.9976")).unwrap();
    fs::write(&output, "old").unwrap();
    let run = rhocert(&["export-coq", &certificate, "--output", &output]).expect(1);
    assert!(run.stderr.contains("lower-bound"), "{}", run.stderr);
    assert_eq!(fs::read_to_string(output).unwrap(), "old");
}

#[test]
fn certificates_without_a_presentation_are_refused() {
    for name in ["enclosure-genus-2", "enclosure-tiling-5-4", "enclosure-euclidean"] {
        let run = rhocert(&["export-coq", &shipped(&format!("tests/data/v1/{name}.cert"))]).expect(2);
        assert!(run.stdout.is_empty() && run.stderr.contains("--presentation"), "{}", run.stderr);
    }
}

#[test]
fn the_certificate_is_never_overwritten() {
    let folder = TempDir::new().unwrap();
    let certificate = inside(&folder, "triangle.cert");
    fs::copy(triangle(), &certificate).unwrap();
    rhocert(&["export-coq", &certificate, "--output", &inside(&folder, "./triangle.cert")]).expect(2);
    assert!(fs::read(certificate).unwrap() == fs::read(triangle()).unwrap());
}

#[test]
fn unusable_paths_are_named() {
    let folder = TempDir::new().unwrap();
    let missing = inside(&folder, "missing/file");
    assert!(rhocert(&["export-coq", &missing]).expect(2).stderr.contains(&missing));
    assert!(rhocert(&["export-coq", &triangle(), "--output", &missing]).expect(2).stderr.contains(&missing));
}

#[test]
fn a_hint_that_coq_cannot_hold_is_refused() {
    let folder = TempDir::new().unwrap();
    let certificate = inside(&folder, "line.cert");
    rhocert(&["enclose", "--presentation", "<a | >", "--cert", &certificate]).expect(0);
    let text = fs::read_to_string(&certificate).unwrap().replace("lower 1", "lower 0");
    // A true witness of 0 ≤ ρ ≤ 1, in which each child pays its parent 10^24 units.
    let weights = "unit 1000000000000 scale 0 states 3  0 1 1 0 1 2 0 0  1 1 1 0 1 0 0  2 1 1 0 2 0 0 end";
    fs::write(&certificate, format!("{}witness weights {weights}", text.split_once("witness").unwrap().0))
        .unwrap();
    let run = rhocert(&["export-coq", &certificate]).expect(3);
    assert!(run.stdout.is_empty() && run.stderr.contains("63 bits"), "{}", run.stderr);
}
