//! Group commit for SQLite.
//!
//! With `synchronous = FULL`, each commit waits for the disk while it holds the write lock, which allows a few hundred
//! commits a second. `NORMAL` differs from it only in not syncing the write-ahead log after a commit. So commits are
//! `NORMAL`, and whoever must know that a commit is on disk syncs the log here: outside the lock, and once for all who
//! are waiting.

use std::io;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};

use tokio::sync::Mutex;

#[derive(Debug)]
pub struct Flusher {
    database: PathBuf,
    requested: AtomicU64,
    /// The last request that is known to be on disk.
    synced: Mutex<u64>,
}

impl Flusher {
    pub fn new(database: PathBuf) -> Self {
        Self { database, requested: AtomicU64::new(0), synced: Mutex::new(0) }
    }

    /// Returns once every commit made before the call is on disk.
    pub async fn flush(&self) -> io::Result<()> {
        let ticket = self.requested.fetch_add(1, Ordering::SeqCst) + 1;
        let mut synced = self.synced.lock().await;
        if *synced < ticket {
            let covered = self.requested.load(Ordering::SeqCst);
            let database = self.database.clone();
            tokio::task::spawn_blocking(move || sync_log(database)).await??;
            *synced = covered;
        }
        Ok(())
    }
}

fn sync_log(database: PathBuf) -> io::Result<()> {
    let mut log = database.canonicalize()?.into_os_string();
    log.push("-wal");
    // SQLite holds no lock on the log itself, so closing it here releases none.
    match std::fs::OpenOptions::new().write(true).open(log) {
        Ok(log) => log.sync_data(),
        // SQLite removes the log only after it has synced its content into the database.
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        Err(error) => Err(error),
    }
}
