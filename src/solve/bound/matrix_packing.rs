//! The search for better packings of a part.

use fastrand::Rng;

use crate::problem::Goal;
use crate::solve::anneal::{Annealer, Conflicts};
use crate::solve::board::Board;
use crate::solve::kernel::Seat;
use crate::solve::matrix::Matrix;
use crate::solve::schedule::{Task, Turn};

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
pub struct Packer {
    seat: Seat,
    rng: Rng,
    /// The work of the next run, for each row.
    effort: u64,
    retires: bool,
}

impl Packer {
    pub fn new(seat: Seat, seed: u64, retires: bool) -> Self {
        Self { seat, rng: Rng::with_seed(seed), effort: 1000, retires }
    }

    /// Anneals once, and gives the work done.
    pub fn improve(&mut self, board: &Board<'_>) -> u64 {
        board.note("local_search");
        let (seat, matrix) = (&self.seat, self.seat.matrix());
        let occupants = Occupants { matrix, occupants: vec![None; matrix.columns.len()], work: 0 };
        let start = seat.part().best().packing.clone();
        let mut annealer = Annealer::new(occupants, &matrix.demands, &start);
        // A row in far more columns than any packed row is not worth trying.
        let length = |&row: &u32| matrix.rows.range(row as usize).len();
        let longest = 4 * start.iter().map(length).max().unwrap_or(0);
        let rows: Vec<u32> = (0..matrix.rows.len() as u32).filter(|row| length(row) <= longest.max(16)).collect();
        let (work, heat) = (
            self.effort * matrix.rows.len() as u64,
            if self.effort > 10_000 { 0.05 + 0.15 * self.rng.f64() } else { 0.0 },
        );
        annealer.anneal(&rows, heat, work, &mut self.rng, &|| {
            board.stop.is_due() || seat.bounds().gap(board.settings.goal) == 0
        });
        seat.offer_packing(annealer.packing().to_vec());
        self.effort = (2 * self.effort).min(1 << 20);
        work
    }
}

impl Task for Packer {
    fn turn(&mut self, board: &Board<'_>) -> Turn {
        let gap = self.seat.bounds().gap(Goal::Packing);
        if gap == 0 || (self.retires && self.effort == 1 << 20) {
            return Turn::Done;
        }
        Turn::Worked { work: self.improve(board), share: self.seat.share(Goal::Packing) }
    }
}
