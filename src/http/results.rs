//! A job's result, and its graph.

use std::sync::Arc;

use axum::extract::State;
use axum::response::Response;
use tokio::sync::Semaphore;

use super::download::JSON;
use super::job::error_of;
use super::problem::{Code, Problem};
use super::query::{JobRef, PathParameters, Query};
use super::{App, download, warnings};
use crate::jobs::child::{Drawing, Task};
use crate::jobs::{Content, Description, Job};
use crate::options::flag;
use crate::output::Output;
use crate::parallel::cores;
use crate::report::Report;

/// A job of up to this size, request and result together, is given another form without waiting behind larger ones.
const SMALL_BYTES: usize = 256 << 10;
/// The most large jobs that are given another form at once. Each is whole in memory meanwhile.
const MAX_CONVERSIONS: usize = 4;

pub fn conversions() -> Semaphore {
    Semaphore::new(cores().min(MAX_CONVERSIONS))
}

/// Get a job's result
///
/// A generated client reads every answer of this route as JSON, so it takes the other forms from
/// `/jobs/{id}/result/{output}`.
#[utoipa::path(get, path = "/jobs/{id}/result", tag = "jobs", operation_id = "job_result",
    params(("output" = Option<Output>, Query, nullable = false, description = "The form of the result; `json` by default.")),
    responses((status = 200, description = "The result.", content(
        (Report = "application/json"), (String = "text/plain"), (String = "text/csv"), (String = "text/vnd.graphviz"),
    ))))]
pub async fn result(State(app): State<Arc<App>>, job: JobRef, mut query: Query) -> Result<Response, Problem> {
    let output = query.choice("output")?.unwrap_or(Output::Json);
    result_as(output, &app, &job, query).await
}

/// Get a job's result as text
///
/// The same as `/jobs/{id}/result?output=…`, for the forms that are not JSON.
#[utoipa::path(get, path = "/jobs/{id}/result/{output}", tag = "jobs", operation_id = "job_result_text",
    params(("output" = TextOutput, Path, description = "The form of the result.")),
    responses((status = 200, description = "The result.", content(
        (String = "text/plain"), (String = "text/csv"), (String = "text/vnd.graphviz"),
    ))))]
pub async fn result_text(
    State(app): State<Arc<App>>,
    job: JobRef,
    path: PathParameters,
    mut query: Query,
) -> Result<Response, Problem> {
    query.extend(vec![("output".to_owned(), path.get("output").to_owned())]);
    let output = query.choice::<TextOutput>("output")?.map_or(Output::Summary, Output::from);
    result_as(output, &app, &job, query).await
}

/// A form of a result that is text.
#[derive(Clone, Copy, Debug, serde::Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum TextOutput {
    Summary,
    Csv,
    Groups,
    Letters,
    Dot,
    Cnf,
    Lrat,
}

impl From<TextOutput> for Output {
    fn from(text: TextOutput) -> Self {
        match text {
            TextOutput::Summary => Self::Summary,
            TextOutput::Csv => Self::Csv,
            TextOutput::Groups => Self::Groups,
            TextOutput::Letters => Self::Letters,
            TextOutput::Dot => Self::Dot,
            TextOutput::Cnf => Self::Cnf,
            TextOutput::Lrat => Self::Lrat,
        }
    }
}

async fn result_as(output: Output, app: &App, job: &JobRef, mut query: Query) -> Result<Response, Problem> {
    let wait = query.wait()?;
    query.finish()?;
    let found = app.job_after(job, wait).await?;
    let Some(result) = found.result.clone() else {
        return Err(Code::NoResult.because(match error_of(&found) {
            Some(error) => format!("job {} has no result: {}", job.id, error.detail),
            None => format!("job {} has no result yet: it is {}", job.id, found.state.name()),
        }));
    };
    match output {
        Output::Json => download::stored(&app.store, Vec::new(), result, "").await,
        _ => {
            convert(
                app,
                job,
                Task::Render { output, job: Box::new(found.description) },
                Some(result),
                output.content_type(),
            )
            .await
        }
    }
}

/// Get a job's graph
///
/// The graph that the job covers, for drawing: with `complement`, that is the complement of the file's. One with more
/// than 2,000,000 edges is refused.
#[utoipa::path(get, path = "/jobs/{id}/graph", tag = "jobs", operation_id = "job_graph",
    params(("input" = Option<bool>, Query, nullable = false, description = "Give the file's own graph, even if the job has `complement`.")),
    responses((status = 200, description = "The graph.", body = Drawing)))]
pub async fn graph(State(app): State<Arc<App>>, job: JobRef, mut query: Query) -> Result<Response, Problem> {
    let input = query.take("input", "true or false", flag)?.unwrap_or(false);
    query.finish()?;
    let Job { description, result, .. } = app.job(&job).await?;
    let Description { graph, options, .. } = &description;
    let is_turned = input && options.get("complement").is_some_and(|complement| *complement == true);
    Drawing::admit(if is_turned { graph.complement() } else { *graph }.edges)?;
    convert(&app, &job, Task::Draw { input, job: Box::new(description) }, result, JSON).await
}

/// What a task makes of a job's request, and of its result. They are fetched only when it is the task's turn.
async fn convert(
    app: &App,
    job: &JobRef,
    task: Task,
    result: Option<Content>,
    content_type: &'static str,
) -> Result<Response, Problem> {
    let request = app.store.request(job.id).await?.ok_or_else(|| job.not_found())?.without_start();
    let _turn = if request.size() + result.as_ref().map_or(0, |result| result.length) > SMALL_BYTES {
        let turn = tokio::time::timeout(app.limits.request_timeout, app.conversions.acquire()).await;
        Some(turn.map_err(|_| Code::Unavailable.because("the server is busy with other downloads; try again"))?)
    } else {
        None
    };
    let submission = app.store.fetch_request(request).await?;
    let result = match result {
        Some(result) => Some(app.store.fetch(&result).await?),
        None => None,
    };
    let made = app.tasks.run(task, &submission, result).await?;
    warnings::attach(&made.warnings, download::made(made.document, content_type).await?)
}
