//! The slots that share one cross weight.
//!
//! Cross edges link slots into connected classes. A class has two *sides*, whose weights are
//! reciprocal; a class with an odd cycle has one side, opposite to itself, whose weight is 1.

use petgraph::unionfind::UnionFind;

use crate::check::enclosure::triples::Triples;
use crate::check::graph::Graph;

pub(super) struct Sides {
    /// The side of each place in the column C, if a cross edge ends there.
    of_place: Vec<u32>,
    /// The state and the side of each such place.
    pub ends: Vec<(u32, u32)>,
    pub opposite: Vec<u32>,
}

const UNUSED: u32 = u32::MAX;

impl Sides {
    pub fn new(graph: &Graph, states: usize, triples: &Triples) -> Self {
        let places = states * graph.slots;
        // Element 2p is place p, and 2p + 1 stands for whatever is opposite to it.
        let mut sets = UnionFind::<u32>::new(2 * places);
        let mut used = vec![false; places];
        for (left, right) in triples.all.iter().filter_map(|triple| triple.ends(graph)) {
            sets.union(2 * left as u32, 2 * right as u32 + 1);
            sets.union(2 * left as u32 + 1, 2 * right as u32);
            (used[left], used[right]) = (true, true);
        }

        let mut sides = Self { of_place: vec![UNUSED; places], ends: Vec::new(), opposite: Vec::new() };
        let mut numbers = vec![UNUSED; 2 * places];
        for place in (0..places).filter(|&place| used[place]) {
            let near = sets.find_mut(2 * place as u32) as usize;
            if numbers[near] == UNUSED {
                let far = sets.find_mut(2 * place as u32 + 1) as usize;
                let side = sides.opposite.len() as u32;
                numbers[far] = side + 1;
                numbers[near] = side;
                if far != near {
                    sides.opposite.push(side + 1);
                }
                sides.opposite.push(side);
            }
            sides.of_place[place] = numbers[near];
            sides.ends.push(((place / graph.slots) as u32, numbers[near]));
        }
        sides
    }

    pub fn places(&self) -> usize {
        self.of_place.len()
    }

    pub fn of_place(&self, place: usize) -> Option<usize> {
        Some(self.of_place[place]).filter(|&side| side != UNUSED).map(|side| side as usize)
    }

    /// Adds to each state the weights `c` of its slots.
    pub fn add_weights(&self, c: &[f64], sums: &mut [f64]) {
        for &(state, side) in &self.ends {
            sums[state as usize] += c[side as usize];
        }
    }
}
