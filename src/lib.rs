#![doc = include_str!("../docs/rust.md")]
#![cfg_attr(
    not(feature = "service"),
    allow(
        dead_code,
        unused_imports,
        reason = "some code has only the service for a caller; a full build finds the rest"
    )
)]

mod analysis;
mod certificate;
#[cfg(feature = "cli")]
mod cli;
mod diagnostic;
mod error;
mod formats;
mod graph;
#[cfg(feature = "service")]
mod http;
mod instance;
#[cfg(feature = "service")]
mod jobs;
mod method;
mod model;
mod options;
mod output;
mod parallel;
mod problem;
mod progress;
mod question;
mod report;
mod solve;
mod solver_log;

pub use analysis::{Analysis, BoundStatus, UpperBound, Wheel, WheelCondition};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use diagnostic::{Diagnostic, Place, Remedy};
pub use error::Error;
pub use formats::InputReport;
pub use graph::Label;
pub use instance::{Instance, Verdict};
pub use method::Method;
pub use model::ModelFormat;
pub use options::{CliqueWeight, Options, Start};
pub use output::Output;
pub use problem::Goal;
pub use progress::{Progress, StoppedBy};
pub use report::{
    ComparisonsReport, CoverClique, CoverReport, FractionalReport, GraphSize, GroupLetters, PackingReport, ProofReport,
    Report, Share, Status,
};
pub use solve::Control;
