//! What the searches for a colouring with a fixed number of colours have in common.

use std::sync::Arc;

use fastrand::Rng;

use crate::graph::Graph;
use crate::solve::model::conflicts::UNCOLOURED;

/// A graph to colour with the colours `0..palette`.
pub struct Instance {
    pub graph: Arc<Graph>,
    pub palette: usize,
    /// A proper colouring of some of the vertices.
    pub start: Vec<u32>,
}

impl Instance {
    /// The colouring in which no vertex has a colour.
    pub fn blank(&self) -> Vec<u32> {
        vec![UNCOLOURED; self.start.len()]
    }

    /// The work of setting up a search: a pass over the edges and one over a table.
    pub fn setup_work(&self) -> u64 {
        (2 * self.graph.edge_count() + (50 + self.palette) * self.graph.vertex_count()) as u64
    }
}

/// A search that can be paused after any step.
pub trait Technique: Send {
    /// Takes one step towards a solution, which it must not have yet, and gives the work done.
    fn step(&mut self, rng: &mut Rng) -> u64;

    /// The proper colouring of every vertex, once it is found.
    fn solution(&self) -> Option<&[u32]>;

    /// Steps until it has a solution or has done `work`, and gives the work done.
    fn run(&mut self, work: u64, rng: &mut Rng) -> u64 {
        let mut done = 0;
        while done < work && self.solution().is_none() {
            done += self.step(rng);
        }
        done
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;

    /// A random graph, not yet coloured, with `palette` hidden classes and half of the edges between them.
    pub fn planted(vertices: u32, palette: u32, rng: &mut Rng) -> Instance {
        let pairs = (0..vertices).flat_map(|u| (0..u).map(move |v| (u, v)));
        let edges: Vec<_> = pairs.filter(|(u, v)| u % palette != v % palette && rng.bool()).collect();
        let graph = Arc::new(Graph::from_edges(vertices as usize, &edges));
        Instance { graph, palette: palette as usize, start: vec![UNCOLOURED; vertices as usize] }
    }

    pub fn clashes(graph: &Graph, colours: &[u32]) -> usize {
        let clash = |u: u32, v: u32| colours[u as usize] == colours[v as usize] && colours[u as usize] != UNCOLOURED;
        graph.edges().filter(|&(u, v)| clash(u, v)).count()
    }

    pub fn assert_solves(search: &mut dyn Technique, instance: &Instance, rng: &mut Rng) {
        search.run(5_000_000, rng);
        let colours = search.solution().expect("a colouring was planted");
        assert!(colours.iter().all(|&colour| (colour as usize) < instance.palette));
        assert_eq!(clashes(&instance.graph, colours), 0);
    }
}
