//! What the reductions leave: independent parts, each with the best that has been found for it.

use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use super::bounds::Bounds;
use super::forced::Forced;
use super::matrix::{self, Matrix, Pick};
use super::part::shares::Shares;
use super::part::{greedy, merge};
use super::reduce::{Piece, Reducer};
use super::remainder::{Listing, Remainder};
use super::stop::{Check, Stop};
use crate::certificate::{Cover, Tree};
use crate::graph::Lists;
use crate::parallel::{self, lock};
use crate::problem::Goal;

/// The nanoseconds that the checker needs to find a row's group, for each of the row's vertices past two.
const GROUPING: u64 = 3000;

/// A reduced listing of the remainder.
pub struct Kernel {
    pub forced: Forced,
    /// The smallest first.
    pub parts: Vec<Part>,
    /// Whether it has all the open rows. If not, its packings and lower bounds still hold, but its covers do not.
    pub complete: bool,
    total: Mutex<Bounds>,
    /// The nanoseconds that one core needs to check its fractional packing: to find the groups, and each part's
    /// [`Shares::checking`].
    checking: Mutex<u64>,
}

/// Rows and columns that share nothing with the others. Its cliques are in the whole graph's numbering.
pub struct Part {
    pub matrix: Matrix,
    pub row_cliques: Lists,
    pub column_cliques: Lists,
    best: Mutex<Best>,
}

/// The best that has been found for a part.
pub struct Best {
    pub bounds: Bounds,
    /// Normalised.
    pub cover: Vec<Pick>,
    pub packing: Vec<u32>,
    pub shares: Option<Arc<Shares>>,
    /// A proof of the goal's bound, where the packings fall short of it.
    pub tree: Option<Tree>,
}

impl Part {
    fn new(piece: Piece, remainder: &Remainder, cliques: &Lists) -> Self {
        let Piece { matrix, rows, columns } = piece;
        let (cover, packing) = (greedy::cover(&matrix, &[], |_| 1.0), greedy::packing(&matrix, |_| 0.0));
        let bounds =
            Bounds::NONE.best(Bounds { cover: matrix::cost(&cover), packing: matrix.value(&packing), ..Bounds::NONE });
        Self {
            row_cliques: remainder.originals(rows.iter().map(|&row| &remainder.rows.cliques[row as usize])),
            column_cliques: remainder.originals(columns.iter().map(|&column| &cliques[column as usize])),
            best: Mutex::new(Best { bounds, cover, packing, shares: None, tree: None }),
            matrix,
        }
    }

    pub fn best(&self) -> MutexGuard<'_, Best> {
        lock(&self.best)
    }
}

impl Kernel {
    /// Reduces and splits a listing, or with `reduce` off keeps it whole. `None` if stopped.
    pub fn new(
        remainder: &Remainder,
        listing: Listing,
        reduce: bool,
        complete: bool,
        threads: usize,
        stop: &Stop,
    ) -> Option<Self> {
        let Listing { matrix, cliques } = listing;
        let threads = if matrix.entries() > 50_000 { threads } else { 1 };
        let (mut reducer, mut forced) = (Reducer::new(matrix), Forced::default());
        if reduce {
            reducer.reduce(threads, stop);
        }
        for step in &reducer.steps {
            let [row, clique] = [&remainder.rows.cliques[step.row as usize], &cliques[step.column as usize]];
            forced.push(remainder.ordered.originals(row), remainder.ordered.originals(clique), step.times);
        }
        if stop.is_due() {
            return None;
        }
        let pieces = if reduce { reducer.split() } else { vec![reducer.into_piece()] };
        let pieces: Vec<Mutex<Piece>> = pieces.into_iter().map(Mutex::new).collect();
        let parts = parallel::blocks(
            threads,
            pieces.len(),
            1,
            || (),
            |(), index| {
                (!stop.is_due())
                    .then(|| Part::new(std::mem::take(&mut lock(&pieces[index.start])), remainder, &cliques))
            },
        );
        let parts: Vec<Part> = parts.into_iter().collect::<Option<_>>()?;
        let total = parts
            .iter()
            .fold(Bounds::exact(forced.cliques.cost()), |sum, part| sum.zip(part.best().bounds, u64::saturating_add));
        let rows = forced.rows.len() + parts.iter().map(|part| part.best().cover.len()).sum::<usize>();
        let checking = GROUPING * (rows * remainder.rows.cliques[0].len().saturating_sub(2)) as u64;
        Some(Self { forced, parts, complete, total: Mutex::new(total), checking: Mutex::new(checking) })
    }

    /// What it tells of the remainder.
    pub fn bounds(&self) -> Bounds {
        let total = *lock(&self.total);
        if self.complete { total } else { Bounds { cover: u64::MAX, ceiling: u64::MAX, ..total } }
    }

    /// Adds each part's best cover to `cover`.
    pub fn cover_parts(&self, cover: &mut Cover) {
        for part in &self.parts {
            part.best()
                .cover
                .iter()
                .for_each(|&(column, times)| cover.push(&part.column_cliques[column as usize], times));
        }
    }
}

/// A place from which to work on one part.
#[derive(Clone)]
pub struct Seat {
    pub kernel: Arc<Kernel>,
    pub index: usize,
}

impl Seat {
    pub fn part(&self) -> &Part {
        &self.kernel.parts[self.index]
    }

    pub fn matrix(&self) -> &Matrix {
        &self.part().matrix
    }

    pub fn bounds(&self) -> Bounds {
        self.part().best().bounds
    }

    /// The claim on the threads of a search for `goal`: its gap, which weights must not inflate without limit.
    pub fn share(&self, goal: Goal) -> f64 {
        self.bounds().gap(goal).clamp(1, self.matrix().rows.len() as u64) as f64
    }

    fn learn(&self, best: &mut Best, news: Bounds) {
        let (before, after) = (best.bounds, best.bounds.best(news));
        best.bounds = after;
        let mut total = lock(&self.kernel.total);
        *total = total.zip(before, u64::wrapping_sub).zip(after, u64::wrapping_add);
    }

    /// Takes a solver's word for a bound.
    pub fn offer_bounds(&self, news: Bounds) {
        self.learn(&mut self.part().best(), news);
    }

    /// Keeps whatever regions of `picks` are no worse than the best cover's. Ignores what is not a cover.
    pub fn offer_cover(&self, picks: Vec<Pick>) {
        if self.matrix().left_by(&picks).iter().all(|&left| left == 0) {
            let picks = matrix::normalised(picks);
            let mut best = self.part().best();
            best.cover = merge::merge(self.matrix(), &best.cover, &picks);
            let cover = matrix::cost(&best.cover);
            self.learn(&mut best, Bounds { cover, ..Bounds::NONE });
        }
    }

    /// Keeps `rows` if they are a packing, and no worse than the best.
    pub fn offer_packing(&self, rows: Vec<u32>) {
        let packing = self.matrix().value(&rows);
        if self.matrix().is_packing(&rows) {
            let mut best = self.part().best();
            if packing >= best.bounds.packing {
                best.packing = rows;
                self.learn(&mut best, Bounds { packing, ..Bounds::NONE });
            }
        }
    }

    /// Offers a solution of the goal's integer program, given as the value of each column or, for a packing, each row.
    pub fn offer(&self, goal: Goal, values: &[u64]) {
        let picks = (0..).zip(values.iter().copied()).filter(|pick| pick.1 > 0);
        match goal {
            Goal::Cover => self.offer_cover(greedy::pruned(self.matrix(), picks.collect())),
            Goal::Packing => self.offer_packing(picks.map(|pick| pick.0).collect()),
        }
    }

    /// Keeps a fractional packing if it is the best, and there is time left to check it.
    pub fn offer_shares(&self, shares: Shares, stop: &Stop) {
        let (mut best, mut checking) = (self.part().best(), lock(&self.kernel.checking));
        let all = *checking + shares.checking - best.shares.as_ref().map_or(0, |kept| kept.checking);
        // Counting the checker's threads starts them, which a small graph would feel.
        let threads = if all > 100_000_000 { rayon::current_num_threads() as u64 } else { 1 };
        if best.shares.as_ref().is_none_or(|kept| shares.value > kept.value)
            && stop.leave(Check::FractionalPacking, Duration::from_nanos(all / threads))
        {
            *checking = all;
            self.learn(&mut best, Bounds { floor: shares.bound(), ..Bounds::NONE });
            best.shares = Some(Arc::new(shares));
        }
    }
}
