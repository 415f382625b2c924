//! The set of remembered paths, and the automaton that it defines.
//!
//! A *context* is a base state followed by child numbers. The set is closed under prefixes, and a
//! vertex's state is the longest context that ends its path from the root, as in Aho–Corasick matching.

use crate::check::enclosure::table::Automaton;
use crate::check::graph::Graph;

const NONE: u32 = u32::MAX;

/// A trie. Node b, for each base state b, is the context of b alone.
pub(super) struct Contexts<'a> {
    graph: &'a Graph,
    base: Vec<u32>,
    /// Where each node's row of `extensions` starts.
    rows: Vec<usize>,
    /// For each child number, the longer context, or `NONE`.
    extensions: Vec<u32>,
    /// The state of each node in the last automaton built.
    states: Vec<u32>,
}

/// The automaton of a set of contexts. Its states are numbered by length, shortest first.
pub(super) struct Refinement {
    pub automaton: Automaton,
    /// The context of each state.
    pub contexts: Vec<u32>,
    /// The state of the previous automaton that each state refines.
    pub coarser: Vec<u32>,
    /// The mean length of the states' contexts.
    pub mean_length: usize,
}

impl<'a> Contexts<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let mut contexts =
            Self { graph, base: Vec::new(), rows: Vec::new(), extensions: Vec::new(), states: Vec::new() };
        for base in 0..graph.children.len() {
            contexts.push(base);
        }
        contexts
    }

    pub fn len(&self) -> usize {
        self.base.len()
    }

    /// How many contexts `insert` would add.
    pub fn missing(&self, mut node: u32, path: &[usize]) -> usize {
        for (done, &child) in path.iter().enumerate() {
            node = self.extensions[self.rows[node as usize] + child];
            if node == NONE {
                return path.len() - done;
            }
        }
        0
    }

    /// Adds the context `node` followed by `path`, with its prefixes.
    pub fn insert(&mut self, mut node: u32, path: &[usize]) {
        for &child in path {
            let place = self.rows[node as usize] + child;
            if self.extensions[place] == NONE {
                self.extensions[place] = self.len() as u32;
                self.push(self.base_children(node)[child]);
            }
            node = self.extensions[place];
        }
    }

    fn push(&mut self, base: usize) {
        self.base.push(base as u32);
        self.rows.push(self.extensions.len());
        self.extensions.extend(self.graph.children[base].iter().map(|_| NONE));
    }

    fn base_children(&self, node: u32) -> &'a [usize] {
        &self.graph.children[self.base[node as usize] as usize]
    }

    fn row<'t>(&self, table: &'t [u32], node: u32) -> &'t [u32] {
        &table[self.rows[node as usize]..][..self.base_children(node).len()]
    }

    /// Builds the automaton of the contexts that some vertex has.
    pub fn refinement(&mut self) -> Refinement {
        let Transitions { next, by_length, suffixes, lengths } = self.transitions();
        let mut occurs = vec![false; self.len()];
        let mut pending = vec![0];
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut occurs[node as usize], true) {
                pending.extend(self.row(&next, node).iter().filter(|&&child| !occurs[child as usize]));
            }
        }
        let contexts: Vec<u32> = by_length.into_iter().filter(|&node| occurs[node as usize]).collect();

        let coarser_state = |&(mut node): &u32| {
            while node != NONE && node as usize >= self.states.len() {
                node = suffixes[node as usize];
            }
            self.states.get(node as usize).copied().unwrap_or(NONE)
        };
        let coarser = contexts.iter().map(coarser_state).collect();

        self.states = vec![NONE; self.len()];
        for (state, &node) in contexts.iter().enumerate() {
            self.states[node as usize] = state as u32;
        }
        let mut automaton = Automaton::new();
        for &node in &contexts {
            let children = self.row(&next, node).iter().map(|&child| self.states[child as usize]);
            automaton.push(self.base[node as usize], children);
        }
        let mean_length =
            contexts.iter().map(|&node| lengths[node as usize] as usize).sum::<usize>() / contexts.len();
        Refinement { automaton, contexts, coarser, mean_length }
    }

    fn transitions(&self) -> Transitions {
        let mut next = self.extensions.clone();
        let mut by_length: Vec<u32> = (0..self.graph.children.len() as u32).collect();
        let (mut suffixes, mut lengths) = (vec![NONE; self.len()], vec![0; self.len()]);
        for done in 0..self.len() {
            let node = by_length[done] as usize;
            for (child, &base) in self.base_children(node as u32).iter().enumerate() {
                let shorter = match suffixes[node] {
                    NONE => base as u32,
                    suffix => next[self.rows[suffix as usize] + child],
                };
                match &mut next[self.rows[node] + child] {
                    absent @ &mut NONE => *absent = shorter,
                    &mut longer => {
                        suffixes[longer as usize] = shorter;
                        lengths[longer as usize] = lengths[node] + 1;
                        by_length.push(longer);
                    }
                }
            }
        }
        Transitions { next, by_length, suffixes, lengths }
    }
}

struct Transitions {
    /// `extensions`, with the longest context that ends the longer path in place of `NONE`.
    next: Vec<u32>,
    by_length: Vec<u32>,
    /// The longest context that is a proper suffix of each node.
    suffixes: Vec<u32>,
    lengths: Vec<u32>,
}
