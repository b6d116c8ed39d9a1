//! Bounding a part by its linear program, and rounding that program's solution.

use super::first_order::FirstOrder;
use super::greedy;
use super::shares::{self, Shares, WHOLE};
use crate::problem::Goal;
use crate::solve::board::Board;
use crate::solve::bounds::Bounds;
use crate::solve::highs;
use crate::solve::kernel::Seat;
use crate::solve::matrix::Pick;
use crate::solve::schedule::{Task, Turn};
use crate::solve::stop::Stop;

/// Solves the linear program of a small part in HiGHS. False if the part is not small, or HiGHS failed.
pub fn solve_if_small(seat: &Seat, board: &Board<'_>) -> bool {
    let matrix = seat.matrix();
    let small = matrix.rows.len() <= 400 && matrix.entries() <= 20_000;
    let Some((primal, dual)) = small.then(|| highs::relaxation(matrix, board.stop)).flatten() else { return false };
    board.note("lp");
    offer(seat, &primal, dual.into_iter(), 1, board.stop);
    true
}

/// Offers the exact bounds that a floating-point solution gives, and its roundings.
fn offer(seat: &Seat, primal: &[(u32, f64)], dual: impl Iterator<Item = f64>, threads: usize, stop: &Stop) {
    let matrix = seat.matrix();
    let shares = Shares::repaired(matrix, dual, threads);
    seat.offer_packing(greedy::packing(matrix, |row| (shares.numerators[row] / (WHOLE / 16)) as f32));
    seat.offer_shares(shares, stop);
    seat.offer_bounds(Bounds::limit(Goal::Packing, shares::ceiling(matrix, primal)));
    let mut favours = vec![0.05; matrix.columns.len()];
    primal.iter().for_each(|&(column, amount)| favours[column as usize] += amount.fract() as f32);
    let start: Vec<Pick> =
        primal.iter().map(|&(column, amount)| (column, (amount + 0.3) as u64)).filter(|pick| pick.1 > 0).collect();
    seat.offer_cover(greedy::cover(matrix, &start, |column| favours[column as usize]));
}

/// Works on the linear program of a large part.
pub struct Relaxation {
    seat: Seat,
    method: FirstOrder,
    /// How much the lower bound could still rise, as far as the method can tell.
    pub doubt: f64,
    /// Whether no more accuracy could change a bound.
    pub finished: bool,
    turns: u32,
}

impl Relaxation {
    pub fn new(seat: Seat) -> Self {
        let method = FirstOrder::new(seat.matrix(), &seat.part().best().cover);
        Self { seat, method, doubt: f64::INFINITY, finished: false, turns: 0 }
    }

    /// Runs a few epochs and offers what they found. Gives the work done.
    pub fn improve(&mut self, board: &Board<'_>, threads: usize) -> u64 {
        board.note("lp");
        let matrix = self.seat.matrix();
        let threads = if matrix.entries() > 200_000 { threads } else { 1 };
        let (mut work, offering) = (0, 8 * matrix.entries() as u64 + 400 * matrix.rows.len() as u64);
        while work < 3 * offering && !board.stop.is_due() {
            work += self.method.epoch(matrix, 300, threads, board.stop);
        }
        if board.stop.is_due() {
            return work;
        }
        let primal = self.method.primal();
        offer(&self.seat, &primal, self.method.dual(), threads, board.stop);
        let best = self.seat.part().best();
        let proved = best.shares.as_ref().map_or(0.0, |shares| shares.value as f64 / f64::from(WHOLE));
        let estimate: f64 = primal.iter().map(|&(_, amount)| amount).sum();
        let claimed: f64 = self.method.dual().zip(&matrix.demands).map(|(share, &demand)| share * demand as f64).sum();
        self.doubt = (estimate.max(claimed) - proved).max((estimate - claimed).abs());
        self.turns += 1;
        self.finished =
            best.bounds.ceiling < best.bounds.floor || self.doubt < 1e-3_f64.max(2e-6 * proved) || self.turns > 300;
        work + offering
    }
}

impl Task for Relaxation {
    fn turn(&mut self, board: &Board<'_>) -> Turn {
        if self.finished || self.seat.bounds().gap(board.settings.goal) == 0 {
            return Turn::Done;
        }
        let work = self.improve(board, 1);
        Turn::Worked { work, share: (4.0 * self.doubt).clamp(0.1, self.seat.share(board.settings.goal)) }
    }
}
