//! Closing a part's gap with its integer program.

use super::core::Core;
use crate::problem::Goal;
use crate::solve::board::Board;
use crate::solve::bounds::Bounds;
use crate::solve::detached;
use crate::solve::highs::{self, News, Program};
use crate::solve::kernel::Seat;
use crate::solve::matrix::{Matrix, Pick};
use crate::solve::schedule::{TURN, Task, Turn};

/// HiGHS is never given more entries than this: it would need gigabytes.
pub const MAX_ENTRIES: usize = 6_000_000;

/// With demands too large for floating point, HiGHS may take back this much of each column of the best cover.
const WINDOW: u64 = 100_000;

/// Runs HiGHS on a part, for longer each time.
pub struct Integer {
    seat: Seat,
    /// The work allowed for the next run. Without a limit it runs once, however wide the gap.
    effort: Option<u64>,
    runs: u64,
    waited: u64,
}

impl Integer {
    /// A task that takes turns with others, and waits until the gap is narrow enough to close.
    pub fn patient(seat: Seat) -> Self {
        Self { seat, effort: Some(10 * TURN), runs: 0, waited: 0 }
    }

    /// A task that runs HiGHS to the end.
    pub fn unlimited(seat: Seat) -> Self {
        Self { seat, effort: None, runs: 0, waited: 0 }
    }

    /// Runs HiGHS once, and gives the work done.
    pub fn improve(&mut self, board: &Board<'_>) -> u64 {
        board.note("ilp");
        self.runs += 1;
        let (seat, goal) = (&self.seat, board.settings.goal);
        let (cover, packing) = {
            let best = seat.part().best();
            (best.cover.clone(), best.packing.clone())
        };
        let trusted = highs::is_trustworthy(seat.matrix());
        let believe = |bound: u64| {
            if trusted {
                seat.offer_bounds(Bounds::limit(goal, bound));
            }
        };
        match goal {
            Goal::Cover if trusted && !board.settings.reduce => {
                self.run(board, seat.matrix(), &cover, |picks| seat.offer_cover(picks), believe)
            }
            Goal::Cover => {
                // With all columns and nothing fixed, the core has the same optimum, and folding makes it smaller.
                let fixed =
                    cover.iter().filter(|_| !trusted).map(|&(column, times)| (column, times.saturating_sub(WINDOW)));
                let all = (0..seat.matrix().columns.len() as u32).collect();
                let core = Core::new(seat.matrix(), all, fixed.collect(), board.stop);
                let start = core.project(if trusted { cover } else { Vec::new() });
                seat.offer_cover(core.lift(start.clone()));
                believe(core.fixed_cost());
                self.run(
                    board,
                    &core.matrix,
                    &start,
                    |picks| seat.offer_cover(core.lift(picks)),
                    |bound| believe(bound + core.fixed_cost()),
                )
            }
            Goal::Packing => {
                let start: Vec<Pick> = packing.iter().map(|&row| (row, 1)).collect();
                self.run(
                    board,
                    seat.matrix(),
                    &start,
                    |rows| seat.offer_packing(rows.iter().map(|pick| pick.0).collect()),
                    believe,
                )
            }
        }
    }

    fn run(
        &self,
        board: &Board<'_>,
        matrix: &Matrix,
        start: &[Pick],
        found: impl Fn(Vec<Pick>),
        believe: impl Fn(u64),
    ) -> u64 {
        let goal = board.settings.goal;
        let mut values = vec![0.0; if goal == Goal::Cover { matrix.columns.len() } else { matrix.rows.len() }];
        if values.is_empty() {
            return 0;
        }
        start.iter().for_each(|&(variable, times)| values[variable as usize] = times as f64);
        let iteration = 80_000 + 200 * matrix.rows.len() as u64 + 5 * matrix.entries() as u64;
        let program = Program {
            goal,
            matrix: matrix.clone(),
            start: values,
            iterations: self.effort.map_or(u64::MAX, |effort| effort / iteration),
            seconds: board.stop.seconds_left(),
            seed: board.settings.seed.wrapping_add(self.runs - 1),
        };
        let mut work = TURN / 10;
        // What arrives once the gap is closed is ignored: whether it arrives in time is chance, and runs must repeat.
        let is_open = || self.seat.bounds().gap(goal) > 0;
        let confirms = !is_open();
        let needless = || !confirms && (board.is_over() || !is_open());
        detached::run(
            board.stop,
            needless,
            move |line| program.solve(line),
            |news| {
                match news {
                    News::Solution(_) if !is_open() => {}
                    News::Solution(values) => found((0..).zip(values).filter(|pick| pick.1 > 0).collect()),
                    News::Bound(bound) => believe(bound),
                    News::Ended(iterations) => work += iterations * iteration,
                }
                board.publish();
            },
        );
        work
    }
}

impl Task for Integer {
    fn turn(&mut self, board: &Board<'_>) -> Turn {
        let (before, trusted) = (self.seat.bounds(), highs::is_trustworthy(self.seat.matrix()));
        let gap = before.gap(board.settings.goal);
        if gap == 0 {
            return Turn::Done;
        }
        // Branching soon closes a narrow gap or a small matrix. Others wait until local search has had its share.
        let matrix = self.seat.matrix();
        let cliques = gap / (1 + matrix.demands.iter().copied().max().unwrap_or(0) / 4);
        let wait = cliques.saturating_mul(cliques).saturating_mul(5000 * matrix.entries() as u64);
        if self.effort.is_some() && wait > self.waited.saturating_add(TURN) {
            let work = TURN.max(self.waited / 4);
            self.waited = self.waited.saturating_add(work);
            return Turn::Worked { work, share: 1.0 };
        }
        let work = self.improve(board);
        if (self.effort.is_none() || !trusted) && (trusted || self.seat.bounds() == before) {
            return Turn::Done;
        }
        self.effort = self.effort.map(|effort| effort.saturating_mul(5));
        Turn::Worked { work, share: 1.0 }
    }
}
