use std::fs;
use std::path::{Path, PathBuf};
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
        Self::postgres_with(server, "")
    }

    /// With options of `CREATE DATABASE`.
    pub fn postgres_with(server: &str, options: &str) -> Self {
        let name = format!("ktcover_test_{}", uuid::Uuid::new_v4().simple());
        run(server, &format!("CREATE DATABASE {name} {options}"));
        Self {
            url: format!("{}/{name}", server.rsplit_once('/').unwrap().0),
            folder: Arc::new(TempDir::new().unwrap()),
        }
    }

    /// With the tables and jobs that the release of this commit left.
    pub fn with_jobs_of(self, commit: &str) -> Self {
        let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(commit);
        match self.url.strip_prefix("sqlite://") {
            Some(file) => fs::write(file, fs::read(fixtures.join("sqlite.sqlite3")).unwrap()).unwrap(),
            None => drop(run(&self.url, &fs::read_to_string(fixtures.join("postgres.sql")).unwrap())),
        }
        self
    }

    /// The same folder, with another URL.
    pub fn at(&self, url: impl Into<String>) -> Self {
        Self { url: url.into(), folder: self.folder.clone() }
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
