//! The types in alphabetical order, as the leaves of a tree whose equal subtrees are stored once.

use std::collections::HashMap;

use super::MAX_TYPES;
use super::grammar::Grammar;
use crate::check::error::{Result, require};

/// The most branches that the stored subtrees may have, and the most that the stored pairs may have.
pub(super) const MAX_BRANCHES: usize = 1 << 22;

pub(super) struct Node {
    pub state: usize,
    pub leaves: usize,
    /// For each edge of the state, unless this is a leaf: the child, and the leaves before it.
    pub children: Vec<(usize, usize)>,
}

pub(super) struct Tree {
    pub nodes: Vec<Node>,
    known: HashMap<(usize, Option<u64>), usize>,
    branches: usize,
}

impl Tree {
    /// A word ends with the first letter that takes its weight above the threshold.
    pub fn new(grammar: &Grammar, weights: &[u64], threshold: u64) -> Result<Self> {
        let mut tree = Self { nodes: Vec::new(), known: HashMap::new(), branches: 0 };
        tree.node(grammar, weights, grammar.root(), Some(threshold))?;
        Ok(tree)
    }

    pub fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    /// `room` is the threshold less the weight so far, if that is not negative.
    fn node(&mut self, grammar: &Grammar, weights: &[u64], state: usize, room: Option<u64>) -> Result<usize> {
        if let Some(&node) = self.known.get(&(state, room)) {
            return Ok(node);
        }
        let (mut children, mut leaves) = (Vec::new(), 0);
        if let Some(room) = room {
            for &(next, _) in &grammar.states[state].edges {
                let child = self.node(
                    grammar,
                    weights,
                    next,
                    room.checked_sub(weights[grammar.states[next].letter]),
                )?;
                children.push((child, leaves));
                require!(
                    self.nodes[child].leaves <= MAX_TYPES - leaves,
                    "limit",
                    "there are over {MAX_TYPES} types"
                );
                leaves += self.nodes[child].leaves;
            }
        }
        self.branches += children.len();
        require!(self.branches <= MAX_BRANCHES, "limit", "the types have too many different endings");
        self.nodes.push(Node { state, leaves: leaves.max(1), children });
        self.known.insert((state, room), self.root());
        Ok(self.root())
    }
}
