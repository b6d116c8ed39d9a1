//! `ktcover solve`.

use std::io::Write;

use super::input::Input;
use super::watch::Watch;
use super::{Outcome, console};
use crate::problem::Goal;
use crate::solve::Control;

/// The arguments of `solve`.
#[derive(Debug, clap::Args)]
pub struct Solve {
    /// Which problem to optimise
    #[arg(long, value_enum, default_value_t)]
    problem: Goal,
    #[command(flatten)]
    input: Input,
    /// The form of the result
    #[arg(long, default_value = "json", value_parser = ["json"])]
    output: String,
}

impl Solve {
    /// Solves the graph, and prints the result.
    pub fn run(&self) -> Outcome {
        let instance = self.input.instance()?;
        let control = Control::default();
        let watch = Watch::start(&control)?;
        let report = instance.solve_with(self.problem, &control)?;
        drop(watch);
        console::warn(&report.warnings);
        console::finish(|out| {
            serde_json::to_writer(&mut *out, &report).map_err(std::io::Error::from)?;
            Ok(writeln!(out)?)
        })
    }
}
