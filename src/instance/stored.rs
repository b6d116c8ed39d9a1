//! The instance that a stored job was about, though today's readers may refuse its file or read it differently.
//!
//! No earlier reader is kept. The file is read as it stands, and then with the options that settle doubts, until it gives
//! the graph that the job had. If no reading does, the result stands in for the file, with as much as it shows.

mod order;
mod shown;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;

use serde_json::{Map, Value};

use super::{Instance, PValues, Request};
use crate::certificate::Checker;
use crate::error::Error;
use crate::formats::InputReport;
use crate::options::{GivenOptions, Options, column_word};
use crate::report::{GraphSize, Report};

/// The options that say what is asked of a file. They are taken as the job had them in force.
const QUESTION: [&str; 5] = ["t", "complement", "default_weight", "weight", "alpha"];

/// The options that say how a file is read. Only these are varied.
const READING: [&str; 6] = ["format", "sheet", "header", "columns", "two_mode", "p_column"];

/// The readings that choose nothing, and refuse the least: the first sheet, and a table as it is written.
const PLAIN_READINGS: [&[(&str, &str)]; 5] = [
    &[("sheet", "1")],
    &[("format", "edgelist"), ("header", "true")],
    &[("format", "edgelist"), ("header", "false")],
    &[("format", "edgelist"), ("header", "true"), ("columns", "1,2")],
    &[("format", "edgelist"), ("header", "false"), ("columns", "1,2")],
];

/// The most readings of one file, which bounds the time of a download.
const MAX_READINGS: usize = 16;

/// Options by name and text.
type Reading = Vec<(String, String)>;

/// What a job has stored.
pub(crate) struct Stored<'a> {
    pub request: Request<'a>,
    /// The options that were in force, as JSON.
    pub options: &'a Map<String, Value>,
    /// The size of the graph that the result answers, or else of the one that was accepted.
    pub size: GraphSize,
    /// How that graph was read.
    pub input: Option<&'a InputReport>,
    pub report: Option<&'a Report>,
}

impl Stored<'_> {
    /// The job's instance. With no result to stand in for a file that has changed, it is what the file gives today.
    pub fn instance(&self) -> Result<Instance, Error> {
        let asked = self.question()?.or(GivenOptions::from_pairs(self.request.options)?);
        let mut options = asked.clone().or_defaults();
        let mut readings = VecDeque::from([Reading::new()]);
        readings.extend(self.input.map(as_recorded));
        readings
            .extend(PLAIN_READINGS.map(|pairs| pairs.iter().map(|&(name, text)| (name.into(), text.into())).collect()));
        for _ in 0..MAX_READINGS {
            let Some(reading) = readings.pop_front() else { break };
            match self.read(&asked, &reading, &mut options) {
                Ok(instance) if self.was_about(&instance) => return Ok(self.as_accepted(instance)),
                Ok(_) => {}
                Err(refusal) => readings.extend(with_remedies(&reading, &refusal)),
            }
        }
        match self.report {
            Some(report) => Instance::shown_by(report, options, self.request),
            None => Instance::from_request(self.request),
        }
    }

    fn question(&self) -> Result<GivenOptions, Error> {
        let mut question = GivenOptions::default();
        for name in QUESTION {
            match self.options.get(name) {
                None | Some(Value::Null) => {}
                Some(Value::String(text)) => question.set_text(name, text)?,
                Some(value) => question.set_text(name, &value.to_string())?,
            }
        }
        Ok(question)
    }

    /// Reads the file in one way. `gathered` gets the options with those of a JSON request, even if its graph is refused.
    fn read(&self, asked: &GivenOptions, reading: &Reading, gathered: &mut Options) -> Result<Instance, Error> {
        let mut beside = GivenOptions::default();
        for (name, text) in reading {
            beside.set_text(name, text)?;
        }
        // Beside a JSON request, a format would be the request's, and not that of the file within it.
        let format = beside.format.take().flatten();
        let read = Instance::assemble(self.request, beside.or(asked.clone()), &[], |options, _| {
            options.format = format.or(options.format.take());
            if reading.is_empty() {
                gathered.clone_from(options);
            }
            Ok(())
        });
        read.map(|(instance, ())| instance)
    }

    /// Today's signs of p-values take no letters from a job that was accepted before `input` was recorded.
    fn as_accepted(&self, mut instance: Instance) -> Instance {
        if self.input.is_none() && matches!(instance.p_values, PValues::Suspected(_)) {
            instance.p_values = PValues::None;
        }
        instance
    }

    fn was_about(&self, instance: &Instance) -> bool {
        let Some(report) = self.report else { return instance.size() == self.size };
        let groups = report.letter_display().map(|display| display.iter().map(|row| &row.group));
        instance.size() == self.size
            && groups.is_none_or(|groups| groups.eq(instance.labels.all()))
            && instance.bears_out(report)
    }
}

impl Instance {
    /// Whether the result's cover and packing hold here. What may take as long as a solve is not checked again: its
    /// proof, and at t ≥ 3 whether the cover leaves anything out.
    fn bears_out(&self, report: &Report) -> bool {
        let checker = Checker::new(&self.problem, &|_| false);
        let cover = self.cover_named(&report.cover.cliques, "cover");
        let packing = self.sets_named(&report.packing.cliques, "packing");
        let (Ok(cover), Ok(packing)) = (cover, packing) else { return false };
        let cost = if self.problem.t <= 2 { checker.cover_cost(&cover) } else { checker.partial_cover_cost(&cover) };
        cost.is_ok() && checker.packing_value(&packing) == Ok(report.packing.value)
    }
}

/// The options that repeat what a reader decided.
fn as_recorded(input: &InputReport) -> Reading {
    let columns: Vec<String> = input.columns.iter().map(|column| column_word(&column.to_string())).collect();
    let decided = [
        ("format", input.format.clone()),
        ("sheet", input.sheet.clone()),
        ("header", input.header.map(|header| header.to_string())),
        ("columns", (columns.len() == 2).then(|| columns.join(","))),
        ("two_mode", input.two_mode.then(|| true.to_string())),
    ];
    decided.into_iter().filter_map(|(name, text)| Some((name.to_owned(), text?))).collect()
}

/// The same reading with each option that the refusal offers.
fn with_remedies(reading: &Reading, refusal: &Error) -> Vec<Reading> {
    let mut readings = Vec::new();
    for remedy in &refusal.diagnostic().remedies {
        let is_new = reading.iter().all(|(name, _)| *name != remedy.option);
        if let Some(value) = remedy.value.as_ref().filter(|_| is_new && READING.contains(&&*remedy.option)) {
            readings.push([&reading[..], &[(remedy.option.clone(), value.clone())]].concat());
        }
    }
    readings
}
