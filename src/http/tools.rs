//! The routes that answer at once and store nothing: `POST /verify`, `/preview`, `/analyze` and `/model`.

use std::sync::Arc;

use axum::extract::State;
use axum::response::Response;

use super::download::json;
use super::job::text;
use super::problem::{Code, Problem};
use super::upload::Upload;
use super::{App, warnings};
use crate::analysis::Analysis;
use crate::instance::{Preview, Verdict};
use crate::jobs::child::Task;
use crate::model::ModelFormat;
use crate::options;
use crate::problem::Goal;

/// The share of a request's time after which an analysis stops by itself. It then still has an answer, and one that is
/// killed has none.
const ANALYSIS_SHARE: f64 = 0.5;

/// Check a result
///
/// Checks every claim of a result, or a bare list of cliques from any tool, against the graph and its weights. Send a
/// JSON request with a further member `result` or `cliques`, or a form with the files `graph` and `result`. A claim that
/// does not hold, or an answer to another question, gives a 422 whose `code` is `false_claim`. A check that reaches
/// `time_limit` gives a 413 whose `code` is `undecided`: the result is then neither confirmed nor refuted. If no `t` or
/// `problem` is given, the result's is taken.
#[utoipa::path(post, path = "/verify", tag = "tools",
    params(
        ("problem" = Option<Goal>, Query, nullable = false, description = "Which problem the result must answer. A JSON request may hold it too."),
        ("require_certified" = Option<bool>, Query, nullable = false, description = "Whether a valid result that is not certified optimal gets a 409, whose `code` is `not_certified`."),
    ),
    responses((status = 200, description = "Every claim holds.", body = Verdict)))]
pub async fn verify(State(app): State<Arc<App>>, mut upload: Upload) -> Result<Response, Problem> {
    let (result, goal) = (upload.take_result(), upload.query.choice("problem")?);
    let require_certified = upload.query.take("require_certified", "true or false", options::flag)?;
    let (submission, _reservation) = upload.into_submission()?;
    let verdict = app.tasks.verify(goal, &submission, result).await?;
    if require_certified == Some(true) && serde_json::from_slice::<serde_json::Value>(&verdict)?["certified"] != true {
        return Err(Code::NotCertified.because("every claim holds, but the result is not certified optimal"));
    }
    Ok(json(verdict))
}

/// Show how a file is read
///
/// A table's first rows, the columns that are taken, the graph's size, and the question that the file seems to ask. A
/// file that is refused gets a 200 too, with the cause as `refusal`.
#[utoipa::path(post, path = "/preview", tag = "tools",
    responses((status = 200, description = "What was read, or why the file is refused.", body = Preview)))]
pub async fn preview(State(app): State<Arc<App>>, upload: Upload) -> Result<Response, Problem> {
    let (submission, _reservation) = upload.into_submission()?;
    Ok(json(app.tasks.run(Task::Preview, &submission, None).await?.document))
}

/// Describe a graph
///
/// Counts, elimination orderings, 3-wheels, and the known upper bounds on the cover. A generated client reads every
/// answer of this route as JSON, so it takes the summary from `/analyze/summary`.
#[utoipa::path(post, path = "/analyze", tag = "tools",
    params(("output" = Option<AnalysisOutput>, Query, nullable = false, description = "The form of the answer; `json` by default.")),
    responses((status = 200, description = "The analysis.", content((Analysis = "application/json"), (String = "text/plain")))))]
pub async fn analyze(State(app): State<Arc<App>>, mut upload: Upload) -> Result<Response, Problem> {
    let as_summary = upload.query.choice("output")? == Some(AnalysisOutput::Summary);
    analysis(&app, upload, as_summary).await
}

/// Describe a graph in words
///
/// The same as `/analyze?output=summary`.
#[utoipa::path(post, path = "/analyze/summary", tag = "tools",
    responses((status = 200, description = "The analysis.", body = String, content_type = "text/plain")))]
pub async fn analyze_summary(State(app): State<Arc<App>>, upload: Upload) -> Result<Response, Problem> {
    analysis(&app, upload, true).await
}

async fn analysis(app: &App, upload: Upload, as_summary: bool) -> Result<Response, Problem> {
    let (submission, _reservation) = upload.into_submission()?;
    let most_seconds = app.limits.request_timeout.mul_f64(ANALYSIS_SHARE).min(app.limits.max_time_limit).as_secs_f64();
    let analysis = app.tasks.run(Task::Analyze { as_summary, most_seconds }, &submission, None).await?;
    Ok(if as_summary { text(analysis.document) } else { json(analysis.document) })
}

/// The form of an analysis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum AnalysisOutput {
    Json,
    Summary,
}

/// Export the program
///
/// The integer program, or the formula that says that a cover or packing of value `theta` exists, for another solver. A JSON
/// request may hold `output`, `problem` and `theta` too. A packing's `mps` minimises the negative of its value.
#[utoipa::path(post, path = "/model", tag = "tools",
    params(
        ("output" = Option<ModelFormat>, Query, nullable = false, description = "The file format; `lp` by default."),
        ("problem" = Option<Goal>, Query, nullable = false, description = "Which problem to write; `cover` by default."),
        ("theta" = Option<u64>, Query, nullable = false, description = "For `cnf`: the most that the cover may cost, or the least that the packing must be worth."),
    ),
    responses((status = 200, description = "The model.", body = String, content_type = "text/plain")))]
pub async fn model(State(app): State<Arc<App>>, mut upload: Upload) -> Result<Response, Problem> {
    let (format, goal) = (upload.query.choice("output")?, upload.query.choice("problem")?);
    let theta = upload.query.take("theta", "a whole number, at least 0", |text| text.parse().ok())?;
    let (submission, _reservation) = upload.into_submission()?;
    let model = app.tasks.run(Task::Model { format, goal, theta }, &submission, None).await?;
    warnings::attach(&model.warnings, text(model.document))
}
