//! PartialCol, with a reactive tenure (Blöchliger and Zufferey).
//!
//! The colouring is always proper, but leaves some vertices out. Each step colours the one that makes the fewest
//! neighbours lose their colour, and for some steps, the tenure, those may not take it back. The tenure grows while
//! the number of uncoloured vertices hardly changes, which is the sign of a trapped search, and shrinks otherwise.

use std::ops::RangeInclusive;
use std::sync::Arc;

use fastrand::Rng;

use super::moves::{MoveTable, tenure};
use super::technique::{Instance, Technique};
use crate::graph::{Graph, Places};
use crate::solve::model::conflicts::UNCOLOURED;

/// The steps between changes of the tenure. Like the next two it is drawn each time, as no value suits every graph.
const PERIOD: RangeInclusive<u32> = 500..=5000;
/// The search is trapped if in a whole period the number of uncoloured vertices varies by no more than this.
const TRAPPED_RANGE: RangeInclusive<usize> = 1..=2;
/// The steps that a trapped search adds to its tenure: many, to get out soon, while a free one takes off only 1.
const TENURE_INCREASE: RangeInclusive<usize> = 5..=30;

/// A tabu search among proper colourings of some of the vertices.
pub struct PartialCol {
    graph: Arc<Graph>,
    colours: Vec<u32>,
    table: MoveTable,
    uncoloured: Places,
    fewest: usize,
    /// The reactive part of the tenure.
    extra_tenure: usize,
    /// The steps left in this period, and the fewest and most uncoloured vertices in it.
    steps_left: u32,
    range: (usize, usize),
}

impl PartialCol {
    /// Starts from `colours`, a proper colouring of some of the vertices.
    pub fn new(instance: &Instance, colours: Vec<u32>) -> Self {
        let graph = Arc::clone(&instance.graph);
        let mut table = MoveTable::new(colours.len(), instance.palette);
        let mut uncoloured = Places::new(colours.len());
        for v in graph.vertices() {
            match colours[v as usize] {
                UNCOLOURED => _ = uncoloured.insert(v),
                colour => table.add(graph.neighbours(v), colour, 1),
            }
        }
        let fewest = uncoloured.members().len();
        Self { graph, colours, table, uncoloured, fewest, extra_tenure: 0, steps_left: 1, range: (0, usize::MAX) }
    }

    fn react(&mut self, rng: &mut Rng) {
        let size = self.uncoloured.members().len();
        self.fewest = self.fewest.min(size);
        self.range = (self.range.0.min(size), self.range.1.max(size));
        self.steps_left -= 1;
        if self.steps_left == 0 {
            let trapped = self.range.1 - self.range.0 <= rng.usize(TRAPPED_RANGE);
            self.extra_tenure = if trapped {
                self.extra_tenure + rng.usize(TENURE_INCREASE)
            } else {
                self.extra_tenure.saturating_sub(1)
            };
            (self.steps_left, self.range) = (rng.u32(PERIOD), (size, size));
        }
    }
}

impl Technique for PartialCol {
    fn step(&mut self, rng: &mut Rng) -> u64 {
        self.react(rng);
        let size = self.uncoloured.members().len();
        let mut work = self.table.work(size);
        let aspiration = self.fewest as i32 - size as i32;
        let Some((v, colour)) = self.table.best_move(self.uncoloured.members(), |_, _| 1, aspiration, rng) else {
            return work;
        };
        let neighbours = self.graph.neighbours(v);
        let evicted = neighbours.iter().filter(|&&u| self.colours[u as usize] == colour);
        self.uncoloured.remove(v);
        evicted.take(self.table.count(v, colour) as usize).for_each(|&u| _ = self.uncoloured.insert(u));
        for &u in &self.uncoloured.members()[size - 1..] {
            self.colours[u as usize] = UNCOLOURED;
            self.table.add(self.graph.neighbours(u), colour, -1);
            self.table.forbid(u, colour, self.extra_tenure + tenure(size, rng));
            work += self.graph.degree(u) as u64;
        }
        self.colours[v as usize] = colour;
        self.table.add(neighbours, colour, 1);
        work + neighbours.len() as u64
    }

    fn solution(&self) -> Option<&[u32]> {
        self.uncoloured.members().is_empty().then_some(&self.colours)
    }
}

#[cfg(test)]
mod tests {
    use super::super::technique::tests::{assert_solves, clashes, planted};
    use super::*;

    #[test]
    fn the_tables_agree_with_a_recount() {
        let mut rng = Rng::with_seed(1);
        let instance = Instance { palette: 5, ..planted(60, 60, &mut rng) };
        let (graph, mut search) = (&instance.graph, PartialCol::new(&instance, instance.blank()));
        for _ in 0..10 {
            search.run(100_000, &mut rng);
            search.table.assert_counts(graph, &search.colours);
            assert_eq!(clashes(graph, &search.colours), 0);
            assert!(
                graph.vertices().all(|v| search.uncoloured.contains(v) == (search.colours[v as usize] == UNCOLOURED))
            );
        }
    }

    #[test]
    fn it_finds_a_planted_colouring() {
        let mut rng = Rng::with_seed(2);
        let instance = planted(70, 7, &mut rng);
        assert_solves(&mut PartialCol::new(&instance, instance.blank()), &instance, &mut rng);
    }
}
