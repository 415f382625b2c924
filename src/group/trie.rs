//! Finds the rules whose left sides end a word, or end with it.

use crate::check::group::section::Letter;

/// A trie of left sides, read backwards. Node 0 is the root, so as a child 0 means none.
pub(super) struct Trie {
    letters: usize,
    children: Vec<u32>,
    nodes: Vec<Node>,
}

#[derive(Clone, Copy)]
struct Node {
    rule: Option<u32>,
    /// No left side at or below this node is shorter.
    shortest: u32,
}

impl Trie {
    pub fn new(letters: usize) -> Self {
        Self { letters, children: vec![0; letters], nodes: vec![Node { rule: None, shortest: 0 }] }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.children[..]) + size_of_val(&self.nodes[..])
    }

    /// Files a rule under its left side, or removes the one that is there.
    pub fn set(&mut self, side: &[Letter], rule: Option<usize>) {
        let mut node = 0;
        for &letter in side.iter().rev() {
            let cell = node * self.letters + usize::from(letter);
            if self.children[cell] == 0 {
                self.children[cell] = self.nodes.len() as u32;
                self.nodes.push(Node { rule: None, shortest: u32::MAX });
                self.children.resize(self.nodes.len() * self.letters, 0);
            }
            node = self.children[cell] as usize;
            self.nodes[node].shortest = self.nodes[node].shortest.min(side.len() as u32);
        }
        self.nodes[node].rule = rule.map(|rule| rule as u32);
    }

    fn child(&self, node: usize, letter: Letter) -> Option<usize> {
        Some(self.children[node * self.letters + usize::from(letter)] as usize).filter(|&child| child != 0)
    }

    /// A rule whose left side ends `word`.
    pub fn ending(&self, word: &[Letter], work: &mut usize) -> Option<usize> {
        let mut node = 0;
        for &letter in word.iter().rev() {
            *work += 1;
            node = self.child(node, letter)?;
            match self.nodes[node] {
                Node { rule: Some(rule), .. } => return Some(rule as usize),
                Node { shortest, .. } if shortest as usize > word.len() => return None,
                _ => {}
            }
        }
        None
    }

    /// The rules whose left sides end with `suffix`, and have at most `longest` letters.
    pub fn extending(&self, suffix: &[Letter], longest: usize, work: &mut usize) -> Vec<usize> {
        let mut step = |node, letter| {
            *work += 1;
            self.child(node, letter).filter(|&child| self.nodes[child].shortest as usize <= longest)
        };
        let top = suffix.iter().rev().try_fold(0, |node, &letter| step(node, letter));
        let mut stack = Vec::from_iter(top);
        let mut rules = Vec::new();
        while let Some(node) = stack.pop() {
            rules.extend(self.nodes[node].rule.map(|rule| rule as usize));
            stack.extend((0..self.letters).filter_map(|letter| step(node, letter as Letter)));
        }
        rules
    }
}
