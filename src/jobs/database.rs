//! Connections to SQLite or PostgreSQL, and the little in which their SQL differs.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use sqlx::any::{AnyArguments, AnyConnectOptions, AnyPoolOptions, AnyRow};
use sqlx::migrate::MigrateError;
use sqlx::pool::PoolConnection;
use sqlx::query::Query;
use sqlx::{Any, AnyPool, AssertSqlSafe, ConnectOptions, Connection, Executor};
use tokio::sync::OnceCell;

use super::flush::Flusher;

/// The longest wait for one statement, or for SQLite's one writer. Storing the largest request takes seconds.
const STATEMENT_TIMEOUT: Duration = Duration::from_secs(30);
/// The longest wait for a connection to PostgreSQL.
const CONNECT_TIMEOUT: Duration = Duration::from_secs(3);
/// The longest wait for PostgreSQL's migration: for another caller's try to connect, and then for one's own.
const POSTGRES_MIGRATION_TIMEOUT: Duration = CONNECT_TIMEOUT.saturating_mul(2);
/// With the two that relay signals, eight processes fit within PostgreSQL's default of 100 connections.
const POSTGRES_CONNECTIONS: u32 = 10;
/// Enough that reading one large result holds up no other read. Each has a thread of its own.
const SQLITE_READERS: u32 = 4;
/// SQLite has no migration lock, so one of two processes that start together may lose a race, and must try again.
const SQLITE_MIGRATION_RETRIES: u32 = 5;
/// The pause before such a try is random, so that the two do not meet again.
const MIGRATION_PAUSE_MILLISECONDS: Range<u64> = 20..100;

/// A write waits 20 s for another process, which is within `STATEMENT_TIMEOUT`. The log shrinks back to 16 MiB after a
/// large request.
const SQLITE_SETUP: &str = "PRAGMA busy_timeout = 20000; PRAGMA foreign_keys = ON; PRAGMA synchronous = NORMAL;
    PRAGMA journal_size_limit = 16777216";
/// A worker that freezes inside a transaction must not keep its job's row locked.
const POSTGRES_SETUP: &str = "SET idle_in_transaction_session_timeout = '30s';
    SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'";

/// Why the database did not do as asked. No message holds the URL, which may hold a password.
#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("{0}")]
    Url(&'static str),
    #[error("the database did not answer in time")]
    Timeout,
    #[error(transparent)]
    Sql(#[from] sqlx::Error),
    #[error("the database's tables could not be brought up to date: {0}")]
    Migration(#[from] MigrateError),
    #[error("the database's file could not be written: {0}")]
    File(#[from] std::io::Error),
    #[error("a stored job cannot be read: {0}")]
    Unreadable(String),
}

impl From<serde_json::Error> for StoreError {
    fn from(error: serde_json::Error) -> Self {
        Self::Unreadable(error.to_string())
    }
}

impl StoreError {
    /// Whether waiting may help: the server is down or starting, or the disk is full.
    pub fn may_pass(&self) -> bool {
        let error = match self {
            Self::Timeout => return true,
            Self::Sql(error)
            | Self::Migration(MigrateError::Execute(error) | MigrateError::ExecuteMigration(error, _)) => error,
            _ => return false,
        };
        let sqlx::Error::Database(error) = error else {
            return matches!(error, sqlx::Error::Io(_) | sqlx::Error::PoolTimedOut);
        };
        let code = error.code().unwrap_or_default();
        if error.try_downcast_ref::<sqlx::sqlite::SqliteError>().is_some() {
            // Busy, an I/O error, full.
            code.parse::<u32>().is_ok_and(|code| matches!(code & 0xff, 5 | 10 | 13))
        } else {
            // A lost connection, a lack of resources, a shutdown.
            ["08", "53", "57"].iter().any(|class| code.starts_with(class))
        }
    }
}

pub type Statement<'q> = Query<'q, Any, AnyArguments>;

#[derive(Debug)]
pub struct Database {
    readers: AnyPool,
    /// For SQLite, one connection: writers then wait their turn here, and not by sleeping and retrying in SQLite.
    writers: AnyPool,
    /// Only SQLite has one.
    flusher: Option<Flusher>,
    migrated: OnceCell<()>,
}

impl Database {
    /// Prepares to connect. The first use connects and migrates, so a server can start before its database.
    pub fn new(url: &str) -> Result<Self, StoreError> {
        sqlx::any::install_default_drivers();
        if url.starts_with("postgres://") || url.starts_with("postgresql://") {
            let pool = pool_options(POSTGRES_SETUP, POSTGRES_CONNECTIONS, CONNECT_TIMEOUT).connect_lazy(url)?;
            return Ok(Self { readers: pool.clone(), writers: pool, flusher: None, migrated: OnceCell::new() });
        }
        let path = sqlite_path(url)?;
        path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
        let encoded: String = path.as_os_str().as_encoded_bytes().iter().map(|byte| format!("%{byte:02X}")).collect();
        let pool = |size| {
            let options = pool_options(SQLITE_SETUP, size, STATEMENT_TIMEOUT).test_before_acquire(false);
            options.idle_timeout(None).max_lifetime(None).connect_lazy(&format!("sqlite:{encoded}?mode=rwc"))
        };
        Ok(Self {
            readers: pool(SQLITE_READERS)?,
            writers: pool(1)?,
            flusher: Some(Flusher::new(path)),
            migrated: OnceCell::new(),
        })
    }

    pub fn is_postgres(&self) -> bool {
        self.flusher.is_none()
    }

    /// A statement in which `{now}` is the database's clock, and `{skip_locked}` passes over rows that others hold.
    pub fn sql<'q>(&self, text: &str) -> Statement<'q> {
        let (now, skip_locked) = if self.is_postgres() {
            ("CAST(EXTRACT(EPOCH FROM clock_timestamp()) * 1000000 AS BIGINT)", "FOR UPDATE SKIP LOCKED")
        } else {
            ("CAST(unixepoch('subsec') * 1000000 AS INTEGER)", "")
        };
        sqlx::query(AssertSqlSafe(text.replace("{now}", now).replace("{skip_locked}", skip_locked)))
    }

    pub async fn read(&self, statement: Statement<'_>) -> Result<Vec<AnyRow>, StoreError> {
        self.session(&self.readers).await?.run(statement).await
    }

    pub async fn write(&self, statement: Statement<'_>) -> Result<Vec<AnyRow>, StoreError> {
        self.session(&self.writers).await?.run(statement).await
    }

    /// Starts a transaction, which is rolled back unless it is committed.
    pub async fn begin(&self) -> Result<Session, StoreError> {
        let mut session = self.session(&self.writers).await?;
        session.in_transaction = true;
        session.run(sqlx::query(if self.is_postgres() { "BEGIN" } else { "BEGIN IMMEDIATE" })).await?;
        Ok(session)
    }

    /// Returns once every commit so far would survive a power cut.
    pub async fn flush(&self) -> Result<(), StoreError> {
        match &self.flusher {
            Some(flusher) => Ok(flusher.flush().await?),
            None => Ok(()),
        }
    }

    /// Lets SQLite move its log into the database's file.
    pub async fn close(&self) {
        self.readers.close().await;
        self.writers.close().await;
    }

    async fn session(&self, pool: &AnyPool) -> Result<Session, StoreError> {
        if !self.migrated.initialized() {
            let migration = self.migrated.get_or_try_init(|| self.migrate());
            // Callers take turns at trying, so the wait is bounded here too.
            let patience = if self.is_postgres() { POSTGRES_MIGRATION_TIMEOUT } else { STATEMENT_TIMEOUT };
            tokio::time::timeout(patience, migration).await.map_err(|_| StoreError::Timeout)??;
        }
        Ok(Session { connection: Some(pool.acquire().await?), in_statement: false, in_transaction: false })
    }

    async fn migrate(&self) -> Result<(), StoreError> {
        let (options, is_postgres) = (self.writers.connect_options(), self.is_postgres());
        // A task of its own, so that a caller who gives up does not abandon the migration half way.
        let migration = tokio::spawn(async move {
            for _ in 0..if is_postgres { 0 } else { SQLITE_MIGRATION_RETRIES } {
                if migrate(&options, is_postgres).await.is_ok() {
                    return Ok(());
                }
                tokio::time::sleep(Duration::from_millis(fastrand::u64(MIGRATION_PAUSE_MILLISECONDS))).await;
            }
            migrate(&options, is_postgres).await
        });
        migration.await.map_err(std::io::Error::from)?
    }
}

/// It does not use the pool, which would hide the cause of a failure, and keep PostgreSQL's migration lock after one.
async fn migrate(options: &AnyConnectOptions, is_postgres: bool) -> Result<(), StoreError> {
    let mut connection =
        tokio::time::timeout(CONNECT_TIMEOUT, options.connect()).await.map_err(|_| StoreError::Timeout)??;
    if !is_postgres {
        connection.execute("PRAGMA journal_mode = WAL").await?;
    }
    sqlx::migrate!().run_direct(None, &mut connection, false).await?;
    Ok(connection.close().await?)
}

fn pool_options(setup: &'static str, size: u32, patience: Duration) -> AnyPoolOptions {
    AnyPoolOptions::new().max_connections(size).acquire_timeout(patience).after_connect(move |connection, _| {
        // The pool would retry a failure in silence. The connection's first statement meets it again, and reports it.
        Box::pin(async move { connection.execute(setup).await.map(drop).or(Ok(())) })
    })
}

fn sqlite_path(url: &str) -> Result<PathBuf, StoreError> {
    let Some(rest) = url.strip_prefix("sqlite://").or_else(|| url.strip_prefix("sqlite:")) else {
        return Err(StoreError::Url("the database URL must be sqlite://PATH or postgres://…"));
    };
    let path = rest.strip_suffix("?mode=rwc").unwrap_or(rest);
    if path.is_empty() || path == ":memory:" || path.contains('?') {
        return Err(StoreError::Url("a SQLite URL must name a file, with no parameters: sqlite://PATH"));
    }
    Ok(std::path::absolute(Path::new(path))?)
}

/// A borrowed connection. If it is dropped inside a statement or a transaction, it is closed and not reused.
#[derive(Debug)]
pub struct Session {
    connection: Option<PoolConnection<Any>>,
    in_statement: bool,
    in_transaction: bool,
}

impl Session {
    /// Runs a statement to its end: SQLite reports a failed commit only after the last row.
    pub async fn run(&mut self, statement: Statement<'_>) -> Result<Vec<AnyRow>, StoreError> {
        let connection = self.connection.as_deref_mut().ok_or(sqlx::Error::PoolClosed)?;
        self.in_statement = true;
        let rows = tokio::time::timeout(STATEMENT_TIMEOUT, statement.fetch_all(connection)).await;
        let rows = rows.map_err(|_| StoreError::Timeout)?;
        self.in_statement = false;
        Ok(rows?)
    }

    pub async fn commit(mut self) -> Result<(), StoreError> {
        self.run(sqlx::query("COMMIT")).await?;
        self.in_transaction = false;
        Ok(())
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        if self.in_statement || self.in_transaction {
            drop(self.connection.take().map(PoolConnection::detach));
        }
    }
}
