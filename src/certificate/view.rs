//! How the checker walks a graph: one vertex at a time, looking only at its later neighbours.
//!
//! Vertices are ordered by degree, and every clique is examined from its first vertex. No vertex has more than √(2m)
//! later neighbours, so their adjacency fits in a small bit matrix, and a hub costs no more than its edges.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::bits::{self, Bits};
use super::{Checker, Fault};
use crate::graph::cache::{Sieve, fetch};
use crate::graph::{CompactGraph, Graph, Vertex, retain};
use crate::problem::Problem;

/// With fewer edges than this, waking other threads costs more than it saves.
const PARALLEL_EDGES: usize = 16_384;

/// A colouring of at most this many vertices stays in view as a whole, in 2 MB. A larger one may well have few edges.
const WHOLE_COLOURING: usize = if cfg!(test) { 6 } else { 4096 };

/// Whether there is enough work to share among threads.
pub fn is_large(problem: &Problem) -> bool {
    problem.edge_count() >= PARALLEL_EDGES as u64 && rayon::current_num_threads() > 1
}

/// The order of the vertices that matter.
pub struct Order {
    /// One more than each vertex's degree, or 0 if it does not matter.
    keys: Vec<u32>,
}

impl Order {
    pub fn new(problem: &Problem, vertices: impl Iterator<Item = Vertex>) -> Self {
        let graph = &problem.graph;
        let degree = |v: Vertex| match &problem.conflicts {
            Some(conflicts) => graph.vertex_count() - 1 - conflicts.degree(v),
            None => graph.degree(v),
        };
        let mut keys = vec![0; graph.vertex_count()];
        vertices.for_each(|v| keys[v as usize] = 1);
        graph.vertices().zip(&mut keys).for_each(|(v, key)| *key *= degree(v) as u32 + 1);
        Self { keys }
    }

    pub fn matters(&self, v: Vertex) -> bool {
        self.keys[v as usize] > 0
    }

    #[inline]
    fn rank(&self, v: Vertex) -> u64 {
        u64::from(self.keys[v as usize]) << 32 | u64::from(v)
    }

    /// The first of some vertices.
    #[inline]
    pub fn first(&self, vertices: &[Vertex]) -> Vertex {
        vertices.iter().map(|&v| self.rank(v)).min().unwrap_or_default() as Vertex
    }
}

/// Calls `visit` on a superset of the neighbours of `v` that are `among` some vertices, and on no other vertex. It
/// takes time for the shorter of the two lists.
#[inline]
pub fn visit_neighbours(graph: &Graph, v: Vertex, among: &[Vertex], visit: impl FnMut(Vertex)) {
    let neighbours = graph.neighbours(v);
    if neighbours.len() <= 64 + 16 * among.len() {
        neighbours.iter().copied().for_each(visit);
    } else {
        among.iter().copied().filter(|&u| graph.has_edge(u, v)).for_each(visit);
    }
}

/// As [`visit_neighbours`], in the graph of conflicts of a colouring.
#[inline]
pub fn visit_conflicts(conflicts: &CompactGraph, v: Vertex, among: &[Vertex], visit: impl FnMut(Vertex)) {
    match conflicts {
        CompactGraph::Lists(graph) => visit_neighbours(graph, v, among, visit),
        CompactGraph::Bits(_) => among.iter().copied().filter(|&u| conflicts.has_edge(v, u)).for_each(visit),
    }
}

/// Runs `check` on each vertex, with one `state` for each thread. The fault returned is that of the least vertex.
pub fn each_vertex<S>(
    checker: Checker<'_>,
    state: impl Fn() -> S + Sync,
    check: impl Fn(&mut S, Vertex) -> Result<(), Fault> + Sync,
) -> Result<(), Fault> {
    let threads = if is_large(checker.problem) { rayon::current_num_threads() } else { 1 };
    let (count, next) = (checker.problem.graph.vertex_count(), AtomicUsize::new(0));
    let batch = (count / (256 * threads)).max(8);
    let work = |_| {
        let mut state = state();
        let batches = std::iter::repeat_with(|| next.fetch_add(batch, Relaxed)).take_while(|&start| start < count);
        let mut vertices = batches.flat_map(|start| start..count.min(start + batch));
        let mut check_in_time = |v: usize| checker.poll_at(v).and_then(|()| check(&mut state, v as Vertex));
        let fault = vertices.find_map(|v| check_in_time(v).err().map(|fault| (v, fault)));
        fault.inspect(|_| next.store(count, Relaxed))
    };
    let fault = match threads {
        1 => work(0),
        _ => (0..threads).into_par_iter().filter_map(work).min_by_key(|&(v, _)| v),
    };
    fault.map_or(Ok(()), |(_, fault)| Err(fault))
}

/// Some vertices, numbered by their *places* in the view, and their adjacency as bits, built when first asked for.
///
/// Every vertex that is out of view has place 0, which no set has. That spares the hot loops a test.
pub struct View<'a> {
    problem: &'a Problem,
    /// A dense graph stays in view as a whole, so that each row of bits is built only once.
    whole: bool,
    /// The vertex at each place from 1.
    vertices: Vec<Vertex>,
    /// The place of each vertex, and then a 0 for those that the sieve stops.
    places: Vec<u32>,
    sieve: Sieve,
    is_built: Bits,
    /// For each place that is built, where its row starts in `rows`.
    starts: Vec<usize>,
    rows: Vec<u64>,
}

impl<'a> View<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let n = problem.graph.vertex_count();
        let is_dense = n < 64 || n as u64 <= 32 * problem.edge_count() / n as u64;
        let whole = is_dense && (problem.conflicts.is_none() || n <= WHOLE_COLOURING);
        let vertices: Vec<Vertex> = if whole { (0..n as u32).collect() } else { Vec::new() };
        let places = if whole { (1..=n as u32).chain([0]).collect() } else { vec![0; n + 1] };
        let (is_built, starts) = (vec![0; vertices.len() / 64 + 1], vec![0; vertices.len() + 1]);
        Self { problem, whole, vertices, places, sieve: Sieve::new(whole), is_built, starts, rows: Vec::new() }
    }

    /// Brings into view those of `near` that come after `v`, and makes `set` the set of their places.
    pub fn focus(&mut self, order: &Order, v: Vertex, near: &[Vertex], set: &mut Bits) {
        let is_later = |u: Vertex| order.rank(u) > order.rank(v);
        set.clear();
        if self.whole {
            set.resize(self.words(), 0);
            return near.iter().filter(|&&u| is_later(u)).for_each(|&u| bits::insert(set, u as usize + 1));
        }
        self.vertices.iter().for_each(|&u| self.places[u as usize] = 0);
        self.sieve.set(&self.vertices, false);
        self.vertices.clear();
        self.vertices.extend_from_slice(near);
        retain(&mut self.vertices, is_later);
        self.vertices.iter().zip(1..).for_each(|(&u, place)| self.places[u as usize] = place);
        self.sieve.set(&self.vertices, true);
        let count = self.vertices.len();
        set.extend((0..self.words()).map(|word| u64::MAX >> (word * 64 + 63).saturating_sub(count)));
        bits::remove(set, 0);
        self.is_built.clear();
        self.is_built.resize(self.words(), 0);
        self.starts.resize(self.starts.len().max(count + 1), 0);
        self.rows.clear();
    }

    /// Asks the cache for what it takes to bring `v` into view.
    #[inline]
    pub fn fetch(&self, order: &Order, v: Vertex) {
        fetch(&order.keys, v as usize);
        fetch(&self.places, v as usize);
    }

    /// The number of words in a set of places.
    #[inline]
    pub fn words(&self) -> usize {
        self.vertices.len() / 64 + 1
    }

    #[inline]
    pub fn vertex(&self, place: usize) -> Vertex {
        self.vertices[place - 1]
    }

    #[inline]
    pub fn place(&self, v: Vertex) -> usize {
        place_of(&self.places, &self.sieve, v)
    }

    /// Adds to `set` the places of these vertices, and perhaps 0.
    #[inline]
    pub fn insert_all(&self, set: &mut [u64], vertices: &[Vertex]) {
        vertices.iter().for_each(|&v| bits::insert(set, self.place(v)));
    }

    /// The places of the neighbours, in the graph to cover, of the vertex at `place`. Bits that are no place are arbitrary.
    #[inline]
    pub fn neighbours(&mut self, place: usize) -> &[u64] {
        if !bits::has(&self.is_built, place) {
            self.build_row(place);
        }
        &self.rows[self.starts[place]..][..self.words()]
    }

    fn build_row(&mut self, place: usize) {
        let (v, start) = (self.vertex(place), self.rows.len());
        bits::insert(&mut self.is_built, place);
        self.starts[place] = start;
        self.rows.resize(start + self.words(), 0);
        let (graph, place_of) = (&self.problem.graph, |u| place_of(&self.places, &self.sieve, u));
        match (&self.problem.conflicts, &mut self.rows[start..]) {
            (None, [word]) => {
                let mut row = 0;
                visit_neighbours(graph, v, &self.vertices, |u| row |= 1 << place_of(u));
                *word = row;
            }
            (None, row) => visit_neighbours(graph, v, &self.vertices, |u| bits::insert(row, place_of(u))),
            (Some(conflicts), row) => {
                row.fill(u64::MAX);
                bits::remove(row, place);
                visit_conflicts(conflicts, v, &self.vertices, |u| bits::remove(row, place_of(u)));
            }
        }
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

#[inline(always)]
fn place_of(places: &[u32], sieve: &Sieve, v: Vertex) -> usize {
    places[sieve.pass(v, places.len() as Vertex - 1) as usize] as usize
}
