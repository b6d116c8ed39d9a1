//! Lists of t-cliques, here called rows, and which of them share a clique.
//!
//! Two rows share a clique when their union is one: when each lies among the other and its common neighbours.

use std::borrow::Cow;

use super::Checker;
use super::bits::{self, Bits};
use super::cover::checked_sum;
use super::fault::{Evidence, Fault};
use super::sets::sorted_sets;
use super::view::{Order, View, each_vertex};
use crate::graph::cache::{CACHED_EDGES, fetch};
use crate::graph::{Lists, Vertex};
use crate::problem::Problem;

/// With this many rows under one vertex, it pays to gather the rows around it once for all of them. In unit tests few are
/// enough, so that small graphs take both ways through the code.
const CROWDED: usize = if cfg!(test) { 2 } else { 12 };

/// Distinct t-cliques, each filed under its first vertex.
pub struct Rows<'a> {
    pub checker: Checker<'a>,
    pub problem: &'a Problem,
    pub within: Evidence,
    /// The rows, each in increasing order.
    pub cliques: Cow<'a, Lists>,
    /// For each vertex, the rows filed under it.
    pub filed: Lists,
    /// The vertices of each row of `filed`, in the same order.
    pub filed_vertices: Vec<Vertex>,
    /// Only vertices that are in some row matter.
    pub order: Order,
    /// In a colouring, where nearly all pairs may be adjacent: the vertices that matter.
    pub possible_neighbours: Option<Vec<Vertex>>,
}

impl<'a> Rows<'a> {
    /// Checks that the sets are distinct t-cliques.
    pub fn new(checker: Checker<'a>, sets: &'a Lists, within: Evidence) -> Result<Self, Fault> {
        let problem = checker.problem;
        let (graph, t) = (&problem.graph, problem.t);
        let cliques = sorted_sets(problem, sets, within)?;
        if let Some(set) = cliques.iter().find(|set| set.len() != t) {
            return Err(Fault::WrongSize { within, set: set.to_vec(), t });
        }
        let order = Order::new(problem, cliques.items().iter().copied());
        let firsts: Vec<Vertex> = cliques.iter().map(|clique| order.first(clique)).collect();
        let filed = Lists::grouped(graph.vertex_count(), firsts.iter().copied().zip(0..));
        let mut filed_vertices = Vec::with_capacity(cliques.items().len());
        filed.items().iter().for_each(|&row| filed_vertices.extend(&cliques.items()[row as usize * t..][..t]));
        let possible_neighbours =
            problem.conflicts.is_some().then(|| graph.vertices().filter(|&v| order.matters(v)).collect());
        let rows = Self { checker, problem, within, cliques, filed, filed_vertices, order, possible_neighbours };
        each_vertex(checker, Vec::new, |sorted, v| rows.check_filed(v, sorted))?;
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
        let state = || (View::new(self.problem), Bits::new(), Bits::new(), InView::default());
        each_vertex(self.checker, state, |(view, all, common, in_view), v| {
            self.look_ahead(v, view);
            let is_all_there_is = self.problem.conflicts.is_none() && self.problem.graph.degree(v) < self.problem.t;
            if self.filed[v as usize].is_empty() || is_all_there_is {
                return Ok(());
            }
            self.focus(v, view, all);
            let is_crowded = self.problem.t > 1 && self.filed[v as usize].len() >= CROWDED;
            if is_crowded {
                in_view.gather(self, v, view, all);
            }
            for (row, clique) in self.filed_under(v).map(|(&row, clique)| (row as usize, clique)) {
                self.checker.poll_at(row)?;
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
                let other = if is_crowded {
                    in_view.other_inside(common, row)
                } else {
                    self.inside(v, view, common).find(|&other| other != row)
                };
                if let Some(other) = other {
                    return Err(self.shared(row, other));
                }
            }
            Ok(())
        })
    }
}

/// The rows among one vertex and its later neighbours, each filed under the least place of its other vertices.
#[derive(Default)]
struct InView {
    /// For each place, and end to end for each row there: its number and its t places.
    filed: Vec<Vec<u32>>,
    t: usize,
}

impl InView {
    fn gather(&mut self, rows: &Rows<'_>, v: Vertex, view: &View<'_>, all: &[u64]) {
        self.t = rows.problem.t;
        self.filed.resize_with(self.filed.len().max(64 * all.len()), Vec::new);
        bits::members(all).for_each(|place| self.filed[place].clear());
        let has = |&u: &Vertex| (u == v) | bits::has(all, view.place(u));
        for first in std::iter::once(v).chain(bits::members(all).map(|place| view.vertex(place))) {
            for (&row, clique) in rows.filed_under(first) {
                if clique.iter().fold(true, |inside, u| inside & has(u)) {
                    let places = || clique.iter().filter(|&&u| u != v).map(|&u| view.place(u) as u32);
                    let filed = &mut self.filed[places().min().unwrap_or_default() as usize];
                    filed.push(row);
                    filed.extend(places().cycle().take(self.t));
                }
            }
        }
    }

    /// A row other than `row` whose places are all in `set`.
    fn other_inside(&self, set: &[u64], row: usize) -> Option<usize> {
        let is_inside =
            |entry: &&[u32]| entry[1..].iter().fold(true, |inside, &place| inside & bits::has(set, place as usize));
        let found = |place: usize| {
            self.filed[place].chunks_exact(1 + self.t).filter(is_inside).find(|entry| entry[0] as usize != row)
        };
        bits::members(set).find_map(found).map(|entry| entry[0] as usize)
    }
}

impl Checker<'_> {
    /// The value of a valid packing.
    pub fn packing_value(self, packing: &Lists) -> Result<u64, Fault> {
        let within = Evidence::Packing;
        let rows = Rows::new(self, packing, within)?;
        rows.check_independent()?;
        checked_sum(rows.weights(), within)
    }
}
