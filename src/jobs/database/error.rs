//! Why the database did not do as asked, and whether waiting may help.

use std::io;

use libsqlite3_sys::{SQLITE_BUSY, SQLITE_FULL, SQLITE_IOERR};
use sqlx::migrate::MigrateError;
use sqlx::sqlite::SqliteError;

use super::pooler::Refusal;

/// PostgreSQL's code for a full disk.
const DISK_FULL: &str = "53100";

/// Why the database did not do as asked. No message holds the URL, which may hold a password.
#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    /// The URL or the database is not as the service needs it. The text says what to change.
    #[error("{0}")]
    Setup(String),
    #[error("the database did not answer in time")]
    Timeout,
    #[error(transparent)]
    Sql(#[from] sqlx::Error),
    #[error("the database's tables could not be brought up to date: {0}")]
    Migration(#[from] MigrateError),
    #[error("{0} was not applied, since a dump or a long transaction is using the tables; try again when it has ended")]
    TablesInUse(String),
    #[error("the database's file could not be written: {0}")]
    File(#[from] io::Error),
    #[error("the database's disk takes no more data: {0}")]
    NoRoom(String),
    #[error("a stored job cannot be read: {0}")]
    Unreadable(String),
}

impl From<serde_json::Error> for StoreError {
    fn from(error: serde_json::Error) -> Self {
        Self::Unreadable(error.to_string())
    }
}

impl From<tokio::time::error::Elapsed> for StoreError {
    fn from(_: tokio::time::error::Elapsed) -> Self {
        Self::Timeout
    }
}

impl StoreError {
    /// Whether waiting may help: the server is down or starting, a table is locked, or the disk is full.
    pub fn may_pass(&self) -> bool {
        match self.cause() {
            None => matches!(self, Self::Timeout | Self::TablesInUse(_) | Self::NoRoom(_)),
            // A certificate that cannot be trusted is invalid data.
            Some(sqlx::Error::Io(error)) => error.kind() != io::ErrorKind::InvalidData,
            Some(_) if self.sqlite_code().is_some() => {
                self.sqlite_code() == Some(SQLITE_BUSY) || self.is_failed_write()
            }
            Some(sqlx::Error::Database(error)) => {
                // A lost connection, a deadlock, a lack of resources, a lock that was not granted in time, a shutdown.
                ["08", "40", "53", "55P03", "57"].iter().any(|class| self.code().starts_with(class))
                    && Refusal::of(error.as_ref()).is_none()
            }
            Some(error) => matches!(error, sqlx::Error::PoolTimedOut),
        }
    }

    pub fn is_disk_full(&self) -> bool {
        matches!(self, Self::NoRoom(_)) || self.sqlite_code() == Some(SQLITE_FULL) || self.code() == DISK_FULL
    }

    /// Whether SQLite could not write a file. It reports a quota that has run out as an I/O error.
    pub fn is_failed_write(&self) -> bool {
        matches!(self.sqlite_code(), Some(SQLITE_FULL | SQLITE_IOERR))
    }

    /// SQLite's primary code, which is the lowest byte of its extended one.
    fn sqlite_code(&self) -> Option<i32> {
        self.cause()?.as_database_error()?.try_downcast_ref::<SqliteError>()?;
        Some(self.code().parse::<i32>().ok()? & 0xff)
    }

    /// The database's own code for the error, or nothing.
    pub(super) fn code(&self) -> String {
        self.cause().and_then(|error| error.as_database_error()?.code()).unwrap_or_default().into_owned()
    }

    /// The database's own words for the error, or nothing.
    pub(super) fn message(&self) -> &str {
        self.cause().and_then(sqlx::Error::as_database_error).map_or("", |error| error.message())
    }

    fn cause(&self) -> Option<&sqlx::Error> {
        match self {
            Self::Sql(error)
            | Self::Migration(MigrateError::Execute(error) | MigrateError::ExecuteMigration(error, _)) => Some(error),
            _ => None,
        }
    }
}
