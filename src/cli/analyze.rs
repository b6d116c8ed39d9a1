//! `ktcover analyze`.

use std::io::Write;

use super::console::Form;
use super::input::{Graphs, Input};
use super::messages::{self, Message};
use super::{Outcome, console};
use crate::analysis::Analysis;
use crate::instance::Instance;

/// The arguments of `analyze`.
#[derive(Debug, clap::Args)]
pub struct Analyze {
    #[command(flatten)]
    input: Input,
    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    output: Form,
}

impl Analyze {
    /// Describes the graph, or each graph of a stream.
    pub fn run(&self) -> Outcome {
        self.input.messages.begin();
        let analysis = match self.input.graphs(true)? {
            Graphs::One(instance) => instance.analyze()?,
            Graphs::Many(stream) => {
                stream.answer(self.output, Instance::analyze, Analysis::one_line, |it| &it.diagnostics)
            }
        };
        console::warn(&analysis.diagnostics);
        if self.output == Form::Json && messages::are_json() {
            Message::Summary { message: &analysis.to_string() }.send();
        }
        console::finish(|out| match self.output {
            Form::Summary => Ok(write!(out, "{analysis}")?),
            Form::Json => Ok(console::json_line(out, &analysis)?),
        })
    }
}
