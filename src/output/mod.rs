//! The forms in which an answer is written.

mod colouring;
mod dot;
mod groups;
pub mod json;
mod letter_summary;
mod letters;
mod reading;
mod summary;
mod table;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::io::{BufWriter, Write};

use serde::{Deserialize, Serialize};

use self::groups::Groups;
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::graph::{Label, Lists, Vertex};
use crate::instance::Instance;
use crate::problem::Goal;
use crate::progress::StoppedBy;
use crate::report::Report;

/// The form of an answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Output {
    /// A screenful for a person to read.
    #[default]
    Summary,
    /// The whole result, with its certificates.
    Json,
    /// One row for each clique and member.
    Csv,
    /// One row for each vertex, with its group or colour (t = 1).
    Groups,
    /// A compact letter display (t = 2).
    Letters,
    /// The graph with its cliques in colour, or with its colouring, for Graphviz.
    Dot,
    /// The formula that the result's proof refutes, in DIMACS CNF.
    #[cfg_attr(feature = "cli", value(hide = true))]
    Cnf,
    /// The refutation of that formula, in LRAT.
    #[cfg_attr(feature = "cli", value(hide = true))]
    Lrat,
}

impl Output {
    /// The media type to serve it as.
    pub(crate) fn content_type(self) -> &'static str {
        match self {
            Self::Summary | Self::Letters | Self::Cnf | Self::Lrat => "text/plain; charset=utf-8",
            Self::Json => "application/json",
            Self::Csv | Self::Groups => "text/csv; charset=utf-8",
            Self::Dot => "text/vnd.graphviz; charset=utf-8",
        }
    }

    /// The warning for an answer that is not proved optimal, if this form cannot say so itself.
    pub(crate) fn unproved(self, report: &Report) -> Option<Diagnostic> {
        let Report { value, certified_bound, .. } = *report;
        if report.certified || !matches!(self, Self::Csv | Self::Groups | Self::Letters | Self::Dot) {
            return None;
        }
        let distance = value.abs_diff(certified_bound);
        let cause = format!("the answer is valid, but it is not proved optimal: it is within {distance} of the best");
        let warning = Diagnostic::new("unproved", cause).with("value", value).with("certified_bound", certified_bound);
        if report.stopped_by == Some(StoppedBy::TimeLimit) {
            return Some(warning.choose("to search for longer", "time_limit"));
        }
        Some(warning)
    }

    /// Refuses a form that no answer to this instance can take, so that a caller can know before it solves.
    pub(crate) fn check(self, instance: &Instance) -> Result<(), Error> {
        match self {
            Self::Letters => instance.check_letters(),
            Self::Groups => groups::check(instance),
            Self::Summary | Self::Json | Self::Csv | Self::Dot | Self::Cnf | Self::Lrat => Ok(()),
        }
    }
}

impl Instance {
    /// Writes a report as `ktcover solve --output` does, or its refutations as `ktcover verify --output` does.
    ///
    /// The report is checked first, as by [`Self::verify`], since it may have been changed or be another graph's. To
    /// store one without that cost, serialize it with serde.
    ///
    /// ```
    /// use ktcover::{Goal, Instance, Options, Output};
    ///
    /// let path = Instance::read(b"a b\nb c\n", &Options::default())?;
    /// let mut text = Vec::new();
    /// path.write(&path.solve(Goal::Cover)?, Output::Letters, &mut text)?;
    /// assert_eq!(text, b"a\ta\nb\tab\nc\tb\n");
    /// # Ok::<(), ktcover::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Input`] if the form does not suit the options, as letters do not suit t = 3, or needs a refutation
    /// that the report lacks. [`Error::TooLarge`] if the formulas are too large to write, and [`Error::FalseClaim`] if
    /// the report does not hold. Nothing is written then. [`Error::Internal`] if `out` fails.
    pub fn write(&self, report: &Report, output: Output, mut out: impl Write) -> Result<(), Error> {
        output.check(self)?;
        self.verify(report)?;
        write(output, self, report, &mut out)
    }
}

/// Writes the answer to an instance. It buffers and flushes, and writes nothing if it refuses.
pub fn write(output: Output, instance: &Instance, report: &Report, out: &mut dyn Write) -> Result<(), Error> {
    output.check(instance)?;
    let out = &mut BufWriter::with_capacity(64 << 10, out);
    if output == Output::Dot && instance.is_part_of(report) {
        writeln!(out, "{}", dot::PARTIAL).map_err(unwritten)?;
    }
    let written = match output {
        Output::Summary if colouring::is_asked(instance) => {
            colouring::summary::write(instance, report, &Groups::of(instance, report)?, out)
        }
        Output::Dot if colouring::is_asked(instance) => {
            let clique = vertices(instance, &report.packing.cliques.concat()).ok_or_else(foreign_report)?;
            colouring::dot::write(instance, &Groups::of(instance, report)?, &clique, out)
        }
        Output::Summary => summary::write(instance, report, out),
        Output::Json => {
            serde_json::to_writer(&mut *out, report).map_err(Into::into).and_then(|()| out.write_all(b"\n"))
        }
        Output::Csv if report.problem == Goal::Cover => table::write_cover(report, out),
        Output::Csv => table::write_packing(report, packed_weights(instance, report)?.as_deref(), out),
        Output::Groups => groups::write(instance, &Groups::of(instance, report)?, out),
        Output::Letters if !instance.has_all_edges(report) => {
            return Err(Error::option("output", "letters need every edge, and the result shows only some"));
        }
        Output::Letters => letters::write(&instance.letters(&cover(instance, report)?)?, out),
        Output::Dot => dot::write(instance, report, &cover(instance, report)?, out),
        Output::Cnf | Output::Lrat => {
            let proof = instance.proof_with_refutation(report)?;
            let refutations = instance.refutations(report.problem, &proof)?;
            if output == Output::Cnf {
                write!(out, "{}", refutations.cnf())
            } else {
                write!(out, "{}", refutations.lrat())
            }
        }
    };
    written.and_then(|()| out.flush()).map_err(unwritten)
}

/// Writes a form that needs no graph, and tells whether `output` is one for this report.
pub fn write_alone(output: Output, report: &Report, mut out: &mut dyn Write) -> Result<bool, Error> {
    let written = match (output, report.letter_display()) {
        (Output::Csv, _) if report.problem == Goal::Cover => table::write_cover(report, &mut out),
        (Output::Letters, Some(display)) => letters::write(display, &mut out),
        _ => return Ok(false),
    };
    written.map(|()| true).map_err(unwritten)
}

/// The error for an answer that could not be written.
pub fn unwritten(error: std::io::Error) -> Error {
    Error::internal(format!("cannot write the answer: {error}"))
}

/// A clique's vertices, in increasing order.
fn vertices(instance: &Instance, labels: &[Label]) -> Option<Vec<Vertex>> {
    let mut vertices: Vec<Vertex> = labels.iter().map(|label| instance.labels.find(label)).collect::<Option<_>>()?;
    vertices.sort_unstable();
    Some(vertices)
}

/// The cliques of the report's cover.
fn cover(instance: &Instance, report: &Report) -> Result<Lists, Error> {
    let cliques = report.cover.cliques.iter().map(|clique| vertices(instance, &clique.vertices));
    cliques.collect::<Option<_>>().ok_or_else(foreign_report)
}

/// The weights of the report's packed cliques. None if the instance has only bounds on them, as one that a result shows may.
fn packed_weights(instance: &Instance, report: &Report) -> Result<Option<Vec<u64>>, Error> {
    let mut weights = Vec::new();
    for labels in &report.packing.cliques {
        let clique = vertices(instance, labels).filter(|clique| !clique.is_empty()).ok_or_else(foreign_report)?;
        weights.push(instance.problem.weights.get(&clique));
    }
    Ok((weights.iter().sum::<u64>() == report.packing.value).then_some(weights))
}

fn foreign_report() -> Error {
    Error::internal("the result is not an answer for this graph")
}

/// A label that keeps to its line and sends no commands to a terminal.
fn printable(label: &Label) -> Cow<'_, str> {
    match label {
        Label::Text(text) if !text.contains(char::is_control) => text.into(),
        Label::Text(text) => {
            text.chars().map(|c| if c.is_control() { c.escape_default().to_string() } else { c.into() }).collect()
        }
        Label::Integer(number) => number.to_string().into(),
    }
}
