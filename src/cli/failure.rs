//! Why a command failed, and the exit code that says so.

use std::io;
use std::time::Duration;

use crate::diagnostic::Diagnostic;
use crate::error::Error;

/// The table at the end of `--help`.
pub const EXIT_CODES: &str = "\
Exit codes:
    0  success, also when the time limit or Ctrl-C ended the solve with an answer
    1  verify: a claim does not hold, or the result answers another question
    2  a wrong option, or a file that cannot be read
    3  no answer: the input is too large, the solve ended before it had a cover, or verify could not decide in time
    4  the output could not be written, or a fault in ktcover
    5  --require-certified: the answer is valid, but not certified optimal
  130  interrupted with no answer to print";

/// Why a command failed.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Library(#[from] Error),
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
    #[error("could not decide within the time limit of {} s, so the result is neither confirmed nor refuted", .0.as_secs_f64())]
    Undecided(Duration),
    #[error("a certified optimum is required, but {0}")]
    NotCertified(String),
}

impl Failure {
    /// For an answer of this value that is not certified. A bare list of cliques proves no bound.
    pub fn not_certified(value: u64, certified_bound: Option<u64>) -> Self {
        Self::NotCertified(match certified_bound {
            Some(bound) => format!("the value is {value} and the certified bound is {bound}"),
            None => "a bare list proves no bound".to_owned(),
        })
    }

    /// Its message in parts.
    pub fn diagnostic(&self) -> Diagnostic {
        match self {
            Self::Library(error) => error.diagnostic().clone(),
            Self::Undecided(_) => {
                Diagnostic::new("out_of_time", self.to_string()).choose("for more time", "time_limit")
            }
            Self::Output(_) | Self::NotCertified(_) => self.to_string().into(),
        }
    }

    /// Its name for a program: the `code` that the service gives the same failure.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Library(Error::FalseClaim(_)) => "false_claim",
            Self::Library(Error::Input(_)) => "invalid_input",
            Self::Library(Error::TooLarge(_)) => "too_large",
            Self::Library(Error::NoAnswer(_)) => "no_result",
            Self::Library(Error::Internal(_)) | Self::Output(_) => "internal",
            Self::Undecided(_) => "undecided",
            Self::NotCertified(_) => "not_certified",
        }
    }

    /// The process's exit code.
    pub fn code(&self) -> i32 {
        match self {
            Self::Library(Error::FalseClaim(_)) => 1,
            Self::Library(Error::Input(_)) => 2,
            Self::Library(Error::TooLarge(_) | Error::NoAnswer(_)) | Self::Undecided(_) => 3,
            Self::Library(Error::Internal(_)) | Self::Output(_) => 4,
            Self::NotCertified(_) => 5,
        }
    }
}
