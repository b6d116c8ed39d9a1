//! The graph on some rows in which two are adjacent when they share a clique.
//!
//! Its independent sets are packings. Rows that share a clique in pairs all lie in one, so its cliques are exactly what
//! the columns hold of these rows, however many the maximal cliques of the graph itself are.

use crate::graph::Lists;
use crate::solve::greedy::packing::Packing;
use crate::solve::model::remainder::Remainder;
use crate::solve::model::rows::Rows;
use crate::solve::model::rows::window::Window;
use crate::solve::run::stop::Stop;

/// The most edges, each of which takes 12 bytes while the graph is built.
const MAX_EDGES: usize = 40_000_000;

/// Its vertices are numbered as the candidates that it was made of.
pub struct RowGraph {
    pub candidates: Packing,
    pub worth: Vec<u64>,
    /// In increasing order.
    pub neighbours: Lists,
}

impl RowGraph {
    /// The graph on `candidates`, which are in increasing order. It adds to `work`. `None` if it is too large, or stopped.
    pub fn new(remainder: &Remainder, candidates: Packing, work: &mut u64, stop: &Stop) -> Option<Self> {
        let (vertices, count) = (remainder.ordered.original.len(), candidates.rows.len());
        let rows = Rows::new(vertices, remainder.rows.t(), candidates.cliques.clone(), Vec::new());
        let (mut window, mut common, mut later, mut found) =
            (Window::new(&rows), Vec::new(), Lists::default(), Vec::new());
        for (clique, own) in candidates.cliques.iter().zip(0u32..) {
            remainder.common_neighbours(clique, &mut common);
            window.set(&common[common.partition_point(|&v| v < clique[0])..]);
            window.add(clique);
            found.clear();
            rows.each_word_inside(
                &mut window,
                #[inline(always)]
                |word| word.each_row(|bit, _| found.push(rows.row_at(word.index, bit))),
            );
            later.push_iter(found.iter().copied().filter(|&other| other > own));
            if own.is_multiple_of(64) && (later.items().len() > MAX_EDGES || stop.is_due()) {
                *work += window.work;
                return None;
            }
        }
        *work += window.work + 300 * count as u64 + 20 * later.items().len() as u64;
        later.sort_and_dedup();
        let neighbours = Lists::dealt(count, |dealer| {
            for (others, own) in later.iter().zip(0..) {
                others.iter().for_each(|&other| dealer.deal(own, other));
                others.iter().for_each(|&other| dealer.deal(other, own));
            }
        });
        let worth = candidates.rows.iter().map(|&row| remainder.rows.demand(row)).collect();
        Some(Self { candidates, worth, neighbours })
    }

    /// Its numbers for some rows of the remainder, which are among its candidates.
    pub fn numbers(&self, rows: &[u32]) -> Vec<u32> {
        rows.iter().filter_map(|row| self.candidates.rows.binary_search(row).ok()).map(|own| own as u32).collect()
    }
}
