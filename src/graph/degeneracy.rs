//! The order in which removing a vertex of least degree, again and again, takes a graph apart.

use super::{Graph, Vertex};

/// An order in which each vertex has no more later neighbours than its core number.
#[derive(Clone, Debug)]
pub struct Degeneracy {
    /// Every vertex.
    pub order: Vec<Vertex>,
    /// For each vertex, the largest k such that a subgraph of least degree k holds it.
    pub cores: Vec<u32>,
}

impl Degeneracy {
    /// Computes it in linear time, with the vertices kept sorted by degree in one array (Batagelj and Zaveršnik).
    pub fn of(graph: &Graph) -> Self {
        let mut cores: Vec<u32> = graph.vertices().map(|v| graph.degree(v) as u32).collect();
        let mut starts = vec![0u32; cores.iter().max().map_or(0, |&most| most as usize) + 2];
        cores.iter().for_each(|&degree| starts[degree as usize + 1] += 1);
        for degree in 1..starts.len() {
            starts[degree] += starts[degree - 1];
        }
        let (mut order, mut places, mut next) = (vec![0; cores.len()], vec![0; cores.len()], starts.clone());
        for v in graph.vertices() {
            let place = &mut next[cores[v as usize] as usize];
            (order[*place as usize], places[v as usize]) = (v, *place);
            *place += 1;
        }
        for index in 0..order.len() {
            let v = order[index];
            for &u in graph.neighbours(v) {
                let degree = cores[u as usize];
                if degree > cores[v as usize] {
                    let (from, to) = (places[u as usize], starts[degree as usize]);
                    places.swap(u as usize, order[to as usize] as usize);
                    order.swap(from as usize, to as usize);
                    starts[degree as usize] += 1;
                    cores[u as usize] -= 1;
                }
            }
        }
        Self { order, cores }
    }
}

/// A subgraph whose vertices are numbered in degeneracy order, so that each has few later neighbours.
#[derive(Clone, Debug)]
pub struct Ordered {
    /// The subgraph.
    pub graph: Graph,
    /// For each of its vertices, the number that it has in the whole graph.
    pub original: Vec<Vertex>,
    earlier: Vec<u32>,
}

impl Ordered {
    /// The subgraph of `whole` that `vertices` induce.
    pub fn new(whole: &Graph, vertices: &[Vertex]) -> Self {
        let order = Degeneracy::of(&whole.induced(vertices)).order;
        let original: Vec<Vertex> = order.iter().map(|&v| vertices[v as usize]).collect();
        Self::numbered(whole.induced(&original), original)
    }

    /// The subgraph on some of its vertices, given in increasing order.
    pub fn restricted(&self, vertices: &[Vertex]) -> Self {
        Self::numbered(self.graph.induced(vertices), self.originals(vertices).collect())
    }

    fn numbered(graph: Graph, original: Vec<Vertex>) -> Self {
        let earlier = graph.vertices().map(|v| graph.neighbours(v).partition_point(|&u| u < v) as u32).collect();
        Self { graph, original, earlier }
    }

    /// The neighbours of `v` that come before it.
    #[inline]
    pub fn earlier(&self, v: Vertex) -> &[Vertex] {
        &self.graph.neighbours(v)[..self.earlier[v as usize] as usize]
    }

    /// The neighbours of `v` that come after it.
    #[inline]
    pub fn later(&self, v: Vertex) -> &[Vertex] {
        &self.graph.neighbours(v)[self.earlier[v as usize] as usize..]
    }

    /// The numbers that some vertices have in the whole graph.
    pub fn originals<'a>(&'a self, vertices: &'a [Vertex]) -> impl Iterator<Item = Vertex> + Clone + 'a {
        vertices.iter().map(|&v| self.original[v as usize])
    }
}
