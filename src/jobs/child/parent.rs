//! How a child writes to its parent, and how it ends.

use std::fs::File;
use std::io::{self, BufWriter};
use std::os::fd::AsFd;
use std::sync::{Mutex, PoisonError};

use axum::body::Bytes;

use super::protocol::{Frame, Note};

/// The line to the parent.
pub struct Parent(Mutex<BufWriter<File>>);

impl Parent {
    /// Takes a copy of standard output, which can then be pointed elsewhere.
    pub fn on_standard_output() -> io::Result<Self> {
        Ok(Self(Mutex::new(BufWriter::new(io::stdout().as_fd().try_clone_to_owned()?.into()))))
    }

    /// Sends a note, or ends the process if the parent has gone.
    pub fn tell(&self, note: Note, document: Bytes) {
        let mut line = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if Frame::new(note, document).write(&mut *line).is_err() {
            exit(0);
        }
    }
}

/// Ends the process at once. An orderly exit would wait for, or crash under, a thread that is inside HiGHS.
pub fn exit(status: i32) -> ! {
    // SAFETY: `_exit` has no precondition.
    unsafe { libc::_exit(status) }
}
