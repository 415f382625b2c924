//! The inequalities of a `weights` witness, in integers.
//!
//! Single values fit in 64 bits or the certificate is rejected, so their products, and their sums over
//! a state's children or a triple's moves, fit in 128.

use super::table::{Automaton, Weights};
use super::triples::{Limits, Move, Triples};
use crate::check::error::{Error, Result, require};
use crate::check::graph::Graph;

fn narrow(value: i128) -> Result<i64> {
    i64::try_from(value).map_err(|_| Error::rejected("limit", "a computed value does not fit in 64 bits"))
}

/// ⌊a·b / unit⌋.
fn product_down(a: i64, b: i64, unit: i64) -> Result<i64> {
    narrow((i128::from(a) * i128::from(b)).div_euclid(unit.into()))
}

/// ⌈a·b / unit⌉.
fn product_up(a: i64, b: i64, unit: i64) -> Result<i64> {
    narrow(-(-i128::from(a) * i128::from(b)).div_euclid(unit.into()))
}

fn sum_over_children(automaton: &Automaton, state: usize, values: &[i64]) -> i128 {
    automaton.children(state).map(|child| i128::from(values[child])).sum()
}

pub(crate) fn check_cross_products(graph: &Graph, triples: &Triples, weights: &Weights) -> Result<()> {
    for triple in &triples.all {
        let Some((left, right)) = triple.ends(graph) else { continue };
        require!(
            i128::from(weights.c[left]) * i128::from(weights.c[right]) >= i128::from(weights.unit).pow(2),
            "cross-product",
            "the weights of an edge between states {} and {} multiply to less than 1",
            triple.left,
            triple.right
        );
    }
    Ok(())
}

/// The most that a vertex pays for its edges, rounded up, and a state at which it does.
pub(crate) fn largest_sum(graph: &Graph, automaton: &Automaton, weights: &Weights) -> (i128, usize) {
    let sum = |state: usize| {
        let has_parent = state != 0 || automaton.root_is_a_child();
        let to_parent = -(-i128::from(weights.unit).pow(2)).div_euclid(weights.f[state].into());
        let across: i128 =
            weights.c[state * graph.slots..][..graph.slots].iter().map(|&c| i128::from(c)).sum();
        i128::from(has_parent) * to_parent + sum_over_children(automaton, state, &weights.f) + across
    };
    (0..automaton.len()).map(|state| (sum(state), state)).fold((i128::MIN, 0), Ord::max)
}

/// The weights G whose products along paths make the test function.
pub(crate) fn scaled(weights: &Weights) -> Result<Vec<i64>> {
    weights.f.iter().map(|&f| product_down(weights.scale, f, weights.unit)).collect()
}

pub(crate) fn check_summable(automaton: &Automaton, scaled: &[i64], weights: &Weights) -> Result<()> {
    let term = |(&g, &r)| product_up(product_up(g, g, weights.unit)?, r, weights.unit);
    let terms = scaled.iter().zip(&weights.r).map(term).collect::<Result<Vec<_>>>()?;
    for (state, &r) in weights.r.iter().enumerate() {
        let shrinks = sum_over_children(automaton, state, &terms) < i128::from(r);
        require!(shrinks, "summable", "KR is not less than R at state {state}");
    }
    Ok(())
}

/// E, rounded down: what the edges that start at a vertex, or first part there, add to ⟨𝒜u, u⟩.
pub(crate) fn energies(
    graph: &Graph,
    automaton: &Automaton,
    triples: &Triples,
    scaled: &[i64],
    unit: i64,
    limits: Limits,
) -> Result<Vec<i128>> {
    let gain = |step: &Move| {
        let next = triples.all[step.to as usize];
        let factor = |descends, state: u32| if descends { scaled[state as usize] } else { unit };
        product_down(factor(step.left, next.left), factor(step.right, next.right), unit)
    };
    let gains = triples.moves.iter().map(gain).collect::<Result<Vec<_>>>()?;

    // The update is monotone, so from zero it rises to the least fixed point, in whatever order.
    let mut values = vec![0; triples.all.len()];
    let (mut changed, mut visits) = (true, 0);
    while std::mem::take(&mut changed) {
        for (index, triple) in triples.all.iter().enumerate().rev() {
            let mut value = if triple.ends(graph).is_some() { i128::from(unit) } else { 0 };
            for at in triples.moves_from(index) {
                value += i128::from(product_down(gains[at], values[triples.moves[at].to as usize], unit)?);
            }
            changed |= value != i128::from(values[index]);
            values[index] = narrow(value)?;
        }
        visits += (triples.all.len() + triples.moves.len()) as u64;
        require!(
            visits <= limits.visits,
            "limit",
            "the sums over cross edges do not settle within the limit"
        );
    }
    let energy = |state| 2 * (sum_over_children(automaton, state, scaled) + i128::from(values[state]));
    Ok((0..automaton.len()).map(energy).collect())
}

/// The least value of E + KH − H, rounded down, and a state that has it.
pub(crate) fn least_balance(
    automaton: &Automaton,
    scaled: &[i64],
    energies: &[i128],
    weights: &Weights,
) -> Result<(i128, usize)> {
    let term = |(&g, &h)| product_down(g, product_down(g, h, weights.unit)?, weights.unit);
    let terms = scaled.iter().zip(&weights.h).map(term).collect::<Result<Vec<_>>>()?;
    let balance = |state: usize| {
        energies[state] + sum_over_children(automaton, state, &terms) - i128::from(weights.h[state])
    };
    Ok((0..automaton.len()).map(|state| (balance(state), state)).fold((i128::MAX, 0), Ord::min))
}
