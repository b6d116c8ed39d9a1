//! Lists of t-cliques, here called rows, and which of them share a clique.
//!
//! Two rows share a clique when their union is one: when each lies among the other and its common neighbours.

use std::borrow::Cow;

use super::bits::{self, Bits};
use super::cover::checked_sum;
use super::fault::{Evidence, Fault};
use super::sets::sorted_sets;
use super::view::{Order, View, each_vertex, visit_neighbours};
use crate::graph::cache::{CACHED_EDGES, fetch};
use crate::graph::{Lists, Vertex, retain};
use crate::problem::Problem;

/// Distinct t-cliques, each filed under its first vertex.
pub struct Rows<'a> {
    pub problem: &'a Problem,
    pub within: Evidence,
    /// The rows, each in increasing order.
    pub cliques: Cow<'a, Lists>,
    /// For each vertex, the rows filed under it.
    pub filed: Lists,
    /// The vertices of each row of `filed`, in the same order.
    filed_vertices: Vec<Vertex>,
    /// Only vertices that are in some row matter.
    order: Order,
    /// In a complement, where nearly all pairs are adjacent: the vertices that matter.
    possible_neighbours: Option<Vec<Vertex>>,
}

impl<'a> Rows<'a> {
    /// Checks that the sets are distinct t-cliques.
    pub fn new(problem: &'a Problem, sets: &'a Lists, within: Evidence) -> Result<Self, Fault> {
        let (graph, t) = (&problem.graph, problem.t);
        let cliques = sorted_sets(problem, sets, within)?;
        if let Some(set) = cliques.iter().find(|set| set.len() != t) {
            return Err(Fault::WrongSize { within, set: set.to_vec(), t });
        }
        let order = Order::new(graph, cliques.items().iter().copied());
        let firsts: Vec<Vertex> = cliques.iter().map(|clique| order.first(clique)).collect();
        let filed = Lists::grouped(graph.vertex_count(), firsts.iter().copied().zip(0..));
        let mut filed_vertices = Vec::with_capacity(cliques.items().len());
        filed.items().iter().for_each(|&row| filed_vertices.extend(&cliques.items()[row as usize * t..][..t]));
        let possible_neighbours =
            problem.implicit_complement.then(|| graph.vertices().filter(|&v| order.matters(v)).collect());
        let rows = Self { problem, within, cliques, filed, filed_vertices, order, possible_neighbours };
        each_vertex(graph, Vec::new, |sorted, v| rows.check_filed(v, sorted))?;
        Ok(rows)
    }

    /// A row's vertices, in increasing order.
    #[inline]
    pub fn clique(&self, row: usize) -> &[Vertex] {
        &self.cliques.items()[row * self.problem.t..][..self.problem.t]
    }

    /// The rows filed under `v`, each with its vertices.
    #[inline]
    fn filed_under(&self, v: Vertex) -> impl Iterator<Item = (&u32, &[Vertex])> {
        let (range, t) = (self.filed.range(v as usize), self.problem.t);
        range.map(move |index| (&self.filed.items()[index], &self.filed_vertices[index * t..][..t]))
    }

    fn check_filed<'s>(&'s self, v: Vertex, sorted: &mut Vec<&'s [Vertex]>) -> Result<(), Fault> {
        sorted.clear();
        sorted.extend(self.filed_under(v).map(|(_, clique)| clique));
        // The first vertex has the shortest list of neighbours, and it is at hand.
        let has_edge = |u: Vertex, w: Vertex| match (u == v, w == v) {
            (false, false) => self.problem.graph.has_edge(u, w),
            _ => self.problem.graph.neighbours(v).binary_search(&(u ^ w ^ v)).is_ok(),
        };
        for set in sorted.iter() {
            for (index, &u) in set.iter().enumerate() {
                if let Some(&w) = set[index + 1..].iter().find(|&&w| !has_edge(u, w)) {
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
        let Some(mut near) = self.possible_neighbours.clone() else {
            return view.focus(&self.order, v, self.problem.graph.neighbours(v), set);
        };
        near.retain(|&u| self.problem.adjacent(u, v));
        view.focus(&self.order, v, &near, set);
    }

    /// The rows whose vertices other than `v` all have their places in `set`.
    pub fn inside(&self, v: Vertex, view: &View<'_>, set: &[u64]) -> impl Iterator<Item = usize> {
        let firsts = std::iter::once(v).chain(bits::members(set).map(|place| view.vertex(place)));
        let is_inside = move |clique: &[Vertex]| {
            clique.iter().fold(true, |all, &u| all & ((u == v) | bits::has(set, view.place(u))))
        };
        let rows = firsts.flat_map(|first| self.filed_under(first)).filter(move |(_, clique)| is_inside(clique));
        rows.map(|(&row, _)| row as usize)
    }

    /// Asks the cache for what the checks at the next vertices will read, one step deeper for the nearer.
    fn look_ahead(&self, v: Vertex, view: &View<'_>) {
        let (graph, t) = (&self.problem.graph, self.problem.t);
        if graph.edge_count() <= CACHED_EDGES || v as usize + 2 >= graph.vertex_count() {
            return;
        }
        for &u in graph.neighbours(v + 2).iter().take(48) {
            view.fetch(&self.order, u);
            self.filed.fetch_range(u);
        }
        self.filed_under(v + 2).flat_map(|(_, clique)| clique).for_each(|&u| graph.lists().fetch_range(u));
        for &u in graph.neighbours(v + 1).iter().take(48) {
            fetch(&self.filed_vertices, self.filed.range(u as usize).start * t);
        }
        self.filed_under(v + 1).flat_map(|(_, clique)| clique).for_each(|&u| graph.lists().fetch(u));
    }

    /// Checks that no two rows share a clique.
    fn check_independent(&self) -> Result<(), Fault> {
        let state = || (View::new(self.problem), Bits::new(), Bits::new());
        each_vertex(&self.problem.graph, state, |(view, all, common), v| {
            self.look_ahead(v, view);
            let is_all_there_is = !self.problem.implicit_complement && self.problem.graph.degree(v) < self.problem.t;
            if self.filed[v as usize].is_empty() || is_all_there_is {
                return Ok(());
            }
            self.focus(v, view, all);
            for (row, clique) in self.filed_under(v).map(|(&row, clique)| (row as usize, clique)) {
                common.resize(all.len(), 0);
                common.iter_mut().zip(&*all).for_each(|(word, all)| *word = *all);
                for &u in clique.iter().filter(|&&u| u != v) {
                    bits::intersect(common, view.neighbours(view.place(u)));
                }
                if bits::first(common).is_none() {
                    continue;
                }
                view.insert_all(common, clique);
                bits::intersect(common, all);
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
}

/// The rows that still matter. Searches get cheaper as rows are closed.
pub struct OpenRows<'a> {
    rows: &'a Rows<'a>,
    is_open: Vec<bool>,
    count: usize,
    /// Positions among the items of `rows.filed`, with each vertex's open rows among the first `lengths[v]` of its list.
    filed: Vec<u32>,
    lengths: Vec<u32>,
    /// The vertices that are in the row being searched from, or adjacent to all of it.
    common: Vec<Vertex>,
    /// For each vertex, the last stamp that it got.
    stamps: Vec<u64>,
    stamp: u64,
}

impl<'a> OpenRows<'a> {
    pub fn new(rows: &'a Rows<'a>) -> Self {
        let (count, lengths) = (rows.cliques.len(), rows.filed.iter().map(|list| list.len() as u32).collect());
        let (filed, stamps) = ((0..count as u32).collect(), vec![0; rows.filed.len()]);
        Self { rows, is_open: vec![true; count], count, filed, lengths, common: Vec::new(), stamps, stamp: 0 }
    }

    /// Closes a row, and says whether it was open.
    pub fn close(&mut self, row: usize) -> bool {
        self.count -= usize::from(self.is_open[row]);
        std::mem::take(&mut self.is_open[row])
    }

    /// Asks about each open row that shares a clique with `row`, and closes it if the answer is yes.
    pub fn close_sharing(&mut self, row: usize, mut should_close: impl FnMut(usize) -> bool) {
        if self.count == 0 {
            return;
        }
        self.find_common(self.rows.clique(row));
        let t = self.rows.problem.t;
        for next in 0..self.common.len() {
            let v = self.common[next] as usize;
            let start = self.rows.filed.range(v).start;
            for index in (start..start + self.lengths[v] as usize).rev() {
                let position = self.filed[index] as usize;
                let other = self.rows.filed.items()[position] as usize;
                let vertices = self.rows.filed_vertices[position * t..][..t].iter();
                let shares = || vertices.fold(true, |all, &u| all & (self.stamps[u as usize] == self.stamp));
                if !self.is_open[other] || shares() && should_close(other) {
                    self.close(other);
                    self.lengths[v] -= 1;
                    self.filed.swap(index, start + self.lengths[v] as usize);
                }
            }
        }
    }

    /// Fills `common`, and gives its vertices alone the latest stamp.
    fn find_common(&mut self, clique: &[Vertex]) {
        let (problem, first) = (self.rows.problem, self.rows.order.first(clique));
        self.common.clear();
        self.common.extend(self.rows.possible_neighbours.as_deref().unwrap_or(problem.graph.neighbours(first)));
        if problem.implicit_complement {
            self.common.retain(|&v| self.lengths[v as usize] > 0 && problem.adjacent(v, first));
        }
        for &u in clique.iter().filter(|&&u| u != first) {
            self.stamp += 1;
            visit_neighbours(&problem.graph, u, &self.common, |v| self.stamps[v as usize] = self.stamp);
            retain(&mut self.common, |v| self.stamps[v as usize] == self.stamp);
        }
        self.common.extend(clique);
        self.stamp += 1;
        self.common.iter().for_each(|&v| self.stamps[v as usize] = self.stamp);
    }
}

/// The value of a valid packing.
pub fn packing_value(problem: &Problem, packing: &Lists) -> Result<u64, Fault> {
    let rows = Rows::new(problem, packing, Evidence::Packing)?;
    rows.check_independent()?;
    checked_sum(rows.weights(), Evidence::Packing)
}
