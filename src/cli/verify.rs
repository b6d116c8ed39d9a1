//! `ktcover verify`.

use std::io::Write;
use std::path::PathBuf;

use super::console::Form;
use super::input::{self, Input};
use super::{Outcome, console};
use crate::instance::claimed_t;

/// The arguments of `verify`.
#[derive(Debug, clap::Args)]
#[command(mut_arg("t", |t| t.hide_default_value(true).help("The size of the covered cliques [default: the result's, or 2]")))]
pub struct Verify {
    /// The form of the verdict
    #[arg(long, value_enum, default_value_t)]
    output: Form,
    #[command(flatten)]
    input: Input,
    /// A result, a job that has one, or a list of cliques as JSON or one on each line; - reads standard input
    result: PathBuf,
}

impl Verify {
    /// Checks the result. A false claim is an error.
    pub fn run(mut self) -> Outcome {
        let (body, document) = (input::read(&self.input.file)?, input::read(&self.result)?);
        // A JSON request's own t is as good as typed: a result for another t is no answer to it.
        if self.input.options.get("t").is_none() && claimed_t(&body).is_none() {
            self.input.options.0.extend(claimed_t(&document).map(|t| ("t".to_owned(), t.to_string())));
        }
        let instance = self.input.instance(&body)?;
        console::warn(&instance.warnings);
        let verdict = instance.verify_document(&document)?;
        console::finish(|out| match self.output {
            Form::Summary => Ok(writeln!(out, "{verdict}")?),
            Form::Json => Ok(console::json_line(out, &verdict)?),
        })
    }
}
