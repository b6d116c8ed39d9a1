//! t = 1 as colouring: the cliques of a graph are the colour classes of its complement, the graph of conflicts.
//!
//! A vertex of weight w stands for w vertices in conflict with each other. A clique of conflicts is a packing.

use rustc_hash::FxHashMap;

use super::dual;
use crate::certificate::Cover;
use crate::graph::degeneracy::{Degeneracy, Ordered};
use crate::graph::{Graph, Lists, Vertex};

/// Copying vertices for their weights may make this many conflicts; past it, weights are rounded up to a larger unit.
const MAX_COPIED_CONFLICTS: u128 = 4_000_000;

/// The graph of conflicts between copies of the open vertices.
pub struct ConflictGraph {
    pub ordered: Ordered,
    pub cores: Vec<u32>,
    /// For each copy, its vertex in the whole graph, and that vertex's demand.
    pub owners: Vec<(Vertex, u64)>,
    /// How much of its vertex's demand a copy stands for.
    pub unit: u64,
}

impl ConflictGraph {
    /// `original` and `demands` give each vertex of `graph` its number in the whole graph, and what it needs.
    pub fn new(graph: &Graph, original: &[Vertex], demands: &[u64]) -> Self {
        let mut unit = demands.iter().copied().fold(0, dual::gcd).max(1);
        let copies = |v: Vertex, unit: u64| demands[v as usize].div_ceil(unit);
        let size = |unit: u64| {
            let pairs = graph.edges().chain(graph.vertices().map(|v| (v, v)));
            pairs.fold(0, |size: u128, (u, v)| {
                size.saturating_add(u128::from(copies(u, unit)) * u128::from(copies(v, unit)))
            })
        };
        while demands.iter().any(|&demand| demand > unit) && size(unit) > MAX_COPIED_CONFLICTS {
            unit = unit.saturating_mul(2);
        }
        let (mut numbers, mut owners) = (Lists::default(), Vec::new());
        for v in graph.vertices() {
            numbers.push_iter((owners.len() as u32..).take(copies(v, unit) as usize));
            owners.extend((0..copies(v, unit)).map(|_| (original[v as usize], demands[v as usize])));
        }
        let pairs = graph
            .edges()
            .chain(graph.vertices().map(|v| (v, v)))
            .map(|(u, v)| (&numbers[u as usize], &numbers[v as usize]));
        let edges: Vec<_> =
            pairs.flat_map(|(us, vs)| us.iter().flat_map(move |&u| vs.iter().map(move |&v| (u, v)))).collect();
        let copied = Graph::from_edges(owners.len(), &edges);
        let ordered = Ordered::new(&copied, &copied.vertices().collect::<Vec<_>>());
        let owners = ordered.original.iter().map(|&copy| owners[copy as usize]).collect();
        Self { cores: Degeneracy::of(&ordered.graph).cores, ordered, owners, unit }
    }

    /// The cover that a colouring of the copies gives.
    pub fn cover(&self, colours: &[u32]) -> Cover {
        let members = colours.iter().zip(&self.owners).map(|(&colour, &(owner, _))| (colour, owner));
        let cliques = Lists::grouped(palette(colours), members);
        let mut cover = Cover::default();
        // Copies were rounded up to whole units, so a class is taken only as often as some member still needs.
        let mut left: FxHashMap<Vertex, u64> = self.owners.iter().copied().collect();
        for clique in cliques.iter() {
            let mut take =
                |v: &Vertex| left.get_mut(v).map_or(0, |left| std::mem::replace(left, left.saturating_sub(self.unit)));
            let times = clique.iter().map(&mut take).max().unwrap_or(0).min(self.unit);
            if times > 0 {
                cover.push(clique, times);
            }
        }
        cover
    }
}

/// The number of colours in a colouring.
pub fn palette(colours: &[u32]) -> usize {
    colours.iter().max().map_or(0, |&last| last as usize + 1)
}
