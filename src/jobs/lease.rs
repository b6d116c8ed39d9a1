//! What workers do to stored jobs. Each write names the lease, and does nothing once that is lost.

use std::time::Duration;

use sqlx::Row;
use uuid::Uuid;

use super::database::{Statement, StoreError};
use super::job::{Answer, Description, Failure, FailureKind, JobId, JobState, Submission, now};
use super::signals::Signal;
use super::store::{Store, job_id, job_state};
use crate::solve::Progress;

const ABANDONED: &str = "SELECT id FROM jobs WHERE state = 'running' AND lease_expires_at < {now}";

/// The right to run one attempt at a job.
#[derive(Debug)]
pub struct Lease {
    pub id: JobId,
    pub description: Description,
    pub attempt: i64,
    /// Whether an earlier attempt has left an answer.
    pub has_answer: bool,
    token: String,
    length: Duration,
}

/// What a heartbeat learns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Held,
    CancelRequested,
    /// The job was deleted, or given to another worker.
    Lost,
}

/// How a job ends.
#[derive(Debug)]
pub enum Ending {
    Succeeded(Answer),
    Cancelled(Option<Answer>),
    Failed(Failure),
}

fn microseconds(duration: Duration) -> i64 {
    duration.as_micros().try_into().unwrap_or(i64::MAX / 2)
}

impl Store {
    /// Takes the job that has waited longest.
    pub(super) async fn claim(&self, length: Duration) -> Result<Option<Lease>, StoreError> {
        let token = Uuid::new_v4().to_string();
        let statement = self.database.sql(
            "UPDATE jobs SET state = 'running', attempts = attempts + 1, lease = $1, lease_expires_at = {now} + $2,
                started_at = CASE WHEN created_at > $3 THEN created_at ELSE $3 END,
                phase = 'reading', value = NULL, bound = NULL
            WHERE id = (SELECT id FROM jobs WHERE state = 'queued' AND request_format <= $4
                ORDER BY created_at LIMIT 1 {skip_locked})
            RETURNING id, description, attempts, (SELECT count(*) FROM job_results WHERE job_id = jobs.id) AS answers",
        );
        let statement = statement.bind(token.clone()).bind(microseconds(length)).bind(now()).bind(Submission::FORMAT);
        let Some(row) = self.database.write(statement).await?.pop() else { return Ok(None) };
        Ok(Some(Lease {
            id: job_id(&row)?,
            description: serde_json::from_str(row.try_get("description")?)?,
            attempt: row.try_get("attempts")?,
            has_answer: row.try_get::<i64, _>("answers")? > 0,
            token,
            length,
        }))
    }

    /// Renews the lease, and records the progress.
    pub(super) async fn heartbeat(&self, lease: &Lease, progress: &Progress) -> Result<Standing, StoreError> {
        let statement = self
            .leased(lease, "SET lease_expires_at = {now} + $3, phase = $4, value = $5, bound = $6")
            .bind(microseconds(lease.length))
            .bind(progress.phase.clone())
            .bind(progress.value.map(u64::cast_signed))
            .bind(progress.bound.map(u64::cast_signed));
        Ok(match self.database.write(statement).await?.pop() {
            None => Standing::Lost,
            Some(row) if row.try_get::<i64, _>("cancel_requested")? != 0 => Standing::CancelRequested,
            Some(_) => Standing::Held,
        })
    }

    /// Keeps the best answer so far, for a job that is cancelled after its worker has gone.
    pub(super) async fn checkpoint(&self, lease: &Lease, answer: &Answer) -> Result<(), StoreError> {
        let renewal = self.leased(lease, "SET lease_expires_at = {now} + $3").bind(microseconds(lease.length));
        self.write_with_answer(lease, renewal, Some(answer)).await.map(drop)
    }

    /// Ends the job, and tells whether the lease still held.
    pub(super) async fn finish(&self, lease: &Lease, ending: &Ending) -> Result<bool, StoreError> {
        let (state, answer, failure) = match ending {
            Ending::Succeeded(answer) => (JobState::Succeeded, Some(answer), None),
            Ending::Cancelled(answer) => (JobState::Cancelled, answer.as_ref(), None),
            Ending::Failed(failure) => (JobState::Failed, None, Some(serde_json::to_string(failure)?)),
        };
        let end = self.leased(lease, "SET state = $3, failure = $4, finished_at = $5, lease = NULL");
        let held = self.write_with_answer(lease, end.bind(state.name()).bind(failure).bind(now()), answer).await?;
        if held {
            self.announce_end(lease.id, state);
        }
        Ok(held)
    }

    /// Hands the job back through no fault of its own, so the attempt does not count.
    pub(super) async fn release(&self, lease: &Lease) -> Result<(), StoreError> {
        let statement = self.requeue(", attempts = attempts - 1 WHERE id = $4 AND lease = $5", u32::MAX, "")?;
        self.announce_requeued(statement.bind(lease.id.to_string()).bind(lease.token.clone()), "its worker let go")
            .await
    }

    /// Hands the job back after its solver died, or fails it if that was its last attempt.
    pub(super) async fn retry(&self, lease: &Lease, max_attempts: u32, reason: &str) -> Result<(), StoreError> {
        let statement = self.requeue("WHERE id = $4 AND lease = $5", max_attempts, reason)?;
        self.announce_requeued(statement.bind(lease.id.to_string()).bind(lease.token.clone()), reason).await
    }

    /// Whether any job's lease has run out.
    pub(super) async fn has_abandoned(&self) -> Result<bool, StoreError> {
        Ok(!self.database.read(self.database.sql(&format!("{ABANDONED} LIMIT 1"))).await?.is_empty())
    }

    /// Does as [`Self::retry`] for every job whose lease has run out.
    pub(super) async fn retry_abandoned(&self, max_attempts: u32) -> Result<(), StoreError> {
        let reason = "its worker stopped answering";
        let abandoned = format!("WHERE id IN ({ABANDONED} {{skip_locked}})");
        self.announce_requeued(self.requeue(&abandoned, max_attempts, reason)?, reason).await
    }

    /// An update of the leased job. Its own parameters start at `$3`.
    fn leased<'q>(&self, lease: &Lease, changes: &str) -> Statement<'q> {
        let text = format!("UPDATE jobs {changes} WHERE id = $1 AND lease = $2 RETURNING cancel_requested");
        self.database.sql(&text).bind(lease.id.to_string()).bind(lease.token.clone())
    }

    async fn write_with_answer(
        &self,
        lease: &Lease,
        update: Statement<'_>,
        answer: Option<&Answer>,
    ) -> Result<bool, StoreError> {
        let mut transaction = self.database.begin().await?;
        let held = !transaction.run(update).await?.is_empty();
        if held && let Some(answer) = answer {
            let statement = self.database.sql(
                "INSERT INTO job_results (job_id, value, bound, document) VALUES ($1, $2, $3, $4) ON CONFLICT (job_id)
                DO UPDATE SET value = excluded.value, bound = excluded.bound, document = excluded.document",
            );
            let statement = statement.bind(lease.id.to_string()).bind(answer.value.cast_signed());
            transaction.run(statement.bind(answer.bound.cast_signed()).bind(answer.document.to_vec())).await?;
        }
        transaction.commit().await.map(|()| held)
    }

    /// An update that takes running jobs from their workers. The parameters of `rest` start at `$4`.
    fn requeue<'q>(&self, rest: &str, max_attempts: u32, reason: &str) -> Result<Statement<'q>, StoreError> {
        let failure = FailureKind::Crash
            .because(format!("the job was given up after attempt {max_attempts} of {max_attempts}: {reason}"));
        let statement = self.database.sql(&format!(
            "UPDATE jobs SET lease = NULL,
                state = CASE WHEN cancel_requested = 1 THEN 'cancelled' WHEN attempts >= $1 THEN 'failed' ELSE 'queued' END,
                failure = CASE WHEN cancel_requested = 0 AND attempts >= $1 THEN $2 END,
                finished_at = CASE WHEN cancel_requested = 1 OR attempts >= $1 THEN $3 END,
                started_at = CASE WHEN cancel_requested = 1 OR attempts >= $1 THEN started_at END
            {rest} RETURNING id, state"
        ));
        Ok(statement.bind(i64::from(max_attempts)).bind(serde_json::to_string(&failure)?).bind(now()))
    }

    async fn announce_requeued(&self, requeue: Statement<'_>, reason: &str) -> Result<(), StoreError> {
        for row in self.database.write(requeue).await? {
            let (id, state) = (job_id(&row)?, job_state(&row)?);
            tracing::warn!(job = %id, reason, state = state.name(), "job interrupted");
            if state.has_ended() {
                self.announce_end(id, state);
            } else {
                self.signals.send(Signal::Queued);
                self.signals.send(Signal::changed(id));
            }
        }
        Ok(())
    }
}
