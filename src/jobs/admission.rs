//! Storing new jobs, and sharing the room in the queue between keys.

use sqlx::Row;

use super::content::{JobWrite, Packed, Part, REQUEST_FORMAT, SHORT_BYTES};
use super::database::{Pair, Purpose, Statement, StoreError, ascii_json};
use super::id::JobId;
use super::job::{Answer, Description, Job, JobState, Owner, Submission, now};
use super::metrics::METRICS;
use super::signals::Signal;
use super::store::{Store, job_id};
use crate::solve::Progress;

/// It stores nothing if the key has no room, or if its idempotency key is taken. The first test is only the quick way
/// to see that there is room.
const INSERT_JOB: &str = "INSERT INTO jobs
        (id, owner, idempotency_key, fingerprint, request_format, description, state, created_at, request_bytes, trials)
    SELECT $1, $2, $3, $4, $5, $6, 'queued', $7, $8, 0
    WHERE (SELECT count(*) FROM jobs WHERE state = 'queued') < $11 OR (
        SELECT coalesce(sum(waiting), 0) < $9 AND (coalesce(max(CASE WHEN owner = $2 THEN waiting END), 0) < $10
            OR coalesce(sum(CASE WHEN waiting > $10 THEN waiting - $10 END), 0) < $11)
        FROM (SELECT owner, count(*) AS waiting FROM jobs WHERE state = 'queued' GROUP BY owner) AS owners)
    ON CONFLICT DO NOTHING RETURNING id";
const INSERT_REQUEST: &str = "INSERT INTO job_requests (job_id, parameters, body, body_bytes, weights, weights_bytes)
    SELECT $1, $12, $13, $14, $15, $16 WHERE {first_wrote}";
const INSERT_ANSWER: &str =
    "INSERT INTO job_results (job_id, value, bound, document, document_bytes) VALUES ($1, $2, $3, $4, $5)";

#[derive(Debug)]
pub struct NewJob {
    pub id: JobId,
    pub owner: Owner,
    pub idempotency: Option<Idempotency>,
    pub description: Description,
    pub submission: Submission,
    /// What its start amounts to. It is the job's best answer until a worker has a better one, so no cancel can lose it.
    pub answer: Option<Answer>,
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

/// The places in the queue. Half are kept for the keys in equal parts, and the rest go to whoever comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Room {
    pub total: u32,
    /// The places that each key has for itself.
    pub own: u32,
    common: u32,
}

impl Room {
    /// A server without keys has one user, who gets all of it.
    pub fn new(total: u32, keys: usize) -> Self {
        let keys = u32::try_from(keys).unwrap_or(u32::MAX).max(1);
        let own = (total / 2 / keys).max(1);
        Self { total, own, common: total.saturating_sub(own.saturating_mul(keys)) }
    }
}

impl Store {
    /// Stores a job, if its owner has room in the queue.
    pub async fn submit(&self, new: NewJob, room: Room) -> Result<Admission, StoreError> {
        let NewJob { id, owner, idempotency, description, mut submission, answer } = new;
        submission.parameters.start_bytes = submission.start.as_ref().map(|start| start.len());
        let (database, size) = (&self.database, submission.size());
        // All files or none go into pieces: a claim takes a body that is alone in its row for the whole request.
        let is_short = size <= SHORT_BYTES && submission.start.is_none();
        let mut values = vec![(Part::Body, Packed::of(submission.body, is_short).await?)];
        if let Some(weights) = submission.weights {
            values.push((Part::Weights, Packed::of(weights, is_short).await?));
        }
        let [body, weights] = [0, 1].map(|file| values.get(file).map(|(_, value)| value.columns()).unwrap_or_default());
        if let Some(start) = submission.start {
            values.push((Part::Start, Packed::of(start, false).await?));
        }
        let mut progress = Progress { phase: "queued".to_owned(), ..Progress::default() };
        let mut further_row = None;
        if let Some(Answer { value, bound, document }) = answer {
            let is_short = document.len() <= SHORT_BYTES;
            let document = Packed::of(document, is_short).await?;
            let (in_row, bytes_in_pieces) = document.columns();
            let insert = database.sql(INSERT_ANSWER).bind(id.to_string()).bind(value.cast_signed());
            further_row = Some(insert.bind(bound.cast_signed()).bind(in_row).bind(bytes_in_pieces));
            values.push((Part::Document, document));
            (progress.value, progress.bound) = (Some(value), Some(bound));
        }
        let (described, parameters) = (ascii_json(&description)?, ascii_json(&submission.parameters)?);
        let created_at = now();
        let bind = |statement: Statement<'static>| {
            statement
                .bind(id.to_string())
                .bind(owner.0.clone())
                .bind(idempotency.as_ref().map(|idempotency| idempotency.key.clone()))
                .bind(idempotency.as_ref().map(|idempotency| idempotency.fingerprint.clone()))
                .bind(REQUEST_FORMAT)
                .bind(described)
                .bind(created_at)
                .bind(size as i64)
                .bind(i64::from(room.total))
                .bind(i64::from(room.own))
                .bind(i64::from(room.common))
                .bind(parameters)
                .bind(body.0)
                .bind(body.1)
                .bind(weights.0)
                .bind(weights.1)
        };
        let pair = Pair(INSERT_JOB, INSERT_REQUEST);
        let write = JobWrite { job: id, purpose: Purpose::NewJob, pair, further_row, values: &values };
        match write.run(database, bind).await {
            Ok(true) => {}
            Ok(false) => return self.admit_repeat(&owner, idempotency).await,
            // A repeat needs no room.
            Err(error) if error.is_disk_full() => {
                return match self.admit_repeat(&owner, idempotency).await? {
                    Admission::QueueFull => Err(error),
                    repeat => Ok(repeat),
                };
            }
            Err(error) => return Err(error),
        }
        self.signals.send(Signal::Queued);
        METRICS.job_accepted();
        tracing::info!(job = %id, vertices = description.graph.vertices, edges = description.graph.edges, "job accepted");
        database.flush().await?;
        Ok(Admission::Stored(Box::new(Job {
            id,
            description,
            state: JobState::Queued,
            position: None,
            attempts: 0,
            progress,
            has_result: false,
            result: None,
            failure: None,
            created_at,
            started_at: None,
            finished_at: None,
        })))
    }

    /// What becomes of a request that is not stored anew: `QueueFull`, unless its idempotency key is taken.
    pub async fn admit_repeat(&self, owner: &Owner, idempotency: Option<Idempotency>) -> Result<Admission, StoreError> {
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
        let job = self.job_without_position(owner, job_id(&row)?).await?;
        Ok(job.map_or(Admission::QueueFull, |job| Admission::Stored(Box::new(job))))
    }
}

#[cfg(test)]
mod tests {
    use super::Room;

    #[test]
    fn every_key_has_a_place_of_its_own_and_a_lone_user_has_them_all() {
        let split = |total, keys| (Room::new(total, keys).own, Room::new(total, keys).common);
        assert_eq!([split(10_000, 0), split(10_000, 1), split(10_000, 4)], [(5000, 5000), (5000, 5000), (1250, 5000)]);
        assert_eq!([split(1, 0), split(3, 2), split(2, 5), split(0, 1)], [(1, 0), (1, 1), (1, 0), (1, 0)]);
    }
}
