//! `--messages json`: standard error as one JSON object on each line, for a program that runs the command.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use serde::Serialize;

use crate::diagnostic::Diagnostic;
use crate::progress::Progress;

static ARE_JSON: AtomicBool = AtomicBool::new(false);

/// The form of standard error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Messages {
    /// Lines for a person to read.
    #[default]
    Text,
    /// One JSON object on each line. The command ends if their reader goes away.
    Json,
}

/// One line of standard error.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Message<'a> {
    Progress {
        #[serde(flatten)]
        progress: &'a Progress,
        seconds: f64,
    },
    Log {
        message: &'a str,
    },
    Warning {
        message: &'a str,
        diagnostic: &'a Diagnostic,
    },
    Summary {
        message: &'a str,
    },
    Error {
        code: &'a str,
        message: &'a str,
        diagnostic: &'a Diagnostic,
    },
}

impl Messages {
    /// Gives standard error this form for the rest of the process.
    pub fn begin(self) {
        if self == Self::Json {
            ARE_JSON.store(true, Ordering::Relaxed);
            // Without the thread, the command still ends at its time limit.
            let _ = std::thread::Builder::new().spawn(end_with_reader);
        }
    }
}

/// Whether standard error takes [`Message`]s in place of text.
pub fn are_json() -> bool {
    ARE_JSON.load(Ordering::Relaxed)
}

impl Message<'_> {
    /// Writes it on standard error, which may be closed. Lines from several threads do not run into each other.
    pub fn send(&self) {
        let mut line = serde_json::to_vec(self).expect("a message can be written to memory");
        line.push(b'\n');
        let _ = io::stderr().write_all(&line);
    }
}

/// Waits until standard error is a pipe without a reader, and then raises SIGPIPE as a write to it would. A program that
/// is killed cannot stop the solve that it started, and this is how the solve learns of it.
fn end_with_reader() {
    let mut errors = libc::pollfd { fd: libc::STDERR_FILENO, events: 0, revents: 0 };
    // SAFETY: the pointer is to one valid entry. With no events asked for, only errors and hang-ups are reported.
    while unsafe { libc::poll(&raw mut errors, 1, -1) } < 0 {
        if io::Error::last_os_error().kind() != io::ErrorKind::Interrupted {
            return;
        }
    }
    if errors.revents & (libc::POLLERR | libc::POLLHUP) != 0 {
        // SAFETY: neither call has a precondition, and no handler of ours is replaced.
        unsafe {
            libc::signal(libc::SIGPIPE, libc::SIG_DFL);
            libc::raise(libc::SIGPIPE);
        }
    }
}
