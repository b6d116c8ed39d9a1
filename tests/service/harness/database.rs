use std::path::PathBuf;
use std::sync::Arc;

use sqlx::any::AnyRow;
use sqlx::{AnyConnection, AssertSqlSafe, Connection, Row};
use tempfile::TempDir;

/// An empty database, and a folder for the processes that use it.
#[derive(Clone)]
pub struct Database {
    pub url: String,
    folder: Arc<TempDir>,
}

impl Database {
    /// On PostgreSQL if `KTCOVER_TEST_POSTGRES` names a server, and otherwise on SQLite.
    pub fn new() -> Self {
        std::env::var("KTCOVER_TEST_POSTGRES").map_or_else(|_| Self::sqlite(), |server| Self::postgres(&server))
    }

    pub fn sqlite() -> Self {
        let folder = Arc::new(TempDir::new().unwrap());
        Self { url: format!("sqlite://{}", folder.path().join("jobs.db").display()), folder }
    }

    pub fn postgres(server: &str) -> Self {
        let name = format!("ktcover_test_{}", uuid::Uuid::new_v4().simple());
        run(server, &format!("CREATE DATABASE {name}"));
        Self {
            url: format!("{}/{name}", server.rsplit_once('/').unwrap().0),
            folder: Arc::new(TempDir::new().unwrap()),
        }
    }

    pub fn is_postgres(&self) -> bool {
        self.url.starts_with("postgres")
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Runs SQL, and gives the number in each row.
    pub fn run(&self, sql: &str) -> Vec<i64> {
        run(&self.url, sql).iter().map(|row| row.get(0)).collect()
    }

    /// Fills it from a dump in plain SQL.
    pub fn restore(&self, dump: &str) {
        run(&self.url, dump);
    }

    pub fn count(&self, rows: &str) -> i64 {
        self.run(&format!("SELECT count(*) FROM {rows}"))[0]
    }
}

fn run(url: &str, sql: &str) -> Vec<AnyRow> {
    sqlx::any::install_default_drivers();
    tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(async {
        let mut connection = AnyConnection::connect(url).await.unwrap();
        let rows = sqlx::raw_sql(AssertSqlSafe(sql)).fetch_all(&mut connection).await.unwrap();
        connection.close().await.unwrap();
        rows
    })
}
