//! The steps of a solve, in order. Each leaves what it finds in the context, from which step 8 makes the answer.

use std::sync::Arc;

use super::greedy::{cover, packing};
use super::prove;
use super::reduce::leftover::Leftover;
use super::reduce::{self, Reduced};
use super::run::context::Context;
use super::run::error::SolveError;
use super::search::row_generation;
use super::strategy::{self, GraphStrategy};
use crate::certificate::Cover;
use crate::graph::Vertex;

/// The elimination ordering, if optpair solved the whole graph.
pub type Ending = Result<Option<Vec<Vertex>>, SolveError>;

/// Runs until the bounds meet, the solve is stopped, or no technique has anything left to try.
pub fn run(context: &Context) -> Ending {
    context.set_phase("reducing");
    if context.problem.implicit_complement {
        return strategy::colour_unbuilt_complement(context).map(|()| None);
    }
    // 1. Reduce on the graph.
    let remainder = match reduce::on_graph(context)? {
        Reduced::Solved(ordering) => return Ok(Some(ordering)),
        Reduced::Open(Leftover::Unlisted(subproblem, taken)) => {
            return row_generation::solve(context, &subproblem, &taken, strategy::open_parts).map(|()| None);
        }
        Reduced::Open(Leftover::Listed(remainder)) => Arc::new(remainder),
    };
    if remainder.rows.len() == 0 {
        context.offer_cover(Cover::default());
        return Ok(None);
    }
    // 2. Cover and pack greedily.
    let (cover, seeds) = cover::first(context, &remainder).ok_or_else(|| context.no_cover())?;
    let packing = packing::first(context, &remainder, seeds);
    let mut strategy = GraphStrategy::new(context, &remainder, cover, packing);
    strategy.search_before_listing();
    if context.is_over() && !context.settings.must_confirm() {
        return Ok(None);
    }
    // 3. List the columns, reduce the matrix and split it into parts.
    let kernel = strategy.kernel();
    // 4. Bound each part.
    let mut tasks = kernel.as_ref().map(|kernel| strategy::open_parts(context, kernel)).unwrap_or_default();
    // 5 and 6. Let bounds, searches and exact solvers take turns.
    tasks.append(strategy.tasks(kernel.as_deref()));
    tasks.finish(context);
    // 7. Prove what the packings do not show.
    kernel.inspect(|kernel| prove::prove_parts(context, kernel));
    Ok(None)
}
