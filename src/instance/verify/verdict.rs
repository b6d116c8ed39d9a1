//! What a successful check has established.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use crate::diagnostic::{self, Diagnostic};
use crate::instance::Instance;
use crate::problem::Goal;
use crate::report::Report;

/// What has been checked of a result, or of a bare list of cliques, in which every claim holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Verdict {
    /// Always true: a false claim is an error.
    pub valid: bool,
    /// Which problem the answer is to.
    pub problem: Goal,
    /// The size of the covered cliques.
    pub t: usize,
    /// The cover's cost, or for a packing problem the packing's value.
    pub value: u64,
    /// The bound that is proved. A bare list of cliques has none.
    pub certified_bound: Option<u64>,
    /// Whether the value is proved to be the best.
    pub certified: bool,
    /// The result's `bound`, where that goes beyond `certified_bound`. It is a solver's word, and was not checked.
    pub unchecked_bound: Option<u64>,
    /// What was odd about the graph, and any part of the question that was taken from the result or overruled.
    pub warnings: Vec<String>,
    /// The same warnings, as data. It is absent if there are none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub diagnostics: Vec<Diagnostic>,
}

impl Verdict {
    pub(super) fn of_list(instance: &Instance, problem: Goal, value: u64) -> Self {
        Self {
            valid: true,
            problem,
            t: instance.problem.t,
            value,
            certified_bound: None,
            certified: false,
            unchecked_bound: None,
            warnings: diagnostic::texts(&instance.warnings),
            diagnostics: instance.warnings.clone(),
        }
    }

    pub(super) fn of_report(instance: &Instance, report: &Report) -> Self {
        Self {
            certified_bound: Some(report.certified_bound),
            certified: report.certified,
            unchecked_bound: Some(report.bound).filter(|&bound| bound != report.certified_bound),
            ..Self::of_list(instance, report.problem, report.value)
        }
    }
}

impl Display for Verdict {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let (answer, beyond) = match self.problem {
            Goal::Cover => ("a cover of cost", "no cover costs less than"),
            Goal::Packing => ("a packing of value", "no packing is worth more than"),
        };
        write!(out, "valid: {answer} {} at t = {}", self.value, self.t)?;
        match self.certified_bound {
            None => write!(out, "; a bare list proves no bound")?,
            Some(_) if self.certified => write!(out, ", certified optimal")?,
            Some(bound) => write!(out, "; it is proved that {beyond} {bound}")?,
        }
        match self.unchecked_bound {
            Some(bound) => write!(out, "; the bound of {bound} is a solver's word, and was not checked"),
            None => Ok(()),
        }
    }
}
