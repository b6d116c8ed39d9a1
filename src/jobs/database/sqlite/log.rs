//! Moving SQLite's log into the database's file.

use std::sync::atomic::Ordering;

use sqlx::Row;

use super::files::RESERVE;
use super::{Disk, SQLITE_SETUP};
use crate::jobs::database::{Database, Session, StoreError};

/// The log is moved once it holds this much that is new, so that the reserve always has room for the move.
const UNMOVED_BYTES: usize = 1 << 20;
/// About what a job's rows and index entries add to each of its two writes.
const ROW_BYTES: usize = 1 << 10;

/// The size of the database, with what is only in its log.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub bytes: u64,
    /// The part of it that holds nothing.
    pub unused_bytes: u64,
    pub page_bytes: u64,
    /// Whether unused pages can be given back to the disk.
    pub can_shrink: bool,
}

impl Extent {
    pub const QUERY: &str = "SELECT page_count * page_size, freelist_count * page_size, page_size, auto_vacuum
        FROM pragma_page_count, pragma_freelist_count, pragma_page_size, pragma_auto_vacuum";

    pub fn in_rows(rows: &[sqlx::any::AnyRow]) -> Result<Self, StoreError> {
        let row = rows.first().ok_or(sqlx::Error::RowNotFound)?;
        let number = |column| row.try_get::<i64, _>(column).map(i64::cast_unsigned);
        Ok(Self { bytes: number(0)?, unused_bytes: number(1)?, page_bytes: number(2)?, can_shrink: number(3)? != 0 })
    }

    /// The bytes by which the next checkpoint will lengthen the file.
    pub fn growth(self, disk: &Disk) -> u64 {
        self.bytes.saturating_sub(disk.files.size(""))
    }
}

impl Database {
    /// To be called when `bytes` of a request or an answer have been committed.
    pub async fn note_stored(&self, bytes: usize) {
        let Some(disk) = self.address.disk() else { return };
        let added = bytes + ROW_BYTES;
        if disk.unmoved.fetch_add(added, Ordering::Relaxed) + added <= UNMOVED_BYTES {
            return;
        }
        disk.unmoved.store(0, Ordering::Relaxed);
        let moved = if bytes > UNMOVED_BYTES {
            // Otherwise the value would lie on disk twice.
            self.empty_log(disk).await.map(drop)
        } else {
            // On a reader's connection, this holds up no writer.
            self.read(sqlx::query("PRAGMA wal_checkpoint(PASSIVE)")).await.map(drop)
        };
        if let Err(error) = moved {
            tracing::debug!(%error, "the database's log could not be moved");
        }
    }

    pub(super) async fn extent(&self) -> Result<Extent, StoreError> {
        Extent::in_rows(&self.read(sqlx::query(Extent::QUERY)).await?)
    }

    /// Moves the log into the file and cuts it to nothing, and tells whether it did. A reader may still need the log, or
    /// the disk may lack the room.
    pub(super) async fn empty_log(&self, disk: &Disk) -> Result<bool, StoreError> {
        let lacking = self.extent().await?.growth(disk).saturating_sub(disk.files.free_bytes());
        if lacking > disk.files.size(RESERVE) {
            return Ok(false);
        }
        let loan = if lacking > 0 { disk.files.lend_reserve().await } else { None };
        // Other writers wait while this does, so it has little patience, and the setup then restores the usual one. The
        // writer's cache is dropped because its pages have not been wiped, as those in the file have.
        let script = self.sql(&format!(
            "PRAGMA busy_timeout = 100; PRAGMA wal_checkpoint(TRUNCATE); PRAGMA shrink_memory; {SQLITE_SETUP}"
        ));
        let outcome = Session::run_script(&self.pools().await?.writers, script).await;
        // Room that is left free is soon taken by whatever filled the disk.
        drop(loan);
        disk.files.fill_reserve().await;
        Ok(outcome?.iter().any(|row| matches!(row.try_get::<i64, _>("busy"), Ok(0))))
    }
}
