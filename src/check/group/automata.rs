//! Shows that the group acts on the accepted strings by the multiplier.

use foldhash::{HashSet, HashSetExt};

use super::section::{Rows, Section, Symbol, Transition};
use super::{LOOKUP, Work};
use crate::check::error::{Error, Result, require};

/// The most transitions of the multiplier, or triples of one search.
const MAX_HELD: usize = 1 << 22;

/// Checks the conditions from `steps` on, and returns the transitions between the multiplier's triples.
pub(super) fn check(section: &Section, work: &mut Work) -> Result<Rows> {
    for (step, &letter) in section.steps.iter().enumerate() {
        require!(
            usize::from(section.image(letter)) == step,
            "steps",
            "step {step} is not its letter's image"
        );
        require!(section.acceptor[0][step].is_some(), "steps", "step {step} is not accepted");
    }
    let multiplier = multiplier(section, work)?;
    let start = check_tree(section, &multiplier)?;
    check_total(section, &multiplier, start, work)?;
    check_relations(section, &multiplier, start, work)?;
    Ok(multiplier)
}

fn multiplier(section: &Section, work: &mut Work) -> Result<Rows> {
    let ended = section.acceptor.len();
    let next = |state: usize, symbol: Symbol| {
        *section.acceptor[state].get(usize::from(symbol)).unwrap_or(&Some(ended))
    };
    let mut rows = Rows::new();
    let mut held = 0;
    for &(left, right, difference) in &section.triples {
        let moves = if left < ended && right < ended { section.moves[difference].as_slice() } else { &[] };
        work.spend(LOOKUP * moves.len())?;
        let row = moves.iter().filter_map(|&(Transition { label, to }, _)| {
            let target = (next(left, label.0)?, next(right, label.1)?, to);
            Some(Transition { label, to: section.triples.binary_search(&target).ok()? })
        });
        let row: Vec<_> = row.collect();
        held += row.len();
        require!(held <= MAX_HELD, "limit", "the multiplier has more than {MAX_HELD} transitions");
        rows.push(row);
    }
    Ok(rows)
}

/// Returns the multiplier's start.
fn check_tree(section: &Section, multiplier: &Rows) -> Result<usize> {
    let (ended, degree) = (section.acceptor.len(), section.degree());
    let diagonal = |state| {
        let missing = || Error::rejected("tree", format!("({state}, {state}, {degree}) is not listed"));
        section.diagonal(state).ok_or_else(missing)
    };
    for (state, row) in section.acceptor.iter().enumerate() {
        let transitions = &multiplier[diagonal(state)?];
        let target = |label| follow(transitions, label).map(|to| section.triples[to]);
        for (symbol, next) in (0..).zip(row) {
            let Some(next) = *next else { continue };
            require!(
                target((symbol, symbol)) == Some((next, next, degree))
                    && target((section.padding(), symbol)) == Some((ended, next, symbol.into())),
                "tree",
                "the multiplier misses the tree edge {symbol} of state {state}"
            );
        }
    }
    diagonal(0)
}

fn check_total(section: &Section, multiplier: &Rows, start: usize, work: &mut Work) -> Result<()> {
    let mut stack = vec![(0, vec![start])];
    let mut seen: HashSet<_> = stack.iter().cloned().collect();
    let mut held = 0;
    while let Some((state, cover)) = stack.pop() {
        let mut targets = vec![Vec::new(); section.degree() + 1];
        for &member in &cover {
            work.spend(LOOKUP * multiplier[member].len())?;
            for step in &multiplier[member] {
                targets[usize::from(step.label.0)].push(step.to);
            }
        }
        let ends = cover.iter().chain(&targets[section.degree()]);
        let found: HashSet<_> = ends.map(|&member| section.triples[member].2).collect();
        for (symbol, (next, mut members)) in section.acceptor[state].iter().zip(targets).enumerate() {
            require!(
                found.contains(&symbol),
                "total",
                "a string in state {state} has no neighbour by step {symbol}"
            );
            work.spend(LOOKUP)?;
            let Some(next) = *next else { continue };
            members.sort_unstable();
            members.dedup();
            if seen.insert((next, members.clone())) {
                held += members.len();
                require!(held <= 4 * MAX_HELD, "limit", "the covers have more than {} members", 4 * MAX_HELD);
                stack.push((next, members));
            }
        }
    }
    Ok(())
}

/// A pair automaton whose final state is `end`, and its name.
struct Relation<'a> {
    rows: &'a Rows,
    start: usize,
    end: usize,
    name: Vec<Symbol>,
}

fn check_relations(section: &Section, multiplier: &Rows, start: usize, work: &mut Work) -> Result<()> {
    let (degree, padding) = (section.degree(), section.padding());
    let finish = |to| Transition { label: (padding, padding), to };
    let mut ending = multiplier.clone();
    for (row, &(_, _, difference)) in ending.iter_mut().zip(&section.triples) {
        row.extend((difference < degree).then(|| finish(multiplier.len() + difference)));
    }
    let loops = (0..padding).map(|symbol| Transition { label: (symbol, symbol), to: 0 });
    let equality = vec![loops.chain([finish(1)]).collect()];

    let by_step =
        |step| Relation { rows: &ending, start, end: ending.len() + usize::from(step), name: vec![step] };
    let mut relations: Vec<_> = (0..padding).map(by_step).collect();
    relations.push(Relation { rows: &equality, start: 0, end: 1, name: Vec::new() });
    for (index, product) in section.products.iter().enumerate() {
        let (first, second) = (&relations[product.factors.0], &relations[product.factors.1]);
        let name = joined_name(first, second, work)?;
        let relation = Relation { rows: &product.rows, start: 0, end: product.rows.len(), name };
        let holds = compose([first, second, &relation], padding, work)?;
        require!(holds, "product", "product {index} misses a pair that its factors relate");
        relations.push(relation);
    }

    for (index, (word, &(first, second))) in section.defining_words().zip(&section.closings).enumerate() {
        let (first, second) = (&relations[first], &relations[second]);
        let images = word.iter().map(|&letter| section.image(letter)).filter(|&image| image != padding);
        require!(
            images.eq(joined_name(first, second, work)?),
            "closing-name",
            "closing {index} spells another word"
        );
        let holds = compose([first, second, &relations[degree]], padding, work)?;
        require!(holds, "closing", "the word of equation {index} leads some string to another");
    }
    Ok(())
}

fn joined_name(first: &Relation, second: &Relation, work: &mut Work) -> Result<Vec<Symbol>> {
    work.spend(first.name.len() + second.name.len())?;
    Ok([first.name.as_slice(), &second.name].concat())
}

/// Whether the search that the specification calls "compose" succeeds. `None` is the dead state.
fn compose([first, second, both]: [&Relation; 3], padding: Symbol, work: &mut Work) -> Result<bool> {
    let mut stack = vec![(first.start, second.start, Some(both.start))];
    let mut seen = HashSet::new();
    while let Some((x, y, z)) = stack.pop() {
        if x == first.end && y == second.end && z != Some(both.end) {
            return Ok(false);
        }
        // A state without a row is final in some relation, and has only its loop.
        let loops = [x, y, both.end].map(|to| [Transition { label: (padding, padding), to }]);
        let firsts = first.rows.get(x).map_or(&loops[0][..], Vec::as_slice);
        let seconds = second.rows.get(y).map_or(&loops[1][..], Vec::as_slice);
        let boths = z.map_or(&[][..], |z| both.rows.get(z).map_or(&loops[2][..], Vec::as_slice));
        for &Transition { label: (a, b), to: x } in firsts {
            work.spend(1)?;
            let from = seconds.partition_point(|step| step.label.0 < b);
            for step in seconds[from..].iter().take_while(|step| step.label.0 == b) {
                work.spend(LOOKUP)?;
                let target = (x, step.to, follow(boths, (a, step.label.1)));
                if seen.insert(target) {
                    require!(
                        seen.len() <= MAX_HELD,
                        "limit",
                        "a search reaches more than {MAX_HELD} triples"
                    );
                    stack.push(target);
                }
            }
        }
    }
    Ok(true)
}

fn follow(row: &[Transition], label: (Symbol, Symbol)) -> Option<usize> {
    row.binary_search_by_key(&label, |step| step.label).ok().map(|index| row[index].to)
}
