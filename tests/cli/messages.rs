//! `--messages json`.

use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;

use serde_json::{Value, json};

use crate::run::{Ended, command, ktcover};
use crate::{PAW, file, random_graph};

fn messages(run: &Ended) -> Vec<Value> {
    run.errors.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn of_kind(run: &Ended, kind: &str) -> Vec<Value> {
    messages(run).into_iter().filter(|message| message["kind"] == kind).collect()
}

#[test]
fn every_command_gives_its_warnings_as_json() {
    let (graph, cliques) = (format!("{PAW}d d\n"), file("a b c\nc d\n"));
    for command in ["solve -", "analyze -", "model - --output lp", &format!("verify - {}", cliques.path().display())] {
        let run = ktcover(&format!("{command} --messages json"), &graph);
        assert_eq!(run.code, Some(0), "{}", run.errors);
        let [warning] = &of_kind(&run, "warning")[..] else { panic!("{}", run.errors) };
        assert_eq!([&warning["message"], &warning["diagnostic"]["cause"]], ["dropped 1 self-loop"; 2]);
    }
}

#[test]
fn an_error_has_the_code_that_it_has_over_http() {
    let cliques = file("a b c\n");
    for (command, exit, code) in [
        ("solve - -t 0", 2, "invalid_input"),
        (&format!("verify - {}", cliques.path().display()), 1, "false_claim"),
        ("analyze no-such-file", 2, "invalid_input"),
    ] {
        let (run, text) = (ktcover(&format!("{command} --messages json"), PAW), ktcover(command, PAW).errors);
        let message = text.trim_end().strip_prefix("error: ").unwrap();
        assert_eq!(run.code, Some(exit));
        let [error] = &messages(&run)[..] else { panic!("{}", run.errors) };
        assert_eq!([&error["kind"], &error["code"], &error["message"]], ["error", code, message]);
        assert!(message.ends_with(error["diagnostic"]["cause"].as_str().unwrap()), "{error}");
    }
}

#[test]
fn a_remedy_is_a_flag_for_a_person_and_data_for_a_program() {
    let command = "solve - --p-column p";
    assert!(ktcover(command, PAW).errors.ends_with("give --alpha 0.05\n"));
    let error = messages(&ktcover(&format!("{command} --messages json"), PAW)).remove(0);
    assert!(error["message"].as_str().unwrap().ends_with("give alpha=0.05"), "{error}");
    assert_eq!(error["diagnostic"]["place"], json!({"option": "p_column"}));
    assert_eq!(error["diagnostic"]["remedies"], json!([{"purpose": "for 5%", "option": "alpha", "value": "0.05"}]));
}

#[test]
fn a_json_document_comes_with_its_summary() {
    let timeless = |text: &str| text.lines().filter(|line| !line.starts_with("Solved:")).collect::<Vec<_>>().join("\n");
    for command in ["solve - --threads 1", "analyze -"] {
        let run = ktcover(&format!("{command} --output json --messages json"), PAW);
        assert_eq!(run.documents()[0]["t"], 2);
        let summaries = of_kind(&run, "summary");
        assert_eq!(timeless(summaries[0]["message"].as_str().unwrap()), timeless(&ktcover(command, PAW).out));
    }
}

#[test]
fn the_log_is_json_too() {
    let log = of_kind(&ktcover("solve - --verbose --messages json", PAW), "log");
    assert!(log[0]["message"].as_str().unwrap().starts_with("read 4 vertices and 4 edges"), "{log:?}");
}

#[test]
fn a_solve_reports_progress_and_ends_when_its_reader_leaves() {
    let graph = file(random_graph(120));
    let mut child = command(&format!("solve {} --threads 1 --messages json", graph.path().display())).spawn().unwrap();
    let lines = BufReader::new(child.stderr.take().unwrap()).lines();
    let mut messages = lines.map(|line| serde_json::from_str::<Value>(&line.unwrap()).unwrap());
    let progress = messages.find(|message| message["value"].is_u64()).unwrap();
    assert_eq!(progress["kind"], "progress");
    assert!(progress["phase"].is_string() && progress["seconds"].is_f64(), "{progress}");
    drop(messages);
    assert_eq!(child.wait().unwrap().signal(), Some(libc::SIGPIPE));
}
