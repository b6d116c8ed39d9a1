//! The work that a client waits for. It runs in child processes, a few at a time.

use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;
use tokio::sync::SetOnce;
use tokio::time::{Instant, sleep_until, timeout_at};

use super::lanes::{Lane, Lanes};
use super::problem::{Code, Problem};
use crate::diagnostic::Diagnostic;
use crate::instance::Verification;
use crate::jobs::child::{Children, Output, Task};
use crate::jobs::{Failure, Submission};
use crate::problem::Goal;

/// An upload of up to this size is nearly always read in milliseconds, and so does not wait behind larger ones.
const SMALL_BYTES: usize = 64 << 10;

/// Work of each kind has its own turns, so that a long verification holds up no upload, nor a large upload a small one.
#[derive(Debug)]
pub struct TaskRunner {
    children: Arc<Children>,
    limit: Duration,
    small_uploads: Lane,
    large_uploads: Lane,
    results: Lane,
    tools: Lanes,
}

impl TaskRunner {
    pub fn new(children: Arc<Children>, limit: Duration) -> Self {
        let (small_uploads, large_uploads, results, tools) = Default::default();
        Self { children, limit, small_uploads, large_uploads, results, tools }
    }

    pub async fn run(&self, task: Task, submission: &Submission, attachment: Option<Bytes>) -> Result<Output, Problem> {
        self.run_telling(task, submission, attachment, &|_| {}).await
    }

    /// Checks a result, and gives up at the request's time limit or the server's. Waiting for a turn counts towards both.
    pub async fn verify(
        &self,
        goal: Option<Goal>,
        submission: &Submission,
        result: Option<Bytes>,
    ) -> Result<Bytes, Problem> {
        let arrived = Instant::now();
        let in_query = Verification::time_limit_among(&submission.parameters.options).map_err(Failure::from)?;
        let time_limit = SetOnce::new_with(in_query);
        let expiry = async {
            let asked = timeout_at(arrived + self.limit, time_limit.wait()).await.ok();
            let (limit, whose) = match asked.filter(|&&asked| asked < self.limit) {
                Some(&asked) => (asked, "the time limit"),
                None => (self.limit, "this server's limit"),
            };
            sleep_until(arrived + limit).await;
            let seconds = limit.as_secs_f64();
            let cause = format!(
                "could not decide within {whose} of {seconds} s, so the result is neither confirmed nor refuted"
            );
            let fault = Diagnostic::new("out_of_time", cause);
            if limit < self.limit { fault.choose("for more time", "time_limit") } else { fault }
        };
        let on_time_limit = |limit| _ = time_limit.set(limit);
        tokio::select! {
            // The child's own timeout may come at the same moment, and would be reported as another problem.
            biased;
            detail = expiry => Err(Code::Undecided.because(detail)),
            outcome = self.run_telling(Task::Verify { goal }, submission, result, &on_time_limit) => Ok(outcome?.document),
        }
    }

    async fn run_telling(
        &self,
        task: Task,
        submission: &Submission,
        attachment: Option<Bytes>,
        on_time_limit: &(dyn Fn(Duration) + Sync),
    ) -> Result<Output, Problem> {
        let is_small = submission.size() + attachment.as_ref().map_or(0, Bytes::len) <= SMALL_BYTES;
        let begin = || self.children.run(task.clone(), submission, attachment.clone(), self.limit, on_time_limit);
        let lane = match task {
            Task::Describe { .. } | Task::Preview if is_small => &self.small_uploads,
            Task::Describe { .. } | Task::Preview => &self.large_uploads,
            Task::Draw { .. } | Task::Render { .. } => &self.results,
            Task::Verify { .. } | Task::Analyze { .. } | Task::Model { .. } | Task::Solve { .. } => {
                return Ok(self.tools.run(is_small, begin).await??);
            }
        };
        let _turn = lane.turn().await?;
        Ok(begin().await?)
    }
}
