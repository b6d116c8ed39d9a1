//! Shares the threads among searches that each work in short turns.
//!
//! Turns are measured in counted work, never by the clock, so that a run on one thread repeats exactly.

use std::collections::BTreeMap;
use std::sync::Mutex;

use super::board::Board;
use crate::parallel::{self, lock};

/// The work of an ordinary turn. A unit is roughly a nanosecond.
pub const TURN: u64 = 100_000_000;

/// How a turn ended.
pub enum Turn {
    /// The task has nothing more to try.
    Done,
    /// It did this much work, and its claim on the threads is in proportion to `share`.
    Worked { work: u64, share: f64 },
}

/// A search that can be put down and taken up again.
pub trait Task: Send {
    fn turn(&mut self, board: &Board<'_>) -> Turn;
}

pub type Tasks<'a> = Vec<Box<dyn Task + 'a>>;

/// Runs `tasks` on all the threads, for as long as the solve lasts.
pub fn finish(board: &Board<'_>, tasks: Tasks<'_>) {
    if !board.is_over() {
        board.set_phase("searching");
        run(board, tasks, board.settings.threads, u64::MAX);
    }
}

/// Gives each task a first turn, in order, and then always the one that has had least for its share. Ends when the
/// solve is over, when all are done, or after `budget` work. Gives back the tasks that are not done.
pub fn run<'a>(board: &Board<'_>, tasks: Tasks<'a>, threads: usize, budget: u64) -> Tasks<'a> {
    let threads = threads.min(tasks.len());
    let queue: BTreeMap<_, _> = tasks.into_iter().enumerate().map(|(index, task)| ((0u64, index), task)).collect();
    let state = Mutex::new((queue, budget));
    let next = || {
        let (queue, budget) = &mut *lock(&state);
        if *budget > 0 { queue.pop_first() } else { None }
    };
    parallel::each(threads, |_| {
        while let Some(((had, index), mut task)) = next().filter(|_| !board.is_over()) {
            if let Turn::Worked { work, share } = task.turn(board) {
                let (queue, budget) = &mut *lock(&state);
                queue.insert((had.saturating_add(1 + (work as f64 / share) as u64), index), task);
                *budget = budget.saturating_sub(work);
            }
            board.publish();
        }
    });
    std::mem::take(&mut lock(&state).0).into_values().collect()
}
