//! The conflict optimizer (Crombez, da Fonseca, Gerard and Gonzalez-Lorenzo): partial colouring with vertex weights.
//!
//! The uncoloured vertices wait in a queue. The first takes the colour in which its neighbours weigh least, and those
//! neighbours join the queue. A vertex gets heavier each time that it does, so the vertices that are hard to colour
//! settle, and the easy ones move around them. It needs no table, and so suits a graph of any size.

use std::collections::VecDeque;
use std::sync::Arc;

use fastrand::Rng;

use super::technique::{Instance, Technique};
use crate::graph::{Graph, Vertex};
use crate::solve::model::conflicts::UNCOLOURED;

/// A weight is 1 plus the vertex's evictions to this power. Just above 1, one hard vertex outweighs two half as hard.
const WEIGHT_EXPONENT: f32 = 1.2;
/// Each cost grows at random by up to this fraction. Geometric graphs like less, and sparse random ones more.
const NOISE: f32 = 0.5;
/// Added to each cost so that the noise also chooses among free colours, and too small to make one lose.
const FREE_COST: f32 = 0.01;

/// A search among proper colourings of some of the vertices, led by weights.
pub struct ConflictOptimizer {
    graph: Arc<Graph>,
    colours: Vec<u32>,
    queue: VecDeque<Vertex>,
    /// How often each vertex has lost its colour, and the weight that this gives it.
    evictions: Vec<u32>,
    weights: Vec<f32>,
    /// For each colour, the weight of the present vertex's neighbours. The last entry takes the uncoloured ones.
    costs: Vec<f32>,
}

impl ConflictOptimizer {
    /// Starts from `colours`, a proper colouring of some of the vertices.
    pub fn new(instance: &Instance, colours: Vec<u32>, rng: &mut Rng) -> Self {
        let graph = Arc::clone(&instance.graph);
        let mut queue: VecDeque<_> = graph.vertices().filter(|&v| colours[v as usize] == UNCOLOURED).collect();
        rng.shuffle(queue.make_contiguous());
        let (evictions, weights) = (vec![0; colours.len()], vec![1.0; colours.len()]);
        Self { graph, colours, queue, evictions, weights, costs: vec![0.0; instance.palette + 1] }
    }
}

impl Technique for ConflictOptimizer {
    fn step(&mut self, rng: &mut Rng) -> u64 {
        let Some(v) = self.queue.pop_front() else { return 0 };
        let (neighbours, palette) = (self.graph.neighbours(v), self.costs.len() - 1);
        let (colours, weights, costs) = (&mut self.colours[..], &mut self.weights[..], &mut self.costs[..]);
        costs.fill(0.0);
        for &u in neighbours {
            costs[palette.min(colours[u as usize] as usize)] += weights[u as usize];
        }
        let mut best = u64::MAX;
        for (&cost, colour) in costs[..palette].iter().zip(0..) {
            // Positive floats are in the same order as their bits.
            let cost = (cost + FREE_COST) * (1.0 + NOISE * rng.f32());
            best = best.min(u64::from(cost.to_bits()) << 32 | colour);
        }
        let colour = best as u32;
        for &u in neighbours {
            if colours[u as usize] == colour {
                colours[u as usize] = UNCOLOURED;
                self.evictions[u as usize] = self.evictions[u as usize].saturating_add(1);
                weights[u as usize] = 1.0 + (self.evictions[u as usize] as f32).powf(WEIGHT_EXPONENT);
                self.queue.push_back(u);
            }
        }
        colours[v as usize] = colour;
        (40 + 2 * palette + 3 * neighbours.len() / 2) as u64
    }

    fn solution(&self) -> Option<&[u32]> {
        self.queue.is_empty().then_some(&self.colours)
    }
}

#[cfg(test)]
mod tests {
    use super::super::technique::tests::{assert_solves, clashes, planted};
    use super::*;

    #[test]
    fn the_colouring_stays_proper_and_the_queue_holds_the_rest() {
        let mut rng = Rng::with_seed(1);
        let instance = Instance { palette: 5, ..planted(60, 60, &mut rng) };
        let mut search = ConflictOptimizer::new(&instance, instance.blank(), &mut rng);
        for _ in 0..10 {
            search.run(50_000, &mut rng);
            assert_eq!(clashes(&instance.graph, &search.colours), 0);
            let mut queued = Vec::from(search.queue.clone());
            queued.sort_unstable();
            assert!(instance.graph.vertices().filter(|&v| search.colours[v as usize] == UNCOLOURED).eq(queued));
        }
    }

    #[test]
    fn it_finds_a_planted_colouring() {
        let mut rng = Rng::with_seed(2);
        let instance = planted(70, 7, &mut rng);
        assert_solves(&mut ConflictOptimizer::new(&instance, instance.blank(), &mut rng), &instance, &mut rng);
    }
}
