//! The migrations, and whether this build can use a database's tables.
//!
//! A migration only adds, so that the builds before it can go on beside the one that brought it. One that they cannot
//! work with has the word `breaking` in its file's name. The database records that name, so an older build can tell.

use std::fmt;
use std::ops::Range;
use std::time::Duration;

use sqlx::migrate::Migrator;
use sqlx::{AnyConnection, Connection, Executor, Row};

use super::error::StoreError;
use super::sqlite::SQLITE_SETUP;

static MIGRATOR: Migrator = sqlx::migrate!();

/// SQLite does not wait for the lock that turns its log on, so one of two processes that start together may lose a
/// race, and must try again.
const SQLITE_RETRIES: u32 = 5;
/// The pause before such a try is random, so that the two do not meet again.
const PAUSE_MILLISECONDS: Range<u64> = 20..100;

/// Processes take turns by a lock that ends with the transaction, as it must behind a pooler. Its number spells
/// `ktcover`. A migration then waits only briefly for a table, as during a dump, since all other use waits behind it.
const POSTGRES_BEGIN: &str = "BEGIN ISOLATION LEVEL READ COMMITTED;
    SELECT pg_advisory_xact_lock(CAST(x'6b74636f766572' AS BIGINT)); SET LOCAL lock_timeout = '2s'";
/// Whoever uses several tables starts with this one. A migration that took it later could deadlock with them.
const POSTGRES_LOCK_JOBS: &str = "LOCK TABLE jobs IN ACCESS EXCLUSIVE MODE";
/// PostgreSQL's codes for a missing right, and for a role that may use no schema at all.
const FORBIDDEN: [&str; 2] = ["42501", "3F000"];
const LOCK_TIMED_OUT: &str = "55P03";

/// A migration, as this build has it or as a database records it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Migration {
    version: i64,
    description: String,
    checksum: Vec<u8>,
}

impl Migration {
    fn is_breaking(&self) -> bool {
        self.description.split(' ').any(|word| word == "breaking")
    }
}

impl fmt::Display for Migration {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "migration {} ({})", self.version, self.description)
    }
}

/// How a database's tables differed from this build's.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Upgrade {
    /// The migrations that the database lacked.
    pub missing: Vec<Migration>,
    /// Those that a later build has applied, and that this one can work with.
    pub newer: Vec<Migration>,
}

impl Upgrade {
    fn between(applied: &[Migration], known: &[Migration]) -> Result<Self, StoreError> {
        if let Some((theirs, ours)) = applied.iter().zip(known).find(|(theirs, ours)| theirs != ours) {
            return Err(StoreError::Setup(format!(
                "the database's {theirs} is not this build's {ours}: another program, or a changed ktcover, made its \
                tables"
            )));
        }
        let shared = applied.len().min(known.len());
        if let Some(breaking) = applied[shared..].iter().find(|migration| migration.is_breaking()) {
            return Err(StoreError::Setup(format!(
                "a newer ktcover has applied {breaking}, which this build cannot work with; upgrade ktcover, or restore \
                a backup from before that migration"
            )));
        }
        Ok(Self { missing: known[shared..].to_vec(), newer: applied[shared..].to_vec() })
    }

    pub(super) fn log(&self) {
        for migration in &self.missing {
            tracing::info!("applied {migration}");
        }
        for migration in &self.newer {
            tracing::warn!("the database has the newer {migration}, which this build can work with");
        }
    }
}

/// Applies the missing migrations, all or none. If none is missing, this only reads.
pub async fn upgrade(connection: &mut AnyConnection, is_postgres: bool) -> Result<Upgrade, StoreError> {
    if !is_postgres {
        set_up_sqlite(connection).await?;
    }
    let needed = compare(connection, is_postgres).await?;
    let Some(first) = needed.missing.first() else { return Ok(needed) };
    apply(connection, is_postgres).await.map_err(|error| match error.code().as_str() {
        LOCK_TIMED_OUT => StoreError::TablesInUse(first.to_string()),
        code if FORBIDDEN.contains(&code) => StoreError::Setup(format!(
            "the database lacks {first}, and this role may not apply it ({}); run `ktcover migrate` as a role that may \
            create tables and owns those that exist",
            error.message()
        )),
        _ => error,
    })
}

/// The names of the tables that the migrations make.
pub fn tables() -> Vec<&'static str> {
    let definitions = MIGRATOR.iter().flat_map(|migration| migration.sql.as_str().split("\nCREATE TABLE ").skip(1));
    definitions.filter_map(|definition| definition.split_whitespace().next()).collect()
}

fn known() -> Vec<Migration> {
    let migrations = MIGRATOR.iter().map(|migration| Migration {
        version: migration.version,
        description: migration.description.to_string(),
        checksum: migration.checksum.to_vec(),
    });
    migrations.collect()
}

async fn set_up_sqlite(connection: &mut AnyConnection) -> Result<(), StoreError> {
    connection.execute(SQLITE_SETUP).await?;
    let mut retries = 0;
    loop {
        match connection.execute("PRAGMA journal_mode = WAL").await {
            Err(_) if retries < SQLITE_RETRIES => retries += 1,
            outcome => return Ok(outcome.map(drop)?),
        }
        tokio::time::sleep(Duration::from_millis(fastrand::u64(PAUSE_MILLISECONDS))).await;
    }
}

async fn compare(connection: &mut AnyConnection, is_postgres: bool) -> Result<Upgrade, StoreError> {
    let has_record = if is_postgres {
        // `to_regclass` would answer from a cache, and miss a table that was made while this process waited its turn.
        "SELECT 1 FROM pg_class WHERE relname = '_sqlx_migrations' AND pg_table_is_visible(oid)"
    } else {
        "SELECT 1 FROM sqlite_schema WHERE name = '_sqlx_migrations'"
    };
    let mut applied = Vec::new();
    if !connection.fetch_all(has_record).await?.is_empty() {
        let record = "SELECT version, description, checksum, CASE WHEN success THEN 1 ELSE 0 END FROM _sqlx_migrations
            ORDER BY version";
        for row in connection.fetch_all(record).await.map_err(|error| unreadable_record(error.into()))? {
            let migration =
                Migration { version: row.try_get(0)?, description: row.try_get(1)?, checksum: row.try_get(2)? };
            if row.try_get::<i64, _>(3)? == 0 {
                return Err(StoreError::Setup(format!("the database's {migration} is half applied; restore a backup")));
            }
            applied.push(migration);
        }
    }
    Upgrade::between(&applied, &known())
}

fn unreadable_record(error: StoreError) -> StoreError {
    if !FORBIDDEN.contains(&error.code().as_str()) {
        return error;
    }
    StoreError::Setup(
        "this role may not read the table _sqlx_migrations; as the tables' owner, grant it SELECT on that table, and \
        SELECT, INSERT, UPDATE and DELETE on the others"
            .to_owned(),
    )
}

async fn apply(connection: &mut AnyConnection, is_postgres: bool) -> Result<Upgrade, StoreError> {
    let mut transaction = connection.begin_with(if is_postgres { POSTGRES_BEGIN } else { "BEGIN IMMEDIATE" }).await?;
    // Another process may have had its turn first.
    let needed = compare(&mut transaction, is_postgres).await?;
    if !needed.missing.is_empty() {
        let has_tables = needed.missing.len() < MIGRATOR.iter().len();
        if is_postgres && has_tables {
            transaction.execute(POSTGRES_LOCK_JOBS).await?;
        }
        let mut migrator = sqlx::migrate!();
        migrator.set_locking(false);
        migrator.run_direct(None, &mut *transaction, false).await?;
    }
    transaction.commit().await?;
    Ok(needed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_table_is_found() {
        let definitions = MIGRATOR.iter().map(|migration| migration.sql.as_str().matches("CREATE TABLE").count());
        assert_eq!(tables().len(), definitions.sum::<usize>());
        assert_eq!(tables()[..4], ["jobs", "job_requests", "job_results", "probes"]);
    }

    #[test]
    fn a_migration_that_takes_something_away_is_named_breaking() {
        for (source, migration) in MIGRATOR.iter().zip(known()) {
            let takes = ["DROP TABLE", "DROP COLUMN", "DROP DEFAULT", "SET NOT NULL", " TYPE ", "RENAME"]
                .map(|words| source.sql.as_str().contains(words));
            assert!(migration.is_breaking() || !takes.contains(&true), "{migration}");
        }
    }

    #[test]
    fn a_database_in_any_encoding_can_read_the_migrations() {
        assert!(MIGRATOR.iter().all(|migration| migration.sql.as_str().is_ascii()));
    }
}
