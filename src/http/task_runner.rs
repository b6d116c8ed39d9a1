//! The work that a client waits for. It runs in child processes, a few at a time.

use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;
use tokio::sync::Semaphore;

use super::problem::{Code, Problem};
use crate::jobs::child::{Children, Task};
use crate::jobs::{Submission, cores};

/// An upload of up to this size is nearly always read in milliseconds, and so does not wait behind larger ones.
const SMALL_BYTES: usize = 64 << 10;
/// Work of each kind has a turn for each core, but at least this many, so that one slow request blocks no other.
const MIN_TURNS: usize = 2;
/// And at most this many, because each turn is a process that may fill its memory cap.
const MAX_TURNS: usize = 8;
/// The longest wait for a turn.
const PATIENCE: Duration = Duration::from_secs(30);

/// Work of each kind has its own turns, so that a long verification holds up no upload, nor a large upload a small one.
#[derive(Debug)]
pub struct TaskRunner {
    children: Arc<Children>,
    limit: Duration,
    small_checks: Semaphore,
    large_checks: Semaphore,
    results: Semaphore,
    tools: Semaphore,
}

impl TaskRunner {
    pub fn new(children: Arc<Children>, limit: Duration) -> Self {
        let turns = || Semaphore::new(cores().clamp(MIN_TURNS, MAX_TURNS));
        Self { children, limit, small_checks: turns(), large_checks: turns(), results: turns(), tools: turns() }
    }

    pub async fn run(&self, task: Task, submission: &Submission, attachment: Option<Bytes>) -> Result<Bytes, Problem> {
        let size = submission.body.len() + submission.weights.as_ref().map_or(0, Bytes::len);
        let turns = match task {
            Task::Describe { .. } if size <= SMALL_BYTES => &self.small_checks,
            Task::Describe { .. } => &self.large_checks,
            Task::Draw | Task::Render { .. } => &self.results,
            Task::Verify | Task::Analyze { .. } | Task::Model { .. } | Task::Solve { .. } => &self.tools,
        };
        let turn = tokio::time::timeout(PATIENCE, turns.acquire()).await;
        let _turn = turn.map_err(|_| Code::Unavailable.because("the server is busy with other requests; try again"))?;
        Ok(self.children.run(task, submission, attachment, self.limit).await?)
    }
}
