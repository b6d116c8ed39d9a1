//! Turns a solver's word into a proof.

use std::sync::Arc;

use super::Unproved;
use super::search::{BRANCH_AND_CUT, attempt};
use crate::method::Method;
use crate::parallel;
use crate::problem::Goal;
use crate::solve::exact::graph_decision::GraphDecision;
use crate::solve::exact::part_decision::PartDecision;
use crate::solve::exact::sat_search::{self, Decision, FEW_CLIQUES};
use crate::solve::model::bounds::Bounds;
use crate::solve::model::kernel::Kernel;
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;
use crate::solve::run::part_handle::PartHandle;
use crate::solve::run::schedule::TURN;
use crate::solve::run::warnings::no_proof;

/// The most work for a refutation of what is already known, where SAT suits the problem and otherwise. The answer waits
/// for it, and gains only its proof.
const SUITED_REFUTATION_WORK: u64 = 100 * TURN;
const REFUTATION_WORK: u64 = 10 * TURN;

/// Looks for a proof of the best bound, unless the certificates already show it.
pub fn prove_bound(context: &Context, remainder: Option<&Remainder>) {
    let goal = context.settings.goal;
    if context.is_bound_certified() {
        return;
    }
    let incumbent = context.incumbent();
    match (incumbent.piece_to_prove.or(incumbent.kernel), remainder) {
        (Some(kernel), _) => prove_parts(context, &kernel),
        // Only the clique search bounds a graph by its word alone.
        (None, Some(remainder)) if goal == Goal::Packing => {
            context.set_phase("proving");
            refute_beyond(context, GraphDecision::new(remainder), context.bounds().packing_bound);
        }
        (None, _) => {}
    }
}

/// Looks for a proof for each part whose bound goes beyond its certificates.
fn prove_parts(context: &Context, kernel: &Arc<Kernel>) {
    let goal = context.settings.goal;
    // A search on the graph itself may have found a bound that the parts do not add up to. Then each part's own
    // optimum has to be proved, starting from the best value that it has.
    let is_behind = context.bounds().gap(goal) == 0 && kernel.bounds().of(goal).1 != context.bounds().of(goal).1;
    if is_behind && !kernel.is_whole() {
        return;
    }
    let target = |bounds: Bounds| if is_behind { bounds.of(goal).0 } else { bounds.of(goal).1 };
    let is_unproved = |part: &PartHandle| {
        let best = part.best();
        target(best.bounds) != best.certified_bound(goal)
    };
    let parts = (0..kernel.parts.len()).rev().map(|index| PartHandle { kernel: Arc::clone(kernel), index });
    let parts: Vec<PartHandle> = parts.filter(is_unproved).collect();
    if parts.is_empty() {
        return;
    }
    context.set_phase("proving");
    context.log.step("prove", format_args!("{} parts have a bound beyond their packings", parts.len()));
    let prove = |part: &PartHandle| {
        while is_unproved(part) {
            let aim = target(part.bounds());
            let timer = context.log.time(BRANCH_AND_CUT);
            let outcome = attempt(context, part, aim);
            drop(timer);
            if outcome == Err(Unproved::SizeLimit) {
                refute_beyond(context, PartDecision::new(part.clone()), aim);
            }
            if is_unproved(part) && target(part.bounds()) == aim {
                return give_up(context);
            }
        }
    };
    parallel::blocks(context.settings.threads, parts.len(), 1, || (), |(), index| prove(&parts[index.start]));
}

/// Asks the SAT solver to refute anything better than `bound`, if the method allows that solver.
fn refute_beyond(context: &Context, decision: impl Decision, bound: u64) {
    if matches!(context.settings.method, Method::Auto | Method::Sat) {
        let theta = if context.settings.goal == Goal::Cover { bound - 1 } else { bound + 1 };
        let work = if theta <= FEW_CLIQUES { SUITED_REFUTATION_WORK } else { REFUTATION_WORK };
        sat_search::ask(context, decision, theta, work);
    }
}

fn give_up(context: &Context) {
    let why = if context.stop.is_due() {
        "the solve ended before it was made"
    } else {
        "it would pass the limits on a proof's size and precision"
    };
    context.log.gave_up(BRANCH_AND_CUT, format_args!("a part has no proof, since {why}"));
    context.warn(no_proof(why));
}
