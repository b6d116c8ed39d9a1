//! Hands what has been made of a start to the parts of a kernel, whose searches then go on from it.
//!
//! The reductions lose nothing of it. A clique gives way to a column that holds all its remaining rows, and a packed row
//! that was dropped gives way to the row that it was dropped for.

use std::sync::Arc;

use crate::certificate::{Cover, FractionalPacking};
use crate::graph::{Lists, Vertex};
use crate::problem::Goal;
use crate::solve::greedy;
use crate::solve::model::dual::FeasibleDual;
use crate::solve::model::kernel::Kernel;
use crate::solve::model::matrix::Pick;
use crate::solve::model::remainder::Remainder;
use crate::solve::model::rows::window::Window;
use crate::solve::run::context::Context;
use crate::solve::run::part_handle::PartHandle;
use crate::solve::run::steering::START;

/// A part, and one of its rows.
type PartRow = (u32, u32);

/// Offers each part its share of the best cover, of the best packing and of the start's fractional packing.
pub fn offer_start(context: &Context, remainder: &Remainder, kernel: &Arc<Kernel>) {
    let Some(start) = context.begun_from.as_ref().filter(|_| !context.is_over()) else { return };
    // A handover takes time for the whole graph, and a colouring may have thousands of pieces. They keep their covers.
    if !kernel.is_whole() {
        return;
    }
    let (_timer, incumbent) = (context.start(START), context.incumbent());
    let mut handover = Handover::new(context, remainder, kernel);
    handover.offer_cover(&context.best_cover());
    if context.settings.goal == Goal::Packing {
        handover.offer_packing(&incumbent.packing);
    }
    start.certificates.fractional_packing.iter().for_each(|shares| handover.offer_shares(shares));
}

struct Handover<'a> {
    context: &'a Context,
    remainder: &'a Remainder,
    kernel: &'a Arc<Kernel>,
    /// The vertices of the whole graph.
    vertices: usize,
    /// Where each of the remainder's rows went, unless the reductions settled it.
    homes: Vec<Option<PartRow>>,
    window: Window,
}

impl<'a> Handover<'a> {
    fn new(context: &'a Context, remainder: &'a Remainder, kernel: &'a Arc<Kernel>) -> Self {
        let (vertices, mut all) = (context.problem.graph.vertex_count(), Lists::default());
        kernel.parts.iter().for_each(|part| all.append(&part.row_cliques));
        let part_rows = (0..)
            .zip(&kernel.parts)
            .flat_map(|(index, part)| (0..part.row_cliques.len() as u32).map(move |row| (index, row)));
        let mut homes = vec![None; remainder.rows.len()];
        for (row, home) in remainder.rows_among(&all, vertices).into_iter().zip(part_rows) {
            row.inspect(|&row| homes[row as usize] = Some(home));
        }
        Self { context, remainder, kernel, vertices, homes, window: Window::new(&remainder.rows) }
    }

    /// Each part that has something in `shares`, with that.
    fn parts_with<T>(&self, shares: Vec<Vec<T>>) -> impl Iterator<Item = (PartHandle, Vec<T>)> {
        let given = shares.into_iter().enumerate().filter(|(_, share)| !share.is_empty());
        given.map(|(index, share)| (PartHandle { kernel: Arc::clone(self.kernel), index }, share))
    }

    /// The parts' rows that lie among some sorted vertices of the remainder, in increasing order.
    fn rows_inside(&mut self, vertices: &[Vertex]) -> Vec<PartRow> {
        let mut rows = Vec::new();
        self.remainder.rows.inside(vertices, &mut self.window, &mut rows);
        let mut found: Vec<PartRow> = rows.into_iter().filter_map(|row| self.homes[row as usize]).collect();
        found.sort_unstable();
        found
    }

    fn offer_cover(&mut self, cover: &Cover) {
        let left = self.remainder.cover_within(&self.kernel.forced.left_of(cover, self.vertices), self.vertices);
        let mut picks: Vec<Vec<Pick>> = vec![Vec::new(); self.kernel.parts.len()];
        for (clique, times) in left.iter() {
            let rows = self.rows_inside(clique);
            let Some(&(part, _)) = rows.first() else { continue };
            let matrix = &self.kernel.parts[part as usize].matrix;
            let rows: Vec<u32> = rows.iter().map(|&(_, row)| row).collect();
            picks[part as usize].extend(matrix.column_holding(&rows).map(|column| (column, times)));
        }
        for (part, picks) in self.parts_with(picks) {
            part.offer_cover(self.context, greedy::matrix_cover(part.matrix(), &picks, |_| 1.0));
        }
    }

    fn offer_packing(&mut self, packing: &Lists) {
        let mut packed = vec![Vec::new(); self.kernel.parts.len()];
        for (row, original) in self.remainder.rows_among(packing, self.vertices).into_iter().zip(packing.iter()) {
            let home = row.and_then(|row| self.homes[row as usize].or_else(|| self.stand_in(row, original)));
            home.inspect(|&(part, row)| packed[part as usize].push(row));
        }
        for (part, mut rows) in self.parts_with(packed) {
            rows.sort_unstable();
            let favour = |row: usize| f32::from(rows.binary_search(&(row as u32)).is_ok());
            part.offer_packing(self.context, greedy::matrix_packing(part.matrix(), favour));
        }
    }

    /// The heaviest row whose columns all hold the dropped `row`. No two packed rows can have the same, or two that clash.
    fn stand_in(&mut self, row: u32, original: &[Vertex]) -> Option<PartRow> {
        let (clique, mut around) = (&self.remainder.rows.cliques()[row as usize], Vec::new());
        self.remainder.common_neighbours(clique, &mut around);
        around.extend(clique);
        around.sort_unstable();
        let parts = &self.kernel.parts;
        let stands_in = |&(part, row): &PartRow| {
            let part = &parts[part as usize];
            let holds = |&column: &u32| original.iter().all(|v| part.column_cliques[column as usize].contains(v));
            part.matrix.rows[row as usize].iter().all(holds)
        };
        let demand = |&(part, row): &PartRow| parts[part as usize].matrix.demands[row as usize];
        self.rows_inside(&around).into_iter().filter(stands_in).max_by_key(demand)
    }

    fn offer_shares(&self, packing: &FractionalPacking) {
        let mut shares = vec![Vec::new(); self.kernel.parts.len()];
        let rows = self.remainder.rows_among(&packing.cliques, self.vertices);
        for (row, &numerator) in rows.into_iter().zip(&packing.numerators) {
            if let Some((part, row)) = row.and_then(|row| self.homes[row as usize]) {
                shares[part as usize].push((row, numerator as f64 / packing.denominator as f64));
            }
        }
        for (part, shares) in self.parts_with(shares) {
            let mut dual = vec![0.0; part.matrix().rows.len()];
            shares.into_iter().for_each(|(row, share)| dual[row as usize] = share);
            part.offer_dual(self.context, FeasibleDual::repaired(part.matrix(), dual.into_iter(), 1));
        }
    }
}
