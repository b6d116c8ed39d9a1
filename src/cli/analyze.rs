//! `ktcover analyze`.

use std::io::Write;

use super::input::Input;
use super::{Outcome, console};

/// The arguments of `analyze`.
#[derive(Debug, clap::Args)]
pub struct Analyze {
    #[command(flatten)]
    input: Input,
    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    output: Form,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Form {
    #[default]
    Summary,
    Json,
}

impl Analyze {
    /// Describes the graph.
    pub fn run(&self) -> Outcome {
        let analysis = self.input.instance()?.analyze()?;
        console::warn(&analysis.warnings);
        console::finish(|out| match self.output {
            Form::Summary => Ok(write!(out, "{analysis}")?),
            Form::Json => Ok(console::json_line(out, &analysis)?),
        })
    }
}
