//! Which rows share a clique with a given one, and the groups that they form.

use super::Fault;
use super::rows::Rows;
use super::view::visit_neighbours;
use crate::graph::{Lists, Vertex, retain};

impl Rows<'_> {
    /// Splits the rows into the smallest groups such that no clique meets two. Each row but the first of its group
    /// shares a clique with an earlier one.
    pub fn groups(&self) -> Result<Lists, Fault> {
        let (mut open, mut groups) = (OpenRows::new(self), Lists::default());
        let mut group = Vec::new();
        for seed in 0..self.cliques.len() {
            if !open.close(seed) {
                continue;
            }
            group.clear();
            group.push(seed as u32);
            let mut next = 0;
            while let Some(&row) = group.get(next) {
                self.checker.poll_at(groups.items().len() + next)?;
                open.close_sharing(row as usize, |other| {
                    group.push(other as u32);
                    true
                });
                next += 1;
            }
            groups.push(&group);
        }
        Ok(groups)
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
        // A row with no common neighbour shares a clique with no row but itself.
        if self.common.len() == self.rows.problem.t && !self.is_open[row] {
            return;
        }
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
        if problem.conflicts.is_some() {
            self.common.retain(|&v| self.lengths[v as usize] > 0 && problem.adjacent(v, first));
        }
        for &u in clique.iter().filter(|&&u| u != first) {
            retain(&mut self.common, |v| v != u);
            if self.common.is_empty() {
                break;
            }
            self.stamp += 1;
            visit_neighbours(&problem.graph, u, &self.common, |v| self.stamps[v as usize] = self.stamp);
            retain(&mut self.common, |v| self.stamps[v as usize] == self.stamp);
        }
        self.common.extend(clique);
        self.stamp += 1;
        self.common.iter().for_each(|&v| self.stamps[v as usize] = self.stamp);
    }
}
