//! Encloses the growth rate x = e^v, and from it the probabilities whose products make up A.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::grammar::{Grammar, State};
use crate::check::error::{Error, Result, require};

/// Probabilities are whole multiples of 2⁻⁶³.
pub(super) const PROBABILITY_BITS: u32 = 63;
/// The most that a state's upper probabilities may add up to: 1 + 2⁻⁸.
const MAX_TOTAL: u64 = (1 << PROBABILITY_BITS) + (1 << (PROBABILITY_BITS - 8));
/// Powers of x are whole multiples of 2⁻¹²⁸.
const POWER_BITS: u32 = 128;

/// The coefficients of x^2g − (4g − 2)(x^(2g−1) + … + x) + 1, which read the same both ways.
pub(super) fn cannon_polynomial(genus: usize) -> impl Iterator<Item = i64> {
    (0..=2 * genus).map(move |power| if power % (2 * genus) == 0 { 1 } else { 2 - 4 * genus as i64 })
}

/// Establishes that Cannon's polynomial has a root x from `low` to `high`. Returns a lower and an
/// upper bound on the probability of each edge of each state.
pub(super) fn probabilities(
    grammar: &Grammar,
    low: &BigRational,
    high: &BigRational,
) -> Result<Vec<Vec<[u64; 2]>>> {
    let (genus, degree) = (grammar.genus, BigRational::from_integer((4 * grammar.genus).into()));
    require!(
        BigRational::one() < *low && low <= high && *high <= degree,
        "growth",
        "the enclosure of e^v must be in order, above 1 and at most {degree}"
    );
    require!(
        !scaled_value(genus, low).is_positive() && !scaled_value(genus, high).is_negative(),
        "growth",
        "Cannon's polynomial does not change sign on the enclosure of e^v"
    );
    let mut power = [BigInt::one() << POWER_BITS, BigInt::one() << POWER_BITS];
    let mut powers = Vec::new();
    for _ in 0..=2 * genus {
        let next = [&power[0] * low.numer() / low.denom(), (&power[1] * high.numer()).div_ceil(high.denom())];
        powers.push(std::mem::replace(&mut power, next));
    }
    let mass = |state: &State| -> [BigInt; 2] {
        [0, 1].map(|side| {
            state.mass.iter().map(|&(power, c)| &powers[power][side ^ usize::from(c < 0)] * c).sum()
        })
    };
    let masses: Vec<_> = grammar.states[..grammar.root()].iter().map(mass).collect();
    let too_wide = || Error::rejected("width", "the enclosure of e^v is too wide to enclose A");
    masses.iter().all(|[lower, _]| lower.is_positive()).then_some(()).ok_or_else(too_wide)?;
    grammar.states.iter().map(|state| shares(state, &masses).ok_or_else(too_wide)).collect()
}

/// Cannon's polynomial at `x`, times a positive number.
fn scaled_value(genus: usize, x: &BigRational) -> BigInt {
    let (mut value, mut scale) = (BigInt::zero(), BigInt::one());
    for coefficient in cannon_polynomial(genus) {
        value = value * x.numer() + &scale * coefficient;
        scale *= x.denom();
    }
    value
}

/// Each edge's share of the sum of multiplicity times mass, unless the upper bounds add up to too much.
fn shares(state: &State, masses: &[[BigInt; 2]]) -> Option<Vec<[u64; 2]>> {
    let term = |&(next, count): &(usize, u64), side: usize| &masses[next][side] * count;
    let total = [0, 1].map(|side| state.edges.iter().map(|edge| term(edge, side)).sum::<BigInt>());
    let mut room = MAX_TOTAL;
    let share = |edge| {
        let lower = (term(edge, 0) << PROBABILITY_BITS) / &total[1];
        let upper = u64::try_from((term(edge, 1) << PROBABILITY_BITS).div_ceil(&total[0])).ok()?;
        room = room.checked_sub(upper)?;
        Some([u64::try_from(lower).ok()?, upper])
    };
    state.edges.iter().map(share).collect()
}
