//! Packings found on the graph itself: two rows conflict when one lies among the other's common neighbours.

use fastrand::Rng;

use crate::graph::{Places, Vertex};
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

/// A packing of the remainder that is being improved.
pub struct GraphPacker<'a> {
    remainder: &'a Remainder,
    annealer: Annealer<'a, Filed<'a>>,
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
        annealer.fill(seeds.into_iter(), TURN, &|| board.stop.is_due());
        let packer = Self {
            remainder,
            annealer,
            rng: Rng::with_seed(board.settings.seed),
            work: (1000 * rows.len() as u64).min(TURN / 8),
        };
        packer.offer(board);
        packer
    }

    pub fn packing(&self) -> &[u32] {
        self.annealer.packing()
    }

    fn offer(&self, board: &Board<'_>) {
        let (rows, packing) = (&self.remainder.rows, self.packing().iter().map(|&row| row as usize));
        let value = packing.clone().map(|row| rows.demands[row]).sum();
        board.offer_packing(self.remainder.originals(packing.map(|row| &rows.cliques[row])), value);
    }
}

impl Task for GraphPacker<'_> {
    fn turn(&mut self, board: &Board<'_>) -> Turn {
        if board.settings.method == Method::Heuristic && self.work > 1_000_000 * self.remainder.rows.len() as u64 {
            return Turn::Done;
        }
        board.note("local_search");
        self.work = self.work.saturating_mul(2);
        let (rows, work): (Vec<u32>, _) = ((0..self.remainder.rows.len() as u32).collect(), self.work.min(30 * TURN));
        let heat = if work > 100_000 * rows.len() as u64 { 0.15 } else { 0.0 };
        self.annealer.anneal(&rows, heat, work, &mut self.rng, &|| board.is_over());
        self.offer(board);
        let share = if board.settings.goal == Goal::Packing { 4.0 } else { 0.03 };
        Turn::Worked { work, share: share * super::share(board) }
    }
}
