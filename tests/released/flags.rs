//! The released commands, flags, values, defaults and variables are all still there.

use std::collections::BTreeSet;

use crate::fixtures::{ktcover, text};
use crate::harness::process::server;

const COMMANDS: [&str; 6] = ["solve", "verify", "analyze", "model", "serve", "worker"];

/// The values of `--format`, which the help does not list in full.
const FORMATS: &str = "auto edgelist edges ncol el csv tsv tab xlsx excel table matrix adjacency adjacencymatrix adjlist \
    adjacencylist multiline-adjlist lgl metis graph dimacs col clq mtx matrixmarket mm gml graphml graphmlz gexf dot gv \
    graphviz pajek net paj leda gw graph6 g6 sparse6 s6 digraph6 d6 json cyjs nodelink cytoscape graphology";

/// What a command's short help says that a script can rely on, such as `--lease env: KTCOVER_LEASE`.
fn facts(help: &str) -> BTreeSet<String> {
    let (mut facts, mut flag) = (BTreeSet::new(), "");
    for line in help.lines().map(str::trim) {
        if line.starts_with('-') {
            let names: Vec<_> = line.split("  ").next().unwrap().split([' ', ',']).collect();
            flag = names.iter().find(|name| name.starts_with("--")).unwrap();
            let value = if names.iter().any(|name| name.starts_with('<')) { "a value" } else { "no value" };
            let names = names.iter().filter(|name| name.starts_with('-'));
            facts.extend(names.map(|name| format!("{flag} is spelled {name}, and takes {value}")));
        }
        let notes = line.split('[').skip(1).filter_map(|note| note.split_once(']')?.0.split_once(": "));
        // A default of several words is prose, which may be reworded.
        for (kind, values) in notes.filter(|&(kind, values)| kind != "default" || !values.contains(' ')) {
            facts.extend(values.split(", ").map(|value| format!("{flag} {kind}: {}", value.trim_end_matches('='))));
        }
    }
    facts
}

/// The flags and files that a command cannot do without.
fn required(help: &str) -> Vec<&str> {
    let usage = help.lines().find(|line| line.starts_with("Usage: ")).unwrap();
    usage.split(' ').filter(|word| word.starts_with(['-', '<'])).collect()
}

#[test]
fn every_flag_keeps_its_names_values_default_and_variable() {
    for command in COMMANDS {
        let released = text(&format!("help/{command}.txt"));
        let today = String::from_utf8(ktcover(&[command, "-h"], "").stdout).unwrap();
        let lost: Vec<_> = facts(&released).difference(&facts(&today)).cloned().collect();
        assert_eq!(lost, [""; 0], "{command}");
        assert_eq!(required(&today), required(&released), "{command}");
    }
}

#[test]
fn each_kind_of_fact_is_read_from_the_help() {
    let facts = facts(&(text("help/solve.txt") + &text("help/serve.txt")));
    for fact in [
        "--t is spelled -t, and takes a value",
        "--no-reduce is spelled --no-reduce, and takes no value",
        "--method possible values: heuristic",
        "--time-limit default: 60",
        "--lease env: KTCOVER_LEASE",
        "--database-url env: KTCOVER_DATABASE_URL",
    ] {
        assert!(facts.contains(fact), "{fact} is not among {facts:#?}");
    }
}

#[test]
fn every_name_of_a_format_is_still_known() {
    let is_known = |format| {
        let run = ktcover(&["analyze", "-", "--format", format], "");
        !String::from_utf8_lossy(&run.stderr).contains("is none of")
    };
    assert!(!is_known("unheard-of"));
    assert_eq!(FORMATS.split(' ').filter(|format| !is_known(format)).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_spellings_that_the_help_leaves_out_still_work() {
    let server = server("--api-key secret --log-level debug --lease 1m --max-body 1MiB --retention 7d");
    server.get("/jobs").expect(401);
    server.with("authorization", "Bearer secret").get("/jobs").expect(200);
    assert!(ktcover(&["--version"], "").stdout.starts_with(b"ktcover "));
}
