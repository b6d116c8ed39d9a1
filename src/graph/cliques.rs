//! Maximal cliques, by Bron and Kerbosch's search with pivots, on bitsets.
//!
//! Each clique is found from its first vertex in degeneracy order, so the bitsets are only as long as the degeneracy.

use std::ops::ControlFlow;

use super::bits::{self, Sets};
use super::degeneracy::Ordered;
use super::{Places, Vertex};

/// A lister asks whether it is interrupted once in this many nodes of its search.
pub const NODES_PER_LOOK: usize = 256;

/// About how many t-cliques a clique of `size` vertices holds, where `size` is at least t.
pub fn subsets(size: usize, t: usize) -> f64 {
    (0..t).fold(1.0, |count, index| count * (size - index) as f64 / (index + 1) as f64)
}

/// Makes `places` the later neighbours of `root`, and `adjacency` the graph that they induce.
pub fn load_neighbourhood(ordered: &Ordered, root: Vertex, places: &mut Places, adjacency: &mut Sets) {
    let later = ordered.later(root);
    places.set(later);
    adjacency.reset(later.len(), later.len());
    for (first, &u) in later.iter().enumerate() {
        for second in places.among(ordered.later(u)) {
            adjacency.insert(first, second as usize);
            adjacency.insert(second as usize, first);
        }
    }
}

/// Lists the maximal cliques that start at a given vertex.
pub struct Lister<'a> {
    ordered: &'a Ordered,
    min_size: usize,

    places: Places,
    /// The neighbours, among the root's later ones, of each of those and then of the root's earlier neighbours.
    adjacency: Sets,
    levels: Vec<Level>,
    clique: Vec<Vertex>,
    members: Vec<u32>,
    sizes: Vec<u32>,
    nodes: usize,
}

#[derive(Default)]
struct Level {
    candidates: Vec<u64>,
    /// Vertices that extend the clique, but whose cliques are listed elsewhere.
    excluded: Vec<u32>,
}

type Visit<'v> = dyn FnMut(&[Vertex]) -> ControlFlow<()> + 'v;

impl<'a> Lister<'a> {
    /// A lister of the cliques of at least `min_size` vertices.
    pub fn new(ordered: &'a Ordered, min_size: usize) -> Self {
        let places = Places::new(ordered.graph.vertex_count());
        let (adjacency, levels, clique, members, sizes) = Default::default();
        Self { ordered, min_size, places, adjacency, levels, clique, members, sizes, nodes: 0 }
    }

    /// Visits each maximal clique whose first vertex is `root`, until `visit` breaks or `interrupted` holds.
    pub fn list(&mut self, root: Vertex, interrupted: &dyn Fn() -> bool, visit: &mut Visit<'_>) -> ControlFlow<()> {
        let later = self.ordered.later(root).len();
        if later + 1 < self.min_size {
            return ControlFlow::Continue(());
        }
        load_neighbourhood(self.ordered, root, &mut self.places, &mut self.adjacency);
        for &earlier in self.ordered.earlier(root) {
            let shared = self.places.among(self.ordered.later(earlier)).map(|place| place as usize);
            self.adjacency.push(shared, later.min(1));
        }
        let mut level = self.levels.pop().unwrap_or_default();
        bits::fill(&mut level.candidates, later);
        level.excluded.clear();
        level.excluded.extend(later as u32..self.adjacency.len() as u32);
        self.clique.clear();
        self.clique.push(root);
        let flow = self.expand(&mut level, interrupted, visit);
        self.levels.push(level);
        flow
    }

    fn expand(&mut self, level: &mut Level, interrupted: &dyn Fn() -> bool, visit: &mut Visit<'_>) -> ControlFlow<()> {
        self.nodes += 1;
        if self.nodes.is_multiple_of(NODES_PER_LOOK) && interrupted() {
            return ControlFlow::Break(());
        }
        self.members.clear();
        self.members.extend(bits::members(&level.candidates).map(|place| place as u32));
        let count = self.members.len() as u32;
        if self.clique.len() + self.members.len() < self.min_size {
            return ControlFlow::Continue(());
        }
        self.adjacency.overlaps(&level.excluded, &level.candidates, &mut self.sizes);
        let outer = self.sizes.iter().copied().zip(level.excluded.iter().copied()).max();
        if outer.is_some_and(|(size, _)| size == count) {
            return ControlFlow::Continue(());
        }
        self.adjacency.overlaps(&self.members, &level.candidates, &mut self.sizes);
        if self.sizes.iter().all(|&size| size + 1 == count) {
            let depth = self.clique.len();
            self.clique.extend(self.members.iter().map(|&place| self.places.members()[place as usize]));
            let flow = visit(&self.clique);
            self.clique.truncate(depth);
            return flow;
        }
        let inner = self.sizes.iter().copied().zip(self.members.iter().copied()).max();
        let pivot = inner.max(outer).map_or(0, |(_, pivot)| pivot as usize);
        let mut next = self.levels.pop().unwrap_or_default();
        for word in 0..level.candidates.len() {
            for place in bits::word_members(level.candidates[word] & !self.adjacency.get(pivot)[word], word * 64) {
                next.candidates.clear();
                next.candidates.extend(level.candidates.iter().zip(self.adjacency.get(place)).map(|(a, b)| a & b));
                next.excluded.clear();
                next.excluded
                    .extend(level.excluded.iter().filter(|&&x| bits::contains(self.adjacency.get(x as usize), place)));
                self.clique.push(self.places.members()[place]);
                self.expand(&mut next, interrupted, visit)?;
                self.clique.pop();
                bits::remove(&mut level.candidates, place);
                level.excluded.push(place as u32);
            }
        }
        self.levels.push(next);
        ControlFlow::Continue(())
    }
}
