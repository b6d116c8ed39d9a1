//! The linear program of some candidate rows, by column generation. Its columns are cliques of their row graph.

use fastrand::Rng;

use super::first_order::FirstOrder;
use super::row_graph::RowGraph;
use super::support::Support;
use crate::graph::{Lists, Vertex, skip_to};
use crate::solve::kernel::columns::Columns;
use crate::solve::model::matrix::Matrix;
use crate::solve::run::stop::Stop;

/// The iterations between two rounds of pricing, which then costs about as much as they do.
const ITERATIONS: usize = 30;

/// The program, and its solution so far.
pub struct RestrictedProgram {
    pub graph: RowGraph,
    matrix: Matrix,
    method: FirstOrder,
    pub rounds: u32,
}

impl RestrictedProgram {
    /// Starts from the solution of an `earlier` program, as far as their rows agree. It adds to `work`. `None` if stopped.
    pub fn new(graph: RowGraph, earlier: Option<&Self>, work: &mut u64, rng: &mut Rng, stop: &Stop) -> Option<Self> {
        let (mut columns, mut amounts) = (Lists::default(), Vec::new());
        let (mut open, mut dual) = (vec![1f32; graph.worth.len()], vec![0f32; graph.worth.len()]);
        if let Some(earlier) = earlier {
            let numbers: Vec<_> =
                earlier.graph.candidates.rows.iter().map(|row| graph.candidates.rows.binary_search(row).ok()).collect();
            for (own, share) in
                numbers.iter().zip(earlier.method.dual()).filter_map(|(&own, share)| Some((own?, share)))
            {
                (open[own], dual[own]) = (0.0, share as f32);
            }
            for (column, amount) in earlier.method.primal() {
                (column % 64 > 0 || !stop.is_due()).then_some(())?;
                let rows = earlier.matrix.columns[column as usize].iter().filter_map(|&row| numbers[row as usize]);
                let mut clique: Vec<u32> = rows.map(|own| own as u32).collect();
                if !clique.is_empty() {
                    *work += extend(&graph, &mut clique, &open, rng);
                    clique.iter().for_each(|&row| open[row as usize] /= 2.0);
                    columns.push(&clique);
                    amounts.push(amount);
                }
            }
            open.fill(1.0);
            columns.items().iter().for_each(|&row| open[row as usize] = 0.0);
        }
        for row in 0..open.len() {
            (row % 64 > 0 || !stop.is_due()).then_some(())?;
            if open[row] > 0.0 {
                let mut clique = vec![row as u32];
                *work += extend(&graph, &mut clique, &open, rng);
                for &row in &clique {
                    open[row as usize] = 0.0;
                    dual[row as usize] = if earlier.is_some() { dual[row as usize] } else { 1.0 / clique.len() as f32 };
                }
                columns.push(&clique);
                amounts.push(if earlier.is_some() { 0.0 } else { graph.worth[row] as f64 });
            }
        }
        let matrix = Matrix::new(columns, graph.worth.clone());
        Some(Self {
            method: FirstOrder::resume(&matrix, &amounts, dual, earlier.map(|earlier| &earlier.method)),
            graph,
            matrix,
            rounds: 0,
        })
    }

    /// Iterates, and then adds the overfull cliques that pricing finds. Gives the work done, and their number.
    pub fn round(&mut self, rng: &mut Rng, stop: &Stop) -> (u64, usize) {
        let mut work = self.method.epoch(&self.matrix, ITERATIONS, 1, stop);
        let mut pool = Columns::default();
        self.method.narrow(&self.graph.worth, |column| pool.add(&self.matrix.columns[column as usize], &[]));
        let (mut support, kept) = (self.support(), pool.rows.len());
        let shares: Vec<f32> = self.method.dual().map(|share| share as f32).collect();
        support.price(self.rounds % 2 == 1, stop, |mut clique| {
            work += extend(&self.graph, &mut clique, &shares, rng);
            pool.add(&clique, &[]);
        });
        self.rounds += 1;
        self.matrix = Matrix::new(pool.rows, self.graph.worth.clone());
        (work + support.work() + 10 * self.matrix.entries() as u64, self.matrix.columns.len() - kept)
    }

    pub fn support(&self) -> Support {
        Support::new(&self.graph, self.method.dual())
    }

    /// The remainder's rows that have a share, or that the primal covers less than `spare` times as often as they need.
    pub fn tight_rows(&self, spare: f64) -> Vec<u32> {
        let mut covered = vec![0.0; self.graph.worth.len()];
        for (column, amount) in self.method.primal() {
            self.matrix.columns[column as usize].iter().for_each(|&row| covered[row as usize] += amount);
        }
        let is_tight =
            |&(own, share): &(usize, f64)| share > 0.0 || covered[own] < spare * self.graph.worth[own] as f64;
        self.method.dual().enumerate().filter(is_tight).map(|(own, _)| self.graph.candidates.rows[own]).collect()
    }

    /// The sorted vertices and the amount of each column in use.
    pub fn used_cliques(&self) -> Vec<(Vec<Vertex>, f64)> {
        let vertices_of = |column: u32| {
            let rows = self.matrix.columns[column as usize].iter();
            let mut vertices: Vec<Vertex> =
                rows.flat_map(|&row| &self.graph.candidates.cliques[row as usize]).copied().collect();
            vertices.sort_unstable();
            vertices.dedup();
            vertices
        };
        self.method.primal().into_iter().map(|(column, amount)| (vertices_of(column), amount)).collect()
    }
}

/// Makes `clique` maximal and sorted, adding first the rows that `favour` most. Gives the work done.
fn extend(graph: &RowGraph, clique: &mut Vec<u32>, favour: &[f32], rng: &mut Rng) -> u64 {
    clique.sort_unstable_by_key(|&row| graph.neighbours.range(row as usize).len());
    let (mut candidates, mut joined, mut work) = (graph.neighbours[clique[0] as usize].to_vec(), 1, 100);
    loop {
        for &row in &clique[joined..] {
            let mut rest = &graph.neighbours[row as usize];
            work += 20 + 8 * candidates.len() as u64;
            candidates.retain(|&other| skip_to(&mut rest, other));
        }
        joined = clique.len();
        let salt = rng.u32(..) | 1;
        let rank = |&&row: &&u32| (favour[row as usize].to_bits(), row.wrapping_mul(salt));
        let Some(&best) = candidates.iter().max_by_key(rank) else { break };
        clique.push(best);
    }
    clique.sort_unstable();
    work
}
