//! A file that only holds room on the disk, so that a job can be deleted even if something else has filled the rest.

use std::fs::{File, TryLockError};
use std::io::{self, Write};

use super::files::{Files, RESERVE, open_private};

const MIB: u64 = 1 << 20;
/// Room for a checkpoint and a small deletion.
const LEAST_BYTES: u64 = 2 * MIB;
/// Deleting a large job rewrites the pages that point to its pieces, so the reserve grows by this part of the database.
const DATABASE_PARTS: u64 = 64;

/// While this lives, no process fills the reserve again.
#[derive(Debug)]
pub struct Loan {
    _locked: File,
}

impl Files {
    /// The bytes by which the reserve is short.
    pub(super) fn reserve_lacks(&self) -> u64 {
        self.full_reserve().saturating_sub(self.size(RESERVE))
    }

    /// Gives the reserve's room to the disk. If that fails, the write that needs it will say what is wrong.
    pub(super) async fn lend_reserve(&self) -> Option<Loan> {
        let path = self.path(RESERVE);
        let lend = move || {
            let file = open_private(&path)?;
            file.lock_shared()?;
            file.set_len(0)?;
            io::Result::Ok(Loan { _locked: file })
        };
        tokio::task::spawn_blocking(lend).await.ok()?.ok()
    }

    /// Lends the reserve if the disk has less room than the least reserve would give it.
    pub async fn lend_reserve_if_needed(&self) -> Option<Loan> {
        if self.free_bytes() < LEAST_BYTES { self.lend_reserve().await } else { None }
    }

    /// Takes back as much of the reserve as the disk has room for, unless it is on loan.
    pub(super) async fn fill_reserve(&self) {
        if self.size(RESERVE) == self.full_reserve() {
            return;
        }
        let files = self.clone();
        if let Ok(Err(error)) = tokio::task::spawn_blocking(move || files.write_reserve()).await {
            tracing::debug!(%error, "the database's reserve could not be filled");
        }
    }

    fn full_reserve(&self) -> u64 {
        LEAST_BYTES + self.size("") / DATABASE_PARTS / MIB * MIB
    }

    fn write_reserve(&self) -> io::Result<()> {
        let mut file = open_private(&self.path(RESERVE))?;
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => return Ok(()),
            outcome => outcome?,
        }
        if self.reserve_lacks() == 0 {
            return file.set_len(self.full_reserve());
        }
        // Zeros would take no room on a disk that compresses.
        let mut noise = vec![0; MIB as usize];
        while self.reserve_lacks() > 0 {
            fastrand::fill(&mut noise);
            file.write_all(&noise[..self.reserve_lacks().min(MIB) as usize])?;
        }
        Ok(())
    }
}
