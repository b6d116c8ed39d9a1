//! Guesses the size of a listing from a sample of the rows, so that a hopeless one is not begun.

use std::ops::ControlFlow;

use fastrand::Rng;

use super::LISTING;
use super::columns::Budget;
use crate::graph::Vertex;
use crate::graph::cliques::Lister;
use crate::graph::degeneracy::Ordered;
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;

/// The rows that are drawn. A few rows lie in most of the columns, so a sample mostly guesses too low, the safe side.
const SAMPLE: usize = 64;

/// Whether the rows seem to lie in more than `entries` maximal cliques in all.
pub fn exceeds(context: &Context, remainder: &Remainder, entries: usize) -> bool {
    let (_timer, rows) = (context.start(LISTING), &remainder.rows);
    let (mut rng, mut left) = (Rng::with_seed(context.settings.seed), SAMPLE * entries / rows.len());
    let (mut clique, mut common) = (Vec::new(), Vec::new());
    let mut count = |_: &[Vertex]| {
        let Some(fewer) = left.checked_sub(1) else { return ControlFlow::Break(()) };
        left = fewer;
        ControlFlow::Continue(())
    };
    let budget = Budget::new(entries, &context.stop);
    let interrupted = || budget.interrupts_lister();
    let mut sample = std::iter::repeat_with(|| rng.u32(..rows.len() as u32)).take(SAMPLE);
    sample.any(|row| {
        rows.clique_at(rows.position(row), &mut clique);
        remainder.common_neighbours(&clique, &mut common);
        let around = Ordered::new(&remainder.ordered.graph, &common);
        let mut lister = Lister::new(&around, 1);
        around.graph.vertices().rev().any(|root| lister.list(root, &interrupted, &mut count).is_break())
    })
}
