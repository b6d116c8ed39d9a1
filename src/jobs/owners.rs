//! Whose the stored jobs are, and giving them to another owner.

use sqlx::Row;

use super::database::StoreError;
use super::job::Owner;
use super::store::Store;

/// The most jobs that one statement moves, so that a large store does not hold up other writers.
const BATCH: i64 = 500;

/// An owner has each idempotency key once. Where both have used one, it goes on naming the new owner's own job.
const REASSIGN: &str = "UPDATE jobs SET owner = $2, idempotency_key = CASE
        WHEN NOT EXISTS (SELECT 1 FROM jobs AS own WHERE own.owner = $2 AND own.idempotency_key = jobs.idempotency_key)
        THEN idempotency_key END
    WHERE owner = $1 AND owner <> $2 AND id IN (SELECT id FROM jobs WHERE owner = $1 LIMIT $3) RETURNING id";

impl Store {
    /// Each owner that has jobs, with their number.
    pub async fn owners(&self) -> Result<Vec<(Owner, u64)>, StoreError> {
        let statement = self.database.sql("SELECT owner, count(*) FROM jobs GROUP BY owner ORDER BY owner");
        let rows = self.database.read(statement).await?;
        rows.iter().map(|row| Ok((Owner(row.try_get(0)?), row.try_get::<i64, _>(1)?.cast_unsigned()))).collect()
    }

    /// Gives all of one owner's jobs to another, and counts them.
    pub async fn reassign(&self, from: &Owner, to: &Owner) -> Result<u64, StoreError> {
        let mut given = 0;
        loop {
            let statement = self.database.sql(REASSIGN).bind(from.0.clone()).bind(to.0.clone()).bind(BATCH);
            let moved = self.database.write(statement).await?;
            if moved.is_empty() {
                self.database.flush().await?;
                return Ok(given);
            }
            given += moved.len() as u64;
        }
    }
}
