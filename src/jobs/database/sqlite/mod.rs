//! What a SQLite file needs that a database server does for itself: it is kept private, what is deleted leaves it, and its
//! disk is never so full that nothing can be deleted.
//!
//! Every write goes to the log first, and a checkpoint moves the log into the file. So a deletion needs room too: in the
//! log for itself, and in the file for whatever the log already holds.

mod erase;
mod files;
mod log;
mod reserve;
mod room;
mod vfs;

use std::path::Path;
use std::sync::atomic::{AtomicU64, AtomicUsize};

use sqlx::any::AnyConnectOptions;
use tokio::sync::Mutex;

use super::{Database, StoreError};
use crate::jobs::flush::Flusher;
use files::Files;

pub use erase::rewrite_once;
pub use reserve::Loan;
pub use room::Purpose;

/// A write waits 20 s for another process, which is within a statement's timeout. The log shrinks back to 16 MiB after
/// a large request. It may grow nearly that long before it is moved into the file, since each move stalls the writer. The
/// limit on pages, which is 890 GB, lets [`vfs`] tell a page of rows by its first byte.
pub const SQLITE_SETUP: &str = "PRAGMA secure_delete = ON; PRAGMA busy_timeout = 20000; PRAGMA foreign_keys = ON;
    PRAGMA synchronous = NORMAL; PRAGMA wal_autocheckpoint = 4000; PRAGMA journal_size_limit = 16777216;
    PRAGMA max_page_count = 218103807";

/// A SQLite database's files, and the work that is due on them.
#[derive(Debug)]
pub struct Disk {
    pub files: Files,
    pub flusher: Flusher,
    /// The deletions so far. It starts at 1, since an earlier process may have died before it erased its last.
    deletions: AtomicU64,
    /// How many of them have left the files. Held by whoever is erasing.
    erased: Mutex<u64>,
    /// About how many bytes this process has stored since its last checkpoint.
    unmoved: AtomicUsize,
}

impl Disk {
    /// Makes the file if it is missing, and makes it private.
    pub fn open(path: &Path) -> Result<Self, StoreError> {
        let files = Files::open(path)?;
        let flusher = Flusher::new(files.database().to_owned());
        Ok(Self { files, flusher, deletions: 1.into(), erased: Mutex::new(0), unmoved: 0.into() })
    }

    pub fn connect_options(&self) -> Result<AnyConnectOptions, StoreError> {
        let path = self.files.database().as_os_str().as_encoded_bytes();
        let encoded: String = path.iter().map(|byte| format!("%{byte:02X}")).collect();
        Ok(format!("sqlite:{encoded}?mode=rwc&vfs={}", vfs::register()).parse()?)
    }
}

impl Database {
    /// Catches up on what could not be done at once: erasing, making room in the log, and filling the reserve.
    pub async fn tend(&self) {
        let Some(disk) = self.address.disk() else { return };
        let erased = self.erase(disk, 1).await;
        let room = self.make_room(0, Purpose::Answer).await;
        disk.files.fill_reserve().await;
        if let Err(error) = erased.and(room) {
            tracing::debug!(%error, "the database's files could not be tended");
        }
    }
}
