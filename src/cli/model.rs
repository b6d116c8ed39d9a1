//! `ktcover model`.

use std::io::Write;

use super::input::{self, Input};
use super::{Outcome, console};
use crate::model::ModelFormat;
use crate::problem::Goal;

/// The arguments of `model`.
#[derive(Debug, clap::Args)]
pub struct Model {
    /// The file format
    #[arg(long, value_enum)]
    output: ModelFormat,
    /// Which problem to write
    #[arg(long, value_enum, default_value_t)]
    problem: Goal,
    /// For cnf: the most that the cover may cost, or the least that the packing must be worth
    #[arg(long, allow_negative_numbers = true, value_parser = whole_number)]
    theta: Option<u64>,
    #[command(flatten)]
    input: Input,
}

fn whole_number(text: &str) -> Result<u64, &'static str> {
    text.parse().map_err(|_| "it must be a whole number, 0 or more")
}

impl Model {
    /// Prints the model.
    pub fn run(&self) -> Outcome {
        self.input.messages.begin();
        let instance = self.input.instance(&input::read(&self.input.file)?)?;
        console::warn(&instance.warnings);
        let text = instance.model(self.problem, self.output, self.theta)?;
        console::finish(|out| Ok(out.write_all(text.as_bytes())?))
    }
}
