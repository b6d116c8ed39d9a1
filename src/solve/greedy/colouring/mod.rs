//! A first colouring: the best that several greedy rules give, since each wins on some kind of graph.

mod dsatur;
mod rlf;

use std::cmp::Reverse;

pub use self::dsatur::dsatur;
use self::rlf::{Filling, rlf};
use crate::certificate::Cover;
use crate::graph::{BitGraph, CompactGraph, Vertex, first_fit};
use crate::parallel;
use crate::solve::model::conflicts::{Conflicts, UNCOLOURED};
use crate::solve::model::palette::Palette;
use crate::solve::run::context::Context;
use crate::solve::run::steering::START;
use crate::solve::run::stop::Stop;
use crate::solve::run::technique::Technique;

const LARGEST_FIRST: Technique = Technique::new("largest first", "greedy");
const DSATUR: Technique = Technique::new("DSATUR", "dsatur");
const RLF: Technique = Technique::new("RLF", "greedy");
/// With fewer conflicts than this, all the rules are done before another thread has started.
const SERIAL_CONFLICTS: usize = 100_000;
/// The vertices that are coloured between two looks at the clock.
const VERTICES_PER_LOOK: usize = 64;

/// Offers colourings of `conflicts`, unless it is stopped before it has any.
pub fn offer_first(context: &Context, conflicts: &Conflicts) {
    let patient = context.stop.with_grace();
    if let Some(start) = context.start_cover() {
        let _timer = context.start(START);
        offer(context, completed(conflicts, &start, &patient));
    }
    match (conflicts.equal_demand(), &conflicts.graph) {
        (Some(demand), CompactGraph::Bits(graph)) => offer_dense(context, conflicts, graph, demand),
        (Some(demand), CompactGraph::Lists(_)) => offer_dsatur(context, conflicts, demand, &patient),
        (None, _) => {
            let _timer = context.start(LARGEST_FIRST);
            offer(context, completed(conflicts, &Cover::default(), &patient));
        }
    }
}

fn offer(context: &Context, cover: Option<Cover>) {
    if let Some(cover) = cover {
        context.offer_cover(cover);
    }
}

fn offer_dsatur(context: &Context, conflicts: &Conflicts, demand: u64, stop: &Stop) {
    let _timer = context.start(DSATUR);
    let graph = &conflicts.graph;
    let colours = dsatur(&vec![UNCOLOURED; conflicts.len()], |v| graph.degree(v), |v| graph.neighbours(v), stop);
    offer(context, colours.map(|colours| conflicts.cover(&colours, demand)));
}

fn offer_dense(context: &Context, conflicts: &Conflicts, graph: &BitGraph, demand: u64) {
    let timer = context.start(LARGEST_FIRST);
    context.offer_cover(conflicts.cover(&first_fit(graph, &largest_first(conflicts)), demand));
    drop(timer);
    if context.is_over() {
        return;
    }
    let offer_rlf = |filling: Filling| {
        let _timer = context.start(RLF);
        offer(context, rlf(graph, filling, &context.stop).map(|colours| conflicts.cover(&colours, demand)));
    };
    let quicker_rules = || {
        offer_rlf(Filling::WITH_SEARCH);
        offer_dsatur(context, conflicts, demand, &context.stop);
    };
    let together = context.settings.threads > 1 && graph.edge_count() > SERIAL_CONFLICTS;
    parallel::side_by_side(together, quicker_rules, || offer_rlf(Filling::PLAIN));
}

/// The vertices by falling demand, and then by falling degree.
fn largest_first(conflicts: &Conflicts) -> Vec<Vertex> {
    let mut order: Vec<Vertex> = conflicts.graph.vertices().collect();
    order.sort_by_key(|&v| Reverse((conflicts.demands[v as usize], conflicts.graph.degree(v))));
    order
}

/// Keeps the colours of the vertices that `partial` holds often enough, and fits in the others. `None` if stopped.
fn completed(conflicts: &Conflicts, partial: &Cover, stop: &Stop) -> Option<Cover> {
    let mut palette = Palette::new(conflicts);
    palette.paint(partial, 0);
    for (turn, v) in largest_first(conflicts).into_iter().enumerate() {
        if palette.is_coloured(v) {
            continue;
        } else if turn.is_multiple_of(VERTICES_PER_LOOK) && stop.is_due() {
            return None;
        }
        palette.fit(v);
    }
    Some(palette.cover())
}
