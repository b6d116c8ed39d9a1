//! The first answers of a solve that has a start. The start is carried over to the remainder and completed greedily, and
//! the searches go on from that unless the greedy answer is better.

use fastrand::Rng;

use super::packing::{self, Packing};
use crate::certificate::Cover;
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;
use crate::solve::run::steering::START;

/// Offers a first cover, and gives it in the remainder's numbering. `None` if stopped.
pub fn cover(context: &Context, remainder: &Remainder) -> Option<Cover> {
    let started = from_start(context, remainder);
    // An earlier solve has been through the greedy cover, which on a dense graph takes long.
    if started.is_some() && context.begun_from.as_ref().is_some_and(|start| start.has_both_sides()) {
        return started;
    }
    started.into_iter().chain(super::cover::first(context, remainder)).min_by_key(Cover::cost)
}

fn from_start(context: &Context, remainder: &Remainder) -> Option<Cover> {
    let (start, _timer) = (context.start_cover()?, context.start(START));
    let inside = remainder.cover_within(&start, context.problem.graph.vertex_count());
    let offer = |cover: &Cover| context.offer_cover(remainder.original_cover(cover));
    let (mut grower, mut rng) = (super::grower(remainder, 1), Rng::with_seed(context.settings.seed));
    let is_whole = context.begun_from.as_ref()?.is_answer();
    if is_whole {
        offer(&inside);
    }
    let stop = if is_whole { context.stop.clone() } else { context.stop.with_grace() };
    let grown = grower.cover(&mut inside.iter(), &mut rng, &mut 0, &stop).inspect(offer);
    grown.into_iter().chain(is_whole.then_some(inside)).min_by_key(Cover::cost)
}

/// Offers the start's packing, extended with the help of the rows' `keys`, and gives it unless `greedy` is better.
pub fn packing(context: &Context, remainder: &Remainder, keys: &[u8], greedy: Packing) -> Packing {
    let Some(start) = context.begun_from.as_ref().filter(|start| start.proved.packing_value > 0) else { return greedy };
    let _timer = context.start(START);
    let rows = remainder.rows_among(&start.certificates.packing, context.problem.graph.vertex_count());
    let mut started = Packing::of(&remainder.rows, rows.into_iter().flatten().collect());
    if !keys.is_empty() {
        started = packing::extended(context, remainder, keys, started);
    }
    started.offer(context, remainder);
    if started.value(&remainder.rows) >= greedy.value(&remainder.rows) { started } else { greedy }
}
