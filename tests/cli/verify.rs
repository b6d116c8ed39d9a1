use std::io::Write;

use serde_json::json;

use crate::common::slow_claim;
use crate::run::{Ended, command, ktcover};
use crate::{PAW, assert_fails, document, file, random_graph};

#[test]
fn a_result_is_verified_at_its_own_t_unless_another_is_given() {
    let result = file(document("solve - -t 3", PAW).to_string());
    let verify = format!("verify - {}", result.path().display());
    let verdict = document(&verify, PAW);
    assert_eq!((&verdict["t"], &verdict["certified"]), (&json!(3), &json!(true)));
    assert_fails(&format!("{verify} -t 2"), PAW, 1, "t = 3");
    let request = json!({"graph": {"edges": [["a", "b"], ["b", "c"], ["a", "c"], ["c", "d"]]}, "t": 2});
    assert_fails(&verify, &request.to_string(), 1, "t = 3");
}

#[test]
fn the_exit_code_tells_a_false_claim_from_an_unreadable_one() {
    let graph = file(PAW);
    let verify = format!("verify {} -", graph.path().display());
    let mut result = document("solve -", PAW);
    assert!(ktcover(&verify, result.to_string()).out.starts_with("valid"));
    assert_fails(&format!("{verify} --default-weight 2"), &result.to_string(), 1, "error: ");
    result["value"] = json!(1);
    assert_fails(&verify, &result.to_string(), 1, "value is 1");
    assert_fails(&verify, r#"{"problem": "#, 2, "cannot be read");
    assert_fails("verify - -", PAW, 2, "only one");
}

#[test]
fn a_bare_list_of_cliques_is_verified() {
    let graph = file(PAW);
    let verify = format!("verify {} -", graph.path().display());
    assert_eq!(document(&verify, "a b c\nc d\n")["value"], 2);
    assert_fails(&verify, "a b c\n", 1, "d");
}

#[test]
fn a_line_of_a_streams_output_is_a_result() {
    let results = ktcover("solve - --output json", "Bw\nDhc\n").documents();
    let graph = file(results[1]["input"].as_str().unwrap());
    assert_eq!(document(&format!("verify {} -", graph.path().display()), &results[1].to_string())["value"], 5);
}

#[test]
fn the_commands_own_csv_is_verified() {
    let edges =
        json!([["=A1", "'=A1"], ["=A1", -5], ["'=A1", -5], [-5, "a,\"b\"\n"], ["\r", ""], [" x", "x"], ["\u{1}", 7]]);
    let weights = json!([{"clique": [" x", "x"], "weight": 3}]);
    let request = file(json!({"graph": {"edges": edges}, "weights": weights}).to_string());
    let graph = request.path().display();
    for problem in ["cover", "packing"] {
        let table = ktcover(&format!("solve {graph} --problem {problem} --output csv"), "").out;
        let verdict = document(&format!("verify {graph} -"), &table);
        assert_eq!(
            [&verdict["problem"], &verdict["value"], &verdict["certified"]],
            [&json!(problem), &json!(7), &json!(false)]
        );
        assert_fails(&format!("verify {graph} -"), &table.replace(",3\n", ",2\n"), 1, "3");
    }
}

#[test]
fn a_certified_optimum_can_be_required() {
    let graph = file(PAW);
    let verify = format!("verify {} - --require-certified", graph.path().display());
    let mut result = document("solve - --require-certified", PAW);
    assert_eq!(document(&verify, &result.to_string())["certified"], true);

    (result["certified"], result["certified_bound"]) = (json!(false), json!(1));
    for (claim, reason) in
        [(result.to_string(), "certified bound is 1"), ("a b c\nc d\n".to_owned(), "proves no bound")]
    {
        let run = ktcover(&verify, claim);
        assert!(run.code == Some(5) && run.out.starts_with("valid") && run.errors.contains(reason), "{}", run.errors);
    }
    assert_fails(&verify, "a b c\n", 1, "uncovered");
}

#[test]
fn solve_prints_an_answer_that_is_not_certified_and_then_fails() {
    let solve = "solve - --require-certified --method heuristic --time-limit 1 --output json";
    let run = ktcover(solve, random_graph(60));
    assert_eq!(run.code, Some(5), "{}", run.errors);
    assert!(run.out.contains("\"certified\":false") && run.errors.contains("a certified optimum is required"));

    let mut child = command(solve).spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(random_graph(60).as_bytes()).unwrap();
    assert_eq!(Ended::of(child).code, Some(5), "a closed pipe hides the failure");

    let mut random = fastrand::Rng::with_seed(1);
    let hard: String = std::iter::once('{').chain((0..60 * 59 / 12).map(|_| char::from(random.u8(63..127)))).collect();
    let run = ktcover(solve, format!("Bw\n{hard}\nBw\n"));
    assert_eq!((run.code, run.out.lines().count()), (Some(5), 3), "{}", run.errors);
    assert_eq!(ktcover(solve, "Bw\nBw\n").documents().len(), 2);
}

#[test]
fn a_slow_claim_is_left_undecided_at_the_time_limit() {
    let (graph, result) = slow_claim();
    let result = file(result.to_string());
    let verify = format!("verify - {}", result.path().display());
    assert_fails(&format!("{verify} --time-limit 0.5"), &graph, 3, "could not decide within the time limit of 0.5 s");
    let request = json!({"graph": graph, "time_limit": 0.25}).to_string();
    assert_fails(&format!("{verify} --require-certified"), &request, 3, "of 0.25 s");
    assert_fails(&format!("{verify} --time-limit 0.75"), &request, 3, "of 0.75 s");
    assert_fails(&format!("{verify} --time-limit 0"), &graph, 2, "time_limit");
    assert_fails(&verify, &request.replace("0.25", "-1"), 2, "time_limit");
}

#[test]
fn only_a_typed_limit_counts_the_wait_for_a_pipe() {
    let request = file(json!({"graph": PAW, "time_limit": 2}).to_string());
    let verify = format!("verify {} -", request.path().display());
    let mut patient = command(&verify).spawn().unwrap();
    let mut impatient = command(&format!("{verify} --time-limit 2.5")).spawn().unwrap();
    let _open = impatient.stdin.take();
    assert_eq!(Ended::of(impatient).code, Some(3));
    patient.stdin.take().unwrap().write_all(b"a b c\nc d\n").unwrap();
    assert_eq!(Ended::of(patient).code, Some(0));
}
