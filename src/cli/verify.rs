//! `ktcover verify`.
//!
//! The checker never looks at the clock. It runs on a thread of its own, which ends with the process at the time limit.

use std::io::Write;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use super::failure::Failure;
use super::input::{self, Input};
use super::{Outcome, console};
use crate::error::Error;
use crate::instance::{Verdict, Verification};
use crate::output::{self, Output};
use crate::parallel::STACK_BYTES;
use crate::problem::Goal;

/// The arguments of `verify`.
#[derive(Debug, clap::Args)]
#[command(mut_arg("t", |t| t.hide_default_value(true).help("The size of the covered cliques [default: the result's, or 2]")))]
#[command(mut_arg("time_limit", |limit| limit.help("Seconds of reading and checking, after which verify exits with code 3")))]
pub struct Verify {
    /// Which problem the result must answer [default: the result's, or cover]
    #[arg(long, value_enum)]
    problem: Option<Goal>,
    /// What to print if every claim holds
    #[arg(long, value_enum, default_value_t)]
    output: Printed,
    /// Exit with code 5, after printing the verdict, unless the result is certified optimal
    #[arg(long)]
    require_certified: bool,
    #[command(flatten)]
    input: Input,
    /// A result as JSON or CSV, a job that has one, or a list of cliques as JSON or one on each line; - reads standard input
    result: PathBuf,
}

/// What `verify` prints.
#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Printed {
    /// The verdict, for a person to read.
    #[default]
    Summary,
    /// The verdict as JSON, on one line.
    Json,
    /// The formula that the result's proof refutes, in DIMACS CNF.
    Cnf,
    /// The refutation of that formula, in LRAT.
    Lrat,
}

/// A check that has passed.
struct Passed {
    verdict: Verdict,
    /// What to print.
    text: Vec<u8>,
}

/// A time limit, and when it began to run.
#[derive(Clone, Copy)]
struct Clock {
    started: Instant,
    limit: Duration,
}

/// What the checking thread reports.
enum News {
    TimeLimit(Clock),
    Ended(Result<Passed, Error>),
}

impl Verify {
    /// Checks the result. A false claim is an error, and so is reaching the time limit.
    pub fn run(self) -> Outcome {
        self.input.messages.begin();
        let require_certified = self.require_certified;
        let typed = Verification::time_limit_among(&self.input.options.0)?;
        let clock = typed.map(|limit| Clock { started: Instant::now(), limit });
        let (tell, news) = mpsc::channel();
        let check = move || {
            if let Err(error) = self.check(&tell) {
                let _ = tell.send(News::Ended(Err(error)));
            }
        };
        let spawned = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(check);
        spawned.map_err(|error| Error::internal(format!("cannot start a thread: {error}")))?;
        let Passed { verdict, text } = wait(&news, clock)?;
        if require_certified && !verdict.certified {
            console::fail_after_output(Failure::not_certified(verdict.value, verdict.certified_bound));
        }
        console::finish(|out| Ok(out.write_all(&text)?))
    }

    /// Tells the outcome of the check before it frees the graph, or returns the reason why there was no check.
    fn check(&self, tell: &Sender<News>) -> Result<(), Error> {
        let (body, document) = (input::read(&self.input.file)?, input::read(&self.result)?);
        let weights = self.input.weights_file()?;
        // A limit that was not typed runs only from here: in `solve … | verify FILE -`, the solve may use all of it.
        let started = Instant::now();
        let on_time_limit = |limit| drop(tell.send(News::TimeLimit(Clock { started, limit })));
        let request = self.input.request(&body, weights.as_deref());
        let verification = Verification::read(request, self.problem, Some(&document), on_time_limit)?;
        drop((body, document, weights));
        console::warn(verification.warnings());
        let _ = tell.send(News::Ended(self.pass(&verification)));
        Ok(())
    }

    fn pass(&self, verification: &Verification) -> Result<Passed, Error> {
        let verdict = verification.verdict()?;
        let mut text = Vec::new();
        match self.output {
            Printed::Summary => writeln!(text, "{verdict}").map_err(output::unwritten)?,
            Printed::Json => console::json_line(&mut text, &verdict).map_err(output::unwritten)?,
            Printed::Cnf => export(verification, Output::Cnf, &mut text)?,
            Printed::Lrat => export(verification, Output::Lrat, &mut text)?,
        }
        Ok(Passed { verdict, text })
    }
}

fn export(verification: &Verification, form: Output, text: &mut Vec<u8>) -> Result<(), Error> {
    let Some((instance, report)) = verification.result() else {
        return Err(Error::input("a bare list has no refutation to write as cnf or lrat; give the result as JSON"));
    };
    output::write(form, instance, report, text)
}

/// Waits for the verdict, by the first clock that is known.
fn wait(news: &Receiver<News>, mut clock: Option<Clock>) -> Result<Passed, Failure> {
    loop {
        let Clock { started, limit } = clock.unwrap_or(Clock { started: Instant::now(), limit: Duration::MAX });
        match news.recv_timeout(limit.saturating_sub(started.elapsed())) {
            Ok(News::TimeLimit(told)) => clock = clock.or(Some(told)),
            Ok(News::Ended(outcome)) => return Ok(outcome?),
            Err(RecvTimeoutError::Timeout) => return Err(Failure::Undecided(limit)),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Error::internal("the check caused a panic").into());
            }
        }
    }
}
