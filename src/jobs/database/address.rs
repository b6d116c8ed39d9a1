//! Where a database is, from its URL.

use std::fmt;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use sqlx::any::AnyConnectOptions;
use sqlx::{AnyConnection, ConnectOptions};

use super::advice;
use super::error::StoreError;
use super::parameters::{self, CONNECT_TIMEOUT, Server};
use super::sqlite::{Disk, Loan};

/// A URL that has been checked.
#[derive(Clone)]
pub struct Address {
    pub options: AnyConnectOptions,
    /// The longest wait for a connection.
    pub connect_timeout: Duration,
    /// Whether verified TLS is required although the user did not ask for it.
    is_tls_implied: bool,
    disk: Option<Arc<Disk>>,
}

/// The options are left out, since they may hold a password.
impl fmt::Debug for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Address").field("disk", &self.disk).finish_non_exhaustive()
    }
}

impl Address {
    /// Checks a URL. For SQLite, it also makes the file, or makes it private.
    pub fn parse(url: &str) -> Result<Self, StoreError> {
        sqlx::any::install_default_drivers();
        if url.starts_with("postgres://") || url.starts_with("postgresql://") {
            let Server { options, connect_timeout, is_tls_implied } =
                parameters::server(url, |name| std::env::var_os(name)).map_err(StoreError::Setup)?;
            return Ok(Self { options, connect_timeout, is_tls_implied, disk: None });
        }
        let path = sqlite_path(url).map_err(|fault| StoreError::Setup(fault.to_owned()))?;
        let disk = Disk::open(Path::new(path))?;
        let options = disk.connect_options()?;
        Ok(Self { options, connect_timeout: CONNECT_TIMEOUT, is_tls_implied: false, disk: Some(Arc::new(disk)) })
    }

    /// Only SQLite has one.
    pub fn disk(&self) -> Option<&Disk> {
        self.disk.as_deref()
    }

    pub fn is_postgres(&self) -> bool {
        self.disk.is_none()
    }

    /// Opening a SQLite database makes files, for which a full disk needs the reserve.
    pub async fn room_to_open(&self) -> Option<Loan> {
        self.disk()?.files.lend_reserve_if_needed().await
    }

    /// A connection outside the pools. It keeps no prepared statement, so its transactions can pass through a pooler.
    pub async fn connect(&self) -> Result<AnyConnection, StoreError> {
        let mut options = self.options.clone();
        if self.is_postgres() {
            options.database_url.query_pairs_mut().append_pair("statement-cache-capacity", "0");
        }
        let connected = tokio::time::timeout(self.connect_timeout, options.connect()).await?;
        connected.map_err(|error| advice::explained(error, self.is_tls_implied))
    }
}

fn sqlite_path(url: &str) -> Result<&str, &'static str> {
    let rest = url.strip_prefix("sqlite://").or_else(|| url.strip_prefix("sqlite:"));
    let rest = rest.ok_or("the database URL must be sqlite://PATH or postgres://…")?;
    let path = rest.strip_suffix("?mode=rwc").unwrap_or(rest);
    if path.is_empty() || path == ":memory:" || path.contains('?') {
        return Err("a SQLite URL must name a file, with no parameters: sqlite://PATH");
    }
    Ok(path)
}
