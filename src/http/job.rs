//! A job as clients see it, and waiting for it to change.

use std::time::Duration;

use axum::body::Bytes;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use tokio::sync::watch;
use tokio::time::{Instant, sleep_until};
use utoipa::ToSchema;

use super::App;
use super::download::{self, json};
use super::problem::{Code, Problem};
use super::query::JobRef;
use crate::diagnostic::Diagnostic;
use crate::formats::InputReport;
use crate::jobs::{Job, JobState};
use crate::options::Options;
use crate::problem::Goal;
use crate::report::{GraphSize, Report};
use crate::solve::Progress;

/// The first pause between two looks at a job. It is short, because most jobs end at once.
const FIRST_PAUSE: Duration = Duration::from_millis(50);
/// Each pause is this much longer than the last, so that a long job costs the database few reads.
const PAUSE_GROWTH: f64 = 1.25;
/// The longest pause, and so the most by which a client hears late of a change that sent no signal.
const LONGEST_PAUSE: Duration = Duration::from_millis(500);

/// A request to solve, and what has become of it.
#[derive(Debug, Serialize, ToSchema)]
#[schema(as = Job)]
pub struct JobView {
    #[schema(format = "uuid")]
    id: String,
    state: JobState,
    /// While the job is queued, its place in the queue, from 1. It is an estimate: keys take turns, so another key's new
    /// job can come before it, and a quick job may end without waiting for its turn.
    #[schema(minimum = 1)]
    queue_position: Option<u64>,
    problem: Goal,
    /// The name of the uploaded file.
    name: Option<String>,
    /// The options in force, without the list of `weights`. `start` is null unless it named a job.
    #[schema(value_type = Options)]
    options: serde_json::Map<String, serde_json::Value>,
    graph: GraphSize,
    /// How the file was read.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    input: Option<InputReport>,
    /// What was odd about the input.
    warnings: Vec<String>,
    /// The same warnings, as data. It is absent if there are none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    diagnostics: Vec<Diagnostic>,
    #[schema(format = DateTime)]
    created_at: String,
    /// When the latest attempt began.
    #[schema(format = DateTime)]
    started_at: Option<String>,
    #[schema(format = DateTime)]
    finished_at: Option<String>,
    /// How often a worker has taken the job, not counting orderly shutdowns.
    attempts: u32,
    progress: Progress,
    /// Present once the job has ended with an answer, but never in lists and events.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Report>, nullable = false)]
    result: Option<()>,
    /// Present once the job has ended with no answer.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    error: Option<Problem>,
}

impl From<Job> for JobView {
    fn from(job: Job) -> Self {
        let time = |microseconds| format!("{:.6}", jiff::Timestamp::from_microsecond(microseconds).unwrap_or_default());
        Self {
            error: error_of(&job),
            id: job.id.to_string(),
            state: job.state,
            queue_position: job.position,
            problem: job.description.problem,
            name: job.description.name,
            options: job.description.options,
            graph: job.description.graph,
            input: job.description.input,
            warnings: job.description.warnings,
            diagnostics: job.description.diagnostics,
            created_at: time(job.created_at),
            started_at: job.started_at.map(time),
            finished_at: job.finished_at.map(time),
            attempts: job.attempts,
            progress: job.progress,
            result: None,
        }
    }
}

/// Why a job that has ended has no result.
pub fn error_of(job: &Job) -> Option<Problem> {
    let unanswered = job.state == JobState::Cancelled && !job.has_result;
    let cancelled = || Code::NoResult.because("the job was cancelled before it had any answer");
    job.failure.clone().map(Problem::from).or_else(|| unanswered.then(cancelled))
}

pub fn text(document: Bytes) -> Response {
    ([(header::CONTENT_TYPE, "text/plain; charset=utf-8")], document).into_response()
}

impl App {
    pub(super) async fn job(&self, job: &JobRef) -> Result<Job, Problem> {
        self.store.job(&job.owner, job.id).await?.ok_or_else(|| job.not_found())
    }

    /// The job, once it has ended or `wait` has passed.
    pub(super) async fn job_after(&self, job: &JobRef, wait: Option<Duration>) -> Result<Job, Problem> {
        self.job_at(job, Instant::now() + wait.unwrap_or_default(), Changes::new(self, job)).await
    }

    /// The job, once it has ended or the deadline has come.
    pub(super) async fn job_at(&self, job: &JobRef, deadline: Instant, mut changes: Changes) -> Result<Job, Problem> {
        while Instant::now() < deadline && !self.shutdown.has_begun() {
            let found = self.store.job_without_position(&job.owner, job.id).await?.ok_or_else(|| job.not_found())?;
            if found.state.has_ended() {
                return Ok(found);
            }
            changes.next_before(self, deadline).await;
        }
        self.job(job).await
    }

    /// The job with its result, which is spliced in as it was stored: it may be far too long to parse here.
    pub(super) async fn present(&self, mut job: Job, status: StatusCode) -> Result<Response, Problem> {
        let result = job.result.take();
        let mut document = serde_json::to_vec(&JobView::from(job))?;
        let Some(result) = result else { return Ok((status, json(document)).into_response()) };
        document.pop();
        document.extend(b",\"result\":");
        Ok((status, download::stored(&self.store, document, result, "}").await?).into_response())
    }
}

/// Says when to look at a job again.
#[derive(Debug)]
pub struct Changes {
    signal: watch::Receiver<()>,
    pause: Duration,
}

impl Changes {
    /// To miss nothing, make this before the first look.
    pub fn new(app: &App, job: &JobRef) -> Self {
        Self { signal: app.store.changes(job.id), pause: FIRST_PAUSE }
    }

    /// As [`Self::next`], but at the deadline at the latest.
    pub async fn next_before(&mut self, app: &App, deadline: Instant) {
        tokio::select! {
            () = self.next(app) => {}
            () = sleep_until(deadline) => {}
        }
    }

    /// Returns at a signal, at the shutdown, or after a pause: no signal comes from another process on SQLite.
    pub async fn next(&mut self, app: &App) {
        let pause = self.pause;
        self.pause = pause.mul_f64(PAUSE_GROWTH).min(LONGEST_PAUSE);
        tokio::select! {
            _ = tokio::time::timeout(pause, self.signal.changed()) => {}
            () = app.shutdown.begun() => {}
        }
    }
}
