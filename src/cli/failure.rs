//! Why a command failed, and the exit code that says so.

use std::io;

use crate::error::Error;

/// The table at the end of `--help`.
pub const EXIT_CODES: &str = "\
Exit codes:
    0  success, also when the time limit or Ctrl-C ended the solve with an answer
    1  verify: a claim does not hold
    2  a wrong option, or a file that cannot be read
    3  no answer: the input is too large, or the solve ended before it had a cover
    4  the output could not be written, or a fault in ktcover
  130  interrupted with no answer to print";

/// Why a command failed.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Library(#[from] Error),
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
}

impl Failure {
    /// The process's exit code.
    pub fn code(&self) -> i32 {
        match self {
            Self::Library(Error::FalseClaim(_)) => 1,
            Self::Library(Error::Input(_)) => 2,
            Self::Library(Error::TooLarge(_) | Error::NoAnswer(_)) => 3,
            Self::Library(Error::Internal(_)) | Self::Output(_) => 4,
        }
    }
}
