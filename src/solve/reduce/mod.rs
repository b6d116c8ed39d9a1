//! Step 1: reductions on the graph itself. They take cliques that some best cover is known to take, and list nothing.
//!
//! A new rule is a file here, and a call in `leftover.rs`.

mod batch;
mod clique_forcing;
pub mod edge_demands;
mod edge_forcing;
pub mod indexed_cover;
pub mod leftover;
mod list_rows;
pub mod open_rows;
mod optpair;
pub mod peel;
pub mod uncovered;

use std::sync::Arc;

use self::leftover::{Leftover, ReduceSettings};
use self::optpair::OPTPAIR;
use self::peel::PEELING;
use super::model::conflicts::Conflicts;
use super::model::forced::Forced;
use super::model::peeling::Peeling;
use super::model::pieces::Pieces;
use super::run::context::Context;
use super::run::error::SolveError;
use super::run::technique::Technique;
use crate::certificate::Cover;
use crate::graph::Vertex;
use crate::method::Method;
use crate::problem::Goal;

const FORCING: Technique = Technique::new("forcing", "reductions");

/// What the reductions came to.
#[expect(clippy::large_enum_variant, reason = "a solve makes one, and takes it apart at once")]
pub enum Reduced<'a> {
    /// optpair solved the whole graph, with this elimination ordering.
    Solved(Vec<Vertex>),
    Open(Leftover<'a>),
}

/// Eliminates and forces what it can, and leaves the forced steps in `context`.
pub fn on_graph(context: &Context) -> Result<Reduced<'_>, SolveError> {
    let (problem, settings, log) = (&*context.problem, &context.settings, &context.log);
    let (mut forced, mut vertices) = (Forced::default(), None);
    if settings.reduce || matches!(settings.method, Method::Auto | Method::Optpair) {
        let _timer = log.time(OPTPAIR);
        let (steps, elimination) =
            optpair::optpair(problem, settings.threads, &context.stop).ok_or_else(|| context.no_cover())?;
        let (cliques, left) = (steps.cliques.cost(), elimination.stuck.len());
        log.step("reduce", format_args!("optpair took {cliques} cliques and left {left} vertices"));
        let Some(&stuck) = elimination.stuck.first() else {
            context.list_method(OPTPAIR);
            keep(context, steps);
            context.offer_cover(Cover::default());
            return Ok(Reduced::Solved(elimination.ordering));
        };
        if settings.method == Method::Optpair {
            return Err(if context.stop.is_due() { context.no_cover() } else { SolveError::NoOrdering(stuck) });
        } else if settings.reduce {
            (forced, vertices) = (steps, Some(elimination.stuck));
        }
    }
    if !forced.rows.is_empty() {
        context.list_method(OPTPAIR);
    }
    if settings.reduce {
        context.list_method(FORCING);
    } else {
        log.skipped(FORCING, "reduce is off");
    }
    let (_timer, eliminated) = (log.time(FORCING), forced.cliques.cost());
    let vertices = vertices.unwrap_or_else(|| problem.graph.vertices().collect());
    let (max_rows, threads) = (context.limits.rows, context.setup_threads());
    let how = ReduceSettings { reduce: settings.reduce, max_rows, threads, stop: &context.stop };
    let left = leftover::what_is_left(problem, &vertices, &mut forced, &how);
    log.step("reduce", format_args!("forcing took {} cliques and left {left}", forced.cliques.cost() - eliminated));
    keep(context, forced);
    if matches!(&left, Leftover::Listed(remainder) if remainder.rows.len() == 0) {
        context.offer_cover(Cover::default());
    }
    Ok(Reduced::Open(left))
}

/// Peels a colouring for as many colours as it is known to need, and leaves the pieces in `context`.
pub fn into_pieces(context: &Context, conflicts: Arc<Conflicts>) -> &Pieces {
    let peeling = if !context.settings.reduce {
        context.log.skipped(PEELING, "reduce is off");
        Peeling::none(&conflicts)
    } else if context.settings.goal == Goal::Packing {
        context.log.skipped(PEELING, "a proof about packings must account for every vertex");
        Peeling::none(&conflicts)
    } else {
        let _timer = context.start(PEELING);
        let peeling = peel::peel(&conflicts, context.bounds().cover_bound, &context.stop);
        let (taken, left, count) = (peeling.removed.len(), peeling.pieces.items().len(), peeling.pieces.len());
        context.log.step("reduce", format_args!("peeling took {taken} vertices and left {left} in {count} pieces"));
        peeling
    };
    context.work_on(Pieces::new(conflicts, peeling))
}

/// Makes `forced` the steps that every answer starts with.
pub fn keep(context: &Context, forced: Forced) {
    let cost = forced.cliques.cost();
    context.forced.get_or_init(|| (forced, cost));
    context.publish();
}
