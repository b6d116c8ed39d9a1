//! The options, defined once for JSON, query strings, the command line and the OpenAPI spec.

use serde::{Deserialize, Serialize};

use crate::graph::Label;
use crate::solve::Method;

/// How to read a graph and what to solve on it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, clap::Args, utoipa::ToSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// The size of the cliques to cover: 1 for vertices, 2 for edges, 3 for triangles.
    #[arg(short, long, default_value_t = 2)]
    pub t: usize,
    /// How to solve.
    #[arg(long, value_enum, default_value_t)]
    pub method: Method,
    /// Whether to reduce first; if not, the method gets the whole problem.
    #[arg(long = "no-reduce", action = clap::ArgAction::SetFalse, help = "Give the whole problem to the method")]
    pub reduce: bool,
    /// Seconds of solving.
    #[arg(long, default_value_t = 60.0)]
    pub time_limit: f64,
    /// How many threads to use; by default all that are free.
    #[arg(long)]
    pub threads: Option<usize>,
    /// The seed of the searches.
    #[arg(long, default_value_t)]
    pub seed: u64,
    /// Weights for single t-cliques.
    #[arg(skip)]
    pub weights: Vec<CliqueWeight>,
    /// The weight of each t-clique that has none of its own; 0 covers only those that have.
    #[arg(long, default_value_t = 1)]
    pub default_weight: u64,
    /// The file's column (a name, or a number from 1) or attribute that holds edge weights (t = 2) or vertex weights (t = 1).
    #[arg(long)]
    pub weight: Option<String>,
    /// Solve on the complement: colouring, letter displays, conflict graphs.
    #[arg(long)]
    pub complement: bool,
    /// The file's format; by default it is detected.
    #[arg(long)]
    pub format: Option<String>,
    /// Whether a table's first row is a header; by default it is detected.
    #[arg(long)]
    pub header: Option<bool>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            t: 2,
            method: Method::Auto,
            reduce: true,
            time_limit: 60.0,
            threads: None,
            seed: 0,
            weights: Vec::new(),
            default_weight: 1,
            weight: None,
            complement: false,
            format: None,
            header: None,
        }
    }
}

/// How often one t-clique must be covered.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(deny_unknown_fields)]
pub struct CliqueWeight {
    /// Its t vertices.
    pub clique: Vec<Label>,
    /// Its weight.
    pub weight: u64,
}
