use std::io::Write;

use serde_json::json;

use crate::run::{Ended, command, ktcover};
use crate::{PAW, assert_fails, document, file};

#[test]
fn a_file_and_standard_input_give_the_same_answer() {
    let graph = file(PAW);
    let (named, piped) = (document(&format!("solve {}", graph.path().display()), ""), document("solve -", PAW));
    assert_eq!((&named["value"], &named["cover"]), (&json!(2), &piped["cover"]));
}

#[test]
fn the_summary_is_the_default_and_standard_error_stays_quiet() {
    let run = ktcover("solve -", PAW);
    assert_eq!((run.code, run.errors.as_str()), (Some(0), ""));
    assert!(run.out.contains("2 cliques"), "{}", run.out);
}

#[test]
fn each_option_reaches_the_solver() {
    assert_eq!(document("solve - -t 3", PAW)["value"], 1);
    assert_eq!(document("solve - --problem packing", PAW)["problem"], "packing");
    assert_eq!(document("solve - --default-weight 4", PAW)["value"], 8);
    assert_eq!(document("solve - --complement", PAW)["graph"]["edges"], 2);
    assert_eq!(document("solve - --weight 3", "a b 5\nb c 2\n")["value"], 7);
    assert_eq!(document("solve - --format csv --header true", "a,b\nc,d\n")["graph"]["edges"], 1);
    assert_eq!(document("solve - --format csv --header false", "source,target\nc,d\n")["graph"]["edges"], 2);
    let whole = document("solve - --method ilp --no-reduce --threads 1 --seed 3 --time-limit 30.5", PAW);
    assert!(!whole["methods"].as_array().unwrap().contains(&json!("optpair")), "{whole}");
}

#[test]
fn a_requests_options_hold_unless_they_are_typed() {
    let request =
        json!({"graph": {"edges": [[1, 2], [2, 3], [1, 3], [3, 4]]}, "t": 3, "default_weight": 5}).to_string();
    assert_eq!(document("solve -", &request)["value"], 5);
    assert_eq!(document("solve - -t 2", &request)["value"], 10);
}

#[test]
fn a_weights_file_is_read() {
    let weights = file("c d 3\n");
    assert_eq!(document(&format!("solve - --weights {}", weights.path().display()), PAW)["value"], 4);
}

#[test]
fn a_wrong_option_is_named() {
    for (option, name) in [("-t", "t"), ("--time-limit", "time_limit"), ("--threads", "threads"), ("--seed", "seed")] {
        let run = ktcover(&format!("solve - {option} -1"), PAW);
        assert_eq!(run.code, Some(2));
        assert!(run.errors.contains(name) && run.errors.contains("-1"), "{}", run.errors);
        assert!(!run.errors.contains("unexpected argument"), "{}", run.errors);
    }
    assert_fails("solve - -t 0", PAW, 2, "at least 1");
    assert_fails("solve - --method guess", PAW, 2, "heuristic");
    assert_fails("solve - --colour", PAW, 2, "--colour");
    assert_fails("solve - --weights -", PAW, 2, "only one");
}

#[test]
fn a_file_that_cannot_be_read_is_named() {
    assert_fails("solve absent.txt", "", 2, "cannot read absent.txt");
    assert_fails("solve .", "", 2, "cannot read .");
    assert_fails("solve - --weights absent.txt", PAW, 2, "cannot read absent.txt");
}

#[test]
fn warnings_go_to_standard_error() {
    let run = ktcover("solve - --output json", "a b\nb b\n");
    let warning = run.documents()[0]["warnings"][0].take();
    assert_eq!(run.errors, format!("warning: {}\n", warning.as_str().unwrap()));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for input in [PAW, "Dhc\nDhc\n"] {
        let mut child = command("solve -").spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let run = Ended::of(child);
        assert_eq!((run.code, run.errors.as_str()), (Some(0), ""));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let (graph, full) = (file(PAW), std::fs::File::options().write(true).open("/dev/full").unwrap());
    let run = Ended::of(command("solve").arg(graph.path()).stdout(full).spawn().unwrap());
    assert_eq!(run.code, Some(4));
    assert!(run.errors.contains("cannot write"), "{}", run.errors);
}

#[test]
fn groups_colour_each_vertex_once_and_verify_reads_them() {
    let graph = file(PAW);
    let groups = ktcover("solve - -t 1 --complement --output groups", PAW).out;
    assert!(groups.starts_with("vertex,group\n") && groups.lines().count() == 5, "{groups}");
    let verify = |groups: &str| ktcover(&format!("verify {} - --complement", graph.path().display()), groups);
    assert!(verify(&groups).out.starts_with("valid: a cover of cost 3 at t = 1"), "{}", verify(&groups).errors);
    assert_eq!(verify("vertex,group\na,1\nb,1\nc,2\nd,3\n").code, Some(1));
    assert!(verify("vertex,group\na,1\nb,\n").errors.contains("line 3"));
    assert!(ktcover("solve - --output groups", PAW).errors.contains("t = 1, not 2"));
}

#[test]
fn a_switch_that_is_turned_off_overrules_a_request() {
    let request = r#"{"graph": {"edges": [[1, 2], [2, 3]]}, "complement": true, "reduce": false, "method": "ilp"}"#;
    let solved = |flags: &str| ktcover(&format!("solve {flags} - --output json"), request).documents().remove(0);
    let uses_ilp = |flags| solved(flags)["methods"].as_array().unwrap().contains(&"ilp".into());
    assert_eq!([&solved("--complement")["value"], &solved("--complement=false")["value"]], [1, 2]);
    assert_eq!([uses_ilp("--no-reduce"), uses_ilp("--no-reduce=false")], [true, false]);
}

#[test]
fn the_summary_says_what_was_read_and_verify_takes_no_notice_of_it() {
    let table = crate::file("source,target\na,b\nb,c\n");
    let table = table.path().display();
    let summary = ktcover(&format!("solve {table}"), "").out;
    let line = summary.lines().find(|line| line.starts_with("Read:")).unwrap();
    assert!(line.ends_with(r#"columns "source" and "target", first edge "a" – "b""#), "{line}");
    let mut result = ktcover(&format!("solve {table} --output json"), "").documents().remove(0);
    for input in [serde_json::json!({"format": "gml", "columns": [7, 8]}), "Bg".into()] {
        result["input"] = input;
        assert_eq!(ktcover(&format!("verify {table} -"), result.to_string()).code, Some(0));
    }
}
