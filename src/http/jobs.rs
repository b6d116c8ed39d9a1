//! Listing, showing, cancelling and deleting jobs.

use std::sync::Arc;
use std::time::Duration;

use axum::extract::State;
use axum::http::StatusCode;
use axum::response::Response;
use axum::{Extension, Json};
use serde::Serialize;
use utoipa::ToSchema;

use super::App;
use super::job::JobView;
use super::problem::Problem;
use super::query::{JobRef, Query};
use crate::jobs::{Cursor, JobId, JobState, Owner};

/// The jobs on a page unless `limit` says otherwise: about a screenful.
const DEFAULT_PAGE: u32 = 50;
/// The most jobs on a page, which is built whole in memory.
const MAX_PAGE: u32 = 1000;
/// How long a cancel waits for the job to end.
const CANCEL_WAIT: Duration = Duration::from_secs(5);

/// One page of jobs, newest first and without their results.
#[derive(Debug, Serialize, ToSchema)]
pub struct JobList {
    jobs: Vec<JobView>,
    /// The address of the next page, or null on the last.
    next: Option<String>,
}

/// List jobs
#[utoipa::path(get, path = "/jobs", tag = "jobs", operation_id = "list_jobs",
    params(
        ("state" = Option<JobState>, Query, nullable = false, description = "Only jobs in this state."),
        ("limit" = Option<u32>, Query, nullable = false, minimum = 1, maximum = 1000, description = "The size of a page; 50 by default."),
        ("cursor" = Option<String>, Query, nullable = false, description = "Where the page starts, as given in `next`."),
    ),
    responses((status = 200, description = "A page of jobs.", body = JobList)))]
pub async fn list(
    State(app): State<Arc<App>>,
    Extension(owner): Extension<Owner>,
    mut query: Query,
) -> Result<Json<JobList>, Problem> {
    let state = query.take("state", "queued, running, succeeded, failed or cancelled", JobState::parse)?;
    let page_size = |text: &str| text.parse().ok().filter(|limit| (1..=MAX_PAGE).contains(limit));
    let limit = query.take("limit", &format!("from 1 to {MAX_PAGE}"), page_size)?.unwrap_or(DEFAULT_PAGE);
    let cursor = query.take("cursor", "as the last page's `next` gave it", |text| {
        let (created_at, id) = text.split_once('_')?;
        Some(Cursor { created_at: created_at.parse().ok()?, id: JobId::parse(id)? })
    })?;
    query.finish()?;

    let mut jobs = app.store.list(&owner, state, cursor, limit + 1).await?;
    let has_more = jobs.len() > limit as usize;
    jobs.truncate(limit as usize);
    app.store.add_positions(&owner, &mut jobs).await?;
    let next = jobs.last().filter(|_| has_more).map(|last| {
        let filter = state.map(|state| format!("&state={}", state.name())).unwrap_or_default();
        format!("/jobs?limit={limit}{filter}&cursor={}_{}", last.created_at, last.id)
    });
    Ok(Json(JobList { jobs: jobs.into_iter().map(JobView::from).collect(), next }))
}

/// Show a job
#[utoipa::path(get, path = "/jobs/{id}", tag = "jobs", operation_id = "show_job",
    responses((status = 200, description = "The job, with its result if it has one.", body = JobView)))]
pub async fn show(State(app): State<Arc<App>>, job: JobRef, mut query: Query) -> Result<Response, Problem> {
    let wait = query.wait()?;
    query.finish()?;
    app.present(app.job_after(&job, wait).await?, StatusCode::OK).await
}

/// Cancel a job
///
/// Stops the job and keeps its best answer. A job that has already ended stays as it is.
#[utoipa::path(post, path = "/jobs/{id}/cancel", tag = "jobs", operation_id = "cancel_job",
    responses(
        (status = 200, description = "The job has ended.", body = JobView),
        (status = 202, description = "The job will end, but has not within `wait`, by default 5 s.", body = JobView),
    ))]
pub async fn cancel(State(app): State<Arc<App>>, job: JobRef, mut query: Query) -> Result<Response, Problem> {
    let wait = query.wait()?.unwrap_or(CANCEL_WAIT);
    query.finish()?;
    app.keep_start(&job).await?;
    app.store.cancel(&job.owner, job.id).await?;
    let found = app.job_after(&job, Some(wait)).await?;
    let status = if found.state.has_ended() { StatusCode::OK } else { StatusCode::ACCEPTED };
    app.present(found, status).await
}

/// Delete a job
///
/// Stops the job if it runs, and removes it with its graph and its result.
#[utoipa::path(delete, path = "/jobs/{id}", tag = "jobs", operation_id = "delete_job",
    responses((status = 204, description = "The job is gone.")))]
pub async fn delete(State(app): State<Arc<App>>, job: JobRef, query: Query) -> Result<StatusCode, Problem> {
    query.finish()?;
    if app.store.delete(&job.owner, job.id).await? { Ok(StatusCode::NO_CONTENT) } else { Err(job.not_found()) }
}
