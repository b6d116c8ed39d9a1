//! What clients do to stored jobs. New ones come in through `admission`, and what workers do is in `lease`.

use std::sync::Arc;
use std::time::Duration;

use sqlx::Row;
use sqlx::any::AnyRow;
use tokio::sync::watch;

use super::content::{Content, Part};
use super::database::{Database, Statement, StoreError};
use super::handover::{Handover, Handovers};
use super::id::JobId;
use super::job::{Description, Job, JobState, Owner, keep_best, now};
use super::metrics::METRICS;
use super::signals::{Signal, Signals};
use crate::solve::Progress;

/// The most expired jobs that one statement deletes, so that a backlog does not hold up other writers.
const EXPIRY_BATCH: i64 = 500;
/// So many fit in the reserve of a full disk.
const SMALL_EXPIRY_BATCH: i64 = 16;

const JOB_COLUMNS: &str = "id, description, state, attempts, phase, jobs.value, jobs.bound, failure, created_at,
    started_at, finished_at, job_results.value AS result_value, job_results.bound AS result_bound";
const JOBS_WITH_RESULTS: &str = "jobs LEFT JOIN job_results ON job_id = id";

/// The jobs in one database.
#[derive(Debug)]
pub struct Store {
    pub(super) database: Database,
    pub(super) signals: Signals,
    pub(super) handovers: Handovers,
}

/// A place in the list of jobs.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    pub created_at: i64,
    pub id: JobId,
}

impl Store {
    /// Opens the database, and brings its tables up to date. One that cannot be reached yet is no error.
    pub async fn open(url: &str) -> Result<Arc<Self>, StoreError> {
        let store =
            Arc::new(Self { database: Database::new(url)?, signals: Signals::new(), handovers: Handovers::default() });
        match store.check_ready().await {
            Err(error) if error.may_pass() => tracing::warn!(%error, "starting without the database"),
            outcome => outcome?,
        }
        store.database.tend().await;
        let relaying = store.clone();
        tokio::spawn(async move { relaying.signals.relay(&relaying.database).await });
        Ok(store)
    }

    /// Waits for a job that ends in this process. To miss nothing, ask before the job is stored.
    pub fn handover(&self, id: JobId) -> Handover<'_> {
        self.handovers.wait_for(id)
    }

    pub async fn close(&self) {
        self.database.close().await;
    }

    /// Whether a job could be stored: the database can be written, and its disk has room.
    pub async fn check_ready(&self) -> Result<(), StoreError> {
        self.database.check_room().await?;
        self.probe().await
    }

    /// Whether the database can be written.
    pub async fn probe(&self) -> Result<(), StoreError> {
        self.database.write(self.database.sql("UPDATE probes SET probed_at = $1").bind(now())).await.map(drop)
    }

    pub async fn job(&self, owner: &Owner, id: JobId) -> Result<Option<Job>, StoreError> {
        let mut job = self.job_without_position(owner, id).await?;
        self.add_positions(owner, job.as_mut_slice()).await.map(|()| job)
    }

    /// It spares a query for a caller who will only look again if the job still waits.
    pub async fn job_without_position(&self, owner: &Owner, id: JobId) -> Result<Option<Job>, StoreError> {
        let columns = Part::Document.columns();
        let text = format!("SELECT {JOB_COLUMNS}, {columns} FROM {JOBS_WITH_RESULTS} WHERE id = $1 AND owner = $2");
        let statement = self.database.sql(&text).bind(id.to_string()).bind(owner.0.clone());
        let Some(row) = self.database.read(statement).await?.pop() else { return Ok(None) };
        let job = job(&row)?;
        let result = if job.has_result { Content::in_row(&row, id, Part::Document)? } else { None };
        Ok(Some(Job { result, ..job }))
    }

    /// Marked as changed when this job may have changed.
    pub fn changes(&self, id: JobId) -> watch::Receiver<()> {
        self.signals.changes(id)
    }

    /// The owner's jobs that are older than `after`, newest first, without their positions in the queue.
    pub async fn list(
        &self,
        owner: &Owner,
        state: Option<JobState>,
        after: Option<Cursor>,
        limit: u32,
    ) -> Result<Vec<Job>, StoreError> {
        let filter = state.map(|state| format!("AND state = '{}'", state.name())).unwrap_or_default();
        let statement = self
            .database
            .sql(&format!(
                "SELECT {JOB_COLUMNS} FROM {JOBS_WITH_RESULTS} WHERE owner = $1 AND (created_at, id) < ($2, $3) {filter}
                ORDER BY created_at DESC, id DESC LIMIT $4"
            ))
            .bind(owner.0.clone())
            .bind(after.map_or(i64::MAX, |after| after.created_at))
            .bind(after.map(|after| after.id.to_string()).unwrap_or_default())
            .bind(i64::from(limit));
        self.database.read(statement).await?.iter().map(job).collect()
    }

    /// Ends a queued job, and asks the worker of a running one to end it.
    pub async fn cancel(&self, owner: &Owner, id: JobId) -> Result<(), StoreError> {
        let statement = self.database.sql(
            "UPDATE jobs SET cancel_requested = 1,
                finished_at = CASE WHEN state = 'queued' THEN $3 END,
                state = CASE WHEN state = 'queued' THEN 'cancelled' ELSE state END
            WHERE id = $1 AND owner = $2 AND state IN ('queued', 'running') RETURNING state",
        );
        let rows = self.database.write(statement.bind(id.to_string()).bind(owner.0.clone()).bind(now())).await?;
        match rows.first().map(job_state).transpose()? {
            None => return Ok(()),
            Some(JobState::Running) => self.signals.send(Signal::Withdrawn),
            Some(state) => self.announce_end(id, state),
        }
        self.database.flush().await
    }

    /// Removes a job with its request and result, and tells whether there was one.
    pub async fn delete(self: &Arc<Self>, owner: &Owner, id: JobId) -> Result<bool, StoreError> {
        let (store, owner) = (self.clone(), owner.clone());
        // A task of its own, so that a client who hangs up does not leave the job deleted but not erased.
        tokio::spawn(async move { store.remove(&owner, id).await }).await.map_err(std::io::Error::from)?
    }

    async fn remove(&self, owner: &Owner, id: JobId) -> Result<bool, StoreError> {
        let bind = |statement: Statement<'static>| statement.bind(id.to_string()).bind(owner.0.clone());
        if self.database.delete("DELETE FROM jobs WHERE id = $1 AND owner = $2 RETURNING id", bind).await?.is_empty() {
            return Ok(false);
        }
        self.signals.send(Signal::Withdrawn);
        self.signals.send(Signal::changed(id));
        tracing::info!(job = %id, "job deleted");
        self.database.flush().await.map(|()| true)
    }

    /// Removes some of the jobs that ended more than `age` ago.
    pub(super) async fn delete_ended(&self, age: Duration) -> Result<(), StoreError> {
        let before = now().saturating_sub(age.as_micros().try_into().unwrap_or(i64::MAX));
        let text = "DELETE FROM jobs WHERE id IN (SELECT id FROM jobs WHERE finished_at < $1 LIMIT $2 {skip_locked}) RETURNING id";
        let delete = |batch: i64| self.database.delete(text, move |statement| statement.bind(before).bind(batch));
        let rows = match delete(EXPIRY_BATCH).await {
            Err(error) if error.is_failed_write() => delete(SMALL_EXPIRY_BATCH).await?,
            outcome => outcome?,
        };
        for row in rows {
            tracing::info!(job = %job_id(&row)?, "job expired");
        }
        Ok(())
    }

    /// The number of jobs in each state, and how long the oldest queued one has waited.
    pub async fn census(&self) -> Result<([i64; JobState::ALL.len()], Duration), StoreError> {
        let statement = self.database.sql("SELECT state, count(*), min(created_at) FROM jobs GROUP BY state");
        let (mut counts, mut longest_wait) = ([0; JobState::ALL.len()], Duration::ZERO);
        for row in self.database.read(statement).await? {
            let state = job_state(&row)?;
            counts[state as usize] = row.try_get(1)?;
            if state == JobState::Queued {
                longest_wait = Duration::from_micros((now() - row.try_get::<i64, _>(2)?).try_into().unwrap_or(0));
            }
        }
        Ok((counts, longest_wait))
    }

    pub(super) fn announce_end(&self, id: JobId, state: JobState) {
        self.signals.send(Signal::changed(id));
        METRICS.job_ended(state);
        tracing::info!(job = %id, state = state.name(), "job ended");
    }
}

pub(super) fn job_id(row: &AnyRow) -> Result<JobId, StoreError> {
    let id = row.try_get("id")?;
    JobId::parse(id).ok_or_else(|| StoreError::Unreadable(format!("{id:?} is no job id")))
}

pub(super) fn job_state(row: &AnyRow) -> Result<JobState, StoreError> {
    let state = row.try_get("state")?;
    JobState::parse(state).ok_or_else(|| StoreError::Unreadable(format!("{state:?} is no state")))
}

fn job(row: &AnyRow) -> Result<Job, StoreError> {
    let state = job_state(row)?;
    let number = |column| row.try_get::<Option<i64>, _>(column).map(|number| number.map(i64::cast_unsigned));
    let description: Description = serde_json::from_str(row.try_get("description")?)?;
    let phase = match state {
        JobState::Queued => "queued",
        JobState::Running => row.try_get("phase")?,
        _ => "done",
    };
    let mut progress = Progress { phase: phase.to_owned(), ..Progress::default() };
    if state != JobState::Failed {
        (progress.value, progress.bound) = (number("result_value")?, number("result_bound")?);
    }
    if !state.has_ended() {
        keep_best(&mut progress, description.problem, number("value")?, number("bound")?);
    }
    let failure = row.try_get::<Option<String>, _>("failure")?;
    Ok(Job {
        id: job_id(row)?,
        description,
        state,
        position: None,
        attempts: row.try_get::<i64, _>("attempts")?.try_into().unwrap_or(u32::MAX),
        has_result: state.has_ended() && progress.value.is_some(),
        result: None,
        progress,
        failure: failure.as_deref().map(serde_json::from_str).transpose()?,
        created_at: row.try_get("created_at")?,
        started_at: row.try_get("started_at")?,
        finished_at: row.try_get("finished_at")?,
    })
}
