//! Connections to SQLite or PostgreSQL, and the little in which their SQL differs.

mod address;
mod advice;
mod error;
mod grants;
mod pair;
mod parameters;
mod pooler;
mod room;
mod route;
mod schema;
mod session;
mod sqlite;
mod text;

use std::sync::{Arc, OnceLock};

use sqlx::any::{AnyPoolOptions, AnyRow};
use sqlx::{AssertSqlSafe, Connection, Executor};
use tokio::sync::Mutex;

use address::Address;
use route::Route;
use session::{Lender, STATEMENT_TIMEOUT};

pub use error::StoreError;
pub use pair::Pair;
pub use schema::Upgrade;
pub use session::{Session, Statement};
pub use sqlite::Purpose;
pub use text::ascii_json;

/// With the two that relay signals, eight processes fit within PostgreSQL's default of 100 connections.
const POSTGRES_CONNECTIONS: u32 = 10;
/// Enough that reading one large result holds up no other read. Each has a thread of its own.
const SQLITE_READERS: u32 = 4;

/// Brings the tables of the database at `url` up to date, and does nothing else.
pub async fn migrate(url: &str) -> Result<Upgrade, StoreError> {
    let address = Address::parse(url)?;
    let _loan = address.room_to_open().await;
    let mut connection = address.connect().await?;
    let upgrade = schema::upgrade(&mut connection, address.is_postgres()).await?;
    if let Some(disk) = address.disk() {
        sqlite::rewrite_once(&mut connection, disk).await?;
    }
    connection.close().await?;
    Ok(upgrade)
}

#[derive(Debug)]
pub struct Database {
    address: Address,
    /// They are there once the database has been reached, and found fit for use.
    pools: Arc<OnceLock<Pools>>,
    /// Held by whoever is trying that.
    preparing: Arc<Mutex<()>>,
}

impl Database {
    /// Checks the URL. The first use connects and migrates, so a server can start before its database.
    pub fn new(url: &str) -> Result<Self, StoreError> {
        Ok(Self { address: Address::parse(url)?, pools: Arc::default(), preparing: Arc::default() })
    }

    pub fn is_postgres(&self) -> bool {
        self.address.is_postgres()
    }

    /// The URL at which other processes' notifications can be heard, if there is one. This waits for the database.
    pub async fn listening_url(&self) -> Result<Option<&str>, StoreError> {
        Ok(self.pools().await?.route.can_listen().then(|| self.address.options.database_url.as_str()))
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
        let pools = self.pools().await?;
        Session::run_alone(&pools.readers, pools.route, statement).await
    }

    pub async fn write(&self, statement: Statement<'_>) -> Result<Vec<AnyRow>, StoreError> {
        let pools = self.pools().await?;
        Session::run_alone(&pools.writers, pools.route, statement).await
    }

    /// Starts a transaction, which is rolled back unless it is committed.
    pub async fn begin(&self) -> Result<Session, StoreError> {
        let pools = self.pools().await?;
        Session::begin(&pools.writers, pools.route).await
    }

    /// Whether the database's disk has room for more jobs.
    pub async fn check_room(&self) -> Result<(), StoreError> {
        self.pools().await?;
        match self.address.disk() {
            Some(disk) => self.check_disk(disk).await,
            None => room::on_server(self.begin().await?).await,
        }
    }

    /// Returns once every commit so far would survive a power cut.
    pub async fn flush(&self) -> Result<(), StoreError> {
        match self.address.disk() {
            Some(disk) => Ok(disk.flusher.flush().await?),
            None => Ok(()),
        }
    }

    /// Lets SQLite move its log into the database's file.
    pub async fn close(&self) {
        if let Some(pools) = self.pools.get() {
            pools.readers.close().await;
            pools.writers.close().await;
        }
    }

    async fn pools(&self) -> Result<&Pools, StoreError> {
        // With PostgreSQL, the wait is for another caller's try to connect, and then for one's own.
        let patience = if self.is_postgres() { 2 * self.address.connect_timeout } else { STATEMENT_TIMEOUT };
        loop {
            if let Some(pools) = self.pools.get() {
                return Ok(pools);
            }
            tokio::time::timeout(patience, self.prepare()).await??;
        }
    }

    async fn prepare(&self) -> Result<(), StoreError> {
        let (address, pools) = (self.address.clone(), self.pools.clone());
        let turn = self.preparing.clone().lock_owned().await;
        // A task of its own, so that a caller who gives up does not abandon a migration half way.
        let preparation = tokio::spawn(async move {
            let _turn = turn;
            if pools.get().is_none() {
                let opened = Pools::open(&address).await?;
                pools.get_or_init(|| opened);
            }
            Ok(())
        });
        preparation.await.map_err(std::io::Error::from)?
    }
}

#[derive(Debug)]
struct Pools {
    readers: Lender,
    /// For SQLite, one connection: writers then wait their turn here, and not by sleeping and retrying in SQLite.
    writers: Lender,
    route: Route,
}

impl Pools {
    /// Migrates and examines the database first, on a connection of its own: a pool would hide the cause of a failure.
    async fn open(address: &Address) -> Result<Self, StoreError> {
        let _loan = address.room_to_open().await;
        let mut connection = address.connect().await?;
        schema::upgrade(&mut connection, address.is_postgres()).await?.log();
        if let Some(disk) = address.disk()
            && let Err(error) = sqlite::rewrite_once(&mut connection, disk).await
        {
            tracing::warn!("{error}");
        }
        let route = Route::find(address, &mut connection).await?;
        if address.is_postgres() {
            grants::check(&mut connection).await?;
        }
        connection.close().await?;

        let options = AnyPoolOptions::new().after_connect(move |connection, _| {
            // The pool would retry a failure in silence. The connection's first statement meets it again, and reports it.
            Box::pin(async move {
                if let Some(setup) = route.setup() {
                    let _ = connection.execute(setup).await;
                }
                Ok(())
            })
        });
        let pool =
            |options: AnyPoolOptions, size| options.max_connections(size).connect_lazy_with(address.options.clone());
        if address.is_postgres() {
            let pool = pool(options.acquire_timeout(address.connect_timeout), POSTGRES_CONNECTIONS);
            return Ok(Self { readers: Lender::new(pool.clone()), writers: Lender::new(pool), route });
        }
        let options =
            options.acquire_timeout(STATEMENT_TIMEOUT).test_before_acquire(false).idle_timeout(None).max_lifetime(None);
        let [readers, writers] = [SQLITE_READERS, 1].map(|size| Lender::new(pool(options.clone(), size)));
        // While a connection has the log open, SQLite keeps the files that a full disk would have no room to make again.
        Session::run_alone(&readers, route, sqlx::query("SELECT id FROM probes")).await?;
        Ok(Self { readers, writers, route })
    }
}
