//! The order of the queue: keys take turns, and each key's jobs go in the order in which they came.

use sqlx::Row;

use super::content::REQUEST_FORMAT;
use super::database::StoreError;
use super::job::{Job, JobState, Owner};
use super::store::Store;

/// A query for `columns` of each owner that has a job for this release to run, in the order of their turns. First is the
/// owner with the fewest running jobs, and of those the one that a worker served longest ago.
///
/// The recursion hops through the index from owner to owner, so that a long queue takes no longer than a short one.
fn owners_in_turn(columns: &str) -> String {
    let first_owner = |condition| {
        format!(
            "(SELECT owner FROM jobs WHERE state = 'queued' AND request_format <= {REQUEST_FORMAT} {condition}
            ORDER BY owner LIMIT 1)"
        )
    };
    format!(
        "WITH RECURSIVE line (name) AS (SELECT {} UNION ALL SELECT {} FROM line WHERE name IS NOT NULL)
        SELECT {columns} FROM line WHERE name IS NOT NULL
        ORDER BY (SELECT count(*) FROM jobs WHERE state = 'running' AND owner = name),
            (SELECT coalesce(max(claimed_at), 0) FROM jobs WHERE owner = name AND claimed_at IS NOT NULL),
            (SELECT min(created_at) FROM jobs WHERE state = 'queued' AND owner = name)",
        first_owner(""),
        first_owner("AND owner > name"),
    )
}

/// A query for the id of the job whose turn it is.
pub(super) fn next_job() -> String {
    format!(
        "SELECT id FROM jobs WHERE state = 'queued' AND request_format <= {REQUEST_FORMAT} AND owner = ({} LIMIT 1)
        ORDER BY created_at LIMIT 1 {{skip_locked}}",
        owners_in_turn("name")
    )
}

impl Store {
    /// Gives the queued ones among an owner's jobs their positions. The jobs are newest first, with none left out between.
    pub async fn add_positions(&self, owner: &Owner, jobs: &mut [Job]) -> Result<(), StoreError> {
        let queued: Vec<_> = jobs.iter_mut().filter(|job| job.state == JobState::Queued).collect();
        let Some(newest) = queued.first() else { return Ok(()) };
        let waiting = "name, (SELECT count(*) FROM jobs WHERE state = 'queued' AND owner = name
            AND created_at < CASE WHEN name = $1 THEN $2 ELSE $3 END)";
        let statement = self.database.sql(&owners_in_turn(waiting)).bind(owner.0.clone());
        let (mut before, mut earlier, mut after) = (Vec::new(), None, Vec::new());
        for row in self.database.read(statement.bind(newest.created_at).bind(i64::MAX)).await? {
            let count = row.try_get::<i64, _>(1)?.cast_unsigned();
            match earlier {
                _ if row.try_get::<&str, _>(0)? == owner.0 => earlier = Some(count),
                None => before.push(count),
                Some(_) => after.push(count),
            }
        }
        for (job, newer) in queued.into_iter().zip(0..) {
            job.position = Some(position(&before, earlier.unwrap_or(0).saturating_sub(newer), &after));
        }
        Ok(())
    }
}

/// The position, from 1, of a job behind `earlier` ones of its owner, if the owners take turns in their present order.
/// `before` and `after` count the jobs of the other owners.
fn position(before: &[u64], earlier: u64, after: &[u64]) -> u64 {
    let taken = |counts: &[u64], rounds: u64| counts.iter().map(|&count| count.min(rounds)).sum::<u64>();
    taken(before, earlier + 1) + earlier + taken(after, earlier) + 1
}
