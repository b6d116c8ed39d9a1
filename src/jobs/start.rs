//! The start of a job that an earlier release accepted, which did not store it as the job's first answer.

use sqlx::Row;

use super::content::{JobWrite, Packed, Part, SHORT_BYTES};
use super::database::{Pair, Purpose, Statement, StoreError};
use super::id::JobId;
use super::job::{Answer, Description, Owner};
use super::store::Store;

/// Every job of a later format got that answer when it was accepted.
const UNANSWERED: &str = "id = $1 AND owner = $2 AND request_format <= 2 AND finished_at IS NULL
    AND NOT EXISTS (SELECT 1 FROM job_results WHERE job_id = $1)";
const STORE_ANSWER: &str = "INSERT INTO job_results (job_id, value, bound, document, document_bytes)
    SELECT $1, $3, $4, $5, $6 WHERE {first_wrote}
    ON CONFLICT (job_id) DO UPDATE SET value = excluded.value, bound = excluded.bound,
        document = excluded.document, document_bytes = excluded.document_bytes";

impl Store {
    /// The job's description, if it has not ended and may have a start that is not its answer yet.
    pub async fn unanswered(&self, owner: &Owner, id: JobId) -> Result<Option<Description>, StoreError> {
        let statement = self.database.sql(&format!("SELECT description FROM jobs WHERE {UNANSWERED}"));
        let Some(row) = self.database.read(statement.bind(id.to_string()).bind(owner.0.clone())).await?.pop() else {
            return Ok(None);
        };
        Ok(Some(serde_json::from_str(row.try_get("description")?)?))
    }

    /// Gives such a job its first answer, unless it has got one meanwhile.
    pub async fn answer(&self, owner: &Owner, id: JobId, answer: Answer) -> Result<(), StoreError> {
        let is_short = answer.document.len() <= SHORT_BYTES;
        let document = Packed::of(answer.document, is_short).await?;
        let (in_row, bytes_in_pieces) = document.columns();
        let bind = |statement: Statement<'static>| {
            let statement = statement.bind(id.to_string()).bind(owner.0.clone()).bind(answer.value.cast_signed());
            statement.bind(answer.bound.cast_signed()).bind(in_row).bind(bytes_in_pieces)
        };
        // The update changes nothing, but keeps the job from ending during the write.
        let hold = format!("UPDATE jobs SET attempts = attempts WHERE {UNANSWERED} RETURNING id");
        let (pair, values) = (Pair(&hold, STORE_ANSWER), &[(Part::Document, document)]);
        let write = JobWrite { job: id, purpose: Purpose::Answer, pair, further_row: None, values };
        write.run(&self.database, bind).await.map(drop)
    }
}
