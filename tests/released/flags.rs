//! The commands, flags, values, defaults and variables that a release's manual shows are all still there.

use std::collections::BTreeSet;
use std::fs;

use crate::fixtures::{FIRST, RELEASES, SECOND};

/// The spellings that the help has and the manual does not.
const NOT_IN_MANUAL: [&str; 3] = ["--t", "-h", "--help"];

/// The values of `format` in the manual's table.
const FORMATS: &str = "edgelist csv tsv xlsx matrix two-mode json adjlist multiline-adjlist sif lgl metis dimacs mtx gml \
    graphml gexf dot pajek leda dl gdf tgf python wolfram graph6 sparse6";

/// What a command's short help says that a script can rely on, such as `--lease env: KTCOVER_LEASE`.
fn facts(help: &str) -> BTreeSet<String> {
    let (mut facts, mut flag) = (BTreeSet::new(), "");
    for line in help.lines().map(str::trim) {
        if line.starts_with('-') {
            let names: Vec<_> = line.split("  ").next().unwrap().split([' ', ',', '[']).collect();
            flag = names.iter().find(|name| name.starts_with("--")).unwrap();
            let value = if names.iter().any(|name| name.starts_with('<')) { "a value" } else { "no value" };
            let names = names.iter().filter(|name| name.starts_with('-') && !NOT_IN_MANUAL.contains(name));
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
    for release in RELEASES {
        let files: Vec<_> = fs::read_dir(release.path("help")).unwrap().map(|file| file.unwrap().path()).collect();
        assert!(!files.is_empty());
        for file in files {
            let command = file.file_stem().unwrap().to_str().unwrap();
            let released = fs::read_to_string(&file).unwrap();
            let today = String::from_utf8(release.run_today(&[command, "-h"], "").stdout).unwrap();
            let lost: Vec<_> = facts(&released).difference(&facts(&today)).cloned().collect();
            assert_eq!(lost, [""; 0], "{release}: {command}");
            assert_eq!(required(&today), required(&released), "{release}: {command}");
        }
    }
}

#[test]
fn each_kind_of_fact_is_read_from_the_help() {
    let facts = facts(&(FIRST.text("help/solve.txt") + &FIRST.text("help/serve.txt")));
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
        let run = SECOND.run_today(&["analyze", "-", "--format", format], "");
        !String::from_utf8_lossy(&run.stderr).contains("is none of")
    };
    assert!(!is_known("unheard-of"));
    assert_eq!(FORMATS.split(' ').filter(|format| !is_known(format)).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_command_still_gives_its_version() {
    assert!(SECOND.run_today(&["--version"], "").stdout.starts_with(b"ktcover "));
}
