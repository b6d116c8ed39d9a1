//! The rows that have a share of a dual solution, and the exact search of the cliques among them.

use super::heaviest_clique::HeaviestClique;
use super::row_graph::RowGraph;
use crate::graph::{Lists, Places};
use crate::solve::model::dual::DENOMINATOR;
use crate::solve::run::stop::Stop;

/// A share below this is noise of the first-order method. It would add much to the search and little to the bound.
const LEAST_SHARE: f64 = 0.004;
/// A clique becomes a column once it carries this much. Smaller excesses come and go with the method's noise.
const OVERFULL: f64 = 1.005;
/// Pricing at one row ends after this much work, with the fullest clique so far.
const PRICING_WORK: u64 = 20_000;
/// A row loses its share if this much work does not find the fullest clique around it. The checker would be as slow.
const REPAIR_WORK: u64 = 2_000_000;

/// Some vertices of a row graph, numbered in order, with the edges between them.
pub struct Support {
    pub rows: Vec<u32>,
    /// Over [`DENOMINATOR`].
    pub shares: Vec<u32>,
    earlier: Lists,
    later: Lists,
    search: HeaviestClique,
}

impl Support {
    pub fn new(graph: &RowGraph, dual: impl Iterator<Item = f64>) -> Self {
        let shared = dual.zip(0u32..).filter(|&(share, _)| share > LEAST_SHARE);
        let (shares, rows): (Vec<u32>, Vec<u32>) =
            shared.map(|(share, row)| ((share.min(1.0) * f64::from(DENOMINATOR)).round() as u32, row)).unzip();
        let (places, mut later) = (Places::of(graph.worth.len(), &rows), Lists::default());
        for &row in &rows {
            let others = &graph.neighbours[row as usize];
            later.push_iter(places.among(&others[others.partition_point(|&other| other < row)..]));
        }
        Self { earlier: later.transposed(rows.len()), later, search: HeaviestClique::new(rows.len()), rows, shares }
    }

    /// The work so far.
    pub fn work(&self) -> u64 {
        2 * self.search.work + 30 * self.later.items().len() as u64
    }

    /// Calls `visit` with an overfull clique that starts at each row, or with `backwards` ends at it, if it finds one.
    pub fn price(&mut self, backwards: bool, stop: &Stop, mut visit: impl FnMut(Vec<u32>)) {
        for (own, &row) in self.rows.iter().enumerate().take_while(|(own, _)| own % 64 > 0 || !stop.is_due()) {
            let others = if backwards { &self.earlier[own] } else { &self.later[own] };
            let room = (OVERFULL * f64::from(DENOMINATOR)) as u64 - u64::from(self.shares[own]);
            self.search.search(&self.later, &self.shares, others, room, PRICING_WORK);
            if !self.search.best.is_empty() {
                visit(self.search.best.iter().map(|&other| self.rows[other as usize]).chain([row]).collect());
            }
        }
    }

    /// Divides each share by the load of the fullest clique around it, so that none is overfull. `None` if stopped.
    pub fn repair(&mut self, stop: &Stop) -> Option<()> {
        let (mut around, mut scaled, whole) = (Vec::<u32>::new(), Vec::new(), u64::from(DENOMINATOR));
        for own in 0..self.rows.len() {
            (own % 16 > 0 || !stop.is_due()).then_some(())?;
            around.clear();
            around.extend(
                self.earlier[own].iter().chain(&self.later[own]).filter(|&&other| self.shares[other as usize] > 0),
            );
            around.sort_unstable_by_key(|&other| std::cmp::Reverse(self.shares[other as usize]));
            let share = u64::from(self.shares[own]);
            if !self.search.search(&self.later, &self.shares, &around, whole - share, REPAIR_WORK) {
                self.shares[own] = 0;
            }
            scaled.push((u64::from(self.shares[own]) * whole / (self.search.weight + share)) as u32);
        }
        self.shares = scaled;
        Some(())
    }
}
