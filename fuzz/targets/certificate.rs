//! The checker must reject the input, or accept a claim that agrees with what is known.

#![no_main]

/// The start of a subject, and an interval that holds its ρ.
const KNOWN: [(&str, f64, f64); 5] = [
    ("the surface group of genus 2,", 0.6628122843708, 0.6628122843711),
    ("the surface group of genus 3,", 0.55277363430192, 0.55277363430194),
    ("the hyperbolic tiling {7,3}", 0.980383497, 0.980383499),
    ("the hyperbolic tiling {5,4}", 0.934278483, 0.934278496),
    ("the hyperbolic tiling {3,7}", 0.930374753, 0.930374756),
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A claim with assumptions may be false, since they may be.
    let Some(verdict) = rhocert::check::verify(bytes).ok().filter(|verdict| verdict.assumes.is_empty()) else {
        return;
    };
    let number = |decimal: &String| decimal.parse::<f64>().unwrap();
    let (lower, upper) = (number(&verdict.lower), verdict.upper.as_ref().map_or(1.0, number));
    // No regular graph has a smaller ρ than the tree.
    let degree = verdict.degree.max(1) as f64;
    let tree = 2.0 * (degree - 1.0).sqrt() / degree - 1e-15;
    let known = KNOWN.iter().find(|known| verdict.subject.starts_with(known.0));
    let (least, most) = known.map_or((tree, 1.0), |known| (known.1, known.2));
    assert!(lower <= upper && lower <= most && upper >= least, "{verdict}");
});
