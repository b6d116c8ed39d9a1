//! Runs the `ktcover` binary on each of many graphs, and prints its time, memory, cover, bound and gap.
//!
//! `cargo bench --bench solver -- --help` lists the options.

mod cases;
#[path = "../../src/progress/gap.rs"]
mod gap;
mod measure;
mod peer;
mod product;
mod relabelled;
mod synthetic;
mod table;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

use cases::Case;
use measure::Usage;
use peer::Peer;
use table::{Row, Table};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Times the whole ktcover process, reading, checking and writing the JSON result included.
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench solver --")]
struct Arguments {
    /// Graph files, folders of them, or tables (.tsv with a `file` or `levels` column, and optionally `t`, `problem` and `options`)
    graphs: Vec<PathBuf>,
    /// Generate and run these graphs
    #[arg(long, value_enum, value_delimiter = ',', value_name = "NAMES")]
    synthetic: Vec<synthetic::Kind>,
    /// Generate and run this many small seeded cycles, sparse colourings and dense graphs, with scrambled labels
    #[arg(long, default_value_t = 0, value_name = "COUNT")]
    relabelled: u64,
    /// Run only the cases whose name holds one of these
    #[arg(long, value_delimiter = ',', value_name = "TEXTS")]
    only: Vec<String>,
    /// Runs of each case; the one with the median time is shown
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Another build of ktcover, to run in turn with this one on each case
    #[arg(long, value_name = "PATH", conflicts_with = "peer")]
    baseline: Option<PathBuf>,
    /// A Redu3ECC binary, to run in turn with ktcover on each unweighted case with t = 2
    #[arg(long, value_name = "PATH")]
    peer: Option<PathBuf>,
    /// The peer's algorithm
    #[arg(long, default_value = "ReduBnR", value_parser = ["ReduBnR", "ReduIG"])]
    peer_mode: String,
    /// Keep the generated graphs and the last result in this folder
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
    /// Cargo passes this, after all other arguments
    #[arg(long, hide = true)]
    bench: bool,
    /// Options for `ktcover solve`; its --time-limit is the peer's too
    #[arg(last = true)]
    options: Vec<String>,
}

fn main() -> ExitCode {
    let outcome = measure::act_as_stopwatch().unwrap_or_else(|| run(Arguments::parse()));
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run(mut arguments: Arguments) -> Result<()> {
    arguments.options.retain(|option| option != "--bench");
    if arguments.graphs.is_empty() && arguments.synthetic.is_empty() && arguments.relabelled == 0 {
        eprintln!("No graphs were named, so the synthetic ones are run.");
        arguments.synthetic = <synthetic::Kind as clap::ValueEnum>::value_variants().to_vec();
    }
    let mut cases: Vec<Case> = arguments.synthetic.iter().map(|&kind| Case::synthetic(kind)).collect();
    cases.extend((0..arguments.relabelled).map(Case::relabelled));
    for path in &arguments.graphs {
        cases.extend(cases::under(path).map_err(|error| format!("{}: {error}", path.display()))?);
    }
    cases.retain(|case| arguments.only.is_empty() || arguments.only.iter().any(|text| case.name.contains(text)));
    if cases.is_empty() {
        return Err("there is no case to run".into());
    }

    let time_limit = product::value_of(&arguments.options, &["--time-limit"]).unwrap_or("60").parse()?;
    let peer = arguments.peer.clone().map(|binary| Peer { binary, mode: arguments.peer_mode.clone(), time_limit });
    let temporary = tempfile::tempdir()?;
    let scratch = arguments.keep.as_deref().unwrap_or(temporary.path());
    std::fs::create_dir_all(scratch)?;
    let mut table = Table::start(&cases, peer.is_some() || arguments.baseline.is_some());
    let mut failures = 0;
    for case in &cases {
        match run_case(case, &arguments, peer.as_ref(), scratch) {
            Ok(row) => table.print(case, &row),
            Err(error) => {
                failures += 1;
                table.print_failure(case, &error.to_string());
            }
        }
    }
    table.finish();
    if failures == 0 { Ok(()) } else { Err(format!("{failures} of {} cases failed", cases.len()).into()) }
}

fn run_case(case: &Case, arguments: &Arguments, peer: Option<&Peer>, scratch: &Path) -> Result<Row> {
    let (file, options) = case.prepare(&arguments.options, scratch)?;
    let peer = peer.filter(|_| peer::solves(&options));
    let peer_input = scratch.join("peer.edgelist");
    if peer.is_some() {
        peer::write_input(&product::edges(&file, &options, scratch)?, &peer_input)?;
    }
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for _ in 0..arguments.runs {
        ours.push(product::solve(product::built(), &file, &options, scratch)?);
        if let Some(baseline) = &arguments.baseline {
            let (usage, answer): (_, product::Answer) = product::solve(baseline, &file, &options, scratch)?;
            theirs.push((usage, peer::Answer { cover: Some(answer.value), optimal: answer.status == "optimal" }));
        }
        theirs.extend(peer.map(|peer| peer.solve(&peer_input, scratch)).transpose()?);
    }
    let (usage, answer) = median(ours).ok_or("there was no run")?;
    Ok(Row { usage, answer, peer: median(theirs) })
}

/// The run with the median time, with the highest peak memory of any run.
fn median<T>(mut runs: Vec<(Usage, T)>) -> Option<(Usage, T)> {
    let peak_bytes = runs.iter().map(|(usage, _)| usage.peak_bytes).max()?;
    runs.sort_by(|a, b| a.0.seconds.total_cmp(&b.0.seconds));
    let (usage, answer) = runs.swap_remove(runs.len() / 2);
    Some((Usage { peak_bytes, ..usage }, answer))
}
