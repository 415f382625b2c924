//! Kesten's and Bartholdi's lower bounds on ρ for a surface group, in exact arithmetic.
//!
//! Each function returns a rational that is at most the published formula's value, and within 10⁻³⁵ of it. That
//! the formula bounds ρ is its author's theorem.

use rug::ops::Pow;
use rug::{Integer, Rational};

const BITS: u32 = 128;

/// 2√(d − 1) / d, the spectral radius of the d-regular tree.
pub(super) fn kesten(degree: u32) -> Rational {
    Rational::from(((Integer::from(degree - 1) << (2 * BITS)).sqrt() * 2, Integer::from(degree) << BITS))
}

/// (1 + (d − 1)α²) / (dα), where α is the least positive t with s = s₋; see [`past_alpha`].
pub(super) fn bartholdi(degree: u32) -> Rational {
    let zeta = zeta_from_below(degree);
    // The formula falls as α grows, until it reaches Kesten's bound at (d − 1)α² = 1.
    let scaled_square = |t: &Rational| t.clone().square() * (degree - 1);
    let (_, alpha) = bisect(Rational::new(), |t| scaled_square(t) >= 1 || past_alpha(degree, &zeta, t));
    if scaled_square(&alpha) >= 1 {
        kesten(degree)
    } else {
        (scaled_square(&alpha) + 1u32) / (alpha * degree)
    }
}

/// At most the largest root ζ of ((dx)^(d−1) − 1)(x − 1) + 2(dx − 1), which is negative at ½ and positive at 1.
fn zeta_from_below(degree: u32) -> Rational {
    let is_positive = |x: &Rational| {
        let scaled = x.clone() * degree;
        (scaled.clone().pow(degree - 1) - 1u32) * (x.clone() - 1u32) + (scaled - 1u32) * 2u32 > 0
    };
    bisect(Rational::from((1, 2)), is_positive).0
}

/// True only if α ≤ t. It needs (d − 1)t² < 1.
///
/// With f = 2d tᵈ, u = (d − 2)f / (d − f), k = (1 − u)(d − 1 + u) and s = ζt(d − f) / (d − (d − 1)f), Bartholdi's
/// equation is 4(d − 1)s² = (1 + ks²)². Its least positive solution in s is s₋ = 1 / (√(d − 1) + √(d − 1 − k)).
/// At t = 0 we have s < s₋, so s ≥ s₋ at t puts α below t. As s grows and s₋ falls with ζ and f, both may be
/// rounded down.
fn past_alpha(degree: u32, zeta: &Rational, t: &Rational) -> bool {
    let d = Rational::from(degree);
    let f = ((t.clone().pow(degree) * (2 * degree)) << (2 * BITS)).floor() >> (2 * BITS);
    let u = f.clone() * (degree - 2) / (d.clone() - &f);
    let k = (Rational::from(1) - &u) * (u + (degree - 1));
    let s_squared = (zeta.clone() * t * (d.clone() - &f) / (d - f * (degree - 1))).square();
    let ks_squared = k * &s_squared;
    // ks² = 1 lies between the two positive solutions.
    ks_squared >= 1 || s_squared * (4 * (degree - 1)) >= (ks_squared + 1u32).square()
}

/// Narrows the interval from `low`, where `holds` is false, to 1, where it is true.
fn bisect(mut low: Rational, holds: impl Fn(&Rational) -> bool) -> (Rational, Rational) {
    let mut high = Rational::from(1);
    for _ in 0..BITS {
        let middle = (low.clone() + &high) / 2u32;
        (low, high) = if holds(&middle) { (low, middle) } else { (middle, high) };
    }
    (low, high)
}
