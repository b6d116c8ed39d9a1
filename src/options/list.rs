//! The one list of the options. An entry here gives an option to JSON, queries, the command line and the OpenAPI spec.
//!
//! On the command line, an option with `require_equals` is a switch: `--complement`, or `--complement=false`.

use super::define::define_options;
use super::{CliqueWeight, Start, value};
use crate::method::Method;

define_options! {
    /// The size of the cliques to cover: 1 for vertices, 2 for edges, 3 for triangles.
    #[cfg_attr(feature = "cli", arg(short, long, default_value_t = Options::default().t))]
    #[cfg_attr(feature = "service", schema(minimum = 1))]
    t: usize = 2, read by value::count;

    /// How to solve.
    #[cfg_attr(feature = "cli", arg(long, value_enum, default_value_t))]
    method: Method = Method::Auto, read by value::method;

    /// Whether to reduce first; if not, the method gets the whole problem.
    #[cfg_attr(feature = "cli", arg(long = "no-reduce", require_equals = true, help = "Give the whole problem to the method"))]
    reduce: bool = true, read by value::switch;

    /// Seconds of solving.
    #[cfg_attr(feature = "cli", arg(long, default_value_t = Options::default().time_limit))]
    time_limit: f64 = 60.0, read by value::seconds;

    /// Stop once the value and the certified bound differ by at most this share of the value: 0.01 for 1%.
    #[cfg_attr(feature = "cli", arg(long, default_value_t))]
    #[cfg_attr(feature = "service", schema(minimum = 0, maximum = 1))]
    gap: f64 = 0.0, read by value::share;

    /// Stop once the value is at least as good as this, or the certified bound rules that out.
    #[cfg_attr(feature = "cli", arg(long))]
    target: Option<u64> = None, read by value::whole;

    /// What to begin from: an earlier result, a list of cliques or, over HTTP, the id of a job that has a result.
    #[cfg_attr(feature = "cli", arg(skip))]
    #[cfg_attr(feature = "service", schema(value_type = Option<String>))]
    start: Option<Start> = None, read by value::start;

    /// How many threads to use; by default all that are free.
    #[cfg_attr(feature = "cli", arg(long))]
    #[cfg_attr(feature = "service", schema(minimum = 1))]
    threads: Option<usize> = None, read by value::count;

    /// The seed of the searches.
    #[cfg_attr(feature = "cli", arg(long, default_value_t))]
    seed: u64 = 0, read by value::seed;

    /// Weights for single t-cliques. Each is covered at least as often as its weight.
    #[cfg_attr(feature = "cli", arg(skip))]
    weights: Vec<CliqueWeight> = Vec::new(), read by value::weights;

    /// The weight of each t-clique that has none of its own; 0 covers only those that have.
    #[cfg_attr(feature = "cli", arg(long, default_value_t = Options::default().default_weight))]
    default_weight: u64 = 1, read by value::whole;

    /// The file's column (a name, or a number from 1) or attribute that holds edge weights (t = 2) or vertex weights (t = 1).
    #[cfg_attr(feature = "cli", arg(long))]
    weight: Option<String> = None, read by value::attribute;

    /// Solve on the complement: colouring, letter displays, conflict graphs.
    #[cfg_attr(feature = "cli", arg(long, require_equals = true))]
    complement: bool = false, read by value::switch;

    /// The file is a table of p-values. Pairs with p < alpha differ, and the other pairs are covered.
    #[cfg_attr(feature = "cli", arg(long))]
    #[cfg_attr(feature = "service", schema(exclusive_minimum = 0, exclusive_maximum = 1))]
    alpha: Option<f64> = None, read by value::level;

    /// With alpha, the column (a name, or a number from 1) that holds the p-values; by default it is detected.
    #[cfg_attr(feature = "cli", arg(long))]
    p_column: Option<String> = None, read by value::column;

    /// The file's format, by default detected: edgelist, csv, tsv, xlsx, matrix, two-mode, sif, adjlist,
    /// multiline-adjlist, lgl, metis, dimacs, mtx, gml, graphml, gexf, dot, pajek, leda, dl, gdf, tgf, python, wolfram,
    /// graph6, sparse6 or json.
    #[cfg_attr(feature = "cli", arg(long))]
    format: Option<String> = None, read by value::format;

    /// Whether a table's first row is a header; by default it is detected.
    #[cfg_attr(feature = "cli", arg(long))]
    header: Option<bool> = None, read by value::switch;

    /// The two columns of a table that hold an edge's ends, by name or number from 1: `subject,object` or `1,3`.
    /// By default they are detected.
    #[cfg_attr(feature = "cli", arg(long))]
    columns: Option<String> = None, read by value::two_columns;

    /// A workbook's sheet, by name or number from 1; by default it is detected.
    #[cfg_attr(feature = "cli", arg(long))]
    sheet: Option<String> = None, read by value::sheet;

    /// The two ends of an edge are different kinds of thing, so user 7 is not film 7; by default it is detected.
    #[cfg_attr(feature = "cli", arg(long, require_equals = true))]
    two_mode: Option<bool> = None, read by value::switch;
}
