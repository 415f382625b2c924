//! Building, trimming and minimising automata whose start is state 0.

use std::hash::Hash;

use foldhash::HashMap;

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

/// The transitions as pairs of target and source, in order.
struct Sources(Vec<(u32, u32)>);

impl Sources {
    fn new(rows: &Rows) -> Self {
        let mut edges = Vec::new();
        for (from, row) in rows.iter().enumerate() {
            edges.extend(row.iter().map(|step| (step.to as u32, from as u32)));
        }
        edges.sort_unstable();
        Self(edges)
    }

    fn of(&self, state: usize) -> impl Iterator<Item = usize> {
        let first = self.0.partition_point(|edge| edge.0 < state as u32);
        self.0[first..].iter().take_while(move |edge| edge.0 == state as u32).map(|edge| edge.1 as usize)
    }
}

/// The states that lead to a goal, in increasing order.
pub(super) fn leading_to(rows: &Rows, is_goal: impl Fn(usize) -> bool) -> Vec<usize> {
    let sources = Sources::new(rows);
    let mut leads: Vec<_> = (0..rows.len()).map(is_goal).collect();
    let mut stack: Vec<_> = (0..rows.len()).filter(|&state| leads[state]).collect();
    while let Some(state) = stack.pop() {
        stack.extend(sources.of(state).filter(|&from| !std::mem::replace(&mut leads[from], true)));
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
    let sources = Sources::new(rows);
    let (mut classes, mut sizes) = (vec![0; rows.len()], vec![rows.len()]);
    // Only a state with a target that has just changed class can differ from the rest of its own.
    let mut doubtful: Vec<_> = (0..rows.len()).collect();
    while !doubtful.is_empty() {
        effort.spend(4 * LOOKUP * doubtful.iter().map(|&state| 1 + rows[state].len()).sum::<usize>())?;
        let signature = |state: usize| rows[state].iter().map(|step| (step.label, classes[step.to]));
        let compare = |x: &usize, y: &usize| {
            classes[*x].cmp(&classes[*y]).then_with(|| signature(*x).cmp(signature(*y)))
        };
        doubtful.sort_unstable_by(compare);
        let mut parts: Vec<_> = doubtful.chunk_by(|x, y| compare(x, y).is_eq()).collect();
        parts.sort_by_key(|part| part.len());
        let mut next = Vec::new();
        for part in parts {
            let class = classes[part[0]];
            if part.len() < sizes[class] {
                sizes[class] -= part.len();
                part.iter().for_each(|&state| classes[state] = sizes.len());
                sizes.push(part.len());
                next.extend(part.iter().flat_map(|&state| sources.of(state)));
            }
        }
        next.sort_unstable();
        next.dedup();
        doubtful = next;
    }
    let mut firsts = vec![usize::MAX; sizes.len()];
    classes.iter().enumerate().for_each(|(state, &class)| firsts[class] = firsts[class].min(state));
    let kept: Vec<_> = (0..rows.len()).filter(|&state| firsts[classes[state]] == state).collect();
    let number = |state: usize| kept.partition_point(|&first| first < firsts[classes[state]]);
    let merged =
        |&state: &usize| rows[state].iter().map(|&step| Transition { to: number(step.to), ..step }).collect();
    Ok(kept.iter().map(merged).collect())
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
