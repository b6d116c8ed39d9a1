//! How the database is reached, which decides what a connection remembers between transactions.
//!
//! A pooler such as PgBouncer may give each transaction another of the server's sessions. Prepared statements, settings
//! and `LISTEN` all belong to a session, so behind one, every statement runs in a transaction that brings its own.

use sqlx::{AnyConnection, Connection, Executor, Row};

use super::address::Address;
use super::error::StoreError;
use super::sqlite::SQLITE_SETUP;

/// PostgreSQL's settings, for the session or only for the transaction. A worker that freezes inside a transaction must
/// not keep its job's row locked, and a commit must be on disk when it returns.
macro_rules! postgres_setup {
    (is_local = $is_local:literal) => {
        concat!(
            "SELECT set_config('idle_in_transaction_session_timeout', '30s', ",
            $is_local,
            "), CASE WHEN current_setting('synchronous_commit') = 'off' THEN set_config('synchronous_commit', 'on', ",
            $is_local,
            ") END"
        )
    };
}

/// The driver sends this setting as it connects. The server sees it come from the client only if nothing is between.
const IS_DIRECT: &str = "SELECT 1 FROM pg_settings WHERE name = 'extra_float_digits' AND source = 'client'";

/// Which of two connections asks for its session, in turn. A pooler that lends sessions by the transaction gives some
/// session to both, whether it lends the latest or goes round.
const TURNS: [usize; 12] = [0, 0, 1, 0, 1, 1, 0, 1, 0, 0, 1, 1];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    Sqlite,
    /// Straight to PostgreSQL.
    Direct,
    /// Through a pooler. That each connection keeps its session is only what a trial showed, so it is relied on only
    /// for signals, which may be lost.
    Pooler {
        keeps_sessions: bool,
    },
}

impl Route {
    pub async fn find(address: &Address, connection: &mut AnyConnection) -> Result<Self, StoreError> {
        if !address.is_postgres() {
            return Ok(Self::Sqlite);
        }
        if !connection.fetch_all(IS_DIRECT).await?.is_empty() {
            return Ok(Self::Direct);
        }
        let keeps_sessions = keeps_sessions(address, connection).await?;
        if keeps_sessions {
            tracing::info!("the database is behind a pooler in session mode");
        } else {
            tracing::info!(
                "the database is behind a pooler in transaction mode, so other processes' changes are polled"
            );
        }
        Ok(Self::Pooler { keeps_sessions })
    }

    pub fn is_pooled(self) -> bool {
        matches!(self, Self::Pooler { .. })
    }

    pub fn can_listen(self) -> bool {
        matches!(self, Self::Direct | Self::Pooler { keeps_sessions: true })
    }

    /// What a new connection runs first.
    pub fn setup(self) -> Option<&'static str> {
        match self {
            Self::Sqlite => Some(SQLITE_SETUP),
            Self::Direct => Some(postgres_setup!(is_local = false)),
            Self::Pooler { .. } => None,
        }
    }

    /// What starts a transaction.
    pub fn begin(self) -> &'static str {
        match self {
            Self::Sqlite => "BEGIN IMMEDIATE",
            Self::Direct => "BEGIN",
            Self::Pooler { .. } => concat!("BEGIN; ", postgres_setup!(is_local = true)),
        }
    }
}

async fn keeps_sessions(address: &Address, connection: &mut AnyConnection) -> Result<bool, StoreError> {
    let mut other = address.connect().await?;
    let (connections, mut sessions) = ([connection, &mut other], [Vec::new(), Vec::new()]);
    for turn in TURNS {
        sessions[turn].push(connections[turn].fetch_one("SELECT pg_backend_pid()").await?.try_get::<i32, _>(0)?);
    }
    other.close().await?;
    sessions.iter_mut().for_each(Vec::dedup);
    Ok(sessions.iter().all(|seen| seen.len() == 1) && sessions[0] != sessions[1])
}
