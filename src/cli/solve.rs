//! `ktcover solve`.

use std::time::{Duration, Instant};

use super::console::Form;
use super::failure::Failure;
use super::input::{self, Graphs, Input};
use super::messages::{self, Message};
use super::stream::Stream;
use super::watch::Watch;
use super::{Outcome, console, pool, verbose};
use crate::certificate::Certificates;
use crate::error::Error;
use crate::instance::Instance;
use crate::options::Start;
use crate::output::json::{self, CliqueText};
use crate::output::{self, Output};
use crate::problem::Goal;
use crate::report::{Report, Status};
use crate::solve::Control;

/// The arguments of `solve`.
#[derive(Debug, clap::Args)]
pub struct Solve {
    /// Which problem to optimise
    #[arg(long, value_enum, default_value_t)]
    problem: Goal,
    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    output: Output,
    /// Write the solver's log to standard error: each step, each improvement, and where the time went
    #[arg(short, long)]
    verbose: bool,
    /// Exit with code 5, after printing the result, unless it is certified optimal
    #[arg(long)]
    require_certified: bool,
    #[command(flatten)]
    input: Input,
}

impl Solve {
    /// Solves the graph, or each graph of a stream, and prints the result.
    pub fn run(&self) -> Outcome {
        let started = Instant::now();
        self.input.messages.begin();
        if matches!(self.output, Output::Cnf | Output::Lrat) {
            let why = "two solves may find different proofs, so cnf and lrat come from a saved result: solve with \
                       `--output json > result.json`, then run `ktcover verify FILE result.json` with `--output cnf` \
                       and with `--output lrat`";
            return Err(Error::input(why).into());
        }
        pool::join();
        match self.input.graphs(self.line_form().is_ok())? {
            Graphs::One(mut instance) => {
                if let Some(path) = &self.input.start {
                    instance.options.start = Some(Start::from_bytes(&input::read(path)?));
                }
                self.solve_one(&instance, started.elapsed())
            }
            Graphs::Many(_) if self.input.start.is_some() => {
                Err(Error::option("start", "the input holds many graphs, and a start is for one").into())
            }
            Graphs::Many(stream) => self.solve_many(*stream),
        }
    }

    fn solve_one(&self, instance: &Instance, reading: Duration) -> Outcome {
        self.output.check(instance)?;
        // A misread file is worth knowing of before a long solve, not after.
        console::warn(&instance.warnings);
        let control = Control::default();
        let watch = Watch::start(&control, !self.verbose)?;
        let prepare = |certificates: &Certificates| CliqueText::new(&instance.labels, certificates);
        let solve = || match self.output {
            // The summary needs the report's own lists of cliques.
            Output::Json if !messages::are_json() => instance
                .solve_in_outline(
                    self.problem,
                    instance.checked_start(self.problem, &control)?,
                    &control,
                    &prepare,
                    None,
                )
                .map(|(outline, text)| (outline, Some(text))),
            _ => instance.solve_with(self.problem, &control).map(|report| (report, None)),
        };
        let (report, text) =
            if self.verbose { verbose::logged(String::new(), instance, reading, solve) } else { solve() }?;
        drop(watch);
        console::warn(report.diagnostics.iter().filter(|warning| !instance.warnings.contains(warning)));
        console::warn(&self.output.unproved(&report));
        if self.output == Output::Json && messages::are_json() {
            let mut summary = Vec::new();
            output::write(Output::Summary, instance, &report, &mut summary)?;
            Message::Summary { message: &String::from_utf8_lossy(&summary) }.send();
        }
        if self.require_certified && !report.certified {
            console::fail_after_output(Failure::not_certified(report.value, Some(report.certified_bound)));
        }
        console::finish(|out| match &text {
            Some(text) => Ok(json::write(&report, text, out).map_err(output::unwritten)?),
            None => Ok(output::write(self.output, instance, &report, out)?),
        })
    }

    fn solve_many(&self, mut stream: Stream) -> Outcome {
        stream.verbose = self.verbose;
        let Self { problem, require_certified, .. } = *self;
        let solve = move |instance: &Instance| {
            let report = instance.solve(problem)?;
            if require_certified && !report.certified {
                console::fail_after_output(Failure::NotCertified("not every graph's answer is certified".to_owned()));
            }
            Ok(report)
        };
        stream.answer(self.line_form()?, solve, one_line, |report| &report.diagnostics)
    }

    fn line_form(&self) -> Result<Form, Error> {
        match self.output {
            Output::Summary => Ok(Form::Summary),
            Output::Json => Ok(Form::Json),
            _ => Err(Error::input("the input holds many graphs, so the output must be summary or json")),
        }
    }
}

fn one_line(report: &Report) -> String {
    let Report { value, bound, certified, .. } = report;
    let problem = if report.problem == Goal::Cover { "cover" } else { "packing" };
    let status = if report.status == Status::Optimal { "optimal" } else { "feasible" };
    format!("{problem}={value}\tbound={bound}\tstatus={status}\tcertified={certified}")
}
