//! Lists of t-cliques, here called rows, and which of them share a clique.
//!
//! Two rows share a clique when their union is one: when each lies among the other and its common neighbours.

use super::bits::{self, Bits};
use super::cover::{checked_sum, sorted_sets};
use super::fault::{Evidence, Fault};
use super::view::{View, each_vertex, later, rank};
use crate::graph::{Lists, Vertex};
use crate::problem::Problem;

/// Distinct t-cliques, each filed under its first vertex in the order of [`rank`].
pub struct Rows<'a> {
    pub problem: &'a Problem,
    pub within: Evidence,
    /// The rows, each in increasing order.
    pub cliques: Lists,
    /// For each vertex, the rows filed under it.
    pub filed: Lists,
    /// Whether each vertex is in some row. No other vertex matters.
    used: Vec<bool>,
    /// In a complement, where nearly all pairs are adjacent: the vertices that are in some row.
    possible_neighbours: Option<Vec<Vertex>>,
}

impl<'a> Rows<'a> {
    /// Checks that the sets are distinct t-cliques.
    pub fn new(problem: &'a Problem, sets: &Lists, within: Evidence) -> Result<Self, Fault> {
        let (graph, t) = (&problem.graph, problem.t);
        let cliques = sorted_sets(problem, sets, within)?;
        if let Some(set) = cliques.iter().find(|set| set.len() != t) {
            return Err(Fault::WrongSize { within, set: set.to_vec(), t });
        }
        let mut used = vec![false; graph.vertex_count()];
        cliques.items().iter().for_each(|&v| used[v as usize] = true);
        let first = |clique: &[Vertex]| clique.iter().map(|&v| rank(graph, v)).min().unwrap_or_default() as Vertex;
        let firsts: Vec<Vertex> = cliques.iter().map(first).collect();
        let filed = Lists::grouped(graph.vertex_count(), firsts.iter().copied().zip(0..));
        let possible_neighbours =
            problem.implicit_complement.then(|| graph.vertices().filter(|&v| used[v as usize]).collect());
        let rows = Self { problem, within, cliques, filed, used, possible_neighbours };
        each_vertex(graph, Vec::new, |sorted, v| rows.check_filed(v, sorted))?;
        Ok(rows)
    }

    fn check_filed<'s>(&'s self, v: Vertex, sorted: &mut Vec<&'s [Vertex]>) -> Result<(), Fault> {
        sorted.clear();
        sorted.extend(self.filed[v as usize].iter().map(|&row| &self.cliques[row as usize]));
        for set in sorted.iter() {
            for (index, &u) in set.iter().enumerate() {
                if let Some(&w) = set[index + 1..].iter().find(|&&w| !self.problem.adjacent(u, w)) {
                    return Err(Fault::NotAClique { within: self.within, set: set.to_vec(), pair: [u, w] });
                }
            }
        }
        sorted.sort_unstable();
        match sorted.windows(2).find(|pair| pair[0].iter().eq(pair[1])) {
            Some(pair) => Err(Fault::RepeatedClique { within: self.within, clique: pair[0].to_vec() }),
            None => Ok(()),
        }
    }

    /// The weight of each row.
    pub fn weights(&self) -> impl Iterator<Item = u64> {
        self.cliques.iter().map(|clique| self.problem.weights.get(clique))
    }

    /// The fault of two rows that should not share a clique.
    pub fn shared(&self, first: usize, second: usize) -> Fault {
        let (first, second) = (self.cliques[first].to_vec(), self.cliques[second].to_vec());
        Fault::SharedClique { within: self.within, first, second }
    }

    /// Brings into view the later neighbours of `v` that are in some row, and makes `set` their places.
    pub fn focus(&self, v: Vertex, view: &mut View<'_>, set: &mut Bits) {
        let graph = &self.problem.graph;
        let is_later = |&u: &Vertex| rank(graph, u) > rank(graph, v) && self.problem.adjacent(u, v);
        match &self.possible_neighbours {
            Some(vertices) => view.focus(vertices.iter().copied().filter(is_later), set),
            None => view.focus(later(graph, v).filter(|&u| self.used[u as usize]), set),
        }
    }

    /// The rows whose vertices other than `v` all have their places in `set`.
    pub fn inside(&self, v: Vertex, view: &View<'_>, set: &[u64]) -> impl Iterator<Item = usize> {
        let firsts = std::iter::once(v).chain(bits::members(set).map(|place| view.vertex(place)));
        let rows = firsts.flat_map(|first| &self.filed[first as usize]).map(|&row| row as usize);
        rows.filter(move |&row| self.cliques[row].iter().all(|&u| u == v || view.place_in(set, u).is_some()))
    }

    /// Checks that no two rows share a clique.
    fn check_independent(&self) -> Result<(), Fault> {
        let state = || (View::new(self.problem), Bits::new(), Bits::new());
        each_vertex(&self.problem.graph, state, |(view, all, common), v| {
            let own = &self.filed[v as usize];
            if !own.is_empty() {
                self.focus(v, view, all);
            }
            for row in own.iter().map(|&row| row as usize) {
                common.clone_from(all);
                for &u in &self.cliques[row] {
                    if let Some(place) = view.place_in(all, u) {
                        bits::intersect(common, view.neighbours(place));
                    }
                }
                if bits::first(common).is_none() {
                    continue;
                }
                let places = self.cliques[row].iter().filter_map(|&u| view.place_in(all, u));
                places.for_each(|place| bits::insert(common, place));
                if let Some(other) = self.inside(v, view, common).find(|&other| other != row) {
                    return Err(self.shared(row, other));
                }
            }
            Ok(())
        })
    }

    /// Splits the rows into the smallest groups such that no clique meets two. Each row but the first of its group
    /// shares a clique with an earlier one.
    pub fn groups(&self) -> Lists {
        let (mut open, mut groups) = (OpenRows::new(self), Lists::default());
        for seed in 0..self.cliques.len() {
            if !open.close(seed) {
                continue;
            }
            let (mut group, mut next) = (vec![seed as u32], 0);
            while let Some(&row) = group.get(next) {
                open.close_sharing(row as usize, |other| {
                    group.push(other as u32);
                    true
                });
                next += 1;
            }
            groups.push(&group);
        }
        groups
    }

    /// Whether `v` is in a row or adjacent to all of it.
    pub fn fits(&self, row: usize, v: Vertex) -> bool {
        self.cliques[row].iter().all(|&u| u == v || self.problem.adjacent(u, v))
    }
}

/// The rows that still matter. Searches get cheaper as rows are closed.
pub struct OpenRows<'a> {
    rows: &'a Rows<'a>,
    is_open: Vec<bool>,
    count: usize,
    /// The items of `rows.filed`, with each vertex's open rows among the first `lengths[v]` of its list.
    filed: Vec<u32>,
    lengths: Vec<usize>,
}

impl<'a> OpenRows<'a> {
    pub fn new(rows: &'a Rows<'a>) -> Self {
        let (count, lengths) = (rows.cliques.len(), rows.filed.iter().map(<[u32]>::len).collect());
        Self { rows, is_open: vec![true; count], count, filed: rows.filed.items().to_vec(), lengths }
    }

    /// Closes a row, and says whether it was open.
    pub fn close(&mut self, row: usize) -> bool {
        self.count -= usize::from(self.is_open[row]);
        std::mem::take(&mut self.is_open[row])
    }

    /// Asks about each open row that shares a clique with `row`, and closes it if the answer is yes.
    pub fn close_sharing(&mut self, row: usize, mut should_close: impl FnMut(usize) -> bool) {
        let (rows, graph) = (self.rows, &self.rows.problem.graph);
        let first = rows.cliques[row].iter().min_by_key(|&&v| graph.degree(v)).expect("t is at least 1");
        let near = rows.possible_neighbours.as_deref().unwrap_or(graph.neighbours(*first));
        for &v in near.iter().filter(|&v| v != first).chain([first]) {
            if self.count == 0 {
                return;
            }
            if self.lengths[v as usize] == 0 || !rows.fits(row, v) {
                continue;
            }
            let start = rows.filed.range(v as usize).start;
            for index in (start..start + self.lengths[v as usize]).rev() {
                let other = self.filed[index] as usize;
                let shares = || rows.cliques[other].iter().all(|&u| u == v || rows.fits(row, u));
                if !self.is_open[other] || shares() && should_close(other) {
                    self.close(other);
                    self.lengths[v as usize] -= 1;
                    self.filed.swap(index, start + self.lengths[v as usize]);
                }
            }
        }
    }
}

/// The value of a valid packing.
pub fn packing_value(problem: &Problem, packing: &Lists) -> Result<u64, Fault> {
    let rows = Rows::new(problem, packing, Evidence::Packing)?;
    rows.check_independent()?;
    checked_sum(rows.weights(), Evidence::Packing)
}
