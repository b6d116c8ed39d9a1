//! A job's progress as server-sent events.

use std::sync::Arc;

use axum::extract::State;
use axum::response::sse::{Event, KeepAlive, Sse};
use axum::response::{IntoResponse, Response};

use super::App;
use super::job::{Changes, JobView};
use super::problem::Problem;
use super::query::{JobRef, Query};
use crate::jobs::Job;

/// Follow a job
///
/// A `progress` event comes at once and whenever the job changes. When the job has ended, an `end` event closes the
/// stream. The data of each is the job, without its result. The stream closes with no `end` if the job is deleted or
/// the server shuts down.
#[utoipa::path(get, path = "/jobs/{id}/events", tag = "jobs", operation_id = "job_events",
    responses((status = 200, description = "The stream of events.", content_type = "text/event-stream")))]
pub async fn events(State(app): State<Arc<App>>, job: JobRef, query: Query) -> Result<Response, Problem> {
    query.finish()?;
    let changes = Changes::new(&app, &job);
    let follower = Follower { latest: app.job(&job).await?, sent: Sent::Nothing, app, job, changes };
    let events = futures_util::stream::unfold(follower, |mut follower| async move {
        let event = Event::default().event(follower.next().await?).json_data(JobView::from(follower.latest.clone()));
        Some((event, follower))
    });
    // The header keeps nginx from holding the events back.
    Ok(([("x-accel-buffering", "no")], Sse::new(events).keep_alive(KeepAlive::default())).into_response())
}

struct Follower {
    app: Arc<App>,
    job: JobRef,
    changes: Changes,
    latest: Job,
    sent: Sent,
}

#[derive(PartialEq)]
enum Sent {
    Nothing,
    Progress,
    End,
}

impl Follower {
    /// Waits until there is an event to send about `latest`, and gives its name.
    async fn next(&mut self) -> Option<&'static str> {
        match self.sent {
            Sent::End => return None,
            Sent::Nothing => {
                self.sent = Sent::Progress;
                return Some("progress");
            }
            Sent::Progress if self.latest.state.has_ended() => {}
            Sent::Progress => self.latest = self.changed().await?,
        }
        if self.latest.state.has_ended() {
            self.sent = Sent::End;
        }
        Some(if self.sent == Sent::End { "end" } else { "progress" })
    }

    /// It waits out a database that is down.
    async fn changed(&mut self) -> Option<Job> {
        while !self.app.shutdown.has_begun() {
            self.changes.next(&self.app).await;
            if let Ok(found) = self.app.store.job(&self.job.owner, self.job.id).await
                && found.as_ref() != Some(&self.latest)
            {
                return found;
            }
        }
        None
    }
}
