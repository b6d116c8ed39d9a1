//! `POST /cover` and `POST /packing`.

use std::sync::Arc;

use axum::Extension;
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use sha2::{Digest, Sha256};
use tokio::time::Instant;

use super::App;
use super::job::{Changes, JobView};
use super::problem::{Code, Problem};
use super::query::JobRef;
use super::upload::Upload;
use crate::jobs::child::Described;
use crate::jobs::{Admission, Idempotency, JobId, NewJob, Owner, Room, Submission};
use crate::problem::Goal;

/// The longest `Idempotency-Key`. It is stored in an index, whose entries must be short.
pub const MAX_KEY_BYTES: usize = 255;

#[derive(utoipa::IntoResponses)]
#[expect(dead_code, reason = "it only describes the responses in the spec")]
enum Submitted {
    /// The job ended within `wait`.
    #[response(status = 200, headers(("Location" = String, description = "The job's address")))]
    Ended(JobView),
    /// The job is stored, and will not be lost.
    #[response(status = 202, headers(("Location" = String, description = "The job's address")))]
    Stored(JobView),
}

/// Find the smallest cover
///
/// Stores a job that looks for the fewest cliques that hold each t-clique at least as often as its weight.
#[utoipa::path(post, path = "/cover", tag = "solve", responses(Submitted))]
pub async fn cover(
    State(app): State<Arc<App>>,
    Extension(owner): Extension<Owner>,
    headers: HeaderMap,
    upload: Upload,
) -> Result<Response, Problem> {
    submit(&app, Goal::Cover, owner, &headers, upload).await
}

/// Find the heaviest packing
///
/// Stores a job that looks for the heaviest set of t-cliques of which no two lie in one clique.
#[utoipa::path(post, path = "/packing", tag = "solve", responses(Submitted))]
pub async fn packing(
    State(app): State<Arc<App>>,
    Extension(owner): Extension<Owner>,
    headers: HeaderMap,
    upload: Upload,
) -> Result<Response, Problem> {
    submit(&app, Goal::Packing, owner, &headers, upload).await
}

async fn submit(
    app: &App,
    goal: Goal,
    owner: Owner,
    headers: &HeaderMap,
    mut upload: Upload,
) -> Result<Response, Problem> {
    let wait = upload.query.wait()?;
    let (mut submission, mut reservation) = upload.into_submission()?;
    let idempotency = idempotency(headers, goal, &submission).await?;
    let described = app.describe(goal, &owner, &mut submission, &mut reservation).await;

    let job = JobRef { owner: owner.clone(), id: JobId::random() };
    let (mut changes, room) = (Changes::new(app, &job), Room::new(app.limits.max_queued, app.access.key_count()));
    let handover = app.store.handover(job.id);
    let admission = match described {
        Ok(Described { description, answer }) => {
            app.store.submit(NewJob { id: job.id, owner, idempotency, description, submission, answer }, room).await?
        }
        // A repeat gets its job even if the job that it started from has since been deleted.
        Err(problem) => match app.store.admit_repeat(&owner, idempotency).await {
            Ok(earlier @ Admission::Stored(_)) => earlier,
            _ => return Err(problem),
        },
    };
    let stored = match admission {
        Admission::Stored(job) => *job,
        Admission::QueueFull => return Err(queue_full(room, app.access.key_count())),
        Admission::KeyReused => {
            return Err(Code::IdempotencyKeyReused.because("this Idempotency-Key was used for another request"));
        }
    };
    drop(reservation);

    // The job is stored, so whatever goes wrong from here on, the client must learn its id.
    let location = [(header::LOCATION, format!("/jobs/{}", stored.id))];
    let latest = match wait {
        None => {
            let mut stored = [stored.clone()];
            app.store.add_positions(&job.owner, &mut stored).await.ok().and(stored.into_iter().next())
        }
        // A new job is not worth a look before it has changed.
        Some(wait) if stored.id == job.id => {
            let deadline = Instant::now() + wait;
            let looks = async {
                changes.next_before(app, deadline).await;
                app.job_at(&job, deadline, changes).await.ok()
            };
            tokio::select! {
                biased;
                Some(solved) = handover.job() => Some(solved),
                found = looks => found,
            }
        }
        Some(_) => app.job_after(&JobRef { id: stored.id, ..job }, wait).await.ok(),
    };
    let has_ended = wait.is_some() && latest.as_ref().is_some_and(|job| job.state.has_ended());
    let status = if has_ended { StatusCode::OK } else { StatusCode::ACCEPTED };
    let response = app.present(latest.unwrap_or_else(|| stored.clone()), status).await;
    let response =
        response.unwrap_or_else(|_| (StatusCode::ACCEPTED, axum::Json(JobView::from(stored))).into_response());
    Ok((location, response).into_response())
}

fn queue_full(Room { total, own, .. }: Room, keys: usize) -> Problem {
    Code::QueueFull.because(if keys > 1 {
        format!("the queue is full for this key: it has {total} places, of which {own} are kept for each key")
    } else {
        format!("the queue is full, at {total} jobs")
    })
}

async fn idempotency(headers: &HeaderMap, goal: Goal, submission: &Submission) -> Result<Option<Idempotency>, Problem> {
    let Some(key) = headers.get("idempotency-key") else { return Ok(None) };
    let key = key.to_str().ok().filter(|key| (1..=MAX_KEY_BYTES).contains(&key.len())).ok_or_else(|| {
        Code::BadRequest.because(format!("the Idempotency-Key header must be 1 to {MAX_KEY_BYTES} ASCII characters"))
    })?;
    let Submission { mut parameters, body, weights, start } = submission.clone();
    parameters.options.sort();
    // Fingerprints are stored, so a request must keep the one that a release has given it.
    parameters.options.extend(start.iter().map(|start| ("start".to_owned(), format!("{} bytes", start.len()))));
    let head = serde_json::to_vec(&(goal, parameters.options, body.len()))?;
    let files = [Some(body), weights, start].into_iter().flatten();
    let hash = move || files.fold(Sha256::new_with_prefix(head), Sha256::chain_update).finalize();
    let fingerprint = format!("{:x}", tokio::task::spawn_blocking(hash).await?);
    Ok(Some(Idempotency { key: key.to_owned(), fingerprint }))
}
