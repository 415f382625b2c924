//! The words that the differences cannot make smaller.
//!
//! While a word is read, each *rival* is another word for one of its suffixes, up to a difference. The word
//! can be made smaller once a smaller rival has the empty difference.

use foldhash::{HashMap, HashMapExt};

use super::automaton::{self, Label};
use super::derivation::{Derivation, MAX_REWRITES};
use super::differences::Differences;
use super::effort::{Effort, LOOKUP, Outcome, Stop};
use super::rewriting::Rewriting;
use crate::check::group::section::{Symbol, Transition, Word};

/// The next state, by state and step.
pub(super) type Acceptor = Vec<Vec<Option<usize>>>;

/// Four times the rival's difference, plus how it compares with the suffix.
type Rival = u32;
const EARLIER: u32 = 0;
const LATER: u32 = 1;
const SHORTER: u32 = 2;
const SAME: u32 = 3;

pub(super) struct Rivals<'a> {
    differences: &'a Differences,
    /// What becomes of each rival, with the labels of the moves.
    successors: Vec<Vec<(Label, Rival)>>,
    /// The empty rival of the empty suffix.
    fresh: Rival,
}

impl<'a> Rivals<'a> {
    /// The rivals that take only the moves, given by source and label, that are `allowed`.
    pub fn new(differences: &'a Differences, allowed: impl Fn(usize, Label) -> bool) -> Self {
        let (empty, padding) = (differences.degree(), differences.padding());
        let successor = |comparison, &Transition { label: (a, b), to }| {
            let comparison = match comparison {
                _ if a == padding => return None,
                // A smallest reducible word is at most two letters longer than its reduction.
                _ if b == padding && to <= empty => SHORTER,
                _ if b == padding => return None,
                SHORTER => return None,
                _ if a == b && comparison == SAME => return None,
                SAME if b < a => EARLIER,
                SAME => LATER,
                decided => decided,
            };
            ((to, comparison) != (empty, LATER)).then_some(((a, b), 4 * to as u32 + comparison))
        };
        let mut successors = Vec::new();
        for (from, row) in differences.moves.iter().enumerate() {
            let moves = row.iter().filter(|step| allowed(from, step.label));
            let of = |comparison| moves.clone().filter_map(|step| successor(comparison, step)).collect();
            successors.extend([EARLIER, LATER, SHORTER, SAME].map(of));
        }
        Self { differences, successors, fresh: 4 * empty as u32 + SAME }
    }

    fn wins(&self, rival: Rival) -> bool {
        rival / 4 == self.fresh / 4
    }

    pub fn acceptor(&self, effort: &Effort) -> Outcome<Acceptor> {
        let degree = self.differences.degree();
        let (_, rows) = automaton::explore(Vec::new(), effort, Vec::len, |rivals: &Vec<Rival>| {
            let mut sets = vec![Vec::new(); degree];
            for &rival in rivals.iter().chain([&self.fresh]) {
                for &((a, _), next) in &self.successors[rival as usize] {
                    sets[usize::from(a)].push(next);
                }
            }
            effort.spend(4 * sets.iter().map(Vec::len).sum::<usize>())?;
            let unbeaten = (0..).zip(sets).filter(|(_, set)| !set.iter().any(|&rival| self.wins(rival)));
            let tidy = |(a, mut set): (Symbol, Vec<Rival>)| {
                set.sort_unstable();
                // An earlier rival does all that another with its difference can.
                set.dedup_by(|rival, kept| rival == kept || *kept == *rival / 4 * 4 + EARLIER);
                set.shrink_to_fit();
                ((a, a), set)
            };
            Ok(unbeaten.map(tidy).collect())
        })?;
        let dense = |row: &Vec<Transition>| {
            let mut next = vec![None; degree];
            row.iter().for_each(|step| next[usize::from(step.label.0)] = Some(step.to));
            next
        };
        // A state pays for every slot that any of its vertices uses, so it must know its parent's slot.
        let least = automaton::minimise(&rows, effort)?;
        let with_last_letter = |&(state, _): &(usize, Option<Symbol>)| {
            Ok(least[state].iter().map(|step| (step.label, (step.to, Some(step.label.0)))).collect())
        };
        let (_, rows) = automaton::explore((0, None), effort, |_| 0, with_last_letter)?;
        Ok(rows.iter().map(dense).collect())
    }

    /// The derivation from a word in the steps to an accepted word.
    pub fn reduce(&self, system: &Rewriting, word: Word) -> Outcome<Derivation> {
        let mut derivation = system.derive(&word)?;
        while let Some((position, labels)) = self.first_win(&derivation.end, system.effort)? {
            derivation = derivation.then(position, &self.differences.prove_path(system, &labels)?.reversed());
            let rest = system.derive(&derivation.end)?;
            derivation = derivation.then(0, &rest);
            if derivation.proof.len() > MAX_REWRITES {
                return Err(Stop::TooLarge);
            }
        }
        Ok(derivation)
    }

    /// The reduction of a subword that can be made smaller, though none of its own subwords can.
    pub fn minimal_reduction(&self, system: &Rewriting, word: Word) -> Outcome<Option<Derivation>> {
        let win = self.first_win(&word, system.effort)?;
        win.map(|(position, labels)| self.reduce(system, word[position..position + labels.len()].to_vec()))
            .transpose()
    }

    /// Where the first winning rival starts, and the labels of its moves.
    fn first_win(&self, word: &Word, effort: &Effort) -> Outcome<Option<(usize, Vec<Label>)>> {
        // For each letter, the rivals after it, each with the rival and the label that it came from.
        let mut levels: Vec<Vec<(Rival, Rival, Label)>> = Vec::new();
        let mut last_seen = HashMap::new();
        for (index, symbol) in self.differences.symbols(word).into_iter().flatten().enumerate() {
            let mut level = Vec::new();
            // Rivals that start later come first, so the winner has the shortest suffix.
            for rival in
                [self.fresh].into_iter().chain(levels.last().into_iter().flatten().map(|entry| entry.0))
            {
                let successors = &self.successors[rival as usize];
                let first = successors.partition_point(|(label, _)| label.0 < symbol);
                for &(label, next) in successors[first..].iter().take_while(|(label, _)| label.0 == symbol) {
                    effort.spend(LOOKUP / 2)?;
                    if last_seen.insert(next, index) != Some(index) {
                        level.push((next, rival, label));
                    }
                }
            }
            let winner = level.iter().map(|entry| entry.0).find(|&rival| self.wins(rival));
            levels.push(level);
            if let Some(mut rival) = winner {
                let back = |level: &Vec<(Rival, Rival, Label)>| {
                    let &(_, from, label) = level.iter().find(|entry| entry.0 == rival)?;
                    rival = from;
                    Some(label)
                };
                let mut labels: Vec<_> = levels.iter().rev().map_while(back).collect();
                labels.reverse();
                return Ok(Some((levels.len() - labels.len(), labels)));
            }
        }
        Ok(None)
    }
}
