//! Solving the parts of a kernel: a quick opening for each, and then tasks that take turns.

mod core;
mod first_order;
mod fold;
pub mod greedy;
mod heap;
mod integer;
pub mod merge;
mod packer;
mod region;
mod relaxation;
mod search;
pub mod shares;
mod weighting;

use std::sync::Arc;

pub use first_order::FirstOrder;
use integer::Integer;
use packer::Packer;
use relaxation::Relaxation;
use search::Search;

use super::board::Board;
use super::kernel::{Kernel, Seat};
use super::sat::{Bisection, PartDecision};
use super::schedule::{TURN, Tasks};
use super::{Method, highs};
use crate::parallel;
use crate::problem::Goal;

/// A part with more entries than this is opened by all the threads together.
const LARGE: usize = 300_000;

/// Opens every part, the small ones first, and gives the tasks that carry on where a gap is left.
pub fn open(board: &Board<'_>, kernel: &Arc<Kernel>, threads: usize) -> Tasks<'static> {
    let seat = |index: usize| Seat { kernel: Arc::clone(kernel), index };
    let small = kernel.parts.partition_point(|part| part.matrix.entries() <= LARGE);
    let entries: usize = kernel.parts[..small].iter().map(|part| part.matrix.entries()).sum();
    let together = if entries > 2000 { threads } else { 1 };
    let mut tasks = parallel::blocks(together, small, 1, || (), |(), index| open_part(board, &seat(index.start), 1));
    tasks.extend((small..kernel.parts.len()).map(|index| open_part(board, &seat(index), threads)));
    tasks.into_iter().flatten().collect()
}

fn open_part(board: &Board<'_>, seat: &Seat, threads: usize) -> Tasks<'static> {
    let (settings, matrix) = (board.settings, seat.matrix());
    let named = settings.method.is_named();
    let is_open = || !board.is_over() && seat.bounds().gap(settings.goal) > 0;
    let seed = settings.seed ^ (seat.index as u64) << 32;
    let mut tasks: Tasks<'static> = Vec::new();
    if named && !settings.reduce && !is_open() && !board.stop.is_due() {
        confirm(board, seat);
    }
    if is_open() && !named && matrix.entries() <= LARGE {
        Packer::new(seat.clone(), seed, true).improve(board);
        if is_open() && matrix.rows.len() <= 100 {
            Search::new(seat.clone(), seed, true).improve(board, 1000 * matrix.rows.len() as u64);
        }
    }
    let bounded = seat.bounds();
    if is_open() && !relaxation::solve_if_small(seat, board) {
        let mut relaxation = Relaxation::new(seat.clone());
        // The dual need only be good enough to guide the search; later turns sharpen it.
        for _ in 0..if named { 1 } else { 40 } {
            relaxation.improve(board, threads);
            board.publish();
            if !is_open() || relaxation.finished || relaxation.doubt < 0.05 * seat.bounds().gap(Goal::Cover) as f64 {
                break;
            }
        }
        tasks.push(Box::new(relaxation));
    }
    if named && !settings.reduce && !is_open() && !board.stop.is_due() && bounded.gap(settings.goal) > 0 {
        confirm(board, seat);
    }
    // Whatever the method, the units that floating point loses from huge weights are cheaply won back by search.
    if is_open() && (!named || !highs::is_trustworthy(matrix)) && matrix.entries() <= LARGE {
        let least = if highs::is_trustworthy(matrix) { 0 } else { TURN / 10 };
        Search::new(seat.clone(), seed, true).improve(board, least + 20_000 * matrix.rows.len() as u64);
    }
    board.publish();
    if !is_open() {
        return Vec::new();
    }
    tasks.extend(closing_tasks(board, seat, seed));
    tasks
}

/// Gives the whole problem to the named method, as `reduce=false` promises, although the bounds have already met.
fn confirm(board: &Board<'_>, seat: &Seat) {
    if board.settings.method == Method::Sat {
        Bisection::new(PartDecision::new(seat.clone(), board.settings.goal), None).confirm(board);
    } else if seat.matrix().entries() <= integer::MAX_ENTRIES {
        Integer::unlimited(seat.clone()).improve(board);
    }
}

fn closing_tasks(board: &Board<'_>, seat: &Seat, seed: u64) -> Tasks<'static> {
    let (settings, matrix) = (board.settings, seat.matrix());
    let searches = |retires: bool, copies: usize| {
        let mut tasks: Tasks<'static> = Vec::new();
        for seed in (1..=copies as u64).map(|copy| seed.wrapping_add(copy)) {
            if settings.goal == Goal::Packing {
                tasks.push(Box::new(Packer::new(seat.clone(), seed, retires)));
            }
            tasks.push(Box::new(Search::new(seat.clone(), seed, retires)));
        }
        tasks
    };
    let sat = |fallback| Box::new(Bisection::new(PartDecision::new(seat.clone(), settings.goal), fallback));
    let copies = if matrix.rows.len() > 500 { settings.threads.min(8) } else { 1 };
    match settings.method {
        Method::Sat => vec![sat(searches(false, 1).into_iter().next())],
        Method::Ilp if matrix.entries() > integer::MAX_ENTRIES => {
            board.warn("a part was too large for the integer program, and got local search instead");
            searches(false, copies)
        }
        Method::Heuristic => searches(true, copies),
        method => {
            let mut tasks: Tasks<'static> = Vec::new();
            if method == Method::Ilp {
                tasks.push(Box::new(Integer::unlimited(seat.clone())));
            } else {
                if matrix.entries() <= integer::MAX_ENTRIES / 10 {
                    tasks.push(Box::new(Integer::patient(seat.clone())));
                }
                tasks.extend(searches(false, copies));
            }
            // Only exact arithmetic can settle the last unit of weights that floating point does not resolve.
            if !highs::is_trustworthy(matrix) {
                tasks.push(sat(None));
            }
            tasks
        }
    }
}
