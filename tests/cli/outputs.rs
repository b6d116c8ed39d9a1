//! What the forms of a result must not hide, or make another program do.

use std::io::Write;
use std::os::unix::process::CommandExt;

use serde_json::json;

use crate::common::hub;
use crate::run::{Ended, command, ktcover};
use crate::{PAW, document, file, random_graph};

const FORMULAS: [&str; 9] =
    ["\"=1+1\"", "x;=2+2;", "x,=2+2,", "x;\"=3\";", "x\t+4", "x\n@SUM(5)\n", "x;'=6", "\u{feff}=7", "\0=8"];

#[test]
fn no_cell_is_a_formula_whichever_separator_a_spreadsheet_takes() {
    let request = json!({"graph": {"edges": FORMULAS.windows(2).collect::<Vec<_>>()}}).to_string();
    for options in ["csv", "csv --problem packing", "groups -t 1", "letters"] {
        let table = ktcover(&format!("solve - --output {options}"), &request).out;
        assert!(table.contains("=2+2"), "{table}");
        for separator in *b",;\t" {
            let mut reader = csv::ReaderBuilder::new();
            reader.delimiter(separator).flexible(true).has_headers(false);
            for row in reader.from_reader(table.as_bytes()).records() {
                for cell in &row.unwrap() {
                    let cell = cell.trim_start_matches(['\0', '\u{feff}', ' ']);
                    assert!(!cell.starts_with(['=', '+', '-', '@']), "{options}: {cell:?} in {table}");
                }
            }
        }
    }
}

#[test]
fn guarded_labels_are_read_back_and_a_pair_of_numbers_needs_no_guard() {
    let labels = [&FORMULAS[..8], &["x;'=2+2;", "\t=9", "(1, -2)"]].concat();
    let request = file(json!({"graph": {"edges": labels.windows(2).collect::<Vec<_>>()}}).to_string());
    let graph = request.path().display();
    for (question, output, value) in [("", "csv", 10), ("-t 1", "groups", 6)] {
        let table = ktcover(&format!("solve {graph} {question} --output {output}"), "").out;
        assert!(table.contains("\"(1, -2)\""), "{table}");
        assert_eq!(document(&format!("verify {graph} - {question}"), &table)["value"], value);
        assert_eq!(document(&format!("solve {graph} {question} --start -"), &table)["value"], value);
    }
}

#[test]
fn a_form_that_has_no_bound_says_on_standard_error_that_its_answer_is_unproved() {
    for options in ["csv", "groups -t 1", "letters", "dot", "dot -t 1 --complement"] {
        let unproved = ktcover(&format!("solve - --threads 1 --target 100000 --output {options}"), random_graph(60));
        assert_eq!(unproved.code, Some(0));
        assert!(
            unproved.errors.starts_with("warning: ") && unproved.errors.contains("not proved optimal"),
            "{options}"
        );
        assert_eq!(ktcover(&format!("solve - --output {options}"), PAW).errors, "");
    }
}

#[test]
fn a_weighted_cover_is_said_to_meet_each_weight_at_least() {
    for command in ["solve -", "solve - -t 1 --complement", "model - --output lp"] {
        let text = ktcover(&format!("{command} --default-weight 2"), PAW).out;
        assert!(text.contains("at least as often as its weight") || text.contains("at least as many as its"), "{text}");
    }
}

/// Runs a command that may write to no more than 400 MiB of memory.
fn in_little_memory(arguments: &str, input: &str) -> Ended {
    let mut command = command(&format!("{arguments} --threads 1"));
    let limit = libc::rlimit { rlim_cur: 400 << 20, rlim_max: 400 << 20 };
    let set_limit = move || {
        // SAFETY: the pointer is to a valid limit.
        let status = unsafe { libc::setrlimit(libc::RLIMIT_DATA, &raw const limit) };
        if status == 0 { Ok(()) } else { Err(std::io::Error::last_os_error()) }
    };
    // SAFETY: the closure makes one system call, and takes no lock.
    let mut child = unsafe { command.pre_exec(set_limit) }.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    Ended::of(child)
}

#[test]
fn a_result_or_a_model_that_repeats_a_long_label_too_often_is_refused_in_little_memory() {
    let graph = hub(1 << 20, 5000);
    let results = ["summary", "json", "json --messages json", "csv", "groups -t 1", "letters", "dot"];
    let results = results.map(|form| format!("solve - --output {form}"));
    let models = ["lp", "mps", "cnf --theta 1"].map(|form| format!("model - --output {form}"));
    for arguments in results.iter().chain(&models) {
        let run = in_little_memory(arguments, &graph);
        assert_eq!((run.code, run.out.as_str()), (Some(3), ""), "{arguments}: {}", run.errors);
        assert!(run.errors.contains("too large to write") && run.errors.len() < 1000, "{arguments}: {}", run.errors);
    }
}

#[test]
fn a_long_label_that_is_seldom_repeated_is_written_whole() {
    let result = in_little_memory("solve - --output json", &hub(1 << 20, 3)).documents().remove(0);
    let clique = result["cover"]["cliques"][0]["vertices"].as_array().unwrap();
    assert!(clique.contains(&json!("h".repeat(1 << 20))));
}
