//! The cover and packing problems as files for other solvers.
//!
//! A model is the whole problem, with no reduction: every t-clique of positive weight, and the maximal cliques among
//! their vertices. The refutations of a proof are written here too, as they share the form of a formula.

mod cnf;
mod dimacs;
mod legend;
mod lp;
mod mps;
mod program;
mod refutations;

use std::fmt::{self, Write};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::certificate::formula::MAX_LITERALS;
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::graph::Labels;
use crate::problem::{Goal, Problem, SMALL_COMPLEMENT_EDGES};
use crate::solve::{Control, Stop, list_all};
use legend::Legend;
use program::Program;
pub use refutations::{Refutations, RefutedPart};

/// The most entries in the lists of t-cliques and cliques.
const MAX_ENTRIES: usize = 5_000_000;

/// The longest file.
const MAX_BYTES: usize = 512 << 20;

/// A file format for a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ModelFormat {
    /// The integer program, in CPLEX's LP format.
    Lp,
    /// The integer program, in MPS.
    Mps,
    /// Whether a cover costs at most `theta`, or a packing is worth at least that, in DIMACS CNF.
    Cnf,
}

/// The text of a model. Listing its cliques may take up to `time_limit`. `theta` is for CNF, and only for CNF.
pub fn write(
    problem: &Problem,
    labels: &Labels,
    goal: Goal,
    format: ModelFormat,
    theta: Option<u64>,
    time_limit: Duration,
) -> Result<String, Error> {
    if format == ModelFormat::Cnf && theta.is_none() {
        let asked = if goal == Goal::Cover {
            "the most that the cover may cost"
        } else {
            "the least that the packing must be worth"
        };
        return Err(Error::input(
            Diagnostic::from("the output cnf needs a bound").choose(format!("for {asked}"), "theta"),
        ));
    } else if format != ModelFormat::Cnf && theta.is_some() {
        return Err(Error::option("theta", "it goes only with the output cnf"));
    } else if problem.conflicts.is_some() && problem.edge_count() > SMALL_COMPLEMENT_EDGES {
        return Err(too_large(format_args!("the complement has over {SMALL_COMPLEMENT_EDGES} edges")));
    }
    let stop = Stop::new(&Control::default(), time_limit);
    let listing = list_all(problem, MAX_ENTRIES, &stop).ok_or_else(|| match stop.is_due() {
        true => {
            let cause = "the model is too large to write: its cliques could not be listed within the time limit";
            Error::too_large(Diagnostic::new("out_of_time", cause).choose("for more time", "time_limit"))
        }
        false => {
            too_large(format_args!("its lists of cliques and {}-cliques have over {MAX_ENTRIES} entries", problem.t))
        }
    })?;
    let legend = Legend { t: problem.t, labels, listing: &listing };
    let too_long = || too_large(format_args!("its text is over {} MiB", MAX_BYTES >> 20));
    let rows = if theta.is_none() || goal == Goal::Packing { legend.label_bytes(&listing.row_cliques) } else { 0 };
    let columns = if theta.is_none() || goal == Goal::Cover { legend.label_bytes(&listing.column_cliques) } else { 0 };
    if rows + columns > MAX_BYTES as u64 {
        return Err(too_long());
    }
    let text = match theta {
        Some(theta) => {
            let formula = cnf::formula(problem, &listing, goal, theta);
            let formula =
                formula.ok_or_else(|| too_large(format_args!("its formula has over {MAX_LITERALS} literals")))?;
            measured(fmt::from_fn(|out| cnf::write(out, &formula, goal, theta, &legend)))
        }
        None if format == ModelFormat::Lp => measured(fmt::from_fn(|out| lp::write(out, &Program::new(goal, &legend)))),
        None => measured(fmt::from_fn(|out| mps::write(out, &Program::new(goal, &legend)))),
    };
    text.map_err(|_| too_long())
}

fn too_large(why: impl fmt::Display) -> Error {
    Error::too_large(format!("the model is too large to write: {why}"))
}

/// A file's text, unless it is longer than `MAX_BYTES`. It is measured first, so that a refusal takes no memory.
fn measured(file: impl fmt::Display) -> Result<String, fmt::Error> {
    let mut length = Length(0);
    write!(length, "{file}")?;
    let mut text = String::with_capacity(length.0);
    write!(text, "{file}")?;
    Ok(text)
}

/// Counts bytes, and fails past `MAX_BYTES`.
struct Length(usize);

impl Write for Length {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 += text.len();
        if self.0 > MAX_BYTES { Err(fmt::Error) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    #[test]
    fn a_text_past_the_limit_is_refused_by_its_measure_and_never_made() {
        let (piece, passes) = ("x".repeat(1 << 20), Cell::new(0));
        let file = fmt::from_fn(|out| {
            passes.set(passes.get() + 1);
            (0..=MAX_BYTES >> 20).try_for_each(|_| out.write_str(&piece))
        });
        assert!(measured(file).is_err());
        assert_eq!(passes.get(), 1);
        assert_eq!(measured("End\n").as_deref(), Ok("End\n"));
    }
}
