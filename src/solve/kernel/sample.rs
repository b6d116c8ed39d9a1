//! A lower bound when the maximal cliques are too many: that of a subgraph whose cliques can be listed.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::LISTING;
use crate::graph::cliques::{Lister, subsets};
use crate::graph::{Lists, Vertex};
use crate::solve::model::kernel::Kernel;
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;

/// A sample only bounds, so it gets half the entries that a whole listing may have.
const MAX_ENTRIES: usize = 80_000_000;
/// No vertex that stays may start more than this many times its even share of the entries.
const UNEVENNESS: usize = 8;
/// No kernel is sampled from more edges than this: just reading the neighbourhoods would take too long.
const MAX_EDGES: usize = 3_000_000;

/// The kernel of the rows that avoid the vertices at which the most cliques start.
pub fn sampled_kernel(remainder: &Remainder, budget: usize, context: &Context) -> Option<Arc<Kernel>> {
    let (ordered, budget) = (&remainder.ordered, budget.min(MAX_ENTRIES) / 2);
    if ordered.graph.edge_count() > MAX_EDGES {
        return None;
    }
    let (t, timer) = (context.problem.t, context.start(LISTING));
    let allowance = UNEVENNESS * budget / ordered.original.len();
    let mut lister = Lister::new(ordered, t);
    // However many vertices are left out, no more cliques than these can start at one that stays.
    lister.ignores_earlier = true;
    let mut entries_at = |root: Vertex| {
        let mut entries = 0usize;
        let _ = lister.list(root, &|| context.stop.is_due(), &mut |clique| {
            entries = entries.saturating_add(clique.len()).saturating_add(subsets(clique.len(), t) as usize);
            if entries > allowance { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        (!context.stop.is_due()).then_some(entries)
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
    drop(timer);
    super::build(context, &sample, 2 * budget, false)
}
