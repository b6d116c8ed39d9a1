//! What workers do to the jobs that they have claimed. Each write names the lease, and does nothing once that is lost.

use sqlx::Row;

use super::claim::{Lease, microseconds};
use super::content::{Content, JobWrite, Packed, Part, SHORT_BYTES};
use super::database::{Pair, Purpose, Statement, StoreError, ascii_json};
use super::job::{Answer, Failure, FailureKind, Job, JobState, now};
use super::signals::Signal;
use super::store::{Store, job_id, job_state};
use crate::solve::Progress;

const ABANDONED: &str = "SELECT id FROM jobs WHERE state = 'running' AND lease_expires_at < {now}";

/// Changes to a leased job. Each has the parameters `$3` to `$7`, so that `STORE_ANSWER` can follow either.
const RENEWAL: &str = "lease_expires_at = {now} + $3, phase = $4, value = $5, bound = $6, started_at = $7";
const END: &str = "state = $3, failure = $4, attempts = $5, started_at = $6, finished_at = $7, lease = NULL";
const STORE_ANSWER: &str = "INSERT INTO job_results (job_id, value, bound, document, document_bytes)
    SELECT $1, $8, $9, $10, $11 WHERE {first_wrote}
    ON CONFLICT (job_id) DO UPDATE SET value = excluded.value, bound = excluded.bound,
        document = excluded.document, document_bytes = excluded.document_bytes";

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

impl Store {
    /// Renews the lease, and records the progress.
    pub(super) async fn heartbeat(&self, lease: &Lease, progress: &Progress) -> Result<Standing, StoreError> {
        let statement = bind_renewal(self.database.sql(&leased(RENEWAL)), lease, progress);
        Ok(match self.database.write(statement).await?.pop() {
            None => Standing::Lost,
            Some(row) if row.try_get::<i64, _>("cancel_requested")? != 0 => Standing::CancelRequested,
            Some(_) => Standing::Held,
        })
    }

    /// Keeps the best answer so far, for a job that is cancelled after its worker has gone.
    pub(super) async fn checkpoint(
        &self,
        lease: &Lease,
        progress: &Progress,
        answer: Answer,
    ) -> Result<(), StoreError> {
        let bind = |statement| bind_renewal(statement, lease, progress);
        self.write_with_answer(lease, RENEWAL, bind, &answer).await.map(drop)
    }

    /// Ends the job, and tells whether the lease still held. A trial that ends its job counts as the job's attempt.
    pub(super) async fn finish(&self, lease: &Lease, ending: &Ending) -> Result<bool, StoreError> {
        let (state, answer, failure) = match ending {
            Ending::Succeeded(answer) => (JobState::Succeeded, Some(answer), None),
            Ending::Cancelled(answer) => (JobState::Cancelled, answer.as_ref(), None),
            Ending::Failed(failure) => (JobState::Failed, None, Some(ascii_json(failure)?)),
        };
        let finished_at = now().max(lease.started_at);
        let bind = |statement| {
            let statement = bind_lease(statement, lease).bind(state.name()).bind(failure);
            statement.bind(lease.attempt).bind(lease.started_at).bind(finished_at)
        };
        let held = match answer {
            Some(answer) => self.write_with_answer(lease, END, bind, answer).await?,
            None => !self.database.write(bind(self.database.sql(&leased(END)))).await?.is_empty(),
        };
        if held {
            if let Ending::Succeeded(answer) = ending {
                self.handovers.deliver(lease.id, || solved_job(lease, answer, finished_at));
            }
            self.announce_end(lease.id, state);
        }
        Ok(held)
    }

    /// Hands the job back through no fault of its own, so the attempt does not count.
    pub(super) async fn release(&self, lease: &Lease) -> Result<(), StoreError> {
        let statement = self.requeue(", attempts = attempts - 1 WHERE id = $4 AND lease = $5", u32::MAX, "")?;
        self.announce_requeued(bind_lease(statement, lease), "its worker let go").await
    }

    /// Hands the job back after its attempt broke down, or fails it if that was its last attempt.
    pub(super) async fn retry(&self, lease: &Lease, max_attempts: u32, reason: &str) -> Result<(), StoreError> {
        let statement = self.requeue("WHERE id = $4 AND lease = $5", max_attempts, reason)?;
        self.announce_requeued(bind_lease(statement, lease), reason).await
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

    /// Makes `changes` to the leased job and stores its answer, and tells whether the lease still held.
    async fn write_with_answer(
        &self,
        lease: &Lease,
        changes: &str,
        bind_changes: impl FnOnce(Statement<'static>) -> Statement<'static>,
        answer: &Answer,
    ) -> Result<bool, StoreError> {
        let is_short = answer.document.len() <= SHORT_BYTES;
        let document = Packed::of(answer.document.clone(), is_short).await?;
        let (in_row, bytes_in_pieces) = document.columns();
        let bind = |statement| {
            let statement = bind_changes(statement).bind(answer.value.cast_signed()).bind(answer.bound.cast_signed());
            statement.bind(in_row).bind(bytes_in_pieces)
        };
        let update = leased(changes);
        let (pair, values) = (Pair(&update, STORE_ANSWER), &[(Part::Document, document)]);
        let write = JobWrite { job: lease.id, purpose: Purpose::Answer, pair, further_row: None, values };
        write.run(&self.database, bind).await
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
        Ok(statement.bind(i64::from(max_attempts)).bind(ascii_json(&failure)?).bind(now()))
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

/// An update of the leased job. A job that is cancelled during its trial ends at once, with its lease still in place.
fn leased(changes: &str) -> String {
    format!("UPDATE jobs SET {changes} WHERE id = $1 AND lease = $2 AND finished_at IS NULL RETURNING cancel_requested")
}

fn bind_lease<'q>(statement: Statement<'q>, lease: &Lease) -> Statement<'q> {
    statement.bind(lease.id.to_string()).bind(lease.token.clone())
}

fn bind_renewal<'q>(statement: Statement<'q>, lease: &Lease, progress: &Progress) -> Statement<'q> {
    let [value, bound] = [progress.value, progress.bound].map(|number| number.map(u64::cast_signed));
    let statement = bind_lease(statement, lease).bind(microseconds(lease.length)).bind(progress.phase.clone());
    statement.bind(value).bind(bound).bind(lease.started_at)
}

/// The job that `lease` has ended with `answer`, if its result is short.
fn solved_job(lease: &Lease, answer: &Answer, finished_at: i64) -> Option<Job> {
    Some(Job {
        id: lease.id,
        description: lease.description.clone(),
        state: JobState::Succeeded,
        position: None,
        attempts: lease.attempt.try_into().unwrap_or(u32::MAX),
        progress: Progress { phase: "done".to_owned(), value: Some(answer.value), bound: Some(answer.bound) },
        has_result: true,
        result: Some(Content::short_document(lease.id, &answer.document)?),
        failure: None,
        created_at: lease.created_at,
        started_at: Some(lease.started_at),
        finished_at: Some(finished_at),
    })
}
