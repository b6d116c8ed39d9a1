//! Runs the pipeline on a thread of its own, and watches it.
//!
//! On a large graph one step can take a second without looking at the clock. The watcher does not wait for it: at the
//! deadline it answers from the incumbent, and leaves the thread to end by itself. It also audits the best answer now
//! and then, and hands it out, so that an answer can outlive a process that is killed.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use super::answer::Answer;
use super::answer::audit::Auditor;
use super::backend::detached::{self, Reporter};
use super::pipeline::{self, Ending};
use super::run::context::{Context, SERIAL_EDGES};
use super::run::error::SolveError;
use crate::graph::cliques::subsets;

/// How long a pipeline that has been stopped may take to end by itself, once there is a cover.
const PATIENCE: Duration = Duration::from_millis(50);
/// With fewer t-cliques than this, no step takes long enough to overrun a limit.
const FEW_ROWS: f64 = 1e5;
/// At t = 1 and 2, the reductions of a graph with fewer edges than this look at the clock often enough by themselves.
const QUICKLY_REDUCED_EDGES: usize = 500_000;
/// A colouring of at most this many vertices has too few maximal cliques for any step or check to be long.
const SMALL_COLOURING: usize = 24;

/// Runs the pipeline, and gives its outcome as far as it came. Only steps that could be long are watched: a thread of its
/// own, with its own memory, would cost a sparse network a tenth of its time.
pub fn run(context: &Arc<Context>, checkpoint: Option<&mut dyn FnMut(Answer)>) -> Ending {
    let problem = &context.problem;
    let edges = problem.graph.edge_count();
    let starts_quickly = match problem.conflicts {
        Some(_) => checkpoint.is_none() && problem.graph.vertex_count() <= SMALL_COLOURING,
        None => problem.t <= 2 && edges < QUICKLY_REDUCED_EDGES || is_small(edges, problem.t),
    };
    if !starts_quickly {
        return watched(context, checkpoint, |context| {
            pipeline::run(context, |rest| pipeline::solve_remainder(context, rest))
        });
    }
    pipeline::run(context, |rest| match checkpoint {
        None if is_small(rest.ordered.graph.edge_count(), problem.t) => pipeline::solve_remainder(context, rest),
        _ => watched(context, checkpoint, |context| pipeline::solve_remainder(context, rest)),
    })
}

/// Whether every step on a graph of so many edges is so short that it needs no watching.
pub fn is_small(edges: usize, t: usize) -> bool {
    // No graph has more t-cliques than a complete one with as many edges.
    let size = (2 * edges).isqrt() + 2;
    edges < SERIAL_EDGES && (size < t || subsets(size, t) < FEW_ROWS)
}

fn watched(
    context: &Arc<Context>,
    checkpoint: Option<&mut dyn FnMut(Answer)>,
    steps: impl FnOnce(&Context) -> Ending + Send + 'static,
) -> Ending {
    let stop = &context.stop;
    let has_ended = Arc::new(AtomicBool::new(false));
    let (shared, ended) = (Arc::clone(context), Arc::clone(&has_ended));
    let work = move |reporter: &Reporter<Ending>| {
        reporter.send(steps(&shared));
        ended.store(true, Relaxed);
    };
    let mut auditor = Auditor::new(context, checkpoint);
    let watch = || {
        if stop.is_due() {
            return stop.delayed(PATIENCE).is_due() && context.has_cover();
        }
        auditor.audit_if_due(&|| has_ended.load(Relaxed));
        false
    };
    let mut outcome = None;
    detached::run(&stop.with_grace(), watch, work, |news| outcome = Some(news));
    outcome.unwrap_or_else(|| match stop.reason() {
        Some(_) if context.has_cover() => Ok(None),
        Some(reason) => Err(SolveError::NoCover(reason)),
        None => Err(SolveError::Internal("no thread could be started".to_owned())),
    })
}
