//! The steps of a solve, in order. Each leaves what it finds in the context, from which step 8 makes the answer.

use std::sync::Arc;

use super::bound::conflict_clique::ConflictCliqueSearch;
use super::model::conflicts::Conflicts;
use super::model::forced::Forced;
use super::model::kernel::Extent;
use super::model::remainder::Remainder;
use super::reduce::leftover::Leftover;
use super::reduce::{self, Reduced};
use super::run::context::Context;
use super::run::error::SolveError;
use super::search::row_generation;
use super::strategy::{self, ColouringStrategy, GraphStrategy};
use super::{greedy, kernel, prove};
use crate::graph::{Lists, Vertex};

/// The elimination ordering, if optpair solved the whole graph.
pub type Ending = Result<Option<Vec<Vertex>>, SolveError>;

/// Runs until the bounds meet, the solve is stopped, or no technique has anything left to try. What the reductions leave
/// goes to `carry_on`, which is [`solve_remainder`], perhaps on another thread.
pub fn run(context: &Context, carry_on: impl FnOnce(Remainder) -> Ending) -> Ending {
    context.set_phase("reducing");
    if let Some(graph) = &context.problem.conflicts {
        reduce::keep(context, Forced::default());
        context.offer_start_bound();
        return colour(context, Conflicts::of_problem(&context.problem, graph), &context.start_packing());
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
    // 2. Cover and pack greedily.
    let first = greedy::first_answers(context, &remainder).ok_or_else(|| context.no_cover())?;
    if !context.is_over() && strategy::is_colouring(context, &remainder) {
        return colour(context, Conflicts::of_remainder(&remainder), &context.incumbent().packing);
    }
    let mut strategy = GraphStrategy::new(context, &remainder, first);
    // 3. List the columns, reduce the matrix and split it into parts, unless the maximal cliques are too many.
    let budget = strategy::listing_budget(context, &remainder);
    if budget.is_some() {
        strategy.search_before_listing();
    }
    if context.is_over() && !context.settings.must_confirm() {
        return Ok(None);
    }
    let kernel = budget.and_then(|budget| kernel::build(context, &remainder, budget, Extent::Whole));
    // 4. Bound each part.
    let mut tasks = strategy::open_kernel(context, &remainder, kernel.as_ref());
    // 5 and 6. Let bounds, searches and exact solvers take turns.
    tasks.append(strategy.tasks(kernel.is_some()));
    tasks.finish(context);
    // 7. Prove what the packings do not show.
    prove::prove_bound(context, Some(&remainder));
    Ok(None)
}

/// Steps 1 to 7 on a graph of conflicts, of which a packing is known.
fn colour(context: &Context, conflicts: Conflicts, packing: &Lists) -> Ending {
    // 1. Find a clique, peel off what its colours are enough for, and split the rest into pieces.
    let conflicts = Arc::new(conflicts);
    let clique_search = ConflictCliqueSearch::start(context, Arc::clone(&conflicts), packing);
    let pieces = reduce::into_pieces(context, conflicts);
    // 2. Colour greedily.
    greedy::colouring::offer_first(context, &pieces.union());
    if !context.has_cover() {
        return Err(context.no_cover());
    }
    let mut strategy = ColouringStrategy::new(context, pieces, clique_search);
    strategy.search_before_listing();
    if context.is_over() && !context.settings.must_confirm() {
        return Ok(None);
    }
    // 3 and 4. Complement the small pieces, list their columns, and bound each part.
    let dearest = strategy.complement_dearest();
    let tasks = strategy.tasks(dearest.as_ref());
    // 5 and 6. Let bounds, searches and exact solvers take turns.
    tasks.finish(context);
    // 7. Prove what the packings do not show.
    prove::prove_bound(context, dearest.as_ref().map(|dearest| &dearest.remainder));
    Ok(None)
}
