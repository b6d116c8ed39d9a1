//! Packings found on the graph itself: two rows conflict when one lies among the other's common neighbours.

use std::sync::{Arc, Mutex};

use fastrand::Rng;

use crate::graph::{Places, Vertex};
use crate::parallel::lock;
use crate::problem::Goal;
use crate::solve::Method;
use crate::solve::anneal::{Annealer, Conflicts};
use crate::solve::board::Board;
use crate::solve::remainder::Remainder;
use crate::solve::schedule::{TURN, Task, Turn};

struct Filed<'a> {
    remainder: &'a Remainder,
    /// The packed rows that start at each vertex.
    packed: Vec<Vec<u32>>,
    common: Vec<Vertex>,
    reach: Places,
}

impl Conflicts for Filed<'_> {
    fn blockers(&mut self, row: u32, visit: impl FnMut(u32) -> bool) -> u64 {
        let (graph, rows) = (&self.remainder.ordered.graph, &self.remainder.rows.cliques);
        graph.common_neighbours(&rows[row as usize], &mut self.common);
        self.common.extend(&rows[row as usize]);
        self.reach.set(&self.common);
        let near = self.common.iter().flat_map(|&v| &self.packed[v as usize]).copied();
        let _ = near.filter(|&other| rows[other as usize].iter().all(|&v| self.reach.contains(v))).all(visit);
        (100 + 10 * graph.degree(rows[row as usize][0]) + 20 * self.common.len()) as u64
    }

    fn set_packed(&mut self, row: u32, packed: bool) {
        let filed = &mut self.packed[self.remainder.rows.cliques[row as usize][0] as usize];
        if packed { filed.push(row) } else { filed.retain(|&other| other != row) }
    }
}

/// The rows to which column generation gives a share. The best packings are mostly among them.
pub type DearRows = Arc<Mutex<Vec<u32>>>;

/// A packing of the remainder that is being improved.
pub struct GraphPacker<'a> {
    remainder: &'a Remainder,
    annealer: Annealer<'a, Filed<'a>>,
    pub dear_rows: DearRows,
    /// Whether it draws on the dear rows alone. That changes after each turn without a gain.
    is_focused: bool,
    rng: Rng,
    work: u64,
}

impl<'a> GraphPacker<'a> {
    /// Packs what it can of `seeds`, those with the fewest neighbours first, and offers that.
    pub fn new(remainder: &'a Remainder, mut seeds: Vec<u32>, board: &Board<'_>) -> Self {
        let (graph, rows) = (&remainder.ordered.graph, &remainder.rows);
        let vertices = graph.vertex_count();
        let filed =
            Filed { remainder, packed: vec![Vec::new(); vertices], common: Vec::new(), reach: Places::new(vertices) };
        let mut annealer = Annealer::new(filed, &rows.demands, &[]);
        seeds.sort_by_cached_key(|&row| rows.cliques[row as usize].iter().map(|&v| graph.degree(v)).min());
        annealer.fill(seeds.into_iter(), TURN.max(400 * rows.len() as u64), &|| board.stop.is_due());
        let packer = Self {
            remainder,
            annealer,
            dear_rows: DearRows::default(),
            is_focused: true,
            rng: Rng::with_seed(board.settings.seed),
            work: (1000 * rows.len() as u64).min(TURN / 8),
        };
        packer.offer(board);
        packer
    }

    pub fn packing(&self) -> &[u32] {
        self.annealer.packing()
    }

    fn value(&self) -> u64 {
        self.packing().iter().map(|&row| self.remainder.rows.demands[row as usize]).sum()
    }

    fn offer(&self, board: &Board<'_>) {
        let cliques = self.packing().iter().map(|&row| &self.remainder.rows.cliques[row as usize]);
        board.offer_packing(self.remainder.originals(cliques), self.value());
    }
}

impl Task for GraphPacker<'_> {
    fn turn(&mut self, board: &Board<'_>) -> Turn {
        if board.settings.method == Method::Heuristic && self.work > 1_000_000 * self.remainder.rows.len() as u64 {
            return Turn::Done;
        }
        board.note("local_search");
        self.work = self.work.saturating_mul(2);
        let (mut rows, work, floor) = (lock(&self.dear_rows).clone(), self.work.min(30 * TURN), board.bounds().floor);
        if !self.is_focused || rows.len() <= self.packing().len() {
            rows = (0..self.remainder.rows.len() as u32).collect();
        }
        let heat = if work > 100_000 * rows.len() as u64 { 0.15 } else { 0.0 };
        let before = self.value();
        self.annealer.anneal(&rows, heat, work, &mut self.rng, &|| board.is_over());
        self.offer(board);
        self.is_focused ^= self.value() <= before;
        let share = match board.settings.goal {
            Goal::Packing => 4.0,
            _ if self.value() > floor => 2.0,
            _ => 0.1,
        };
        Turn::Worked { work, share: share * super::share(board) }
    }
}
