//! Hands out the best answer now and then while a solve runs, so that it outlives a process that is killed.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::pipeline::Pipeline;
use super::{Answer, SolveError};
use crate::graph::Vertex;
use crate::parallel::STACK_BYTES;

/// A solve that ends sooner gets no checkpoint.
const FIRST: Duration = Duration::from_millis(200);
/// The wait between checkpoints is at least this many times what one takes.
const SPACING: u32 = 20;

/// Runs the pipeline on another thread, and `checkpoint` on this one.
pub fn run(pipeline: &Pipeline<'_>, checkpoint: &mut dyn FnMut(Answer)) -> Result<Option<Vec<Vertex>>, SolveError> {
    std::thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        let spawned = std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn_scoped(scope, move || sender.send(pipeline.run()));
        let thread = spawned.map_err(|error| SolveError::Internal(format!("no thread could be started: {error}")))?;
        let (mut wait, mut cost, mut reported) = (FIRST, Duration::ZERO, None);
        loop {
            match receiver.recv_timeout(wait) {
                Ok(outcome) => return outcome,
                Err(RecvTimeoutError::Disconnected) => {
                    std::panic::resume_unwind(thread.join().err().unwrap_or_else(|| Box::new(())))
                }
                Err(RecvTimeoutError::Timeout) => wait = FIRST,
            }
            let Some(board) = pipeline.board.get().filter(|_| !pipeline.stop.is_due()) else { continue };
            let (bounds, started) = (board.bounds(), Instant::now());
            // One that is under way at the deadline would delay the final answer.
            if reported != Some(bounds)
                && pipeline.stop.seconds_left() > 4.0 * cost.as_secs_f64()
                && let Some(answer) = board.answer()
            {
                checkpoint(answer);
                (reported, cost) = (Some(bounds), started.elapsed());
                wait = (SPACING * cost).max(5 * FIRST);
            }
        }
    })
}
