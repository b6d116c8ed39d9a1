//! The options, defined once for JSON, query strings, the command line and the OpenAPI spec.

mod choice;
mod setting;
mod start;
mod weight;

pub(crate) use choice::choose;
use serde::{Deserialize, Serialize};
pub(crate) use setting::flag;
pub(crate) use start::Given;
pub use start::Start;
pub use weight::CliqueWeight;

use crate::error::Error;
use crate::formats::Format;
use crate::formats::table::Columns;
use crate::method::Method;

/// The longest time limit, in seconds: about 31 years.
const MAX_TIME_LIMIT: f64 = 1e9;

const MAX_THREADS: usize = 1024;

/// How to read a graph and what to solve on it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// The size of the cliques to cover: 1 for vertices, 2 for edges, 3 for triangles.
    #[cfg_attr(feature = "cli", arg(short, long, default_value_t = 2))]
    pub t: usize,
    /// How to solve.
    #[cfg_attr(feature = "cli", arg(long, value_enum, default_value_t))]
    pub method: Method,
    /// Whether to reduce first; if not, the method gets the whole problem.
    #[cfg_attr(feature = "cli", arg(long = "no-reduce", num_args = 0..=1, require_equals = true, default_missing_value = "true", action = clap::ArgAction::Set, required = false, help = "Give the whole problem to the method"))]
    pub reduce: bool,
    /// Seconds of solving.
    #[cfg_attr(feature = "cli", arg(long, default_value_t = 60.0))]
    pub time_limit: f64,
    /// Stop once the value and the certified bound differ by at most this share of the value: 0.01 for 1%.
    #[cfg_attr(feature = "cli", arg(long, default_value_t = 0.0))]
    #[cfg_attr(feature = "service", schema(minimum = 0, maximum = 1))]
    pub gap: f64,
    /// Stop once the value is at least as good as this, or the certified bound rules that out.
    #[cfg_attr(feature = "cli", arg(long))]
    pub target: Option<u64>,
    /// What to begin from: an earlier result, a list of cliques or, over HTTP, the id of a job that has a result.
    #[cfg_attr(feature = "cli", arg(skip))]
    #[cfg_attr(feature = "service", schema(value_type = Option<String>))]
    pub start: Option<Start>,
    /// How many threads to use; by default all that are free.
    #[cfg_attr(feature = "cli", arg(long))]
    pub threads: Option<usize>,
    /// The seed of the searches.
    #[cfg_attr(feature = "cli", arg(long, default_value_t))]
    pub seed: u64,
    /// Weights for single t-cliques.
    #[cfg_attr(feature = "cli", arg(skip))]
    pub weights: Vec<CliqueWeight>,
    /// The weight of each t-clique that has none of its own; 0 covers only those that have.
    #[cfg_attr(feature = "cli", arg(long, default_value_t = 1))]
    pub default_weight: u64,
    /// The file's column (a name, or a number from 1) or attribute that holds edge weights (t = 2) or vertex weights (t = 1).
    #[cfg_attr(feature = "cli", arg(long))]
    pub weight: Option<String>,
    /// Solve on the complement: colouring, letter displays, conflict graphs.
    #[cfg_attr(feature = "cli", arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true", action = clap::ArgAction::Set, required = false))]
    pub complement: bool,
    /// The file is a table of p-values. Pairs with p < alpha differ, and the other pairs are covered.
    #[cfg_attr(feature = "cli", arg(long))]
    #[cfg_attr(feature = "service", schema(exclusive_minimum = 0, exclusive_maximum = 1))]
    pub alpha: Option<f64>,
    /// With alpha, the column (a name, or a number from 1) that holds the p-values; by default it is detected.
    #[cfg_attr(feature = "cli", arg(long))]
    pub p_column: Option<String>,
    /// The file's format, by default detected: edgelist, csv, tsv, xlsx, matrix, two-mode, sif, adjlist,
    /// multiline-adjlist, lgl, metis, dimacs, mtx, gml, graphml, gexf, dot, pajek, leda, dl, gdf, tgf, python, wolfram,
    /// graph6, sparse6 or json.
    #[cfg_attr(feature = "cli", arg(long))]
    pub format: Option<String>,
    /// Whether a table's first row is a header; by default it is detected.
    #[cfg_attr(feature = "cli", arg(long))]
    pub header: Option<bool>,
    /// The two columns of a table that hold an edge's ends, by name or number from 1: `subject,object` or `1,3`.
    /// By default they are detected.
    #[cfg_attr(feature = "cli", arg(long))]
    pub columns: Option<String>,
    /// A workbook's sheet, by name or number from 1; by default it is detected.
    #[cfg_attr(feature = "cli", arg(long))]
    pub sheet: Option<String>,
    /// The two ends of an edge are different kinds of thing, so user 7 is not film 7; by default it is detected.
    #[cfg_attr(feature = "cli", arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true"))]
    pub two_mode: Option<bool>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            t: 2,
            method: Method::Auto,
            reduce: true,
            time_limit: 60.0,
            gap: 0.0,
            target: None,
            start: None,
            threads: None,
            seed: 0,
            weights: Vec::new(),
            default_weight: 1,
            weight: None,
            complement: false,
            alpha: None,
            p_column: None,
            format: None,
            header: None,
            columns: None,
            sheet: None,
            two_mode: None,
        }
    }
}

impl Options {
    /// Every option's name in JSON.
    pub(crate) const NAMES: [&str; 20] = [
        "t",
        "method",
        "reduce",
        "time_limit",
        "gap",
        "target",
        "start",
        "threads",
        "seed",
        "weights",
        "default_weight",
        "weight",
        "complement",
        "alpha",
        "p_column",
        "format",
        "header",
        "columns",
        "sheet",
        "two_mode",
    ];

    /// Takes each option that `other` does not have at its default.
    pub(crate) fn take_changes(&mut self, other: &Self) {
        let default = Self::default();
        macro_rules! take {
            ($($name:ident),*) => {
                *self = Self { $($name: if other.$name == default.$name { &self.$name } else { &other.$name }.to_owned()),* }
            };
        }
        take!(
            t,
            method,
            reduce,
            time_limit,
            gap,
            target,
            start,
            threads,
            seed,
            weights,
            default_weight,
            weight,
            complement,
            alpha,
            p_column,
            format,
            header,
            columns,
            sheet,
            two_mode
        );
    }

    /// Checks all that can be checked without the graph.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let Self { t, time_limit, gap, .. } = *self;
        let fault = if t == 0 {
            "t: the size of the cliques to cover must be at least 1, not 0".into()
        } else if !(time_limit > 0.0 && time_limit <= MAX_TIME_LIMIT) {
            format!("time_limit: must be above 0 and at most {MAX_TIME_LIMIT} seconds, not {time_limit:?}")
        } else if !(0.0..=1.0).contains(&gap) {
            format!("gap: must be a share from 0 to 1, such as 0.01 for 1%, not {gap:?}")
        } else if let Some(threads) = self.threads.filter(|threads| !(1..=MAX_THREADS).contains(threads)) {
            format!("threads: must be from 1 to {MAX_THREADS}, not {threads}")
        } else if let Some(alpha) = self.alpha.filter(|&alpha| !(alpha > 0.0 && alpha < 1.0)) {
            format!("alpha: must be above 0 and below 1, as 0.05 is for 5%, not {alpha:?}")
        } else if self.alpha.is_some() && self.weight.is_some() {
            "weight: with `alpha`, the file holds p-values and no weights; `p_column` names their column".into()
        } else if self.alpha.is_none() && self.p_column.is_some() {
            "p_column: give `alpha` too, the level below which a p-value means that two groups differ".into()
        } else if self.weight.is_some() && t > 2 {
            format!(
                "weight: a file holds weights of vertices (t = 1) or edges (t = 2) only; at t = {t}, list them in `weights`"
            )
        } else if self.weight.is_some() && t == 2 && self.complement {
            "weight: with `complement`, the file's edges are not the ones to cover; list weights in `weights`".into()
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
