//! Column generation: the linear program on a pool of cliques, which pricing on the graph keeps supplied.

use fastrand::Rng;

use super::first_order::FirstOrder;
use super::pricing::{ONE, Pricer};
use crate::certificate::Cover;
use crate::graph::{Lists, Vertex, select};
use crate::solve::kernel::columns::Columns;
use crate::solve::model::matrix::{Matrix, Pick};
use crate::solve::model::remainder::Remainder;
use crate::solve::model::rows::window::Window;
use crate::solve::run::stop::Stop;

/// The most that the sizes of all pools may add up to. A unit takes about 30 bytes.
pub const MAX_POOL_SIZE: usize = 40_000_000;
/// The pool changes so much between epochs that longer ones are wasted.
const ITERATIONS: usize = 15;
/// Pricing gets this many times the work of the linear program: fresh cliques help more than a sharper dual.
const PRICING: u64 = 3;
const CLOSED: u32 = u32::MAX;

/// What is left to cover, and the cliques at hand for it.
#[derive(Clone)]
pub struct ColumnGeneration<'a> {
    remainder: &'a Remainder,
    /// The remainder's number for each row of the matrix.
    open: Vec<u32>,
    matrix: Matrix,
    /// The clique behind each column.
    cliques: Lists,
    method: FirstOrder,
    /// Pricing adds nothing to a pool of this [size](Self::size).
    pub max_size: usize,
    /// What has been taken for good.
    pub taken: Cover,
}

impl<'a> ColumnGeneration<'a> {
    /// Starts from the sorted cliques of `cover`. `None` if those already fill half of `max_size`, or if stopped.
    pub fn new(remainder: &'a Remainder, cover: &Cover, max_size: usize, stop: &Stop) -> Option<Self> {
        let (mut window, mut rows) = (Window::new(&remainder.rows), Vec::new());
        if size(remainder.rows.len(), &Lists::default(), &cover.cliques) > max_size / 2 {
            return None;
        }
        let (mut pool, mut picks) = (Columns::default(), Vec::new());
        for (clique, times) in cover.iter() {
            remainder.rows.inside(clique, &mut window, &mut rows);
            if pool.add(&rows, clique) {
                picks.push((picks.len() as u32, times));
            }
            if size(remainder.rows.len(), &pool.rows, &pool.cliques) > max_size / 2 || stop.is_due() {
                return None;
            }
        }
        let matrix = Matrix::new(pool.rows, remainder.rows.demands());
        let (open, method) = ((0..remainder.rows.len() as u32).collect(), FirstOrder::new(&matrix, &picks));
        Some(Self { remainder, open, matrix, cliques: pool.cliques, method, max_size, taken: Cover::default() })
    }

    /// The memory that it needs, in matrix entries.
    pub fn size(&self) -> usize {
        size(self.open.len(), &self.matrix.columns, &self.cliques)
    }

    /// Whether what has been taken is a cover.
    pub fn is_done(&self) -> bool {
        self.open.is_empty()
    }

    /// Works on the linear program, takes the columns that `choose` picks from its solution, and prices for what is left.
    /// Gives the work done.
    pub fn round(&mut self, choose: impl FnOnce(Vec<(u32, f64)>) -> Vec<Pick>, rng: &mut Rng, stop: &Stop) -> u64 {
        let work = self.method.epoch(&self.matrix, ITERATIONS, 1, stop);
        if stop.is_due() {
            return work;
        }
        let mut left = self.matrix.demands.clone();
        for (column, times) in choose(self.method.primal()) {
            let rows = &self.matrix.columns[column as usize];
            let times = rows.iter().map(|&row| left[row as usize]).max().unwrap_or(0).min(times);
            if times > 0 {
                rows.iter().for_each(|&row| left[row as usize] = left[row as usize].saturating_sub(times));
                self.taken.push(&self.cliques[column as usize], times);
                self.method.take(column, times);
            }
        }
        let mut pool = self.narrow(&left);
        let pricing = self.price(&mut pool, PRICING * work, rng, stop);
        left.retain(|&demand| demand > 0);
        (self.matrix, self.cliques) = (Matrix::new(pool.rows, left), pool.cliques);
        work + pricing + 10 * self.matrix.entries() as u64
    }

    /// Drops the rows that have nothing `left`, and gives the columns that the linear program still has a use for.
    fn narrow(&mut self, left: &[u64]) -> Columns {
        let number = |count: &mut u32, &demand: &u64| Some(std::mem::replace(count, *count + u32::from(demand > 0)));
        let numbers: Vec<u32> = left.iter().scan(0, number).collect();
        let (mut pool, mut rows) = (Columns::default(), Vec::new());
        self.method.narrow(left, |column| {
            select(&self.matrix.columns[column as usize], &mut rows, |row| left[row as usize] > 0);
            rows.iter_mut().for_each(|row| *row = numbers[*row as usize]);
            pool.add(&rows, &self.cliques[column as usize])
        });
        self.open = self.open.iter().zip(left).filter(|&(_, &demand)| demand > 0).map(|(&row, _)| row).collect();
        pool
    }

    /// Adds the overfull cliques that about `budget` work finds, and gives the work done.
    fn price(&self, pool: &mut Columns, budget: u64, rng: &mut Rng, stop: &Stop) -> u64 {
        let (remainder, dual, kept) = (self.remainder, self.method.dual().collect::<Vec<f64>>(), pool.cliques.len());
        let mut numbers = vec![CLOSED; remainder.rows.len()];
        self.open.iter().zip(0..).for_each(|(&row, number)| numbers[row as usize] = number);
        let vertices_of = |row: u32| &remainder.rows.cliques()[self.open[row as usize] as usize];
        let mut pricer =
            Pricer::new(&remainder.ordered.graph, (0..).map(vertices_of).take(dual.len()).zip(dual.iter().copied()));
        let (mut window, mut rows) = (Window::new(&remainder.rows), Vec::new());
        let mut clique: Vec<Vertex> = Vec::new();
        for _ in 0..2 * kept {
            if pricer.work > budget || size(dual.len(), &pool.rows, &pool.cliques) > self.max_size || stop.is_due() {
                break;
            }
            // Half the walks start at a column, and half at one of its rows with a large share.
            let column = rng.usize(..kept);
            let drawn = [(); 3].map(|()| pool.rows[column][rng.usize(..pool.rows[column].len())]);
            let largest = drawn.into_iter().max_by(|&a, &b| dual[a as usize].total_cmp(&dual[b as usize]));
            let start = largest.filter(|_| rng.bool()).map_or(&pool.cliques[column], |row| vertices_of(row));
            if pricer.search(start, rng, &mut clique) > ONE {
                remainder.rows.inside(&clique, &mut window, &mut rows);
                rows.iter_mut().for_each(|row| *row = numbers[*row as usize]);
                rows.retain(|&row| row != CLOSED);
                pool.add(&rows, &clique);
            }
        }
        pricer.work + remainder.rows.len() as u64
    }
}

fn size(rows: usize, columns: &Lists, cliques: &Lists) -> usize {
    6 * rows + columns.items().len() + cliques.items().len()
}
