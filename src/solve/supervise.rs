//! Runs the pipeline on a thread of its own, and watches it.
//!
//! On a large graph one step can take a second without looking at the clock. The watcher does not wait for it: at the
//! deadline it answers from the record, and leaves the thread to end by itself. It also hands out the best answer now
//! and then, so that an answer can outlive a process that is killed.

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::board::{Board, Record};
use super::pipeline::{Outcome, Pipeline};
use super::reserve::Reserve;
use super::stop::Stop;
use super::{Answer, Settings, SolveError, detached};
use crate::problem::Problem;

/// A solve that ends sooner gets no checkpoint.
const FIRST: Duration = Duration::from_millis(200);
/// The wait between checkpoints is at least this many times what one takes.
const SPACING: u32 = 20;
/// How long a pipeline that has been stopped may take to end by itself, once there is a cover.
const PATIENCE: Duration = Duration::from_millis(50);

/// Gives the pipeline's outcome, as far as it came.
pub fn run(
    problem: &Arc<Problem>,
    settings: &Settings,
    stop: &Stop,
    record: &Arc<OnceLock<Arc<Record>>>,
    mut checkpoint: Option<&mut dyn FnMut(Answer)>,
) -> Outcome {
    let owned = (Arc::clone(problem), settings.clone(), stop.clone(), Arc::clone(record));
    let work = move |line: &detached::Line<Outcome>| {
        let (problem, settings, stop, record) = &owned;
        line.send(Pipeline { problem, settings, stop, budgets: None, record }.run());
    };
    let board = || record.get().map(|record| Board { problem, settings, stop, record: Arc::clone(record) });
    let has_cover = || board().is_some_and(|board| board.bounds().cover < u64::MAX);
    let mut reserve = (problem.t > 2).then(|| Reserve::new(stop));
    let (mut next, mut cost, mut reported) = (Instant::now() + FIRST, Duration::ZERO, None);
    let watch = || {
        if stop.is_due() {
            return stop.delayed(PATIENCE).is_due() && has_cover();
        }
        if let Some(reserve) = &mut reserve {
            reserve.update(has_cover().then(board).flatten());
        }
        let started = Instant::now();
        // A checkpoint that is under way at the deadline would delay the final answer.
        if let Some(checkpoint) =
            checkpoint.as_mut().filter(|_| started > next && stop.seconds_left() > 4.0 * cost.as_secs_f64())
            && let Some(board) = board().filter(|board| reported != Some(board.bounds()))
            && let (bounds, Some(answer)) = (board.bounds(), board.answer())
        {
            checkpoint(answer);
            (reported, cost) = (Some(bounds), started.elapsed());
            next = Instant::now() + (SPACING * cost).max(5 * FIRST);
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
