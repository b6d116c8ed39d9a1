//! A lower bound when the maximal cliques are too many: that of a subgraph whose cliques can be listed.

use std::ops::ControlFlow;
use std::sync::Arc;

use crate::graph::cliques::Lister;
use crate::graph::{Lists, Vertex};
use crate::solve::board::Board;
use crate::solve::kernel::Kernel;
use crate::solve::remainder::Remainder;

/// No kernel is sampled from more edges than this: just reading the neighbourhoods would take too long.
const MAX_EDGES: usize = 3_000_000;

/// The kernel of the rows that avoid the vertices at which the most cliques start.
pub fn sampled_kernel(remainder: &Remainder, budget: usize, board: &Board<'_>, threads: usize) -> Option<Arc<Kernel>> {
    let (ordered, budget) = (&remainder.ordered, budget.min(40_000_000) / 4);
    if ordered.graph.edge_count() > MAX_EDGES {
        return None;
    }
    let t = board.problem.t;
    let mut allowance = 8 * budget / ordered.original.len();
    let mut lister = Lister::new(ordered, t);
    let mut entries_at = |root: Vertex| {
        let mut entries = 0usize;
        let _ = lister.list(root, &|| board.stop.is_due(), &mut |clique| {
            let rows = (0..t).fold(1.0, |rows, index| rows * (clique.len() - index) as f64 / (index + 1) as f64);
            entries = entries.saturating_add(clique.len()).saturating_add(rows as usize);
            if entries > allowance { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        (!board.stop.is_due()).then_some(entries)
    };
    let entries: Vec<usize> = ordered.graph.vertices().map(&mut entries_at).collect::<Option<_>>()?;
    loop {
        let rows = remainder.rows.cliques.iter().zip(remainder.rows.demands.iter().copied());
        let light = rows.filter(|(row, _)| row.iter().all(|&v| entries[v as usize] <= allowance));
        let (cliques, demands): (Lists, Vec<u64>) =
            (light.clone().map(|row| row.0).collect(), light.map(|row| row.1).collect());
        if demands.is_empty() || board.stop.is_due() {
            return None;
        }
        let sample = Remainder::around(ordered, cliques, demands);
        if let Some(listing) = sample.list_columns(budget, threads, board.stop) {
            return Kernel::new(&sample, listing, true, false, threads, board.stop).map(Arc::new);
        }
        allowance /= 2;
    }
}
