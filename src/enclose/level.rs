//! One refinement, with everything about it that does not depend on the weights.

use super::contexts::Refinement;
use super::sides::Sides;
use crate::check;
use crate::check::enclosure::table::Automaton;
use crate::check::enclosure::triples::{Limits, Triples};
use crate::check::graph::Graph;

/// A compressed row takes more than this, so limits worked out from it are within the checker's.
const LEAST_BYTES_PER_STATE: usize = 6;

pub(super) struct Level<'a> {
    pub graph: &'a Graph,
    pub automaton: Automaton,
    /// The context of each state.
    pub contexts: Vec<u32>,
    pub mean_length: usize,
    pub triples: Triples,
    pub sides: Sides,
    pub limits: Limits,
}

impl<'a> Level<'a> {
    pub fn new(graph: &'a Graph, refinement: Refinement) -> Result<Self, check::Error> {
        let Refinement { automaton, contexts, mean_length, .. } = refinement;
        let mut limits = Limits::for_file(LEAST_BYTES_PER_STATE * automaton.len());
        // A small level whose sums do not settle should fail sooner than the checker would let it.
        limits.visits -= Limits::for_file(0).visits / 8 * 7;
        let triples = Triples::explore(graph, &automaton, limits)?;
        let sides = Sides::new(graph, automaton.len(), &triples);
        Ok(Self { graph, automaton, contexts, mean_length, triples, sides, limits })
    }

    pub fn states(&self) -> usize {
        self.automaton.len()
    }

    pub fn sum_over_children(&self, state: usize, values: &[f64]) -> f64 {
        self.automaton.children(state).map(|child| values[child]).sum()
    }

    /// An estimate, on the high side, of the peak memory that solving and certifying this level takes.
    pub fn bytes(&self) -> u64 {
        let children: usize = (0..self.states()).map(|state| self.automaton.children(state).len()).sum();
        let tables = 260 * self.states() + 40 * children + 50 * self.sides.places();
        (tables + 70 * self.triples.all.len() + 24 * self.triples.moves.len()) as u64
    }
}
