//! The search for better covers of a part: row weighting on the columns that the dual prices as nearly tight.
//!
//! It goes in spells, each on a newly chosen core. On a large part, spells on the whole alternate with spells that visit
//! one region after another, where a small matrix lets the search try columns with more slack. Once spells on the whole
//! gain nothing, the regions get most of the work.

use fastrand::Rng;

use super::core::Core;
use super::region::Regions;
use super::weighting::Weighting;
use crate::problem::Goal;
use crate::solve::board::Board;
use crate::solve::kernel::Seat;
use crate::solve::schedule::{TURN, Task, Turn};

/// The slack up to which columns are in the first core. Later cores draw theirs from a range around it.
const SLACK: f32 = 0.08;
/// A part with more rows than this is also searched by regions.
const REGIONAL: usize = 2000;
/// The work of the first spell, for each row.
const FIRST_SPELL: u64 = 60_000;

enum Spell {
    Whole(Box<(Core, Weighting)>),
    Regions(Regions),
}

/// One search. Several may share a part, each merging its finds into the part's best cover.
pub struct Search {
    seat: Seat,
    rng: Rng,
    spell: Option<Spell>,
    spells: u64,
    /// The work left in this spell.
    left: u64,
    /// Work since the part's cover last improved.
    idle: u64,
    /// Whether it gives up once it has been idle for long.
    retires: bool,
}

impl Search {
    pub fn new(seat: Seat, seed: u64, retires: bool) -> Self {
        Self { seat, rng: Rng::with_seed(seed), spell: None, spells: 0, left: 0, idle: 0, retires }
    }

    fn next_spell(&mut self, board: &Board<'_>) -> Spell {
        let matrix = self.seat.matrix();
        let (cover, shares) = {
            let best = self.seat.part().best();
            (best.cover.clone(), best.shares.clone())
        };
        let length = |spell: u64| FIRST_SPELL * matrix.rows.len() as u64 * (1 + spell / 2);
        let is_stalled = self.idle >= length(self.spells);
        self.spells += 1;
        self.left = length(self.spells);
        if let Some(shares) = shares.clone().filter(|_| matrix.rows.len() > REGIONAL && self.spells.is_multiple_of(2)) {
            self.left = if is_stalled { 5 * self.left } else { self.left / 3 };
            return Spell::Regions(Regions::new(matrix, shares, is_stalled));
        }
        let mut slacks = shares.map_or_else(|| vec![0.0; matrix.columns.len()], |shares| shares.slacks(matrix));
        // A small part can afford any column. In a dense one so many are nearly tight that their number is limited too.
        let widest = if matrix.rows.len() > REGIONAL { 2.0f32 } else { 32.0 };
        let width = if self.spells == 1 { 1.0 } else { 0.5 * (2.0 * widest).powf(self.rng.f32()) };
        let count = ((1.5 * width.max(1.0) * matrix.rows.len() as f32) as usize).min(slacks.len() - 1);
        let most = slacks.clone().select_nth_unstable_by(count, f32::total_cmp).1.min(SLACK * width);
        cover.iter().for_each(|&(column, _)| slacks[column as usize] = 0.0);
        let columns = (0..).zip(slacks).filter(|&(_, slack)| slack <= most).map(|(column, _)| column).collect();
        let core = Core::new(matrix, columns, Vec::new(), board.stop);
        // Half the later spells start afresh, so that their covers differ enough from the best to be worth merging.
        let start =
            if self.spells > 1 && self.rng.bool() { core.random_cover(&mut self.rng) } else { core.project(cover) };
        let weighting = Weighting::new(&core.matrix, &start, self.rng.u64(..));
        self.seat.offer_cover(core.lift(weighting.best()));
        Spell::Whole(Box::new((core, weighting)))
    }

    /// Searches for about `work`.
    pub fn improve(&mut self, board: &Board<'_>, work: u64) {
        board.note("local_search");
        let before = self.seat.bounds();
        let mut spell = self.spell.take().filter(|_| self.left > 0).unwrap_or_else(|| self.next_spell(board));
        let seat = &self.seat;
        let interrupted = || board.is_over() || seat.bounds().gap(board.settings.goal) == 0;
        match &mut spell {
            Spell::Regions(regions) => regions.search(seat, work, &mut self.rng, board.stop, &interrupted),
            Spell::Whole(whole) => {
                let (core, weighting) = &mut **whole;
                let best = weighting.best_size;
                weighting.run(&core.matrix, work, before.floor.saturating_sub(core.fixed_cost()), &interrupted);
                if weighting.best_size < best {
                    seat.offer_cover(core.lift(weighting.best()));
                }
                seat.offer_cover(core.lift(weighting.current(&core.matrix)));
            }
        }
        self.idle = if seat.bounds().cover < before.cover { 0 } else { self.idle + work };
        (self.spell, self.left) = (Some(spell), self.left.saturating_sub(work));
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
        let work = (10_000 * rows).min(TURN);
        self.improve(board, work);
        let urgency = if board.settings.goal == Goal::Cover { 1.0 } else { 0.1 };
        Turn::Worked {
            work,
            share: urgency * self.seat.share(Goal::Cover) / (1.0 + self.idle as f64 / patience as f64),
        }
    }
}
