//! Taking a job from the queue, for an attempt or for a trial.

use std::sync::LazyLock;
use std::time::Duration;

use sqlx::Row;
use sqlx::any::AnyRow;
use uuid::Uuid;

use super::child::Task;
use super::content::SHORT_BYTES;
use super::database::StoreError;
use super::id::JobId;
use super::job::{Description, Submission, now};
use super::line::next_job;
use super::store::{Store, job_id};
use crate::solve::Progress;

/// The jobs that a trial may take. A worker of the first release took only format 1, and left a job's `trials` as they were.
pub(super) const NEVER_RUN: &str = "state = 'queued' AND attempts = 0
    AND (request_format > 1 OR NOT EXISTS (SELECT 1 FROM job_results WHERE job_id = jobs.id))";

/// The right to run one attempt at a job.
#[derive(Debug)]
pub struct Lease {
    pub id: JobId,
    pub description: Description,
    /// The number of this attempt, from 1.
    pub attempt: i64,
    pub created_at: i64,
    pub started_at: i64,
    /// How far the earlier attempts came.
    pub progress: Progress,
    /// Whether it has an answer already, from its start or from an earlier attempt.
    pub has_answer: bool,
    pub token: String,
    pub length: Duration,
    /// A short request comes with the claim.
    submission: Option<Submission>,
}

impl Lease {
    /// What a child is to do. A trial gets the same task as an attempt, and so gives the same result.
    pub fn task(&self, threads: usize) -> Task {
        let (goal, time_limit) = (self.description.problem, self.description.time_limit());
        let logged = tracing::enabled!(tracing::Level::DEBUG);
        Task::Solve { goal, threads, time_limit, logged, accepted: self.description.graph }
    }
}

pub(super) fn microseconds(duration: Duration) -> i64 {
    duration.as_micros().try_into().unwrap_or(i64::MAX / 2)
}

/// An update that gives a lease: `$1` is its token, and `$2` its length.
fn leasing(changes: &str, condition: &str) -> String {
    format!(
        "UPDATE jobs SET lease = $1, lease_expires_at = {{now}} + $2, {changes} WHERE {condition}
        RETURNING id, description, attempts, created_at, value, bound,
            (SELECT count(*) FROM job_results WHERE job_id = jobs.id) AS answers,
            (SELECT parameters FROM job_requests WHERE job_id = jobs.id) AS parameters,
            (SELECT body FROM job_requests WHERE job_id = jobs.id AND weights IS NULL
                AND length(body) <= {SHORT_BYTES}) AS body"
    )
}

impl Store {
    /// Takes the job whose turn it is. If a trial has it, the trial loses its lease.
    pub(super) async fn claim(&self, length: Duration) -> Result<Option<Lease>, StoreError> {
        static CLAIM: LazyLock<String> = LazyLock::new(|| {
            let changes = "trials = NULL, state = 'running', attempts = attempts + 1, phase = 'reading',
                claimed_at = {now}, started_at = CASE WHEN created_at > $3 THEN created_at ELSE $3 END";
            leasing(changes, &format!("id = ({})", next_job()))
        });
        let (token, started_at) = (Uuid::new_v4().to_string(), now());
        let statement = self.database.sql(&CLAIM).bind(token.clone()).bind(microseconds(length)).bind(started_at);
        self.database.write(statement).await?.first().map(|row| lease(row, token, length, started_at)).transpose()
    }

    /// Takes a job that has had `trials` trials for its next. The job stays queued, and keeps its place.
    pub(super) async fn claim_trial(
        &self,
        id: JobId,
        trials: i64,
        length: Duration,
    ) -> Result<Option<Lease>, StoreError> {
        let token = Uuid::new_v4().to_string();
        let text = leasing("trials = trials + 1", &format!("id = $3 AND trials = $4 AND {NEVER_RUN}"));
        let statement = self.database.sql(&text).bind(token.clone()).bind(microseconds(length));
        let rows = self.database.write(statement.bind(id.to_string()).bind(trials)).await?;
        let lease = rows.first().map(|row| lease(row, token, length, now())).transpose()?;
        Ok(lease.map(|lease| Lease { attempt: 1, ..lease }))
    }

    /// The leased job's request, unless the job has been deleted.
    pub(super) async fn submission(&self, lease: &Lease) -> Result<Option<Submission>, StoreError> {
        if lease.submission.is_some() {
            return Ok(lease.submission.clone());
        }
        match self.request(lease.id).await? {
            Some(request) => self.fetch_request(request).await.map(Some),
            None => Ok(None),
        }
    }
}

fn lease(row: &AnyRow, token: String, length: Duration, started_at: i64) -> Result<Lease, StoreError> {
    let number = |column| row.try_get::<Option<i64>, _>(column).map(|number| number.map(i64::cast_unsigned));
    // Whatever is wrong with the request is reported when it is fetched by itself.
    let submission = || {
        let parameters = serde_json::from_str(row.try_get("parameters").ok()?).ok()?;
        Some(Submission {
            parameters,
            body: row.try_get::<Vec<u8>, _>("body").ok()?.into(),
            weights: None,
            start: None,
        })
    };
    let created_at = row.try_get("created_at")?;
    Ok(Lease {
        id: job_id(row)?,
        description: serde_json::from_str(row.try_get("description")?)?,
        attempt: row.try_get("attempts")?,
        created_at,
        started_at: started_at.max(created_at),
        progress: Progress { phase: "reading".to_owned(), value: number("value")?, bound: number("bound")? },
        has_answer: row.try_get::<i64, _>("answers")? > 0,
        token,
        length,
        submission: submission(),
    })
}
