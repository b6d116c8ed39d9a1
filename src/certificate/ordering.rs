//! Checks an elimination ordering.

use std::collections::HashMap;

use super::Checker;
use super::bits::{self, Bits};
use super::fault::{Evidence, Fault};
use super::view::{each_vertex, visit_neighbours};
use crate::graph::{CompactGraph, Graph, Vertex};

/// A vertex with fewer neighbours than this is always read from its list. In unit tests, small graphs get both kinds.
const LEAST_DEGREE: usize = if cfg!(test) { 4 } else { 64 };

/// A graph, with the neighbours also as bits where those take no more room than the list. A dense graph is then
/// checked 64 neighbours at a time.
struct BitRows<'a> {
    graph: &'a Graph,
    words: usize,
    rows: HashMap<Vertex, Bits, foldhash::fast::RandomState>,
}

impl<'a> BitRows<'a> {
    fn new(graph: &'a Graph) -> Self {
        let (words, mut rows) = (graph.vertex_count().div_ceil(64), HashMap::default());
        for v in graph.vertices().filter(|&v| graph.degree(v) >= LEAST_DEGREE.max(2 * words)) {
            let mut row = vec![0; words];
            graph.neighbours(v).iter().for_each(|&u| bits::insert(&mut row, u as usize));
            rows.insert(v, row);
        }
        Self { graph, words, rows }
    }

    /// The bits of `v`, if it has any, and they are fewer words than `among` has vertices.
    fn row(&self, v: Vertex, among: &[Vertex]) -> Option<&Bits> {
        if among.len() > self.words { self.rows.get(&v) } else { None }
    }

    /// Visits the neighbours of `v` that are `among` some vertices, which `set` holds as bits.
    fn visit_among(&self, v: Vertex, among: &[Vertex], set: &[u64], mut visit: impl FnMut(Vertex)) {
        match self.row(v, among) {
            Some(row) => bits::common(row, set).for_each(|u| visit(u as Vertex)),
            None => visit_neighbours(self.graph, v, among, |u| {
                if bits::has(set, u as usize) {
                    visit(u);
                }
            }),
        }
    }

    /// Whether those neighbours are just the `expected` set, which has `count` members.
    fn has_among(&self, v: Vertex, among: &[Vertex], set: &[u64], (expected, count): (&[u64], usize)) -> bool {
        if let Some(row) = self.row(v, among) {
            return row
                .iter()
                .zip(set)
                .zip(expected)
                .fold(0, |odd, ((row, set), expected)| odd | ((row & set) ^ expected))
                == 0;
        }
        let (mut found, mut are_expected) = (0, true);
        self.visit_among(v, among, set, |u| {
            found += 1;
            are_expected &= bits::has(expected, u as usize);
        });
        are_expected && found == count
    }
}

impl Checker<'_> {
    /// Checks that `ordering` has each vertex once, and that the neighbours that come after any vertex form a disjoint
    /// union of cliques, or at t = 1 a single clique.
    pub fn check_ordering(self, ordering: &[Vertex]) -> Result<(), Fault> {
        let (problem, t, within) = (self.problem, self.problem.t, Evidence::Ordering);
        let conflicts = problem.conflicts.as_ref().map(CompactGraph::lists);
        let graph = conflicts.as_deref().unwrap_or(&problem.graph);
        let mut turns = vec![None; graph.vertex_count()];
        for (turn, &vertex) in ordering.iter().enumerate() {
            if turns.get_mut(vertex as usize).ok_or(Fault::NoSuchVertex { within, vertex })?.replace(turn).is_some() {
                return Err(Fault::RepeatedVertex { within, set: ordering.to_vec(), vertex });
            }
        }
        if let Some(vertex) = graph.vertices().find(|&v| turns[v as usize].is_none()) {
            return Err(Fault::NotOrdered { vertex });
        }
        let after = |v: Vertex| -> Vec<Vertex> {
            graph.neighbours(v).iter().copied().filter(|&u| turns[u as usize] > turns[v as usize]).collect()
        };
        if conflicts.is_some() {
            return self.check_complement(graph, ordering, after);
        }
        let rows = BitRows::new(graph);
        // The later neighbours of a vertex, those of them that are in a component already, and the present component.
        let state = || [(); 3].map(|()| vec![0; rows.words]);
        each_vertex(self, state, |[later, placed, present], v| {
            self.poll()?;
            let (neighbours, mut component) = (after(v), Vec::new());
            neighbours.iter().for_each(|&u| bits::insert(later, u as usize));
            for &leader in &neighbours {
                if bits::has(placed, leader as usize) {
                    continue;
                }
                component.clear();
                component.push(leader);
                rows.visit_among(leader, &neighbours, later, |u| component.push(u));
                for &u in &component {
                    bits::insert(placed, u as usize);
                    bits::insert(present, u as usize);
                }
                for &u in &component[1..] {
                    bits::remove(present, u as usize);
                    if !rows.has_among(u, &neighbours, later, (present, component.len() - 1)) {
                        return Err(Fault::NotEliminable { vertex: v, t });
                    }
                    bits::insert(present, u as usize);
                }
                if t == 1 && component.len() < neighbours.len() {
                    return Err(Fault::NotEliminable { vertex: v, t });
                }
                component.iter().for_each(|&u| bits::remove(present, u as usize));
            }
            for &u in &neighbours {
                bits::remove(later, u as usize);
                bits::remove(placed, u as usize);
            }
            Ok(())
        })
    }

    /// In the complement, the neighbours after a vertex are a clique when its stored neighbours touch every stored edge
    /// that comes after it.
    fn check_complement(
        self,
        graph: &Graph,
        ordering: &[Vertex],
        after: impl Fn(Vertex) -> Vec<Vertex>,
    ) -> Result<(), Fault> {
        let (mut degrees, mut marks) = (vec![0; graph.vertex_count()], vec![Vertex::MAX; graph.vertex_count()]);
        let mut edges = 0;
        for &v in ordering.iter().rev() {
            self.poll()?;
            let neighbours = after(v);
            let mut touched = 0;
            for &u in &neighbours {
                touched += degrees[u as usize];
                visit_neighbours(graph, u, &neighbours, |w| touched -= usize::from(marks[w as usize] == v));
                marks[u as usize] = v;
                degrees[u as usize] += 1;
            }
            if touched < edges {
                return Err(Fault::NotEliminable { vertex: v, t: 1 });
            }
            degrees[v as usize] = neighbours.len();
            edges += neighbours.len();
        }
        Ok(())
    }
}
