//! The options: their list, how their values are read, and what they must satisfy together.

mod choice;
mod define;
mod list;
mod setting;
mod start;
mod value;
mod weight;

pub(crate) use choice::choose;
pub(crate) use list::GivenOptions;
pub use list::Options;
pub(crate) use start::Given;
pub use start::Start;
pub(crate) use value::{column_word, flag};
pub use weight::CliqueWeight;

use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::Format;
use crate::formats::layout::Columns;

/// The longest time limit, in seconds: about 31 years.
pub(crate) const MAX_TIME_LIMIT: f64 = 1e9;

pub(crate) const MAX_THREADS: usize = 1024;

impl Options {
    /// Checks all that can be checked without the graph.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let Self { t, time_limit, gap, .. } = *self;
        let wrong = Diagnostic::of_option;
        let fault = if t == 0 {
            wrong("t", "the size of the cliques to cover must be at least 1, not 0".into())
        } else if !(time_limit > 0.0 && time_limit <= MAX_TIME_LIMIT) {
            wrong("time_limit", format!("must be above 0 and at most {MAX_TIME_LIMIT} seconds, not {time_limit:?}"))
        } else if !(0.0..=1.0).contains(&gap) {
            wrong("gap", format!("must be a share from 0 to 1, such as 0.01 for 1%, not {gap:?}"))
        } else if let Some(threads) = self.threads.filter(|threads| !(1..=MAX_THREADS).contains(threads)) {
            wrong("threads", format!("must be from 1 to {MAX_THREADS}, not {threads}"))
        } else if let Some(alpha) = self.alpha.filter(|&alpha| !(alpha > 0.0 && alpha < 1.0)) {
            wrong("alpha", format!("must be above 0 and below 1, as 0.05 is for 5%, not {alpha:?}"))
        } else if self.alpha.is_some() && self.weight.is_some() {
            wrong("weight", "a table of p-values holds no weights".into())
                .choose("to name the column of p-values", "p_column")
        } else if self.alpha.is_none() && self.p_column.is_some() {
            wrong("p_column", "p-values need a level below which two groups differ".into())
                .give("for 5%", "alpha", 0.05)
        } else if self.weight.is_some() && t > 2 {
            wrong("weight", "a graph holds weights of vertices (t = 1) or edges (t = 2) only".into())
                .choose(format!("to list them at t = {t}"), "weights")
        } else if self.weight.is_some() && t == 2 && self.complement {
            wrong("weight", "on the complement, the given edges are not the ones to cover".into())
                .choose("to list weights", "weights")
        } else {
            self.columns.as_deref().map(Columns::parse).transpose()?;
            return self.file_format().map(drop);
        };
        Err(Error::input(fault))
    }

    /// The format that `format` names.
    pub(crate) fn file_format(&self) -> Result<Option<Format>, Error> {
        self.format.as_deref().map_or(Ok(None), Format::named)
    }
}

impl GivenOptions {
    /// The format that `format` names.
    pub fn file_format(&self) -> Result<Option<Format>, Error> {
        self.format.clone().flatten().as_deref().map_or(Ok(None), Format::named)
    }
}
