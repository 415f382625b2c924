//! The automaton that reads a type, newest letter first, and the rule for the type's successors.
//!
//! Letters are numbered from 0 in the order 1, …, 2g, 1′, 2′, *.

/// A sum of terms `coefficient · x^power`, as (power, coefficient).
pub(super) type Polynomial = Vec<(usize, i64)>;

pub(super) struct State {
    /// The letter just read.
    pub letter: usize,
    /// The next states, in the order of their letters, each with its multiplicity N.
    pub edges: Vec<(usize, u64)>,
    /// The mass h, in terms of the growth rate x.
    pub mass: Polynomial,
}

pub(super) struct Grammar {
    pub genus: usize,
    /// A state for each letter but *, with the letter's number; for essential types, the 2g − 1
    /// states of a run of stars and then the hinge; last, the root.
    pub states: Vec<State>,
    /// For each letter but *, the letters of its successors and how many have each.
    pub successors: Vec<Vec<(usize, u64)>>,
}

impl Grammar {
    /// Essential types come with `polygons`: the multiplicity of each letter after a run of stars.
    pub fn new(genus: usize, polygons: Option<&[u64]>) -> Self {
        let (half, essential) = (2 * genus, polygons.is_some());
        let letters = if essential { half + 2 } else { half };
        let successors: Vec<_> = (0..letters).map(|letter| successors(genus, essential, letter)).collect();
        let state = |letter, edges, mass| State { letter, edges, mass };
        let mut states: Vec<_> =
            (0..letters).map(|c| state(c, Vec::new(), mass(genus, essential, c))).collect();
        for (older, newer) in successors.iter().enumerate() {
            // A point of type 2g has two predecessors, so the next letter is not determined.
            for &(letter, count) in newer.iter().filter(|(letter, _)| *letter != half - 1) {
                states[letter].edges.push((older, count));
            }
        }
        if let Some(polygons) = polygons {
            let star = letters;
            states[half - 1].edges = vec![(star, 1)];
            states.extend((1..half - 1).map(|run| state(star, vec![(star + run, 1)], vec![(run + 1, 1)])));
            states.push(state(star, polygons.iter().copied().enumerate().collect(), vec![(half, 1)]));
            // The hinge is a copy of 1′ that is entered only from 2′.
            states[half + 1].edges = vec![(states.len(), 1)];
            states.push(state(half, states[half].edges.clone(), states[half].mass.clone()));
        }
        states.push(state(0, (0..letters).map(|letter| (letter, 1)).collect(), Vec::new()));
        Self { genus, states, successors }
    }

    pub fn root(&self) -> usize {
        self.states.len() - 1
    }

    pub fn predecessors(&self, letter: usize) -> u64 {
        4 * self.genus as u64 - self.successors[letter].iter().map(|(_, count)| count).sum::<u64>()
    }

    /// As a type goes from state `from` to state `to`, its successor leaves state `image` by this
    /// edge. The successor copies the letter, unless stars hide it.
    pub fn follow(&self, image: usize, from: usize, to: usize) -> Option<usize> {
        let star = self.successors.len();
        let State { letter, edges, .. } = &self.states[image];
        let forced = edges.first().is_some_and(|&(next, _)| self.states[next].letter == star);
        let chained = *letter == star && from == self.root() - 1;
        let wanted = if forced || chained { star } else { self.states[to].letter };
        edges.binary_search_by_key(&wanted, |&(next, _)| self.states[next].letter).ok()
    }
}

/// A column of Cannon's matrix, or of the modified one.
fn successors(genus: usize, modified: bool, letter: usize) -> Vec<(usize, u64)> {
    let (half, degree) = (2 * genus, 4 * genus as u64);
    match letter + 1 {
        1 => vec![(0, degree - 3), (1, 2)],
        c if c == half - 1 && modified => vec![(0, degree - 4), (1, 1), (half - 1, 1), (half, 1)],
        c if c == half => vec![(0, degree - 4), (1, 2)],
        c if c == half + 2 => vec![(0, degree - 3), (1, 1), (2, 1)],
        _ => vec![(0, degree - 3), (1, 1), (letter + 1, 1)],
    }
}

fn mass(genus: usize, modified: bool, letter: usize) -> Polynomial {
    let (half, primed) = (2 * genus, if modified { 2 } else { 0 });
    match letter + 1 {
        1 => (1..half).map(|power| (power, -1)).chain([(half, 1), (1, -primed)]).collect(),
        2 => vec![(half - 1, 2), (0, -primed)],
        c if c < half => vec![(half + 1 - c, 2)],
        c if c == half => vec![(1, 1)],
        c => vec![(half + 2 - c, 2)],
    }
}
