//! t = 2: what each edge still needs, and the forcing rule on the graph itself.
//!
//! If the open edges among an edge's common neighbours, its own ends included, span a clique, then that clique does all
//! that any other through the edge could do. This settles most of a sparse graph before anything is listed.

use crate::graph::arcs::Arcs;
use crate::graph::{Graph, Places, Vertex, bits};
use crate::solve::model::forced::Forced;
use crate::solve::run::stop::Stop;

/// How often each edge must still be covered.
pub struct EdgeDemands<'a> {
    pub graph: &'a Graph,
    pub arcs: Arcs<'a>,
    /// For each arc.
    pub left: Vec<u64>,
    /// The arcs with something left, as a bitset that fits the cache.
    open: Vec<u64>,
    open_degrees: Vec<u32>,
    found: Vec<(u32, usize)>,
}

impl<'a> EdgeDemands<'a> {
    pub fn new(graph: &'a Graph, left: Vec<u64>) -> Self {
        let mut demands =
            Self { graph, arcs: Arcs::new(graph), left, open: Vec::new(), open_degrees: Vec::new(), found: Vec::new() };
        demands.mark_open();
        demands
    }

    /// Starts again from these demands.
    pub fn reset(&mut self, left: &[u64]) {
        self.left.copy_from_slice(left);
        self.mark_open();
    }

    fn mark_open(&mut self) {
        self.open.clear();
        let word = |arcs: &[u64]| arcs.iter().zip(0..).fold(0, |word, (&left, bit)| word | u64::from(left > 0) << bit);
        self.open.extend(self.left.chunks(64).map(word));
        let open_at = |v: Vertex| self.left[self.graph.arcs(v)].iter().filter(|&&left| left > 0).count() as u32;
        self.open_degrees = self.graph.vertices().map(open_at).collect();
    }

    #[inline(always)]
    pub fn is_open(&self, arc: usize) -> bool {
        bits::contains(&self.open, arc)
    }

    /// Whether an open edge meets `v`.
    #[inline]
    pub fn has_open(&self, v: Vertex) -> bool {
        self.open_degrees[v as usize] > 0
    }

    /// The number of open edges.
    pub fn open_count(&self) -> usize {
        bits::count(&self.open) / 2
    }

    /// Takes a sorted clique `times` times.
    pub fn take(&mut self, clique: &[Vertex], times: u64) {
        for &v in clique {
            if !self.has_open(v) {
                continue;
            }
            self.arcs.among(v, clique, &mut self.found);
            for &(_, arc) in &self.found {
                if bits::contains(&self.open, arc) {
                    self.left[arc] = self.left[arc].saturating_sub(times);
                    if self.left[arc] == 0 {
                        bits::remove(&mut self.open, arc);
                        self.open_degrees[v as usize] -= 1;
                    }
                }
            }
        }
    }
}

/// A pass over the open edges is repeated while it closes at least one in this many.
const WORTHWHILE: usize = 16;
/// Neighbour-list entries that the rule may read without a success. Dense graphs, where the rule is dear and never
/// applies, use this up.
const ALLOWANCE: usize = 20_000_000;
/// What each edge adds to that, so that a large sparse graph gets a whole pass.
const ALLOWANCE_PER_EDGE: usize = 4;
/// What each success adds: about what it saves the later steps.
const CREDIT: usize = 20_000;

/// Applies the forcing rule while it pays. `original` gives the numbers by which `forced` knows the vertices.
pub fn force(demands: &mut EdgeDemands<'_>, original: &[Vertex], forced: &mut Forced, stop: &Stop) {
    let graph = demands.graph;
    let mut rule = Rule { around: Places::new(graph.vertex_count()), ..Rule::default() };
    let mut allowance = ALLOWANCE + ALLOWANCE_PER_EDGE * graph.edge_count();
    loop {
        let before = demands.open_count();
        for u in graph.vertices() {
            if !demands.has_open(u) {
                continue;
            }
            if rule.work > allowance || (u.is_multiple_of(16) && stop.is_due()) {
                return;
            }
            rule.around.set(graph.neighbours(u));
            for (&v, arc) in graph.neighbours(u).iter().zip(graph.arcs(u)) {
                if demands.is_open(arc) && (graph.degree(v), v) < (graph.degree(u), u) && rule.applies(demands, u, v) {
                    let times = demands.left[arc];
                    demands.take(&rule.clique, times);
                    forced.push(
                        [u, v].map(|end| original[end as usize]),
                        rule.clique.iter().map(|&w| original[w as usize]),
                        times,
                    );
                    allowance += CREDIT;
                }
            }
        }
        if (before - demands.open_count()) * WORTHWHILE <= before {
            return;
        }
    }
}

#[derive(Default)]
struct Rule {
    /// The neighbours of the edge's end of higher degree.
    around: Places,
    common: Vec<Vertex>,
    /// The common neighbours whose edges to both ends are closed.
    idle: Vec<Vertex>,
    clique: Vec<Vertex>,
    found: Vec<(u32, usize)>,
    work: usize,
}

impl Rule {
    /// Whether the open edges that share a clique with `uv` span a clique. If so, it is left in `clique`, sorted.
    fn applies(&mut self, demands: &EdgeDemands<'_>, u: Vertex, v: Vertex) -> bool {
        let graph = demands.graph;
        self.common.clear();
        self.idle.clear();
        self.clique.clear();
        self.work += graph.degree(v);
        for (&w, arc) in graph.neighbours(v).iter().zip(graph.arcs(v)) {
            let Some(place) = self.around.get(w).filter(|_| demands.has_open(w)) else { continue };
            self.common.push(w);
            if !demands.is_open(arc) && !demands.is_open(graph.arcs(u).start + place as usize) {
                self.idle.push(w);
            } else if self.clique.first().is_some_and(|&first| demands.arcs.find(first, w).is_none()) {
                return false;
            } else {
                self.clique.push(w);
            }
        }
        if !self.is_clique(demands) {
            return false;
        }
        for &w in &self.idle {
            self.work += self.common.len();
            demands.arcs.among(w, &self.common, &mut self.found);
            if self.found.iter().any(|&(_, arc)| demands.is_open(arc)) {
                if self.clique.iter().any(|&other| demands.arcs.find(w, other).is_none()) {
                    return false;
                }
                self.clique.push(w);
            }
        }
        self.clique.extend([u, v]);
        self.clique.sort_unstable();
        true
    }

    fn is_clique(&mut self, demands: &EdgeDemands<'_>) -> bool {
        (1..self.clique.len().saturating_sub(1)).all(|index| {
            let later = &self.clique[index + 1..];
            self.work += later.len();
            demands.arcs.among(self.clique[index], later, &mut self.found);
            self.found.len() == later.len()
        })
    }
}
