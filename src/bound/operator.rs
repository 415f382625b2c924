//! Fast products with M″, in floating point, on vectors q = √A b. Nothing here is proved.

use rayon::prelude::*;
use sprs::{CsMatI, CsMatViewI};

use super::blocks::{Block, Blocks, Pattern, parts};
use super::eigen::Real;

/// Rows multiplied side by side, in vector registers.
const LANES: usize = 8;
/// The least number of entries of the product that one task computes.
const TASK_ENTRIES: usize = 1 << 13;

/// A small sparse matrix in sliced ELLPACK form: groups of rows, padded to one length.
struct Kernel<T> {
    rows: usize,
    columns: usize,
    /// The length of each group's rows.
    lengths: Vec<u16>,
    slices: Vec<([T; LANES], [u16; LANES])>,
}

impl<T: Real> Kernel<T> {
    fn new(matrix: CsMatViewI<f64, u32>) -> Self {
        let matrix = matrix.to_csr();
        let rows: Vec<_> = matrix.outer_iterator().collect();
        let (mut lengths, mut slices) = (Vec::new(), Vec::new());
        for group in rows.chunks(LANES) {
            let length = group.iter().fold(0, |most, row| most.max(row.nnz()));
            lengths.push(length as u16);
            slices.extend((0..length).map(|place| {
                let row = |lane: usize| group.get(lane).filter(|row| place < row.nnz());
                let values =
                    std::array::from_fn(|lane| T::of(row(lane).map_or(0.0, |row| row.data()[place])));
                (values, std::array::from_fn(|lane| row(lane).map_or(0, |row| row.indices()[place] as u16)))
            }));
        }
        Self { rows: matrix.rows(), columns: matrix.cols(), lengths, slices }
    }

    /// y += scale · (this matrix) x.
    fn add_product(&self, scale: T, x: &[T], y: &mut [T]) {
        let mut slices = self.slices.iter();
        let mut next_group = |length: u16| {
            let mut sums = [T::zero(); LANES];
            for (values, columns) in slices.by_ref().take(length.into()) {
                let gathered: [T; LANES] = std::array::from_fn(|lane| x[usize::from(columns[lane])]);
                sums = std::array::from_fn(|lane| sums[lane] + values[lane] * gathered[lane]);
            }
            sums
        };
        let (groups, rest) = y.as_chunks_mut::<LANES>();
        for (group, &length) in groups.iter_mut().zip(&self.lengths) {
            let sums = next_group(length);
            *group = std::array::from_fn(|lane| group[lane] + scale * sums[lane]);
        }
        if let Some(&length) = self.lengths.get(groups.len()) {
            rest.iter_mut().zip(next_group(length)).for_each(|(y, sum)| *y += scale * sum);
        }
    }
}

/// A multiple of a kernel, placed in the operator.
#[derive(Clone, Copy)]
struct Term<T> {
    row: usize,
    column: usize,
    kernel: usize,
    scale: T,
}

/// The terms that fill a range of rows.
struct Task<T> {
    rows: std::ops::Range<usize>,
    terms: Vec<Term<T>>,
}

pub(super) struct Operator<T> {
    /// For each pattern, its kernel and then the transpose.
    kernels: Vec<Kernel<T>>,
    tasks: Vec<Task<T>>,
}

impl<T: Real> Operator<T> {
    /// M″ = (M′ + M′ᵀ) / 2, where M′ = D^(−1/2) M D^(1/2).
    pub fn symmetrised(matrix: &Blocks) -> Self {
        Self::new(matrix, matrix.blocks.iter().flat_map(|block| terms(block, 0.5)).collect())
    }

    /// Gives each type the b of its truncation.
    pub fn refinement(truncations: &Blocks) -> Self {
        Self::new(truncations, truncations.blocks.iter().map(|block| terms(block, 1.0)[1]).collect())
    }

    fn new(matrix: &Blocks, mut terms: Vec<Term<T>>) -> Self {
        let kernels = matrix.patterns.par_iter().map(conjugated);
        let kernels: Vec<_> =
            kernels.flat_map_iter(|m| [Kernel::new(m.view()), Kernel::new(m.transpose_view())]).collect();
        terms.sort_by_key(|term| term.row);
        let mut tasks: Vec<Task<T>> = Vec::new();
        for term in terms {
            let end = term.row + kernels[term.kernel].rows;
            match tasks.last_mut() {
                Some(task) if term.row < task.rows.end || task.rows.len() < TASK_ENTRIES => {
                    task.rows.end = task.rows.end.max(end);
                    task.terms.push(term);
                }
                _ => tasks.push(Task { rows: term.row..end, terms: vec![term] }),
            }
        }
        Self { kernels, tasks }
    }

    /// Overwrites `y` with the product.
    pub fn apply(&self, x: &[T], y: &mut [T]) {
        let parts = parts(y, self.tasks.iter().map(|task| task.rows.len()));
        (parts, &self.tasks).into_par_iter().for_each(|(y, task)| {
            y.fill(T::zero());
            for term in &task.terms {
                let kernel = &self.kernels[term.kernel];
                let (x, y) = (
                    &x[term.column..][..kernel.columns],
                    &mut y[term.row - task.rows.start..][..kernel.rows],
                );
                kernel.add_product(term.scale, x, y);
            }
        });
    }
}

/// A multiple of the block of M′, and its transpose.
fn terms<T: Real>(Block { pair, pattern }: &Block, factor: f64) -> [Term<T>; 2] {
    let ratio = root_of_ratio(pair.source.carried.logarithm, pair.target.carried.logarithm);
    let (source, target, scale) =
        (pair.source.first, pair.target.first, T::of(factor * f64::from(pair.count) * ratio));
    [
        Term { row: target, column: source, kernel: 2 * pattern, scale },
        Term { row: source, column: target, kernel: 2 * pattern + 1, scale },
    ]
}

/// The pattern with entries √(A_j / A_i).
fn conjugated(pattern: &Pattern) -> CsMatI<f64, u32> {
    let entries = pattern.entries.iter();
    let rows = entries.clone().map(|entry| entry.target.into()).collect();
    let values =
        entries.map(|entry| root_of_ratio(entry.source_mass.logarithm, entry.target_logarithm)).collect();
    let sources = pattern.entries.len();
    CsMatI::new_csc((pattern.targets, sources), (0..=sources as u32).collect(), rows, values)
}

fn root_of_ratio(logarithm: f64, other: f64) -> f64 {
    (0.5 * (logarithm - other)).exp()
}
