//! Word differences: the elements u⁻¹v met while two words u and v are read in step.

use foldhash::{HashMap, HashMapExt, HashSet, HashSetExt};

use super::automaton::Label;
use super::derivation::{Derivation, MAX_REWRITES, inverse_word};
use super::effort::{LOOKUP, Outcome, Stop};
use super::rewriting::Rewriting;
use crate::check::group::section::{Letter, Rows, Symbol, Transition, Word, symbol_words};

/// The most letters in all the differences together.
const MAX_LETTERS: usize = 1 << 21;
const MAX_MOVES: usize = 1 << 22;

/// Differences and their moves. The proofs can be recovered only while the rules stay as they were.
pub(super) struct Differences {
    pub steps: Vec<Letter>,
    /// The words of the symbols come first, so the degree numbers the empty word.
    pub words: Vec<Word>,
    pub moves: Rows,
    /// The moves that the two sides of some rule take. They are enough to tell which words are smallest.
    pub reducing: HashSet<(usize, Label)>,
    /// The sizes of the words, and of the proofs of lacking equations.
    letters: usize,
    rewrites: usize,
    numbers: HashMap<Word, usize>,
    traced: HashMap<(usize, Label), usize>,
}

impl Differences {
    /// The differences of the rules, of further `reductions`, and of `edges`, which have the form u·x = v for a
    /// letter x. All are numbers of equations.
    ///
    /// Differences that do not end where they must are equations that the rules lack. Those are added.
    pub fn collect(system: &mut Rewriting, reductions: &[usize], edges: &[usize]) -> Outcome<Self> {
        loop {
            let mut differences = Self::of_steps(system.steps())?;
            let mut lacking = Vec::new();
            let reductions = system.rules.iter().chain(reductions);
            for &reduction in reductions.clone() {
                lacking.extend(differences.trace(system, &system.ledger.cite(reduction), 0)?);
            }
            differences.reducing = differences.traced.keys().copied().collect();
            for edge in reductions.chain(edges).map(|&edge| system.ledger.cite(edge)) {
                lacking.extend(differences.trace(system, &edge, 1)?);
                lacking.extend(differences.trace(system, &edge.with_suffix_moved(1).reversed(), 1)?);
            }
            if lacking.is_empty() {
                differences.find_moves(system)?;
                return Ok(differences);
            }
            lacking.into_iter().try_for_each(|equation| system.add(equation))?;
            system.tidy()?;
        }
    }

    fn of_steps(steps: Vec<Letter>) -> Outcome<Self> {
        if steps.is_empty() {
            return Err(Stop::Trivial);
        }
        let words = symbol_words(&steps);
        let numbers = words.iter().cloned().zip(0..).collect();
        Ok(Self {
            steps,
            words,
            moves: Rows::new(),
            reducing: HashSet::new(),
            letters: 0,
            rewrites: 0,
            numbers,
            traced: HashMap::new(),
        })
    }

    pub fn degree(&self) -> usize {
        self.steps.len()
    }

    pub fn padding(&self) -> Symbol {
        self.steps.len() as Symbol
    }

    /// The word of some symbols, without padding.
    pub fn spell(&self, symbols: impl IntoIterator<Item = Symbol>) -> Word {
        symbols.into_iter().filter_map(|symbol| self.steps.get(usize::from(symbol)).copied()).collect()
    }

    /// The symbols of a word, if all its letters are steps.
    pub fn symbols(&self, word: &[Letter]) -> Option<Vec<Symbol>> {
        word.iter().map(|letter| Some(self.steps.iter().position(|step| step == letter)? as Symbol)).collect()
    }

    /// The word a⁻¹·δ·b.
    fn moved(&self, difference: usize, (a, b): Label) -> Word {
        let (a, b) = (&self.words[usize::from(a)], &self.words[usize::from(b)]);
        [&inverse_word(a)[..], &self.words[difference], b].concat()
    }

    /// Adds the differences of u and v, given u·x = v where x has `tail` letters. The last should reduce as
    /// x does; if it does not, returns the equation between them.
    fn trace(&mut self, system: &Rewriting, edge: &Derivation, tail: usize) -> Outcome<Option<Derivation>> {
        let (u, x) = edge.start.split_at(edge.start.len() - tail);
        let (Some(left), Some(right)) = (self.symbols(u), self.symbols(&edge.end)) else { return Ok(None) };
        let padded = |symbols: &[Symbol], index| symbols.get(index).copied().unwrap_or(self.padding());
        let labels: Vec<_> =
            (0..left.len().max(right.len())).map(|at| (padded(&left, at), padded(&right, at))).collect();
        system.effort.spend(LOOKUP * (8 + labels.len()))?;
        let mut difference = self.degree();
        for &label in &labels {
            difference = self.follow(system, difference, label)?;
        }
        if self.words[difference] == system.reduce(x)? {
            return Ok(None);
        }
        let lacking = edge.clone().then(0, &self.prove_path(system, &labels)?).without_prefix(u.len());
        self.rewrites += lacking.proof.len();
        if self.rewrites > MAX_REWRITES { Err(Stop::TooLarge) } else { Ok(Some(lacking)) }
    }

    fn follow(&mut self, system: &Rewriting, difference: usize, label: Label) -> Outcome<usize> {
        if let Some(&target) = self.traced.get(&(difference, label)) {
            return Ok(target);
        }
        let word = system.reduce(&self.moved(difference, label))?;
        let target = *self.numbers.entry(word).or_insert_with_key(|word| {
            self.letters += word.len();
            self.words.push(word.clone());
            self.words.len() - 1
        });
        self.traced.insert((difference, label), target);
        if self.letters > MAX_LETTERS { Err(Stop::TooLarge) } else { Ok(target) }
    }

    fn find_moves(&mut self, system: &Rewriting) -> Outcome<()> {
        let padding = self.padding();
        let labels = (0..=padding).flat_map(|a| (0..=padding).map(move |b| (a, b)));
        let mut count = 0;
        for difference in 0..self.words.len() {
            let mut row = Vec::new();
            for label in labels.clone().filter(|&label| label != (padding, padding)) {
                system.effort.spend(2 * LOOKUP)?;
                let word = system.reduce(&self.moved(difference, label))?;
                row.extend(self.numbers.get(&word).map(|&to| Transition { label, to }));
            }
            count += row.len();
            if count > MAX_MOVES {
                return Err(Stop::TooLarge);
            }
            self.moves.push(row);
        }
        Ok(())
    }

    /// The derivation from δ·b to a·δ′ for a move (a, b) from δ to δ′.
    pub fn prove_move(&self, system: &Rewriting, from: &[Letter], (a, b): Label) -> Outcome<Derivation> {
        let (a, b) = (&self.words[usize::from(a)], &self.words[usize::from(b)]);
        let start = [from, b].concat();
        let padded = Derivation::at(start.clone()).then(0, &Derivation::cancelling(a).reversed());
        let reduction = system.derive(&padded.end[a.len()..])?;
        let direct = padded.then(a.len(), &reduction);
        // Reducing both sides is often shorter, but needs the rules to be confluent on them.
        let (left, right) = (system.derive(&start)?, system.derive(&direct.end)?);
        let shorter = left.end == right.end && left.proof.len() + right.proof.len() < direct.proof.len();
        Ok(if shorter { left.then(0, &right.reversed()) } else { direct })
    }

    /// The derivation from v to u·δ, where `labels` spell u and v and lead from the empty word to δ.
    pub fn prove_path(&self, system: &Rewriting, labels: &[Label]) -> Outcome<Derivation> {
        let mut derivation = Derivation::at(self.spell(labels.iter().map(|label| label.1)));
        let (mut position, mut difference) = (0, Word::new());
        for &label in labels {
            let step = self.prove_move(system, &difference, label)?;
            derivation = derivation.then(position, &step);
            let passed = usize::from(label.0 != self.padding());
            (position, difference) = (position + passed, step.end[passed..].to_vec());
        }
        Ok(derivation)
    }
}
