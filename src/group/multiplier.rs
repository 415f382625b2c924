//! The automaton that reads two accepted words in step, and accepts when they are neighbours.

use super::acceptor::Acceptor;
use super::automaton::{self, Label, Paths};
use super::differences::Differences;
use super::effort::{Effort, Outcome};
use crate::check::group::section::{Rows, Symbol, Transition, Triple, Word};

pub(super) struct Multiplier {
    /// The start comes first.
    pub triples: Vec<Triple>,
    pub rows: Rows,
    /// The labels of pairs of accepted words that are different but equal in the group.
    pub clashes: Vec<Vec<Label>>,
}

impl Multiplier {
    /// Keeps only the triples that lead to an edge, and those of the tree.
    /// It is whole only if there are no clashes, of which about `most` are sought.
    pub fn new(
        acceptor: &Acceptor,
        differences: &Differences,
        most: usize,
        effort: &Effort,
    ) -> Outcome<Self> {
        let (ended, degree) = (acceptor.len(), differences.degree());
        let next = |state: usize, symbol| *acceptor[state].get(usize::from(symbol)).unwrap_or(&Some(ended));
        let (mut clashes, mut number) = (Vec::new(), 0);
        let successors = |&(left, right, difference): &Triple| {
            let goes_on = left.max(right) < ended && clashes.len() < most;
            let moves = if goes_on { &differences.moves[difference][..] } else { &[] };
            effort.spend(moves.len())?;
            let mut targets = Vec::new();
            for &Transition { label, to } in moves {
                let (Some(left), Some(right)) = (next(left, label.0), next(right, label.1)) else { continue };
                if to == degree && difference != degree {
                    clashes.push((number, label));
                } else if left.max(right) < ended || to < degree {
                    targets.push((label, (left, right, to)));
                }
            }
            number += 1;
            Ok(targets)
        };
        let (triples, rows) = automaton::explore((0, 0, degree), effort, |_| 0, successors)?;
        let paths = Paths::new(&rows);
        let clashes = clashes.into_iter().map(|(state, last)| [paths.to(state), vec![last]].concat());
        let kept = automaton::leading_to(&rows, |state| triples[state].2 <= degree);
        Ok(Self {
            triples: kept.iter().map(|&state| triples[state]).collect(),
            rows: automaton::restrict(&rows, &kept),
            clashes: clashes.collect(),
        })
    }

    /// About `most` of the shortest words u·x for which u is accepted but has no neighbour by the step x.
    pub fn gaps(
        &self,
        acceptor: &Acceptor,
        differences: &Differences,
        most: usize,
        effort: &Effort,
    ) -> Outcome<Vec<Word>> {
        let padding = differences.padding();
        let (mut gaps, mut number) = (Vec::new(), 0);
        let successors = |(state, cover): &(usize, Vec<u32>)| {
            if gaps.len() >= most {
                return Ok(Vec::new());
            }
            let steps = cover.iter().flat_map(|&member| &self.rows[member as usize]);
            let targets = steps.map(|step| ((step.label.0, 0), step.to as u32)).collect();
            let mut sets = automaton::subsets(targets, effort)?;
            let longer = sets.pop_if(|(label, _)| label.0 == padding).map(|set| set.1).unwrap_or_default();
            let found: Vec<_> = cover.iter().chain(&longer).map(|&at| self.triples[at as usize].2).collect();
            let missing = (0..padding).filter(|&step| !found.contains(&step.into()));
            gaps.extend(missing.map(|step| (number, step)));
            number += 1;
            let next = |symbol: Symbol| acceptor[*state][usize::from(symbol)];
            Ok(sets.into_iter().filter_map(|(label, set)| Some((label, (next(label.0)?, set)))).collect())
        };
        let (_, rows) = automaton::explore((0, vec![0]), effort, |cover| cover.1.len(), successors)?;
        let paths = Paths::new(&rows);
        let spell = |(cover, step)| differences.spell(paths.to(cover).iter().map(|it| it.0).chain([step]));
        Ok(gaps.into_iter().map(spell).collect())
    }
}
