//! Building, trimming and minimising automata whose start is state 0.

use std::hash::Hash;

use foldhash::{HashMap, HashMapExt};

use super::effort::{Effort, LOOKUP, Outcome, Stop};
use crate::check::group::section::{Rows, Symbol, Transition};

pub(super) type Label = (Symbol, Symbol);

const MAX_BYTES: usize = 400 << 20;

/// The states that `successors` reaches from `start`, in breadth-first order, and their transitions.
/// `members` counts the 32-bit numbers that a state keeps on the heap.
pub(super) fn explore<S: Clone + Eq + Hash>(
    start: S,
    effort: &Effort,
    members: impl Fn(&S) -> usize,
    mut successors: impl FnMut(&S) -> Outcome<Vec<(Label, S)>>,
) -> Outcome<(Vec<S>, Rows)> {
    let mut numbers = HashMap::from_iter([(start.clone(), 0)]);
    let (mut states, mut rows, mut bytes) = (vec![start], Rows::new(), 0);
    while let Some(state) = states.get(rows.len()) {
        let targets = successors(state)?;
        effort.spend(4 * LOOKUP * (1 + targets.len()))?;
        let mut row = Vec::with_capacity(targets.len());
        for (label, target) in targets {
            let to = *numbers.entry(target).or_insert_with_key(|target| {
                bytes += 4 * size_of::<S>() + 8 * members(target) + 64;
                states.push(target.clone());
                states.len() - 1
            });
            row.push(Transition { label, to });
        }
        bytes += size_of_val(&row[..]);
        if bytes > MAX_BYTES {
            return Err(Stop::TooLarge);
        }
        rows.push(row);
    }
    Ok((states, rows))
}

/// Gathers the targets of each label into a sorted set.
pub(super) fn subsets(mut targets: Vec<(Label, u32)>, effort: &Effort) -> Outcome<Vec<(Label, Vec<u32>)>> {
    effort.spend(LOOKUP * targets.len())?;
    targets.sort_unstable();
    targets.dedup();
    let groups = targets.chunk_by(|x, y| x.0 == y.0);
    Ok(groups.map(|group| (group[0].0, group.iter().map(|target| target.1).collect())).collect())
}

/// The states that lead to a goal, in increasing order.
pub(super) fn leading_to(rows: &Rows, is_goal: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut edges = Vec::new();
    for (from, row) in rows.iter().enumerate() {
        edges.extend(row.iter().map(|step| (step.to as u32, from as u32)));
    }
    edges.sort_unstable();
    let mut leads: Vec<_> = (0..rows.len()).map(is_goal).collect();
    let mut stack: Vec<_> = (0..rows.len() as u32).filter(|&state| leads[state as usize]).collect();
    while let Some(state) = stack.pop() {
        let first = edges.partition_point(|edge| edge.0 < state);
        for &(_, from) in edges[first..].iter().take_while(|edge| edge.0 == state) {
            if !std::mem::replace(&mut leads[from as usize], true) {
                stack.push(from);
            }
        }
    }
    (0..rows.len()).filter(|&state| leads[state]).collect()
}

/// The automaton on the states `kept`, numbered by their places there.
pub(super) fn restrict(rows: &Rows, kept: &[usize]) -> Rows {
    let mut numbers = vec![None; rows.len()];
    kept.iter().enumerate().for_each(|(number, &state)| numbers[state] = Some(number));
    let renumber = |step: &Transition| Some(Transition { to: numbers[step.to]?, ..*step });
    kept.iter().map(|&state| rows[state].iter().filter_map(renumber).collect()).collect()
}

/// Merges the states of a deterministic automaton from which the same strings can be read.
pub(super) fn minimise(rows: &Rows, effort: &Effort) -> Outcome<Rows> {
    let size = rows.len() + rows.iter().map(Vec::len).sum::<usize>();
    let (mut classes, mut count) = (vec![0; rows.len()], 1);
    loop {
        effort.spend(LOOKUP * size)?;
        let by_class = |step: &Transition| Transition { to: classes[step.to], ..*step };
        let mut numbers = HashMap::with_capacity(count);
        let (mut merged, mut signature) = (Rows::new(), Vec::new());
        let mut classify = |row: &Vec<Transition>| {
            signature.clear();
            signature.extend(row.iter().map(by_class));
            numbers.get(&signature).copied().unwrap_or_else(|| {
                numbers.insert(signature.clone(), merged.len());
                merged.push(signature.clone());
                merged.len() - 1
            })
        };
        classes = rows.iter().map(&mut classify).collect();
        // Classes are numbered as they are met, so an unchanged partition keeps its numbers.
        if std::mem::replace(&mut count, merged.len()) == merged.len() {
            return Ok(merged);
        }
    }
}

/// Shortest paths from the start, in an automaton that [`explore`] has numbered.
pub(super) struct Paths(Vec<(usize, Label)>);

impl Paths {
    pub fn new(rows: &Rows) -> Self {
        let mut parents = vec![(0, (0, 0))];
        for (from, row) in rows.iter().enumerate() {
            for step in row {
                if step.to == parents.len() {
                    parents.push((from, step.label));
                }
            }
        }
        Self(parents)
    }

    pub fn to(&self, mut state: usize) -> Vec<Label> {
        let mut labels = Vec::new();
        while state != 0 {
            labels.push(self.0[state].1);
            state = self.0[state].0;
        }
        labels.reverse();
        labels
    }
}
