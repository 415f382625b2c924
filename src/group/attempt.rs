//! One attempt at a structure: one order of the letters, and a fixed amount of work.

use std::collections::BTreeSet;

use super::acceptor::{Acceptor, Rivals};
use super::differences::Differences;
use super::effort::{Effort, Outcome};
use super::multiplier::Multiplier;
use super::products::Products;
use super::rewriting::Rewriting;
use crate::check::group::section::{Letter, Section, Symbol, Transition};
use crate::presentation::Presentation;

/// Completion stops once it has used one part in so many of the work.
const COMPLETION_SHARE: u64 = 32;
/// Automata without gaps are nearly always right, so their products get this many times the work.
const PRODUCTS_FACTOR: u64 = 8;
const MAX_PRODUCTS_WORK: u64 = 1 << 31;
const GAPS_IN_A_ROUND: usize = 200;

/// Completes the rules for a while, then adds differences until every accepted word has all its neighbours.
pub(super) fn attempt(
    presentation: &Presentation,
    order: &[Letter],
    effort: &Effort,
    work: u64,
) -> Outcome<Section> {
    let mut system = Rewriting::new(presentation, order, effort)?;
    system.complete(work / COMPLETION_SHARE)?;
    let mut edges = Vec::new();
    loop {
        let differences = Differences::collect(&mut system, &edges)?;
        let rivals = Rivals::new(&differences);
        let acceptor = rivals.acceptor(effort)?;
        let multiplier = Multiplier::new(&acceptor, &differences, effort)?;
        let gaps = multiplier.gaps(&acceptor, &differences, GAPS_IN_A_ROUND, effort)?;
        if gaps.is_empty() {
            effort.allow((PRODUCTS_FACTOR * work).min(MAX_PRODUCTS_WORK));
            return section(presentation, &system, &differences, acceptor, &multiplier);
        }
        for word in gaps {
            edges.push(rivals.reduce(&system, word)?);
        }
    }
}

/// Gathers the evidence, with only the differences, moves and lemmas that the multiplier uses.
fn section(
    presentation: &Presentation,
    system: &Rewriting,
    differences: &Differences,
    acceptor: Acceptor,
    multiplier: &Multiplier,
) -> Outcome<Section> {
    let padding = differences.padding();
    let mut images = Vec::new();
    for letter in 0..2 * presentation.generators.len() {
        let reduction = system.derive(&[letter as Letter])?;
        let image = differences.steps.iter().position(|&step| reduction.end == [step]);
        images.push((image.map_or(padding, |step| step as Symbol), reduction.proof));
    }

    let mut products = Products::new(multiplier, padding, system.effort);
    let mut closings = Vec::new();
    for equation in &system.ledger.equations[..system.ledger.defining] {
        let name = equation.start.iter().map(|&letter| images[usize::from(letter)].0);
        closings.push(products.close(&name.filter(|&image| image != padding).collect::<Vec<_>>())?);
    }

    let used = multiplier.triples.iter().map(|triple| triple.2).chain(0..=differences.degree());
    let used = Vec::from_iter(BTreeSet::from_iter(used));
    let renumber = |difference| used.partition_point(|&other| other < difference);
    let mut taken = BTreeSet::new();
    for (triple, row) in multiplier.triples.iter().zip(&multiplier.rows) {
        taken.extend(row.iter().map(|step| (triple.2, step.label, multiplier.triples[step.to].2)));
    }
    let mut moves = vec![Vec::new(); used.len()];
    for (from, label, to) in taken {
        let proof = differences.prove_move(system, &differences.words[from], label)?.proof;
        moves[renumber(from)].push((Transition { label, to: renumber(to) }, proof));
    }
    let mut triples: Vec<_> = multiplier.triples.iter().map(|it| (it.0, it.1, renumber(it.2))).collect();
    triples.sort_unstable();

    let image_proofs = images.iter_mut().map(|image| &mut image.1);
    let proofs = image_proofs.chain(moves.iter_mut().flatten().map(|step| &mut step.1));
    Ok(Section {
        names: presentation.generators.clone(),
        relators: presentation.relators.clone(),
        lemmas: system.ledger.extract(proofs.collect()),
        steps: differences.steps.clone(),
        images,
        acceptor,
        differences: used.iter().map(|&difference| differences.words[difference].clone()).collect(),
        moves,
        triples,
        products: products.finish(),
        closings,
    })
}
