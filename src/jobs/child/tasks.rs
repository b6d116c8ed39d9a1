//! The work that a child does.

use std::io::{self, Write};

use axum::body::Bytes;
use serde::Serialize;

use super::drawing::Drawing;
use super::log;
use super::parent::Parent;
use super::protocol::{Described, Note, Output, Score, Task};
use crate::certificate::Certificates;
use crate::diagnostic::{self, Diagnostic};
use crate::error::Error;
use crate::formats::words::counted;
use crate::instance::{Instance, Preview, Stored, Verification};
use crate::jobs::job::{Description, Submission};
use crate::model::ModelFormat;
use crate::options::{Given, Start};
use crate::output;
use crate::output::json::CliqueText;
use crate::problem::Goal;
use crate::report::{GraphSize, Report, Status};
use crate::solve::{Control, StoppedBy};

/// Both databases refuse a value of 1 GB.
const MAX_DOCUMENT_BYTES: usize = 512 << 20;

/// A task, with all that it works on.
pub struct Assignment {
    pub task: Task,
    pub submission: Submission,
    pub attachment: Option<Bytes>,
    pub control: Control,
}

pub fn run(assignment: Assignment, parent: &Parent) -> Result<Output, Error> {
    let Assignment { task, submission, attachment, control } = assignment;
    let read = || Instance::from_request(submission.request());
    let mut warnings = Vec::new();
    let document = match task {
        Task::Describe { goal, most_seconds } => {
            describe(submission, goal, most_seconds)?.to_bytes().map_err(internal)?
        }
        Task::Solve { goal, threads, time_limit, logged, accepted } => {
            let mut instance = read()?;
            if instance.size() != accepted {
                instance.warnings.push(read_differently(accepted));
                parent.tell(Note::ReadDifferently, Bytes::new());
            }
            attach_start(&mut instance, &submission);
            drop(submission);
            (instance.options.threads, instance.options.time_limit) = (Some(threads), time_limit);
            let solve = || solve(&instance, goal, &control, parent);
            let send = |line| parent.tell(Note::Log(line), Bytes::new());
            return if logged { log::forwarded(send, solve) } else { solve() };
        }
        Task::Draw { input, job } => {
            let report = attachment.as_deref().map(serde_json::from_slice).transpose().map_err(internal)?;
            json(&Drawing::of(&stored(&submission, &job, report.as_ref())?, input, report.as_ref()))?
        }
        Task::Render { output, job } => {
            let report = serde_json::from_slice(&attachment.unwrap_or_default()).map_err(internal)?;
            warnings.extend(output.unproved(&report));
            warnings.extend(warnings_of(&report));
            written(|document| {
                if !output::write_alone(output, &report, document)? {
                    output::write(output, &stored(&submission, &job, Some(&report))?, &report, document)?;
                }
                Ok(())
            })?
        }
        Task::Verify { goal } => {
            let tell = |limit| parent.tell(Note::TimeLimit(limit), Bytes::new());
            json(&Verification::read(submission.request(), goal, attachment.as_deref(), tell)?.verdict()?)?
        }
        Task::Analyze { as_summary, most_seconds } => {
            let mut instance = read()?;
            instance.options.time_limit = instance.options.time_limit.min(most_seconds);
            let analysis = instance.analyze()?;
            if as_summary { analysis.to_string().into() } else { json(&analysis)? }
        }
        Task::Preview => json(&Preview::of(submission.request())?)?,
        Task::Model { format, goal, theta } => {
            let (instance, (goal, format, theta)) =
                Instance::from_request_with(submission.request(), &["output", "problem", "theta"], |_, stated| {
                    let format = format.or(stated.choice("output")?).unwrap_or(ModelFormat::Lp);
                    let goal = goal.or(stated.choice("problem")?).unwrap_or_default();
                    Ok((goal, format, theta.or(stated.whole_number("theta")?)))
                })?;
            warnings.clone_from(&instance.warnings);
            instance.model(goal, format, theta)?.into()
        }
    };
    Ok(Output { document, score: None, warnings })
}

fn internal(error: serde_json::Error) -> Error {
    Error::internal(error.to_string())
}

fn attach_start(instance: &mut Instance, submission: &Submission) {
    let own = match instance.options.start.take() {
        Some(Start(Given::File(file, _))) => Some(file),
        // The server has copied the job's result into the submission, or is about to.
        Some(Start(Given::Job(_))) | None => None,
    };
    let (file, limit) = (submission.start.as_deref().map(Into::into).or(own), submission.parameters.max_expanded_bytes);
    instance.options.start = file.map(|file| Start(Given::File(file, Some(limit))));
}

fn describe(submission: Submission, problem: Goal, most_seconds: f64) -> Result<Described, Error> {
    let (mut instance, has_time_limit) =
        Instance::from_request_with(submission.request(), &[], |_, stated| Ok(stated.has("time_limit")))?;
    let seconds = instance.options.time_limit;
    // Only the default gives way to the server's limit.
    if has_time_limit && seconds > most_seconds {
        let cause = format!("it is {seconds}, and this server allows at most {most_seconds}");
        return Err(Error::input(Diagnostic::of_option("time_limit", cause).with("most", most_seconds)));
    }
    instance.options.time_limit = seconds.min(most_seconds);
    let named_job = instance.options.start.clone().filter(|start| start.job().is_some());
    attach_start(&mut instance, &submission);
    let answer = match instance.checked_start(problem, &Control::default())? {
        Some(start) if start.is_answer() => {
            let report = instance.outline_of_start(problem, &start)?;
            Some(score(&report).of(document(&report, &CliqueText::new(&instance.labels, &start.certificates))?))
        }
        _ => None,
    };
    instance.options.start = named_job;
    instance.options.weights.clear();
    let Ok(serde_json::Value::Object(mut options)) = serde_json::to_value(&instance.options) else {
        unreachable!("the options are a struct")
    };
    options.remove("weights");
    let description = Description {
        problem,
        name: submission.parameters.name,
        options,
        graph: instance.size(),
        input: instance.input,
        warnings: diagnostic::texts(&instance.warnings),
        diagnostics: instance.warnings,
    };
    Ok(Described { description, answer })
}

fn score(report: &Report) -> Score {
    Score { value: report.value, bound: report.bound }
}

fn document(report: &Report, cliques: &CliqueText) -> Result<Bytes, Error> {
    let line = written(|document| output::json::write(report, cliques, document).map_err(output::unwritten))?;
    Ok(line.slice(..line.trim_ascii_end().len()))
}

fn solve(instance: &Instance, goal: Goal, control: &Control, parent: &Parent) -> Result<Output, Error> {
    let prepare = |certificates: &Certificates| CliqueText::new(&instance.labels, certificates);
    let mut checkpoint = |(mut report, cliques): (Report, CliqueText)| {
        // A cancel can then make a stored checkpoint the job's result without reading it.
        report.stopped_by = (report.status != Status::Optimal).then_some(StoppedBy::Cancel);
        if let Ok(document) = document(&report, &cliques) {
            parent.tell(Note::Checkpoint(score(&report)), document);
        }
    };
    let start = instance.checked_start(goal, control)?;
    parent.tell(Note::Solving, Bytes::new());
    let (report, cliques) = instance.solve_in_outline(goal, start, control, &prepare, Some(&mut checkpoint))?;
    Ok(Output { document: document(&report, &cliques)?, score: Some(score(&report)), warnings: Vec::new() })
}

/// The instance that a stored job was about. Its result knows that better than its description, if it was queued across an
/// upgrade.
fn stored(submission: &Submission, job: &Description, report: Option<&Report>) -> Result<Instance, Error> {
    let (size, input) = report.map_or((job.graph, &job.input), |report| (report.graph, &report.input));
    Stored { request: submission.request(), options: &job.options, size, input: input.as_ref(), report }.instance()
}

/// A result that an earlier release stored has its warnings only as text.
fn warnings_of(report: &Report) -> Vec<Diagnostic> {
    if report.diagnostics.is_empty() {
        return report.warnings.iter().map(|text| text.as_str().into()).collect();
    }
    report.diagnostics.clone()
}

fn read_differently(accepted: GraphSize) -> Diagnostic {
    let (vertices, edges) = (counted(accepted.vertices, "vertex"), counted(accepted.edges, "edge"));
    let cause = format!(
        "the release that accepted the job found {vertices} and {edges}; this answer is for the file as it is read today"
    );
    Diagnostic::new("read_differently", cause).with("accepted", accepted)
}

fn json(value: &impl Serialize) -> Result<Bytes, Error> {
    written(|document| serde_json::to_writer(document, value).map_err(internal))
}

/// What `write` writes, if that is not too long to hand over.
fn written(write: impl FnOnce(&mut Document) -> Result<(), Error>) -> Result<Bytes, Error> {
    let mut document = Document::default();
    let outcome = write(&mut document);
    if document.overflowed {
        let limit = MAX_DOCUMENT_BYTES >> 20;
        return Err(Error::too_large(format!(
            "the answer is larger than {limit} MiB; the command line has no such limit"
        )));
    }
    outcome.map(|()| document.bytes.into())
}

#[derive(Default)]
struct Document {
    bytes: Vec<u8>,
    overflowed: bool,
}

impl Write for Document {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() + bytes.len() > MAX_DOCUMENT_BYTES {
            self.overflowed = true;
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
