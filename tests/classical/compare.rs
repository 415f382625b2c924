use serde_json::Value;

use crate::common::{Run, number, rhocert, rhocert_check};

fn compare(genus: &str, more: &[&str]) -> Run {
    rhocert(&[&["compare", "--genus", genus, "--max-types", "2000"], more].concat())
}

fn bounds(report: &Value) -> &[Value] {
    report["bounds"].as_array().unwrap()
}

fn row<'a>(report: &'a Value, method: &str) -> &'a Value {
    bounds(report).iter().find(|bound| bound["method"] == method).unwrap()
}

#[test]
fn the_known_values_are_rounded_outwards() {
    for (genus, kesten, bartholdi, cannon, nagnibeda) in [
        ("2", "0.6614378277", "0.6624219223", "0.6624779765", "0.6628153760"),
        ("3", "0.5527707983", "0.5527735401", "0.5527728928", "0.5527736344"),
        ("4", "0.4841229182", "0.4841229207", "0.4841229201", "0.4841229208"),
    ] {
        let report = compare(genus, &["--json", "--digits", "10", "--width", "1e-7"]).expect(0).json();
        assert_eq!(row(&report, "kesten")["lower"], kesten);
        assert_eq!(row(&report, "bartholdi")["lower"], bartholdi);
        assert_eq!(row(&report, "gouezel-cannon")["lower"], cannon);
        assert_eq!(row(&report, "nagnibeda")["upper"], nagnibeda);
        assert_eq!(row(&report, "enclosure")["upper"], report["upper"]);
    }
}

/// The methods share no arithmetic, so each tests the others.
#[test]
fn no_lower_bound_passes_an_upper_bound() {
    for genus in ["2", "3", "4", "5", "6", "12"] {
        let report = compare(genus, &["--json", "--digits", "24"]).expect(0).json();
        let side = |name: &'static str| bounds(&report).iter().filter_map(move |bound| bound[name].as_str());
        assert!(side("lower").chain(side("upper")).all(|decimal| decimal.len() == 26));
        assert!(side("lower").max().unwrap() <= side("upper").min().unwrap(), "{report:#}");
    }
}

#[test]
fn each_row_cites_a_theorem_or_has_a_certificate_that_verifies() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path().join("new").display().to_string();
    let report = compare("2", &["--json", "--width", "1e-6", "--cert-dir", &folder]).expect(0).json();
    let (cited, certified) = bounds(&report).split_at(2);
    assert!(cited.iter().all(|bound| bound["rests_on"] == "cited theorem" && bound["sha256"].is_null()));
    for bound in certified {
        let file = format!("{folder}/genus-2-{}.cert", bound["method"].as_str().unwrap());
        let verdict = rhocert_check(&[&file, "--json"]).expect(0).json();
        assert_eq!(bound["rests_on"], "certificate");
        assert_eq!(bound["cites"].is_null(), verdict["assumes"].as_array().unwrap().is_empty());
        assert!(["sha256", "upper", "types", "assumes"].iter().all(|&key| bound[key] == verdict[key]));
        assert!(bound["lower"] == verdict["lower"] || bound["method"] == "nagnibeda");
    }
    let series = &certified[..certified.len() - 2];
    assert!(series.len() > 3 && series.iter().all(|bound| bound["types"].as_u64().unwrap() <= 2000));
    assert!(series.is_sorted_by_key(|bound| number(&bound["lower"])));
}

#[test]
fn the_table_and_the_plot_name_every_method() {
    let folder = tempfile::tempdir().unwrap();
    let plot = folder.path().join("bounds.svg");
    let text = compare("2", &["--width", "1e-6", "--plot", plot.to_str().unwrap()]).expect(0).stdout;
    let svg = std::fs::read_to_string(plot).unwrap();
    for name in ["Kesten", "Bartholdi", "Gouëzel", "Nagnibeda", "Enclosure"] {
        assert!(text.contains(name) && svg.contains(name), "{name}");
    }
    let bartholdi = text.lines().find(|line| line.starts_with("Bartholdi")).unwrap();
    assert!(bartholdi.contains("ρ ≥ 0.662421922302") && bartholdi.ends_with("Bartholdi's theorem"));
}

#[test]
fn bad_requests_are_refused_before_any_work() {
    assert!(compare("1", &[]).expect(2).stderr.contains("genus is 1"));
    assert!(compare("2", &["--width", "-1"]).expect(2).stderr.contains("width"));
    let file = tempfile::NamedTempFile::new().unwrap();
    for flag in ["--plot", "--cert", "--cert-dir"] {
        let run = compare("2", &[flag, &format!("{}/inside", file.path().display())]).expect(2);
        assert!(run.stderr.contains("cannot write") && run.stdout.is_empty());
    }
}
