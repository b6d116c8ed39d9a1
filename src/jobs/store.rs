//! What clients do to stored jobs. What workers do is in `lease`.

use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;
use sqlx::Row;
use sqlx::any::AnyRow;
use tokio::sync::watch;

use super::database::{Database, StoreError};
use super::job::{Answer, Description, Job, JobId, JobState, Owner, Submission, now};
use super::metrics::METRICS;
use super::signals::{Signal, Signals};
use crate::solve::Progress;

/// The most expired jobs that one statement deletes, so that a backlog does not hold up other writers.
const EXPIRY_BATCH: i64 = 500;

const SELECT_JOBS: &str = "SELECT id, description, state, attempts, phase, jobs.value, jobs.bound, failure, created_at,
    started_at, finished_at, job_results.value AS result_value, job_results.bound AS result_bound
    FROM jobs LEFT JOIN job_results ON job_id = id";

/// The jobs in one database.
#[derive(Debug)]
pub struct Store {
    pub(super) database: Database,
    pub(super) signals: Signals,
}

#[derive(Debug)]
pub struct NewJob {
    pub owner: Owner,
    pub idempotency: Option<Idempotency>,
    pub description: Description,
    pub submission: Submission,
}

/// A client's name for a request, and a hash of that request.
#[derive(Debug)]
pub struct Idempotency {
    pub key: String,
    pub fingerprint: String,
}

/// What became of a new job.
#[derive(Debug)]
pub enum Admission {
    /// It is on disk, from now or from an earlier request with its idempotency key.
    Stored(Box<Job>),
    QueueFull,
    /// Its idempotency key belongs to another request.
    KeyReused,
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
        let store = Arc::new(Self { database: Database::new(url)?, signals: Signals::new() });
        match store.probe().await {
            Err(error) if error.may_pass() => tracing::warn!(%error, "starting without the database"),
            outcome => outcome?,
        }
        if store.database.is_postgres() {
            let (store, url) = (store.clone(), url.to_owned());
            tokio::spawn(async move { store.signals.relay(&url).await });
        }
        Ok(store)
    }

    pub async fn close(&self) {
        self.database.close().await;
    }

    /// Whether the database can be written.
    pub async fn probe(&self) -> Result<(), StoreError> {
        self.database.write(self.database.sql("UPDATE probes SET probed_at = $1").bind(now())).await.map(drop)
    }

    /// Stores a job, unless `max_queued` are waiting.
    pub async fn submit(&self, new: NewJob, max_queued: u32) -> Result<Admission, StoreError> {
        let (database, id, created_at) = (&self.database, JobId::random(), now());
        let NewJob { owner, idempotency, description, submission } = new;
        let job = database
            .sql(
                "INSERT INTO jobs (id, owner, idempotency_key, fingerprint, request_format, description, state, created_at)
                SELECT $1, $2, $3, $4, $5, $6, 'queued', $7 WHERE (SELECT count(*) FROM jobs WHERE state = 'queued') < $8
                ON CONFLICT DO NOTHING RETURNING id",
            )
            .bind(id.to_string())
            .bind(owner.0.clone())
            .bind(idempotency.as_ref().map(|idempotency| idempotency.key.clone()))
            .bind(idempotency.as_ref().map(|idempotency| idempotency.fingerprint.clone()))
            .bind(Submission::FORMAT)
            .bind(serde_json::to_string(&description)?)
            .bind(created_at)
            .bind(i64::from(max_queued));
        let request = database
            .sql("INSERT INTO job_requests (job_id, parameters, weights, body) VALUES ($1, $2, $3, $4)")
            .bind(id.to_string())
            .bind(serde_json::to_string(&submission.parameters)?)
            .bind(submission.weights.map(Vec::from))
            .bind(Vec::from(submission.body));

        let mut transaction = database.begin().await?;
        if transaction.run(job).await?.is_empty() {
            transaction.commit().await?;
            return self.admit_repeat(&owner, idempotency).await;
        }
        transaction.run(request).await?;
        transaction.commit().await?;
        self.signals.send(Signal::Queued);
        METRICS.job_accepted();
        tracing::info!(job = %id, vertices = description.graph.vertices, edges = description.graph.edges, "job accepted");
        database.flush().await?;
        Ok(Admission::Stored(Box::new(Job {
            id,
            description,
            state: JobState::Queued,
            attempts: 0,
            progress: Progress { phase: "queued".to_owned(), ..Progress::default() },
            has_result: false,
            failure: None,
            created_at,
            started_at: None,
            finished_at: None,
        })))
    }

    async fn admit_repeat(&self, owner: &Owner, idempotency: Option<Idempotency>) -> Result<Admission, StoreError> {
        let Some(Idempotency { key, fingerprint }) = idempotency else { return Ok(Admission::QueueFull) };
        let earlier = self.database.sql("SELECT id, fingerprint FROM jobs WHERE owner = $1 AND idempotency_key = $2");
        let Some(row) = self.database.read(earlier.bind(owner.0.clone()).bind(key)).await?.pop() else {
            return Ok(Admission::QueueFull);
        };
        if row.try_get::<String, _>("fingerprint")? != fingerprint {
            return Ok(Admission::KeyReused);
        }
        // The first request may still be waiting for the disk.
        self.database.flush().await?;
        let job = self.job(owner, job_id(&row)?).await?;
        Ok(job.map_or(Admission::QueueFull, |job| Admission::Stored(Box::new(job))))
    }

    pub async fn job(&self, owner: &Owner, id: JobId) -> Result<Option<Job>, StoreError> {
        let statement = self.database.sql(&format!("{SELECT_JOBS} WHERE id = $1 AND owner = $2"));
        self.database.read(statement.bind(id.to_string()).bind(owner.0.clone())).await?.first().map(job).transpose()
    }

    /// Marked as changed when this job may have changed.
    pub fn changes(&self, id: JobId) -> watch::Receiver<()> {
        self.signals.changes(id)
    }

    /// The owner's jobs that are older than `after`, newest first.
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
                "{SELECT_JOBS} WHERE owner = $1 AND (created_at, id) < ($2, $3) {filter}
                ORDER BY created_at DESC, id DESC LIMIT $4"
            ))
            .bind(owner.0.clone())
            .bind(after.map_or(i64::MAX, |after| after.created_at))
            .bind(after.map(|after| after.id.to_string()).unwrap_or_default())
            .bind(i64::from(limit));
        self.database.read(statement).await?.iter().map(job).collect()
    }

    /// A job's request. The caller has checked who owns the job.
    pub async fn submission(&self, id: JobId) -> Result<Option<Submission>, StoreError> {
        let statement = self.database.sql("SELECT parameters, weights, body FROM job_requests WHERE job_id = $1");
        let Some(row) = self.database.read(statement.bind(id.to_string())).await?.pop() else { return Ok(None) };
        Ok(Some(Submission {
            parameters: serde_json::from_str(row.try_get("parameters")?)?,
            body: row.try_get::<Vec<u8>, _>("body")?.into(),
            weights: row.try_get::<Option<Vec<u8>>, _>("weights")?.map(Bytes::from),
        }))
    }

    /// A job's result, or its best answer so far. The caller has checked who owns the job.
    pub async fn answer(&self, id: JobId) -> Result<Option<Answer>, StoreError> {
        let statement = self.database.sql("SELECT value, bound, document FROM job_results WHERE job_id = $1");
        let Some(row) = self.database.read(statement.bind(id.to_string())).await?.pop() else { return Ok(None) };
        Ok(Some(Answer {
            value: row.try_get::<i64, _>("value")?.cast_unsigned(),
            bound: row.try_get::<i64, _>("bound")?.cast_unsigned(),
            document: row.try_get::<Vec<u8>, _>("document")?.into(),
        }))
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
    pub async fn delete(&self, owner: &Owner, id: JobId) -> Result<bool, StoreError> {
        let statement = self.database.sql("DELETE FROM jobs WHERE id = $1 AND owner = $2 RETURNING id");
        if self.database.write(statement.bind(id.to_string()).bind(owner.0.clone())).await?.is_empty() {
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
        let statement = self.database.sql(
            "DELETE FROM jobs WHERE id IN (SELECT id FROM jobs WHERE finished_at < $1 LIMIT $2 {skip_locked}) RETURNING id",
        );
        for row in self.database.write(statement.bind(before).bind(EXPIRY_BATCH)).await? {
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
    let (phase, value, bound) = match state {
        JobState::Queued => ("queued".to_owned(), number("result_value")?, number("result_bound")?),
        JobState::Running => (row.try_get("phase")?, number("value")?, number("bound")?),
        JobState::Failed => ("done".to_owned(), None, None),
        _ => ("done".to_owned(), number("result_value")?, number("result_bound")?),
    };
    let failure = row.try_get::<Option<String>, _>("failure")?;
    Ok(Job {
        id: job_id(row)?,
        description: serde_json::from_str(row.try_get("description")?)?,
        state,
        attempts: row.try_get::<i64, _>("attempts")?.try_into().unwrap_or(u32::MAX),
        has_result: state.has_ended() && value.is_some(),
        progress: Progress { phase, value, bound },
        failure: failure.as_deref().map(serde_json::from_str).transpose()?,
        created_at: row.try_get("created_at")?,
        started_at: row.try_get("started_at")?,
        finished_at: row.try_get("finished_at")?,
    })
}
