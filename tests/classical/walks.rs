use crate::common::{Run, number, rhocert};

fn walks(genus: &str, up_to: &str, more: &[&str]) -> Run {
    rhocert(&[&["walks", "--genus", genus, "--up-to", up_to], more].concat())
}

#[test]
fn the_papers_count_and_estimate_are_reproduced() {
    let report = walks("2", "24", &["--json"]).expect(0).json();
    let counts = report["counts"].as_array().unwrap();
    assert_eq!(counts.len(), 25);
    assert_eq!(counts[..5], ["1", "0", "8", "0", "120"]);
    assert_eq!(counts[24], "4214946994935248");
    assert!(report["estimate"].as_str().unwrap().starts_with("0.662812"));
    assert!(report.get("lower").is_none() && report.get("upper").is_none());
}

/// The enclosures come from another method altogether, so this tests the long counts.
#[test]
fn longer_counts_extrapolate_to_the_enclosed_value() {
    for (genus, lower, upper) in
        [("2", 0.6628122843708, 0.6628122843711), ("3", 0.55277363430191, 0.55277363430195)]
    {
        let report = walks(genus, "70", &["--json", "--digits", "16"]).expect(0).json();
        assert!((lower..upper).contains(&number(&report["estimate"])), "{}", report["estimate"]);
    }
}

#[test]
fn the_estimate_is_labelled_in_every_style() {
    for style in [&[][..], &["--latex"], &["--json"]] {
        let text = walks("2", "12", style).expect(0).stdout;
        assert!(text.contains("estimate") && text.contains("not a bound") && text.contains("120"), "{text}");
    }
    assert!(walks("2", "5", &["--json"]).expect(0).json()["estimate"].is_null());
    assert!(walks("2", "0", &[]).expect(0).stdout.contains("No estimate"));
}

#[test]
fn requests_out_of_range_are_refused() {
    assert!(walks("2", "201", &[]).expect(3).stderr.contains("limit of 200"));
    assert!(walks("2", "1000000000000", &[]).expect(3).stderr.contains("limit of 200"));
    assert!(walks("1001", "4", &[]).expect(3).stderr.contains("limit of 1000"));
    assert!(walks("1", "4", &[]).expect(2).stderr.contains("at least 2"));
}
