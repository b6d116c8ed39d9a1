//! Deleting jobs so that nothing of them stays in SQLite's files, and their room goes back to the disk.
//!
//! `secure_delete` overwrites a row as it is deleted or rewritten, and [`super::vfs`] wipes the copies that it misses. What
//! is left to do here is to cut the unused pages from the file, and to empty the log, which holds their earlier states.

use std::ops::RangeInclusive;
use std::sync::atomic::Ordering;
use std::time::Duration;

use sqlx::any::AnyRow;
use sqlx::{AnyConnection, Executor, Row};

use super::Disk;
use super::log::Extent;
use crate::jobs::database::{Database, Session, Statement, StoreError};

/// How often a deletion tries to empty the log, which a reader or another checkpoint may be using. The upkeep goes on trying.
const TRIES: u32 = 5;
/// Long enough for most checkpoints to end.
const PAUSE: Duration = Duration::from_millis(50);
/// The pages that one statement cuts from the file: few enough to hold up other writers only briefly.
const STEP_PAGES: RangeInclusive<u64> = 16..=4096;
/// Cutting a page may move another, which rewrites up to this many.
const WRITES_PER_PAGE: u64 = 4;

impl Database {
    /// Runs a `DELETE … RETURNING id` with the parameters that `bind` gives it, even if the disk is full.
    pub async fn delete<'q>(
        &self,
        text: &str,
        bind: impl Fn(Statement<'q>) -> Statement<'q>,
    ) -> Result<Vec<AnyRow>, StoreError> {
        let outcome = self.write(bind(self.sql(text))).await;
        let Some(disk) = self.address.disk() else { return outcome };
        let mut loan = None;
        let rows = match outcome {
            Err(error) if error.is_failed_write() => {
                loan = disk.files.lend_reserve().await;
                self.empty_log(disk).await?;
                self.delete_sparingly(text, bind).await?
            }
            outcome => outcome?,
        };
        if !rows.is_empty() {
            disk.deletions.fetch_add(1, Ordering::SeqCst);
            if let Err(error) = self.erase(disk, TRIES).await {
                tracing::warn!(%error, "a deleted job could not be erased from the database's files yet");
            }
        }
        drop(loan);
        disk.files.fill_reserve().await;
        Ok(rows)
    }

    /// Overwriting a job takes as much room in the log as the job has. This leaves its pages as they are, to be cut off.
    async fn delete_sparingly<'q>(
        &self,
        text: &str,
        bind: impl Fn(Statement<'q>) -> Statement<'q>,
    ) -> Result<Vec<AnyRow>, StoreError> {
        let script = bind(self.sql(&format!("PRAGMA secure_delete = FAST; {text}; PRAGMA secure_delete = ON")));
        let mut rows = Session::run_script(&self.pools().await?.writers, script).await?;
        rows.retain(|row| row.try_column("id").is_ok());
        Ok(rows)
    }

    /// Removes from the files what has been deleted so far. One turn does this for all who are waiting.
    pub(super) async fn erase(&self, disk: &Disk, tries: u32) -> Result<(), StoreError> {
        let ticket = disk.deletions.load(Ordering::SeqCst);
        let mut erased = disk.erased.lock().await;
        if *erased >= ticket {
            return Ok(());
        }
        let covered = disk.deletions.load(Ordering::SeqCst);
        self.cut_unused_pages(disk).await?;
        for _ in 0..tries {
            if self.empty_log(disk).await? {
                *erased = covered;
                break;
            }
            tokio::time::sleep(PAUSE).await;
        }
        Ok(())
    }

    async fn cut_unused_pages(&self, disk: &Disk) -> Result<(), StoreError> {
        let Extent { unused_bytes, page_bytes, can_shrink: true, .. } = self.extent().await? else { return Ok(()) };
        let (mut pages, mut loan) = (unused_bytes / page_bytes, None);
        while pages > 0 {
            loan = loan.or(disk.files.lend_reserve_if_needed().await);
            if loan.is_some() {
                self.empty_log(disk).await?;
            }
            let fitting = disk.files.free_bytes() / page_bytes / WRITES_PER_PAGE;
            let step = fitting.clamp(*STEP_PAGES.start(), *STEP_PAGES.end());
            self.write(self.sql(&format!("PRAGMA incremental_vacuum({step})"))).await?;
            pages = pages.saturating_sub(step);
        }
        Ok(())
    }
}

/// Writes a database anew unless it can shrink already. That also drops all that earlier releases deleted from it.
pub async fn rewrite_once(connection: &mut AnyConnection, disk: &Disk) -> Result<(), StoreError> {
    let extent = Extent::in_rows(&connection.fetch_all(Extent::QUERY).await?)?;
    if extent.can_shrink {
        return Ok(());
    }
    let needed = extent.bytes - extent.unused_bytes + extent.growth(disk);
    let unfinished = |cause: String| {
        StoreError::Setup(format!(
            "the file may still hold jobs that an earlier release deleted, since it could not be written anew ({cause}); \
            make room for {needed} bytes on its disk and in the folder for temporary files, and run `ktcover migrate`"
        ))
    };
    if disk.files.free_bytes() < needed {
        return Err(unfinished("the disk is too full".to_owned()));
    }
    let rewritten = connection.execute("PRAGMA auto_vacuum = INCREMENTAL; VACUUM").await;
    // Even a failure has lengthened the log.
    let emptied = connection.execute("PRAGMA busy_timeout = 1000; PRAGMA wal_checkpoint(TRUNCATE)").await;
    rewritten.and(emptied).map(drop).map_err(|error| unfinished(error.to_string()))
}
