//! The wall time and peak memory of one process.
//!
//! Linux starts a child's peak memory at its parent's, and this program grows as it reads results. So each measured
//! process is started by a fresh copy of this program, the stopwatch, which stays small.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::Result;

/// The first argument of a stopwatch. Then come the output file, the seconds allowed, and the command.
const STOPWATCH: &str = "--stopwatch";

/// What a process used, and how it ended.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Usage {
    pub seconds: f64,
    pub peak_bytes: u64,
    /// None if a signal ended it.
    pub exit_code: Option<i32>,
}

/// Runs `command` with its standard output in `output`, and returns its standard error too. After `allowed_seconds`,
/// unless that is 0, the process is ended.
pub fn run(command: &[&OsStr], output: &Path, allowed_seconds: u32) -> Result<(Usage, String)> {
    let mut stopwatch = Command::new(std::env::current_exe()?);
    stopwatch.arg(STOPWATCH).arg(output).arg(allowed_seconds.to_string()).args(command).stdin(Stdio::null());
    let ended = stopwatch.output()?;
    let errors = String::from_utf8_lossy(&ended.stderr).trim().to_owned();
    if ended.status.success() { Ok((serde_json::from_slice(&ended.stdout)?, errors)) } else { Err(errors.into()) }
}

/// Does a stopwatch's work, if this process was started as one.
pub fn act_as_stopwatch() -> Option<Result<()>> {
    match &std::env::args_os().collect::<Vec<OsString>>()[..] {
        [_, first, output, allowed, program, arguments @ ..] if first == STOPWATCH => {
            Some(time(Command::new(program).args(arguments), Path::new(output), &allowed.to_string_lossy()))
        }
        _ => None,
    }
}

fn time(command: &mut Command, output: &Path, allowed_seconds: &str) -> Result<()> {
    let allowed = std::time::Duration::from_secs(allowed_seconds.parse()?);
    command.stdout(File::create(output)?);
    let started = Instant::now();
    let child = command.spawn().map_err(|error| format!("cannot run {:?}: {error}", command.get_program()))?;
    let pid = child.id() as libc::pid_t;
    if !allowed.is_zero() {
        std::thread::spawn(move || {
            std::thread::sleep(allowed);
            // SAFETY: `kill` has no preconditions, and this process ends as soon as it has reaped the child.
            unsafe { libc::kill(pid, libc::SIGKILL) };
        });
    }
    let mut status = 0;
    // SAFETY: `rusage` holds only integers, for which zero is a value.
    let mut used: libc::rusage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are to live variables of the right types.
    if unsafe { libc::wait4(pid, &mut status, 0, &mut used) } != pid {
        return Err(std::io::Error::last_os_error().into());
    }
    let usage = Usage {
        seconds: started.elapsed().as_secs_f64(),
        peak_bytes: used.ru_maxrss as u64 * if cfg!(target_os = "macos") { 1 } else { 1024 },
        exit_code: libc::WIFEXITED(status).then(|| libc::WEXITSTATUS(status)),
    };
    Ok(serde_json::to_writer(std::io::stdout(), &usage)?)
}
