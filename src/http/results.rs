//! A job's result, and its graph.

use std::sync::Arc;

use axum::extract::State;
use axum::http::header;
use axum::response::{IntoResponse, Response};

use super::App;
use super::job::{error_of, json};
use super::problem::{Code, Problem};
use super::query::{JobRef, Query};
use crate::jobs::Submission;
use crate::jobs::child::{Drawing, Task};
use crate::output::Output;
use crate::report::Report;

/// Get a job's result
#[utoipa::path(get, path = "/jobs/{id}/result", tag = "jobs", operation_id = "job_result",
    params(("output" = Option<Output>, Query, nullable = false, description = "The form of the result; `json` by default.")),
    responses((status = 200, description = "The result.", content(
        (Report = "application/json"), (String = "text/plain"), (String = "text/csv"), (String = "text/vnd.graphviz"),
    ))))]
pub async fn result(State(app): State<Arc<App>>, job: JobRef, mut query: Query) -> Result<Response, Problem> {
    let (wait, output) = (query.wait()?, query.choice("output")?.unwrap_or(Output::Json));
    query.finish()?;
    let found = app.job_after(&job, wait).await?;
    if !found.has_result {
        return Err(Code::NoResult.because(match error_of(&found) {
            Some(error) => format!("job {} has no result: {}", job.id, error.detail),
            None => format!("job {} has no result yet: it is {}", job.id, found.state.name()),
        }));
    }
    let mut document = app.result(&job).await?;
    if output != Output::Json {
        document = app.tasks.run(Task::Render { output }, &submission(&app, &job).await?, Some(document)).await?;
    }
    Ok(([(header::CONTENT_TYPE, output.content_type())], document).into_response())
}

/// Get a job's graph
///
/// The graph that the job covers, as it was read, for drawing. One with more than 2,000,000 edges is refused.
#[utoipa::path(get, path = "/jobs/{id}/graph", tag = "jobs", operation_id = "job_graph",
    responses((status = 200, description = "The graph.", body = Drawing)))]
pub async fn graph(State(app): State<Arc<App>>, job: JobRef, query: Query) -> Result<Response, Problem> {
    query.finish()?;
    Drawing::admit(app.job(&job).await?.description.graph.edges)?;
    Ok(json(app.tasks.run(Task::Draw, &submission(&app, &job).await?, None).await?))
}

async fn submission(app: &App, job: &JobRef) -> Result<Submission, Problem> {
    app.store.submission(job.id).await?.ok_or_else(|| job.not_found())
}
