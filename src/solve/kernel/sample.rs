//! A lower bound when the maximal cliques are too many: that of a subgraph whose cliques can be listed.

use std::ops::ControlFlow;
use std::sync::Arc;

use crate::graph::cliques::{Lister, subsets};
use crate::graph::{Lists, Vertex};
use crate::solve::board::Board;
use crate::solve::kernel::Kernel;
use crate::solve::remainder::Remainder;

/// No kernel is sampled from more edges than this: just reading the neighbourhoods would take too long.
const MAX_EDGES: usize = 3_000_000;

/// The kernel of the rows that avoid the vertices at which the most cliques start.
pub fn sampled_kernel(remainder: &Remainder, budget: usize, board: &Board<'_>, threads: usize) -> Option<Arc<Kernel>> {
    let (ordered, budget) = (&remainder.ordered, budget.min(80_000_000) / 2);
    if ordered.graph.edge_count() > MAX_EDGES {
        return None;
    }
    let t = board.problem.t;
    let allowance = 8 * budget / ordered.original.len();
    let mut lister = Lister::new(ordered, t);
    // However many vertices are left out, no more cliques than these can start at one that stays.
    lister.ignores_earlier = true;
    let mut entries_at = |root: Vertex| {
        let mut entries = 0usize;
        let _ = lister.list(root, &|| board.stop.is_due(), &mut |clique| {
            entries = entries.saturating_add(clique.len()).saturating_add(subsets(clique.len(), t) as usize);
            if entries > allowance { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        (!board.stop.is_due()).then_some(entries)
    };
    let entries: Vec<usize> = ordered.graph.vertices().map(&mut entries_at).collect::<Option<_>>()?;
    let mut sorted = entries.clone();
    sorted.sort_unstable();
    let totals = sorted.iter().scan(0usize, |total, &entries| {
        *total = total.saturating_add(entries);
        (*total <= budget).then_some(entries)
    });
    let most = totals.last()?.min(allowance);
    let rows = remainder.rows.cliques.iter().zip(remainder.rows.demands.iter().copied());
    let light = rows.filter(|(row, _)| row.iter().all(|&v| entries[v as usize] <= most));
    let (cliques, demands): (Lists, Vec<u64>) =
        (light.clone().map(|row| row.0).collect(), light.map(|row| row.1).collect());
    let sample = (!demands.is_empty()).then(|| Remainder::around(ordered, cliques, demands))?;
    let listing = sample.list_columns(2 * budget, threads, board.stop)?;
    Kernel::new(&sample, listing, true, false, threads, board.stop).map(Arc::new)
}
