//! How the checker walks a graph: one vertex at a time, looking only at its later neighbours.
//!
//! Vertices are ordered by degree, and every clique is examined from its first vertex. No vertex has more than √(2m)
//! later neighbours, so their adjacency fits in a small bit matrix, and a hub costs no more than its edges.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::Fault;
use super::bits::{self, Bits};
use crate::graph::{Graph, Vertex};
use crate::problem::Problem;

/// With fewer edges than this, waking other threads costs more than it saves.
const PARALLEL_EDGES: usize = 4096;

/// Where a vertex comes in the order.
#[inline]
pub fn rank(graph: &Graph, v: Vertex) -> u64 {
    (graph.degree(v) as u64) << 32 | u64::from(v)
}

/// The neighbours of `v` in the stored graph that come after it.
pub fn later(graph: &Graph, v: Vertex) -> impl Iterator<Item = Vertex> {
    let own = rank(graph, v);
    graph.neighbours(v).iter().copied().filter(move |&u| rank(graph, u) > own)
}

/// Calls `visit` on a superset of the neighbours of `v` that are `among` some vertices, and on no other vertex. It
/// takes time for the shorter of the two lists.
#[inline]
pub fn visit_neighbours(graph: &Graph, v: Vertex, among: &[Vertex], visit: impl FnMut(Vertex)) {
    let neighbours = graph.neighbours(v);
    if neighbours.len() <= 16 * among.len() {
        neighbours.iter().copied().for_each(visit);
    } else {
        among.iter().copied().filter(|u| neighbours.binary_search(u).is_ok()).for_each(visit);
    }
}

/// Runs `check` on each vertex, with one `state` for each thread. The fault returned is that of the least vertex.
pub fn each_vertex<S>(
    graph: &Graph,
    state: impl Fn() -> S + Sync,
    check: impl Fn(&mut S, Vertex) -> Result<(), Fault> + Sync,
) -> Result<(), Fault> {
    let threads = if graph.edge_count() < PARALLEL_EDGES { 1 } else { rayon::current_num_threads() };
    let (count, next) = (graph.vertex_count(), AtomicUsize::new(0));
    let batch = (count / (256 * threads)).max(8);
    let work = |_| {
        let mut state = state();
        let batches = std::iter::repeat_with(|| next.fetch_add(batch, Relaxed)).take_while(|&start| start < count);
        let mut vertices = batches.flat_map(|start| start..count.min(start + batch));
        let fault = vertices.find_map(|v| check(&mut state, v as Vertex).err().map(|fault| (v, fault)));
        fault.inspect(|_| next.store(count, Relaxed))
    };
    let fault = match threads {
        1 => work(0),
        _ => (0..threads).into_par_iter().filter_map(work).min_by_key(|&(v, _)| v),
    };
    fault.map_or(Ok(()), |(_, fault)| Err(fault))
}

/// Some vertices, numbered by their *places* in the view, and their adjacency as bits, built when first asked for.
pub struct View<'a> {
    problem: &'a Problem,
    /// A dense graph stays in view as a whole, so that each row of bits is built only once.
    whole: bool,
    vertices: Vec<Vertex>,
    places: Vec<u32>,
    /// For each place, where its row starts in `rows`.
    starts: Vec<Option<usize>>,
    rows: Vec<u64>,
}

const NOWHERE: u32 = u32::MAX;

impl<'a> View<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let graph = &problem.graph;
        let n = graph.vertex_count();
        let whole = !problem.implicit_complement && (n <= 64 || n <= 32 * graph.edge_count() / n);
        let vertices: Vec<Vertex> = if whole { graph.vertices().collect() } else { Vec::new() };
        let places = if whole { vertices.clone() } else { vec![NOWHERE; n] };
        Self { problem, whole, starts: vec![None; vertices.len()], vertices, places, rows: Vec::new() }
    }

    /// Brings these vertices into view, and makes `set` the set of their places.
    pub fn focus(&mut self, vertices: impl Iterator<Item = Vertex>, set: &mut Bits) {
        set.clear();
        if self.whole {
            set.resize(self.words(), 0);
            return vertices.for_each(|v| bits::insert(set, v as usize));
        }
        self.vertices.drain(..).for_each(|v| self.places[v as usize] = NOWHERE);
        self.vertices.extend(vertices);
        set.resize(self.words(), 0);
        for (place, &v) in self.vertices.iter().enumerate() {
            self.places[v as usize] = place as u32;
            bits::insert(set, place);
        }
        self.starts.clear();
        self.starts.resize(self.vertices.len(), None);
        self.rows.clear();
    }

    /// The number of words in a set of places.
    #[inline]
    pub fn words(&self) -> usize {
        self.vertices.len().div_ceil(64)
    }

    #[inline]
    pub fn vertex(&self, place: usize) -> Vertex {
        self.vertices[place]
    }

    /// The place of `v`, if that is in `set`.
    #[inline]
    pub fn place_in(&self, set: &[u64], v: Vertex) -> Option<usize> {
        let place = self.places[v as usize];
        (place != NOWHERE && bits::has(set, place as usize)).then_some(place as usize)
    }

    /// The places of the neighbours, in the graph to cover, of the vertex at `place`.
    #[inline]
    pub fn neighbours(&mut self, place: usize) -> &[u64] {
        let start = self.starts[place].unwrap_or_else(|| self.build_row(place));
        &self.rows[start..start + self.words()]
    }

    fn build_row(&mut self, place: usize) -> usize {
        let start = self.rows.len();
        self.starts[place] = Some(start);
        self.rows.resize(start + self.words(), 0);
        let row = &mut self.rows[start..];
        visit_neighbours(&self.problem.graph, self.vertices[place], &self.vertices, |u| {
            if self.places[u as usize] != NOWHERE {
                bits::insert(row, self.places[u as usize] as usize);
            }
        });
        if self.problem.implicit_complement {
            // This also sets bits past the last place, which no set that a row is combined with has.
            row.iter_mut().for_each(|word| *word = !*word);
            bits::remove(row, place);
        }
        start
    }

    /// Makes `class` a maximal subset of `set` with no edge in it. A clique has at most one vertex there.
    pub fn colour_class(&mut self, set: &[u64], class: &mut Bits) {
        class.clear();
        class.extend_from_slice(set);
        for word in 0..class.len() {
            let mut unseen = class[word];
            while unseen != 0 {
                bits::subtract(class, self.neighbours(word * 64 + unseen.trailing_zeros() as usize));
                unseen &= (unseen - 1) & class[word];
            }
        }
    }
}
