//! The search for better covers of a part: row weighting on the columns that the dual prices as nearly tight.

use fastrand::Rng;

use super::core::Core;
use super::weighting::Weighting;
use crate::problem::Goal;
use crate::solve::board::Board;
use crate::solve::kernel::Seat;
use crate::solve::schedule::{TURN, Task, Turn};

fn env(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|value| value.parse().ok()).unwrap_or(default)
}

/// One search. Several may share a part, each merging its finds into the part's best cover.
pub struct Search {
    seat: Seat,
    rng: Rng,
    state: Option<(Core, Weighting)>,
    /// Work since the part's cover last improved, and since the core was chosen.
    idle: u64,
    age: u64,
    /// Whether it gives up once it has been idle for long.
    retires: bool,
}

impl Search {
    pub fn new(seat: Seat, seed: u64, retires: bool) -> Self {
        Self { seat, rng: Rng::with_seed(seed), state: None, idle: 0, age: 0, retires }
    }

    fn start(&mut self, board: &Board<'_>) -> (Core, Weighting) {
        let matrix = self.seat.matrix();
        let (cover, shares) = {
            let best = self.seat.part().best();
            (best.cover.clone(), best.shares.clone())
        };
        let mut slacks = shares.map_or_else(|| vec![0.0; matrix.columns.len()], |shares| shares.slacks(matrix));
        cover.iter().for_each(|&(column, _)| slacks[column as usize] = 0.0);
        let most = env("SLACK", 0.1) as f32 * (1.0 + env("SPREAD", 0.0) as f32 * (2.0 * self.rng.f32() - 1.0));
        let columns: Vec<u32> =
            (0..).zip(slacks).filter(|&(_, slack)| slack <= most).map(|(column, _)| column).collect();
        let core = Core::new(matrix, &columns, Vec::new(), board.stop);
        let weighting = Weighting::new(&core.matrix, &core.project(&cover), self.rng.u64(..));
        if std::env::var_os("KT").is_some() && matrix.rows.len() > 3000 {
            eprintln!(
                "{:.2} core {} -> rows {} cols {} nnz {}",
                board.stop.seconds_left(),
                columns.len(),
                core.matrix.rows.len(),
                core.matrix.columns.len(),
                core.matrix.entries()
            );
        }
        (core, weighting)
    }

    /// Searches for about `work`, and gives the work done.
    pub fn improve(&mut self, board: &Board<'_>, work: u64) -> u64 {
        board.note("local_search");
        let (core, mut weighting) = self.state.take().unwrap_or_else(|| self.start(board));
        let (seat, before) = (&self.seat, self.seat.bounds());
        let interrupted = || board.is_over() || seat.bounds().gap(board.settings.goal) == 0;
        let best = weighting.best_size;
        weighting.run(&core.matrix, work, before.floor.saturating_sub(core.fixed_cost()), &interrupted);
        if weighting.best_size < best || self.age == 0 {
            seat.offer_cover(core.lift(&weighting.best()));
        }
        seat.offer_cover(core.lift(&weighting.current(&core.matrix)));
        self.idle = if seat.bounds().cover < before.cover { 0 } else { self.idle + work };
        self.age += work;
        if std::env::var_os("KT").is_some() && seat.matrix().rows.len() > 3000 && self.age % (20 * work) == 0 {
            eprintln!(
                "{:.2} ls steps {} own {} {:?}",
                board.stop.seconds_left(),
                weighting.steps,
                weighting.best_size + core.fixed_cost(),
                seat.bounds()
            );
        }
        if self.age < env("AGE", 1e6) as u64 * core.matrix.rows.len() as u64 {
            self.state = Some((core, weighting));
        } else {
            self.age = 0;
        }
        work
    }
}

impl Task for Search {
    fn turn(&mut self, board: &Board<'_>) -> Turn {
        let (bounds, rows) = (self.seat.bounds(), self.seat.matrix().rows.len() as u64);
        let patience = 1_000_000 * rows;
        if bounds.gap(board.settings.goal) == 0
            || bounds.gap(Goal::Cover) == 0
            || (self.retires && self.idle > patience)
        {
            return Turn::Done;
        }
        let work = self.improve(board, (20_000 * rows).min(TURN));
        let urgency = if board.settings.goal == Goal::Cover { 1.0 } else { 0.1 };
        Turn::Worked {
            work,
            share: urgency * bounds.gap(Goal::Cover) as f64 / (1.0 + self.idle as f64 / patience as f64),
        }
    }
}
