//! The greedy packing on the graph. Two rows conflict when one lies among the other and its common neighbours.

use crate::graph::{Places, Vertex};
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;
use crate::solve::run::schedule::TURN;
use crate::solve::run::technique::Technique;

const GREEDY_PACKING: Technique = Technique::new("greedy packing", "greedy");
/// The work allowed for each row, beyond a turn: enough to try every seed of a sparse graph.
const WORK_PER_ROW: u64 = 400;

/// Packed rows, filed by their first vertices.
pub struct PackedRows<'a> {
    remainder: &'a Remainder,
    packed: Vec<Vec<u32>>,
    common: Vec<Vertex>,
    reach: Places,
}

impl<'a> PackedRows<'a> {
    pub fn new(remainder: &'a Remainder) -> Self {
        let vertices = remainder.ordered.original.len();
        Self { remainder, packed: vec![Vec::new(); vertices], common: Vec::new(), reach: Places::new(vertices) }
    }

    /// Calls `visit` with each packed row that conflicts with `row`, while it returns true. Gives the work done.
    pub fn conflicting(&mut self, row: u32, visit: impl FnMut(u32) -> bool) -> u64 {
        let (graph, rows) = (&self.remainder.ordered.graph, &self.remainder.rows.cliques);
        graph.common_neighbours(&rows[row as usize], &mut self.common);
        self.common.extend(&rows[row as usize]);
        self.reach.set(&self.common);
        let near = self.common.iter().flat_map(|&v| &self.packed[v as usize]).copied();
        let _ = near.filter(|&other| rows[other as usize].iter().all(|&v| self.reach.contains(v))).all(visit);
        (100 + 10 * graph.degree(rows[row as usize][0]) + 20 * self.common.len()) as u64
    }

    pub fn set(&mut self, row: u32, packed: bool) {
        let filed = &mut self.packed[self.remainder.rows.cliques[row as usize][0] as usize];
        if packed { filed.push(row) } else { filed.retain(|&other| other != row) }
    }
}

/// Offers a packing of some of `seeds`, those with the fewest neighbours first, and gives its rows.
pub fn first(context: &Context, remainder: &Remainder, mut seeds: Vec<u32>) -> Vec<u32> {
    let _timer = context.start(GREEDY_PACKING);
    let (graph, rows) = (&remainder.ordered.graph, &remainder.rows);
    seeds.sort_by_cached_key(|&row| rows.cliques[row as usize].iter().map(|&v| graph.degree(v)).min());
    let (mut packed, mut blockers) = (PackedRows::new(remainder), Vec::new());
    let mut budget = TURN.max(WORK_PER_ROW * rows.len() as u64);
    for (index, row) in seeds.into_iter().enumerate() {
        if budget == 0 || (index % 64 == 63 && context.stop.is_due()) {
            break;
        }
        let mut gain = rows.demands[row as usize];
        budget = budget.saturating_sub(packed.conflicting(row, |blocker| {
            blockers.push(blocker);
            gain = gain.saturating_sub(rows.demands[blocker as usize]);
            gain > 0
        }));
        if gain > 0 {
            blockers.iter().for_each(|&blocker| packed.set(blocker, false));
            packed.set(row, true);
        }
        blockers.clear();
    }
    let packing = packed.packed.concat();
    offer(context, remainder, &packing);
    packing
}

/// Offers some rows as a packing, and gives its value.
pub fn offer(context: &Context, remainder: &Remainder, packing: &[u32]) -> u64 {
    let value = packing.iter().map(|&row| remainder.rows.demands[row as usize]).sum();
    context.offer_packing(remainder.originals(packing.iter().map(|&row| &remainder.rows.cliques[row as usize])), value);
    value
}
