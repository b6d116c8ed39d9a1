//! Checks a rule about the rows that a clique holds, for every clique of the graph, without listing cliques.
//!
//! The rule must be one that a subset of the rows cannot break if the whole set keeps it. Then only maximal cliques
//! matter, which allows pivoting, and the search ends wherever all the rows still within reach keep the rule together.

use super::bits::{self, Bits};
use super::rows::Rows;
use super::view::{View, each_vertex};
use super::{Checker, Fault};
use crate::graph::{Lists, Vertex};

/// About the nanoseconds that a node of the search takes: in any case, and for each of its rows.
const WORK_PER_NODE: u64 = 300;
const WORK_PER_ROW: u64 = 30;
/// The search reports its work once it has done this much.
const WORK_PER_POLL: u64 = 100_000;

/// What each clique must satisfy. The rows passed are never empty, and all of one group.
pub trait Rule: Sync {
    /// Whether every clique that a node can grow into keeps the rule. With no candidates left, this must be exact.
    fn holds(&self, node: &Node, scope: &mut Scope<'_>) -> bool;

    /// The fault of a clique that holds these rows.
    fn fault(&self, clique: Vec<Vertex>, rows: &[u32]) -> Fault;
}

/// The rows of one group that lie among a vertex and its later neighbours.
pub struct Scope<'a> {
    pub view: View<'a>,
    /// The number of each among all rows.
    pub rows: Vec<u32>,
    /// The places of each one's vertices, without the first vertex.
    pub places: Lists,
    /// A number for each place, for the rule's own use. It is left at 0.
    pub charges: Vec<u128>,
}

/// A partial clique.
pub struct Node {
    chosen: Bits,
    /// The vertices that may still join it.
    pub candidates: Bits,
    /// The rows of the scope that lie among its vertices and candidates.
    pub rows: Vec<u32>,
    /// The candidates that are yet to be tried.
    branches: Bits,
}

impl Node {
    /// The number of its vertices, the first included.
    pub fn size(&self) -> usize {
        1 + bits::count(&self.chosen)
    }
}

/// Checks `rule` on each of these groups of rows. No clique meets two groups.
pub fn check_all_cliques<'g>(
    rows: &Rows<'_>,
    groups: impl Iterator<Item = &'g [u32]>,
    rule: &impl Rule,
) -> Result<(), Fault> {
    let mut group_of = vec![None; rows.cliques.len()];
    groups.zip(0u32..).for_each(|(group, index)| group.iter().for_each(|&row| group_of[row as usize] = Some(index)));
    let state = || Scope { view: View::new(rows.problem), rows: vec![], places: Lists::default(), charges: vec![] };
    each_vertex(rows.checker, state, |scope, v| {
        // A clique that holds no row through its first vertex holds the same rows without it.
        if rows.filed[v as usize].iter().all(|&row| group_of[row as usize].is_none()) {
            return Ok(());
        }
        let mut all = Bits::new();
        rows.focus(v, &mut scope.view, &mut all);
        scope.charges.resize(all.len() * 64, 0);
        let mut inside: Vec<_> = rows.inside(v, &scope.view, &all).filter(|&row| group_of[row].is_some()).collect();
        // The sort is stable, so the rows through `v` stay first in their group.
        inside.sort_by_key(|&row| group_of[row]);
        for group in inside.chunk_by(|&a, &b| group_of[a] == group_of[b]) {
            let own = group.iter().take_while(|&&row| rows.clique(row).contains(&v)).count();
            if own == 0 {
                continue;
            }
            scope.rows = group.iter().map(|&row| row as u32).collect();
            scope.places = Lists::default();
            for &row in group {
                let others = rows.clique(row).iter().filter(|&&u| u != v);
                scope.places.push_iter(others.map(|&u| scope.view.place(u) as u32));
            }
            if let Some(node) = scope.find_breach(rows.checker, &all, own as u32, rule)? {
                let mut clique: Vec<_> = bits::members(&node.chosen).map(|u| scope.view.vertex(u)).chain([v]).collect();
                clique.sort_unstable();
                let held: Vec<u32> = node.rows.iter().map(|&row| scope.rows[row as usize]).collect();
                return Err(rule.fault(clique, &held));
            }
        }
        Ok(())
    })
}

impl Scope<'_> {
    /// A clique that holds one of the first `own` rows and breaks the rule.
    fn find_breach(
        &mut self,
        checker: Checker<'_>,
        all: &Bits,
        own: u32,
        rule: &impl Rule,
    ) -> Result<Option<Node>, Fault> {
        let every_row: Vec<u32> = (0..self.rows.len() as u32).collect();
        let mut stack = Vec::new();
        let mut node = self.node(vec![0; all.len()], all.clone(), &every_row);
        let mut work = 0;
        loop {
            work += WORK_PER_NODE + WORK_PER_ROW * node.rows.len() as u64;
            if work > WORK_PER_POLL {
                checker.spend(std::mem::take(&mut work))?;
            }
            if node.rows.first().is_some_and(|&row| row < own) && !rule.holds(&node, self) {
                let degree = |&place: &usize| bits::count_common(&node.candidates, self.view.neighbours(place));
                let Some(pivot) = bits::members(&node.candidates).max_by_key(degree) else { return Ok(Some(node)) };
                // A maximal clique holds the pivot or a vertex that is not adjacent to it.
                node.branches.clone_from(&node.candidates);
                bits::subtract(&mut node.branches, self.view.neighbours(pivot));
                stack.push(node);
            }
            node = loop {
                let Some(parent) = stack.last_mut() else {
                    checker.spend(work)?;
                    return Ok(None);
                };
                let Some(place) = bits::pop(&mut parent.branches) else {
                    stack.pop();
                    continue;
                };
                bits::remove(&mut parent.candidates, place);
                let (mut chosen, mut candidates) = (parent.chosen.clone(), parent.candidates.clone());
                bits::insert(&mut chosen, place);
                bits::intersect(&mut candidates, self.view.neighbours(place));
                break self.node(chosen, candidates, &parent.rows);
            };
        }
    }

    /// The node with those of `rows` that are within reach, and those of `candidates` that are in such a row.
    fn node(&self, chosen: Bits, mut candidates: Bits, rows: &[u32]) -> Node {
        let reach: Bits = chosen.iter().zip(&candidates).map(|(a, b)| a | b).collect();
        let places = |row: u32| self.places[row as usize].iter().map(|&place| place as usize);
        let mut kept = Vec::with_capacity(rows.len());
        kept.extend(rows.iter().filter(|&&row| places(row).all(|place| bits::has(&reach, place))));
        let mut useful = vec![0; reach.len()];
        kept.iter().for_each(|&row| places(row).for_each(|place| bits::insert(&mut useful, place)));
        bits::intersect(&mut candidates, &useful);
        Node { chosen, candidates, rows: kept, branches: useful }
    }
}
