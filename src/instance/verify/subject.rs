//! What a document says of the question that it answers.

use std::fmt::Display;

use crate::error::Error;
use crate::options::Options;
use crate::problem::Goal;
use crate::report::Report;

/// The parts of a question that a result, a job or a list of cliques names.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Subject {
    /// Whether a job around the result says this.
    pub is_job: bool,
    pub t: Option<usize>,
    pub problem: Option<Goal>,
    pub complement: Option<bool>,
    pub default_weight: Option<u64>,
    pub alpha: Option<f64>,
}

impl Subject {
    pub fn of_report(report: &Report) -> Self {
        let alpha = report.comparisons.as_ref().map(|comparisons| comparisons.alpha);
        Self { t: Some(report.t), problem: Some(report.problem), alpha, ..Self::default() }
    }

    /// Refuses an answer that says it is for another question than `goal` with these options.
    pub fn verify(&self, goal: Goal, options: &Options) -> Result<(), Error> {
        self.verify_part("t", self.t, options.t)?;
        self.verify_part("problem", self.problem.map(name_of), name_of(goal))?;
        let spelled = |alpha: f64| alpha.to_string();
        self.verify_part("alpha", self.alpha.map(spelled), options.alpha.map_or("none".into(), spelled))?;
        self.verify_part("complement", self.complement, options.complement)?;
        self.verify_part("default_weight", self.default_weight, options.default_weight)
    }

    fn verify_part<T: Display + PartialEq>(&self, name: &str, claimed: Option<T>, asked: T) -> Result<(), Error> {
        let Some(claimed) = claimed.filter(|claimed| *claimed != asked) else { return Ok(()) };
        let speaker = if self.is_job { "job" } else { "result" };
        Err(Error::false_claim(format!("the {speaker} is for {name} = {claimed}, not {name} = {asked}")))
    }
}

/// A problem as options and results spell it.
pub(super) fn name_of(goal: Goal) -> &'static str {
    match goal {
        Goal::Cover => "cover",
        Goal::Packing => "packing",
    }
}
