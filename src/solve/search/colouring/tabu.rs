//! TabuCol (Hertz and de Werra), with Galinier and Hao's tenure.
//!
//! Every vertex has a colour, and an edge whose ends have the same one is a clash. Each step recolours the clashing
//! vertex that leaves the fewest clashes, and for some steps, the tenure, that vertex may not go back.

use std::sync::Arc;

use fastrand::Rng;

use super::moves::{MoveTable, tenure};
use super::technique::{Instance, Technique};
use crate::graph::{Graph, Places, Vertex};
use crate::solve::model::conflicts::UNCOLOURED;

/// A search among colourings that may have clashes.
pub struct TabuCol {
    graph: Arc<Graph>,
    colours: Vec<u32>,
    table: MoveTable,
    clashing: Places,
    clashes: i64,
    steps: u64,
    fewest: i64,
    /// The last colouring with the fewest clashes, and the vertices that have moved since.
    best: Vec<u32>,
    moved: Places,
    /// Room for the neighbours that have the old or the new colour of a move.
    touched: Vec<Vertex>,
}

impl TabuCol {
    /// Starts from `colours`. A vertex that has none takes the one that clashes least.
    pub fn new(instance: &Instance, mut colours: Vec<u32>, rng: &mut Rng) -> Self {
        let graph = Arc::clone(&instance.graph);
        let mut table = MoveTable::new(graph.vertex_count(), instance.palette);
        let (mut uncoloured, coloured): (Vec<_>, Vec<_>) =
            graph.vertices().partition(|&v| colours[v as usize] == UNCOLOURED);
        rng.shuffle(&mut uncoloured);
        for v in coloured.into_iter().chain(uncoloured) {
            if colours[v as usize] == UNCOLOURED {
                colours[v as usize] = table.rarest_colour(v, rng);
            }
            table.add(graph.neighbours(v), colours[v as usize], 1);
            table.exclude(v, colours[v as usize]);
        }
        let own = |v: Vertex| i64::from(table.count(v, colours[v as usize]));
        let clashing = Places::of(colours.len(), &graph.vertices().filter(|&v| own(v) > 0).collect::<Vec<_>>());
        let clashes = graph.vertices().map(own).sum::<i64>() / 2;
        let (best, moved) = (colours.clone(), Places::new(colours.len()));
        Self { graph, colours, table, clashing, clashes, steps: 0, fewest: clashes, best, moved, touched: Vec::new() }
    }

    /// The number of steps taken.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The fewest clashes so far, and the last colouring that had them.
    pub fn best(&self) -> (i64, &[u32]) {
        (self.fewest, &self.best)
    }

    fn recolour(&mut self, v: Vertex, new: u32) {
        let old = std::mem::replace(&mut self.colours[v as usize], new);
        self.clashes += i64::from(self.table.count(v, new) - self.table.count(v, old));
        if self.table.count(v, new) == 0 {
            self.clashing.remove(v);
        }
        let neighbours = self.graph.neighbours(v);
        if self.touched.len() < neighbours.len() {
            self.touched.resize(neighbours.len(), 0);
        }
        let (colours, touched, mut count) = (&self.colours[..], &mut self.touched[..], 0);
        self.table.shift(neighbours, old, new, |u| {
            touched[count] = u;
            count += usize::from((colours[u as usize] == old) | (colours[u as usize] == new));
        });
        for &u in &touched[..count] {
            if colours[u as usize] == new {
                self.clashing.insert(u);
            } else if self.table.count(u, old) == 0 {
                self.clashing.remove(u);
            }
        }
        self.moved.insert(v);
        if self.clashes <= self.fewest {
            self.fewest = self.clashes;
            self.moved.members().iter().for_each(|&u| self.best[u as usize] = colours[u as usize]);
            self.moved.set(&[]);
        }
    }
}

impl Technique for TabuCol {
    fn step(&mut self, rng: &mut Rng) -> u64 {
        self.steps += 1;
        let (clashing, colours) = (self.clashing.members(), &self.colours[..]);
        let work = self.table.work(clashing.len());
        let aspiration = (self.fewest - self.clashes).max(i16::MIN.into()) as i32;
        let saving = |table: &MoveTable, v: Vertex| table.count(v, colours[v as usize]);
        let Some((v, colour)) = self.table.best_move(clashing, saving, aspiration, rng) else { return work };
        self.table.forbid(v, colours[v as usize], tenure(clashing.len(), rng));
        self.table.exclude(v, colour);
        self.recolour(v, colour);
        work + 2 * self.graph.degree(v) as u64
    }

    fn solution(&self) -> Option<&[u32]> {
        (self.clashes == 0).then_some(&self.colours)
    }
}

#[cfg(test)]
mod tests {
    use super::super::technique::tests::{assert_solves, clashes, planted};
    use super::*;

    #[test]
    fn the_tables_agree_with_a_recount() {
        let mut rng = Rng::with_seed(1);
        // The second has more clashing vertices than one step looks at.
        for (vertices, palette) in [(60, 4), (300, 17)] {
            let instance = Instance { palette, ..planted(vertices, vertices, &mut rng) };
            let (graph, mut search) = (&instance.graph, TabuCol::new(&instance, vec![0; vertices as usize], &mut rng));
            for _ in 0..3 {
                search.run(200_000, &mut rng);
                search.table.assert_counts(graph, &search.colours);
                assert_eq!(search.clashes, clashes(graph, &search.colours) as i64);
                assert_eq!(search.fewest, clashes(graph, &search.best) as i64);
                let clashing = |v: Vertex| search.table.count(v, search.colours[v as usize]) > 0;
                assert!(graph.vertices().all(|v| search.clashing.contains(v) == clashing(v)));
            }
        }
    }

    #[test]
    fn it_finds_a_planted_colouring() {
        let mut rng = Rng::with_seed(2);
        let instance = planted(70, 7, &mut rng);
        assert_solves(&mut TabuCol::new(&instance, instance.blank(), &mut rng), &instance, &mut rng);
    }
}
