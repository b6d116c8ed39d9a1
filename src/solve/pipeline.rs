//! The steps of a solve, in order. Each leaves what it finds in the context, from which step 8 makes the answer.

use std::sync::Arc;

use super::model::remainder::Remainder;
use super::reduce::leftover::Leftover;
use super::reduce::{self, Reduced};
use super::run::context::Context;
use super::run::error::SolveError;
use super::search::row_generation;
use super::strategy::{self, GraphStrategy};
use super::{greedy, kernel, prove};
use crate::graph::Vertex;

/// The elimination ordering, if optpair solved the whole graph.
pub type Ending = Result<Option<Vec<Vertex>>, SolveError>;

/// Runs until the bounds meet, the solve is stopped, or no technique has anything left to try. What the reductions leave
/// goes to `carry_on`, which is [`solve_remainder`], perhaps on another thread.
pub fn run(context: &Context, carry_on: impl FnOnce(Remainder) -> Ending) -> Ending {
    context.set_phase("reducing");
    if context.problem.implicit_complement {
        context.offer_start_bound();
        return strategy::colour_unbuilt_complement(context).map(|()| None);
    }
    // 1. Reduce on the graph.
    let reduced = reduce::on_graph(context)?;
    context.offer_start_bound();
    match reduced {
        Reduced::Solved(ordering) => Ok(Some(ordering)),
        Reduced::Open(Leftover::Unlisted(subproblem, taken)) => {
            row_generation::solve(context, &subproblem, &taken, strategy::open_parts).map(|()| None)
        }
        Reduced::Open(Leftover::Listed(remainder)) if remainder.rows.len() > 0 => carry_on(remainder),
        Reduced::Open(Leftover::Listed(_)) => Ok(None),
    }
}

/// Steps 2 to 7.
pub fn solve_remainder(context: &Context, remainder: Remainder) -> Ending {
    let remainder = Arc::new(remainder);
    // 2. Cover and pack greedily.
    let first = greedy::first_answers(context, &remainder).ok_or_else(|| context.no_cover())?;
    let mut strategy = GraphStrategy::new(context, &remainder, first);
    // 3. List the columns, reduce the matrix and split it into parts, unless the maximal cliques are too many.
    let budget = strategy.listing_budget().inspect(|_| strategy.search_before_listing());
    if context.is_over() && !context.settings.must_confirm() {
        return Ok(None);
    }
    let kernel = budget.and_then(|budget| kernel::build(context, &remainder, budget, true));
    kernel.iter().for_each(|kernel| kernel::resume::offer_start(context, &remainder, kernel));
    // 4. Bound each part.
    let mut tasks = kernel.as_ref().map(|kernel| strategy::open_parts(context, kernel)).unwrap_or_default();
    // 5 and 6. Let bounds, searches and exact solvers take turns.
    tasks.append(strategy.tasks(kernel.is_some()));
    tasks.finish(context);
    // 7. Prove what the packings do not show.
    kernel.filter(|_| !context.is_proved_by_start()).inspect(|kernel| prove::prove_parts(context, kernel));
    Ok(None)
}
