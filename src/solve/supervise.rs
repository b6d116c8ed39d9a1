//! Runs the pipeline on a thread of its own, and watches it.
//!
//! On a large graph one step can take a second without looking at the clock. The watcher does not wait for it: at the
//! deadline it answers from the incumbent, and leaves the thread to end by itself. It also hands out the best answer now
//! and then, so that an answer can outlive a process that is killed.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::answer::check_time::CheckTime;
use super::answer::{self, Answer};
use super::backend::detached::{self, Reporter};
use super::pipeline::{self, Ending};
use super::run::context::{Context, SERIAL_EDGES};
use super::run::error::SolveError;
use crate::graph::Graph;
use crate::graph::cliques::subsets;

/// A solve that ends sooner gets no checkpoint.
const FIRST: Duration = Duration::from_millis(200);
/// The wait between checkpoints is at least this many times what one takes.
const SPACING: u32 = 20;
/// How long a pipeline that has been stopped may take to end by itself, once there is a cover.
const PATIENCE: Duration = Duration::from_millis(50);

/// A checkpoint starts only if this many times its cost is left: one under way at the deadline would delay the answer.
const MARGIN: f64 = 4.0;
/// The least wait between checkpoints, each of which the service stores.
const LEAST_WAIT: Duration = Duration::from_secs(1);
/// With fewer t-cliques than this, no step takes long enough to overrun a limit.
const FEW_ROWS: f64 = 1e5;
/// At t = 1 and 2, the reductions of a graph with fewer edges than this look at the clock often enough by themselves.
const QUICKLY_REDUCED_EDGES: usize = 500_000;

/// Runs the pipeline, and gives its outcome as far as it came. Only steps that could be long are watched: a thread of its
/// own, with its own memory, would cost a sparse network a tenth of its time.
pub fn run(context: &Arc<Context>, checkpoint: Option<&mut dyn FnMut(Answer)>) -> Ending {
    let problem = &context.problem;
    let is_quickly_reduced = problem.t <= 2 && problem.graph.edge_count() < QUICKLY_REDUCED_EDGES;
    if problem.implicit_complement || !(is_quickly_reduced || is_small(&problem.graph, problem.t)) {
        return watched(context, checkpoint, |context| {
            pipeline::run(context, |rest| pipeline::solve_remainder(context, rest))
        });
    }
    pipeline::run(context, |rest| match checkpoint {
        None if is_small(&rest.ordered.graph, problem.t) => pipeline::solve_remainder(context, rest),
        _ => watched(context, checkpoint, |context| pipeline::solve_remainder(context, rest)),
    })
}

/// Whether every step is so short that it needs no watching.
pub fn is_small(graph: &Graph, t: usize) -> bool {
    // No graph has more t-cliques than a complete one with as many edges.
    let size = (2 * graph.edge_count()).isqrt() + 2;
    graph.edge_count() < SERIAL_EDGES && (size < t || subsets(size, t) < FEW_ROWS)
}

fn watched(
    context: &Arc<Context>,
    mut checkpoint: Option<&mut dyn FnMut(Answer)>,
    steps: impl FnOnce(&Context) -> Ending + Send + 'static,
) -> Ending {
    let (problem, stop, shared) = (&context.problem, &context.stop, Arc::clone(context));
    let work = move |reporter: &Reporter<Ending>| reporter.send(steps(&shared));
    let has_cover = || context.has_cover();
    let mut check_time = (problem.t > 2).then(|| CheckTime::new(stop));
    let (mut next, mut cost, mut reported) = (Instant::now() + FIRST, Duration::ZERO, None);
    let watch = || {
        if stop.is_due() {
            return stop.delayed(PATIENCE).is_due() && has_cover();
        }
        if let Some(check_time) = &mut check_time {
            check_time.update(has_cover().then_some(context));
        }
        let started = Instant::now();
        if let Some(checkpoint) =
            checkpoint.as_mut().filter(|_| started > next && stop.seconds_left() > MARGIN * cost.as_secs_f64())
            && reported != Some(context.bounds())
            && let (bounds, Some(answer)) = (context.bounds(), answer::so_far(context))
        {
            checkpoint(answer);
            (reported, cost) = (Some(bounds), started.elapsed());
            next = Instant::now() + (SPACING * cost).max(LEAST_WAIT);
        }
        false
    };
    let mut outcome = None;
    detached::run(&stop.with_grace(), watch, work, |news| outcome = Some(news));
    outcome.unwrap_or_else(|| match stop.reason() {
        Some(_) if has_cover() => Ok(None),
        Some(reason) => Err(SolveError::NoCover(reason)),
        None => Err(SolveError::Internal("no thread could be started".to_owned())),
    })
}
