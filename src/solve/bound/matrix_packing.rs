//! The search for better packings of a part.

use fastrand::Rng;

use super::annealing::{Conflicts, PackingAnnealer};
use crate::problem::Goal;
use crate::solve::model::matrix::Matrix;
use crate::solve::run::context::Context;
use crate::solve::run::part_handle::PartHandle;
use crate::solve::run::schedule::{Task, Turn};
use crate::solve::run::technique::Technique;

const MATRIX_PACKING: Technique = Technique::new("matrix packing search", "local_search");
/// The work of the first run for each row, which tries each a few times. It doubles with each run.
const FIRST_EFFORT: u64 = 1000;
/// Runs grow no longer than this, so that other tasks get their turns.
const MAX_EFFORT: u64 = 1 << 20;
/// A run with no more effort than this could not make good what heat loses, so it takes no worse packing.
const COLD_EFFORT: u64 = 10_000;
/// The heat of a longer run is drawn from this range: no one value suits all matrices.
const HEAT: (f64, f64) = (0.05, 0.2);
/// A row in more than this many times the columns of any packed row is not worth trying.
const WIDEST: usize = 4;
/// A row in this few columns is always tried, since that costs next to nothing.
const NARROW: usize = 16;

/// The packed row, if any, in each column.
struct Occupants<'a> {
    matrix: &'a Matrix,
    occupants: Vec<Option<u32>>,
    work: u64,
}

impl Conflicts for Occupants<'_> {
    fn blockers(&mut self, row: u32, mut visit: impl FnMut(u32) -> bool) -> u64 {
        let columns = self.matrix.rows[row as usize].iter();
        let read = columns.take_while(|&&column| self.occupants[column as usize].is_none_or(&mut visit)).count();
        std::mem::take(&mut self.work) + 3 * read as u64
    }

    fn set_packed(&mut self, row: u32, packed: bool) {
        let columns = &self.matrix.rows[row as usize];
        columns.iter().for_each(|&column| self.occupants[column as usize] = packed.then_some(row));
        self.work += columns.len() as u64;
    }
}

/// Anneals the part's best packing, for longer each time.
pub struct MatrixPackingSearch {
    part: PartHandle,
    rng: Rng,
    /// The work of the next run, for each row.
    effort: u64,
}

impl MatrixPackingSearch {
    pub fn new(part: PartHandle, seed: u64) -> Self {
        Self { part, rng: Rng::with_seed(seed), effort: FIRST_EFFORT }
    }

    /// Anneals once, and gives the work done.
    pub fn improve(&mut self, context: &Context) -> u64 {
        let _timer = context.start(MATRIX_PACKING);
        let (part, matrix) = (&self.part, self.part.matrix());
        let occupants = Occupants { matrix, occupants: vec![None; matrix.columns.len()], work: 0 };
        let start = part.best().packing.clone();
        let mut annealer = PackingAnnealer::new(occupants, &matrix.demands, &start);
        let length = |&row: &u32| matrix.rows.range(row as usize).len();
        let longest = WIDEST * start.iter().map(length).max().unwrap_or(0);
        let rows: Vec<u32> = (0..matrix.rows.len() as u32).filter(|row| length(row) <= longest.max(NARROW)).collect();
        let (work, heat) = (
            self.effort * matrix.rows.len() as u64,
            if self.effort > COLD_EFFORT { HEAT.0 + (HEAT.1 - HEAT.0) * self.rng.f64() } else { 0.0 },
        );
        annealer.anneal(&rows, heat, work, &mut self.rng, &|| {
            context.stop.is_due() || part.bounds().gap(context.settings.goal) == 0
        });
        part.offer_packing(context, annealer.packing().to_vec());
        self.effort = (2 * self.effort).min(MAX_EFFORT);
        work
    }
}

impl Task for MatrixPackingSearch {
    fn turn(&mut self, context: &Context) -> Turn {
        let gap = self.part.bounds().gap(Goal::Packing);
        if gap == 0 {
            return Turn::Done;
        } else if context.settings.gives_up() && self.effort == MAX_EFFORT {
            return Turn::give_up(context, MATRIX_PACKING, "it has made its longest run");
        }
        Turn::Worked { work: self.improve(context), share: self.part.share(Goal::Packing) }
    }
}
