//! Local search for covers with row weights, after Gao, Yao, Weise and Li.
//!
//! It holds one column fewer than its best cover. Each step drops the column that uncovers the least weight, and adds
//! the best column of an uncovered row. Rows that stay uncovered gain weight, which drives the search on.

use fastrand::Rng;

use super::heap::Heap;
use crate::graph::Places;
use crate::solve::greedy;
use crate::solve::model::matrix::{self, Matrix, Pick};

/// A row's first weight is a random power of two with fewer bits than this. The more it weighs, the longer the search goes
/// by counts of rows, and no one choice suits all matrices.
const FIRST_WEIGHT_BITS: u32 = 10;
/// A column that was dropped stays out for fewer steps than this, which is enough to break short cycles.
const TENURE: u64 = 3;

#[derive(Clone, Copy)]
struct Row {
    /// The demand minus the coverage.
    short: i64,
    weight: i64,
    /// The exclusive or of the taken columns that hold it. It names the column when there is only one.
    holder: u32,
    /// Whether its demand is 1.
    simple: bool,
}

#[derive(Clone, Copy, Default)]
struct Column {
    times: u64,
    /// While it is taken, the weight of its rows that have no coverage to spare.
    loss: i64,
    /// The step at which it last moved.
    moved: u64,
}

/// The search's state. Every method must be given the matrix that it was made for.
pub struct RowWeighting {
    rows: Vec<Row>,
    columns: Vec<Column>,
    /// For each column, the weight of its uncovered rows.
    gains: Vec<i64>,
    uncovered: Places,
    taken: Heap,
    /// Columns whose place in the heap is out of date.
    stale: Places,
    size: u64,
    best: Vec<u64>,
    /// The size of the best cover.
    pub best_size: u64,
    /// Columns that have moved since the best cover.
    journal: Places,
    added: Option<u32>,
    steps: u64,
    work: u64,
    rng: Rng,
}

impl RowWeighting {
    /// Starts from a normalised cover.
    pub fn new(matrix: &Matrix, cover: &[Pick], seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let first = 1 << rng.u32(..FIRST_WEIGHT_BITS);
        let row = |&demand: &u64| Row { short: demand as i64, weight: first, holder: 0, simple: demand == 1 };
        let (mut rows, count): (Vec<Row>, _) = (matrix.demands.iter().map(row).collect(), matrix.columns.len());
        let (mut columns, mut best, mut taken) = (vec![Column::default(); count], vec![0; count], Heap::new(count));
        for &(column, times) in cover {
            (columns[column as usize].times, best[column as usize]) = (times, times);
            for &row in &matrix.columns[column as usize] {
                rows[row as usize].short -= times as i64;
                rows[row as usize].holder ^= column * (times % 2) as u32;
            }
        }
        for &(column, _) in cover {
            let loss = matrix.columns[column as usize].iter().filter(|&&row| rows[row as usize].short == 0).count()
                as i64
                * first;
            columns[column as usize] = Column { loss, moved: rng.u64(..1 << 20), ..columns[column as usize] };
            taken.set(column, (loss, columns[column as usize].moved));
        }
        let size = matrix::cost(cover);
        Self {
            uncovered: Places::new(rows.len()),
            rows,
            columns,
            gains: vec![0; count],
            taken,
            stale: Places::new(count),
            size,
            best,
            best_size: size,
            journal: Places::new(count),
            added: None,
            steps: 1 << 21,
            work: 0,
            rng,
        }
    }

    /// The best cover.
    pub fn best(&self) -> Vec<Pick> {
        (0..).zip(self.best.iter().copied()).filter(|pick| pick.1 > 0).collect()
    }

    /// The columns that it holds now, made up to a cover.
    pub fn current(&self, matrix: &Matrix) -> Vec<Pick> {
        let held: Vec<Pick> =
            (0..).zip(self.columns.iter().map(|column| column.times)).filter(|pick| pick.1 > 0).collect();
        greedy::matrix_cover(matrix, &held, |_| 1.0)
    }

    /// Searches until it has done `work` more, its best is down to `target`, or `interrupted` holds.
    pub fn run(&mut self, matrix: &Matrix, work: u64, target: u64, interrupted: &dyn Fn() -> bool) {
        let end = self.work.saturating_add(work);
        while self.work < end && self.best_size > target.max(1) && !(self.steps.is_multiple_of(256) && interrupted()) {
            self.steps += 1;
            self.work += 200;
            let covering = self.uncovered.members().is_empty();
            if let Some(column) = self.cheapest(self.added.filter(|_| !covering)) {
                self.drop_one(matrix, column);
            }
            if !covering {
                self.cover_a_row(matrix);
            }
            if self.uncovered.members().is_empty() && self.size < self.best_size {
                self.journal
                    .members()
                    .iter()
                    .for_each(|&column| self.best[column as usize] = self.columns[column as usize].times);
                self.journal.set(&[]);
                self.best_size = self.size;
            }
        }
    }

    fn cheapest(&mut self, except: Option<u32>) -> Option<u32> {
        for &column in self.stale.members() {
            let Column { times, loss, moved } = self.columns[column as usize];
            if times > 0 {
                self.taken.set(column, (loss, moved));
            }
        }
        self.work += 20 * self.stale.members().len() as u64;
        self.stale.set(&[]);
        self.taken.least(except)
    }

    fn cover_a_row(&mut self, matrix: &Matrix) {
        let row = self.uncovered.members()[self.rng.usize(..self.uncovered.members().len())];
        let (choices, fresh) = (&matrix.rows[row as usize], self.steps - self.rng.u64(..TENURE));
        let mut best = (i64::MIN, 0, choices[self.rng.usize(..choices.len())]);
        for &column in choices {
            if self.gains[column as usize] >= best.0 && self.columns[column as usize].moved < fresh {
                best = best.max((self.gains[column as usize], !self.columns[column as usize].moved, column));
            }
        }
        self.add_one(matrix, best.2);
        self.added = Some(best.2);
        for index in 0..self.uncovered.members().len() {
            let row = self.uncovered.members()[index];
            self.rows[row as usize].weight += 1;
            self.change_gains(matrix, row, 1);
            if !self.rows[row as usize].simple {
                self.change_losses(matrix, row, 1);
            }
        }
    }

    fn add_one(&mut self, matrix: &Matrix, column: u32) {
        let mut loss = 0;
        for &index in &matrix.columns[column as usize] {
            let Row { short, weight, .. } = self.rows[index as usize];
            if short == 0 {
                self.change_losses(matrix, index, -weight);
            } else if short == 1 {
                self.uncovered.remove(index);
                self.change_gains(matrix, index, -weight);
            }
            loss += if short > 0 { weight } else { 0 };
            self.rows[index as usize].short -= 1;
            self.rows[index as usize].holder ^= column;
        }
        self.columns[column as usize] =
            Column { times: self.columns[column as usize].times + 1, loss, moved: self.steps };
        self.size += 1;
        self.note_move(matrix, column);
    }

    fn drop_one(&mut self, matrix: &Matrix, column: u32) {
        let state = &mut self.columns[column as usize];
        (state.times, state.moved) = (state.times - 1, self.steps);
        if state.times == 0 {
            self.taken.remove(column);
        }
        for &index in &matrix.columns[column as usize] {
            self.rows[index as usize].short += 1;
            self.rows[index as usize].holder ^= column;
            let Row { short, weight, .. } = self.rows[index as usize];
            if short == 0 {
                self.change_losses(matrix, index, weight);
            } else if short == 1 {
                self.uncovered.insert(index);
                self.change_gains(matrix, index, weight);
            }
        }
        self.size -= 1;
        self.note_move(matrix, column);
    }

    fn note_move(&mut self, matrix: &Matrix, column: u32) {
        self.stale.insert(column);
        self.journal.insert(column);
        self.work += 6 * matrix.columns.range(column as usize).len() as u64;
    }

    #[inline]
    fn change_gains(&mut self, matrix: &Matrix, row: u32, change: i64) {
        let columns = &matrix.rows[row as usize];
        columns.iter().for_each(|&column| self.gains[column as usize] += change);
        self.work += 5 + columns.len() as u64;
    }

    /// Changes the loss of each taken column that holds `row`. A simple row must have exactly one.
    #[inline]
    fn change_losses(&mut self, matrix: &Matrix, row: u32, change: i64) {
        let Row { holder, simple, .. } = self.rows[row as usize];
        let holders = if simple { std::slice::from_ref(&holder) } else { &matrix.rows[row as usize] };
        for &column in holders {
            if self.columns[column as usize].times > 0 {
                self.columns[column as usize].loss += change;
                self.stale.insert(column);
            }
        }
        self.work += 2 * holders.len() as u64;
    }
}
