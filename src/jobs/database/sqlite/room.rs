//! Whether the disk has room for a write, and for moving it from the log into the file.

use std::fs;
use std::io::{self, Write};

use super::Disk;
use super::files::{Files, LOG, open_private};
use crate::jobs::database::{Database, StoreError};

/// Room in the log for the small writes of claims, heartbeats and cancels.
const LOG_BYTES: u64 = 256 << 10;
/// A process is ready while a job of this stored size fits, so it is not ready once the usual ones are refused.
const SMALL_JOB_BYTES: usize = 32 << 10;

/// What a write is for.
#[derive(Clone, Copy, Debug)]
pub enum Purpose {
    NewJob,
    Answer,
}

impl Purpose {
    /// The bytes that the write must leave. New jobs are refused first, so that the accepted ones can still end.
    fn margin(self) -> u64 {
        match self {
            Self::NewJob => 4 * LOG_BYTES,
            Self::Answer => 2 * LOG_BYTES,
        }
    }
}

impl Database {
    /// Fails unless `bytes` can be stored, if need be once the log has been emptied.
    pub async fn make_room(&self, bytes: usize, purpose: Purpose) -> Result<(), StoreError> {
        let Some(disk) = self.address.disk() else { return Ok(()) };
        if self.require_room(bytes, purpose).await.is_ok() {
            return Ok(());
        }
        self.empty_log(disk).await?;
        self.require_room(bytes, purpose).await
    }

    /// Fails unless `bytes` can be stored. It writes nothing, so it may be called during a transaction.
    pub async fn require_room(&self, bytes: usize, purpose: Purpose) -> Result<(), StoreError> {
        let Some(disk) = self.address.disk() else { return Ok(()) };
        let (bytes, spare) = (bytes as u64, spare_bytes(&disk.files));
        // The value lies both in the log and in the file for a while.
        let needed = 2 * bytes + purpose.margin();
        // The file cannot grow by more than the log holds, which spares most writes a query.
        if spare >= needed + disk.files.size(LOG) {
            return Ok(());
        }
        let extent = self.extent().await?;
        let spare = spare.saturating_sub(extent.growth(disk));
        if spare >= bytes + LOG_BYTES && spare + extent.unused_bytes >= needed {
            return Ok(());
        }
        Err(StoreError::NoRoom(format!("{spare} bytes are free beside the reserve, and {needed} are needed")))
    }

    /// Whether a small job could be stored. A quota shows only when a file is written.
    pub(in crate::jobs::database) async fn check_disk(&self, disk: &Disk) -> Result<(), StoreError> {
        self.make_room(SMALL_JOB_BYTES, Purpose::NewJob).await?;
        if try_scratch(&disk.files).await.is_ok() {
            return Ok(());
        }
        self.empty_log(disk).await?;
        try_scratch(&disk.files).await
    }
}

/// The bytes that may be written without touching the reserve.
fn spare_bytes(files: &Files) -> u64 {
    let on_disk = files.free_bytes().saturating_sub(files.reserve_lacks());
    on_disk.min(file_size_limit().saturating_sub(files.size("").max(files.size(LOG))))
}

async fn try_scratch(files: &Files) -> Result<(), StoreError> {
    let path = files.path(&format!("-room-{}", uuid::Uuid::new_v4().simple()));
    let write = move || {
        let mut file = open_private(&path)?;
        fs::remove_file(path)?;
        file.write_all(&vec![1; LOG_BYTES as usize])
    };
    let written = tokio::task::spawn_blocking(write).await.map_err(io::Error::from)?;
    written.map_err(|error| StoreError::NoRoom(error.to_string()))
}

/// What `ulimit -f` or systemd's `LimitFSIZE` has set, in bytes.
fn file_size_limit() -> libc::rlim_t {
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: `getrlimit` writes only to `limit`, which outlives the call.
    unsafe { libc::getrlimit(libc::RLIMIT_FSIZE, &raw mut limit) };
    limit.rlim_cur
}
