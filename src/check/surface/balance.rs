//! Establishes M̃A = xA exactly, for every truncation at once, by identities in Q(x).

use std::collections::{BTreeMap, BTreeSet};

use num_rational::BigRational;
use num_traits::Zero;

use super::grammar::Grammar;
use super::growth::cannon_polynomial;
use crate::check::error::{Error, Result, require};

/// A linear combination of the masses of states.
type Combination = BTreeMap<usize, BigRational>;
/// The ways in which the words of an inflow go on: from a state, to a state, with a share.
type Steps = Vec<(usize, usize, BigRational)>;

/// Checks the identities of all words of at most `letters` letters.
pub(super) fn check(grammar: &Grammar, letters: u64) -> Result<()> {
    let whole = |number: u64| BigRational::from_integer(number.into());
    // A word's mass is the sum of its extensions' masses.
    for (index, state) in grammar.states[..grammar.root()].iter().enumerate() {
        let extensions = state.edges.iter().map(|&(next, count)| (next, whole(count))).collect();
        let holds = state.edges.is_empty() || is_mass(grammar, &extensions, index, 1);
        require!(holds, "eigenvector", "a word's mass is not the sum of its extensions' masses");
    }

    // What flows into a word is a combination of the states in which the words before it end.
    let mut firsts = vec![Combination::new(); grammar.successors.len()];
    for (older, newer) in grammar.successors.iter().enumerate() {
        for &(letter, count) in newer {
            firsts[letter].insert(older, whole(count) / whole(grammar.predecessors(letter)));
        }
    }
    let unbalanced = || Error::rejected("eigenvector", "M̃A differs from e^v A");
    let (mut level, mut seen) = (Vec::new(), BTreeSet::new());
    for (letter, inflow) in firsts.into_iter().enumerate() {
        is_mass(grammar, &inflow, letter, 1).then_some(()).ok_or_else(unbalanced)?;
        level.push((letter, inflow.into_iter().map(|(to, share)| (grammar.root(), to, share)).collect()));
    }
    for _ in 1..letters {
        let mut next_level: Vec<(usize, Steps)> = Vec::new();
        for (image, steps) in level {
            let edges = &grammar.states[image].edges;
            if edges.is_empty() {
                continue;
            }
            let mut inflows = vec![Combination::new(); edges.len()];
            for (from, to, share) in steps {
                let edge = grammar.follow(image, from, to).ok_or_else(unbalanced)?;
                *inflows[edge].entry(to).or_default() += share / whole(edges[edge].1);
            }
            for (&(next, _), inflow) in edges.iter().zip(inflows) {
                if seen.insert((next, inflow.clone())) {
                    is_mass(grammar, &inflow, next, 0).then_some(()).ok_or_else(unbalanced)?;
                    let steps = inflow.iter().flat_map(|(&from, share)| {
                        grammar.states[from]
                            .edges
                            .iter()
                            .map(move |&(to, count)| (from, to, share * whole(count)))
                    });
                    next_level.push((next, steps.collect()));
                }
            }
        }
        level = next_level;
    }
    Ok(())
}

/// Whether the combination is x^shift times the mass of `state`, modulo Cannon's polynomial.
fn is_mass(grammar: &Grammar, combination: &Combination, state: usize, shift: usize) -> bool {
    let mut difference = BTreeMap::<usize, BigRational>::new();
    let mut add = |terms: &[(usize, i64)], shift: usize, factor: &BigRational| {
        for &(power, coefficient) in terms {
            *difference.entry(power + shift).or_default() +=
                factor * BigRational::from_integer(coefficient.into());
        }
    };
    combination.iter().for_each(|(&state, factor)| add(&grammar.states[state].mass, 0, factor));
    add(&grammar.states[state].mass, shift, &BigRational::from_integer((-1).into()));
    let degree = 2 * grammar.genus;
    while let Some((top, factor)) = difference.pop_last() {
        if factor.is_zero() {
            continue;
        }
        let Some(shift) = top.checked_sub(degree) else {
            return false;
        };
        // The polynomial is monic, so its leading term cancels the one just removed.
        for (power, coefficient) in cannon_polynomial(grammar.genus).take(degree).enumerate() {
            *difference.entry(power + shift).or_default() -=
                &factor * BigRational::from_integer(coefficient.into());
        }
    }
    true
}
