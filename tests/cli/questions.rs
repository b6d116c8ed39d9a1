//! Every command reads a request in the same way, and `verify` approves no answer to another question.

use serde_json::{Value, json};

use crate::common::{CYCLE_FILE, cycle_request, encodings, gzip, requests_for};
use crate::run::ktcover;
use crate::{assert_fails, document, file};

fn warnings(verdict: &Value) -> String {
    verdict["warnings"].to_string()
}

#[test]
fn every_command_finds_t_in_every_encoding_of_a_request() {
    let results = [1, 2, 3].map(|t| file(document(&format!("solve - -t {t}"), CYCLE_FILE).to_string()));
    let model = ktcover("model - -t 1 --output lp", CYCLE_FILE).out;
    let program = |text: &str| Vec::from_iter(text.lines().filter(|line| !line.starts_with('\\')).map(str::to_owned));
    for (name, request) in requests_for(1, "") {
        assert_eq!(ktcover("solve - --output json", &request).documents()[0]["value"], 3, "{name}");
        assert_eq!(ktcover("analyze - --output json", &request).documents()[0]["t"], 1, "{name}");
        assert_eq!(program(&ktcover("model - --output lp", &request).out), program(&model), "{name}");
        let codes =
            results.each_ref().map(|result| ktcover(&format!("verify - {}", result.path().display()), &request).code);
        assert_eq!(codes, [Some(0), Some(1), Some(1)], "{name}");
    }
}

#[test]
fn a_t_that_is_stated_counts_even_if_it_is_the_default() {
    let result = file(document("solve - -t 3", CYCLE_FILE).to_string());
    for (name, request) in requests_for(2, "") {
        let run = ktcover(&format!("verify - {}", result.path().display()), request);
        assert_eq!((run.code, run.out.as_str()), (Some(1), ""), "{name}");
        assert!(run.errors.contains("is for t = 3, not t = 2"), "{name}: {}", run.errors);
    }
}

#[test]
fn a_result_is_read_in_every_encoding_and_form() {
    let graph = file(CYCLE_FILE);
    for (flags, form) in [("", "json"), ("-t 1", "csv")] {
        let result = ktcover(&format!("solve - -t 1 --output {form}"), CYCLE_FILE).out;
        for (name, result) in encodings(&result) {
            let run = ktcover(&format!("verify {} - {flags} --output json", graph.path().display()), result);
            assert_eq!(run.code, Some(0), "{form} in {name}: {}", run.errors);
            assert_eq!(run.documents()[0]["value"], 3, "{form} in {name}");
        }
    }
}

/// On the cycle, no certified answer to one holds for another.
#[test]
fn an_answer_holds_for_its_own_question_and_no_other() {
    let weights = file("1 2 4\n");
    let weights_flag = format!("--weights {}", weights.path().display());
    let questions = [
        ("", ""),
        ("-t 1", r#", "t": 1.0"#),
        ("-t 3", r#", "t": 3e0"#),
        ("--complement", r#", "complement": true"#),
        ("--default-weight 0", r#", "default_weight": 0.0"#),
        ("--default-weight 2", r#", "default_weight": 2"#),
        (&weights_flag, r#", "weights": [{"clique": [2, "1"], "weight": 4.0}]"#),
    ];
    for (solved, (flags, _)) in questions.iter().enumerate() {
        let result = file(document(&format!("solve - {flags}"), &cycle_request("")).to_string());
        let verify = format!("verify - {}", result.path().display());
        for (asked, (flags, members)) in questions.iter().enumerate() {
            let (flag, member) = if flags.starts_with("-t") { ("", "") } else { ("-t 2", r#", "t": 2"#) };
            let by_flags = ktcover(&format!("{verify} {flags} {flag}"), cycle_request("")).code;
            let by_request = ktcover(&verify, gzip(cycle_request(&format!("{members}{member}")).as_bytes()));
            assert_eq!([by_flags, by_request.code], [Some((asked != solved).into()); 2], "{solved} for {asked}");
        }
    }
}

#[test]
fn the_problem_can_be_demanded_by_a_flag_or_by_the_request() {
    let packing = file(document("solve - --problem packing", &cycle_request("")).to_string());
    let verify = format!("verify - {}", packing.path().display());
    assert_fails(&format!("{verify} --problem cover"), &cycle_request(""), 1, "problem = packing, not problem = cover");
    assert_fails(&verify, &cycle_request(r#", "problem": "cover""#), 1, "problem = packing");
    assert_fails(
        &verify,
        &cycle_request(r#", "problem": "both""#),
        2,
        "problem (line 1): expected one of cover, packing",
    );
    assert_eq!(warnings(&document(&format!("{verify} --problem packing"), &cycle_request(""))), "[]");
    assert!(warnings(&document(&verify, &cycle_request(""))).contains("the result's problem = packing was taken"));
}

#[test]
fn a_question_that_is_not_simply_the_requests_gets_a_warning() {
    let result = file(document("solve - -t 3", &cycle_request("")).to_string());
    let verify = format!("verify - {}", result.path().display());
    let no_weights = file("");
    for (flags, members, warning) in [
        ("", "", "the result's t = 3 was taken"),
        ("", r#", "t": null"#, "the result's t = 3 was taken"),
        ("-t 3", r#", "t": 2"#, "t: the request's own value is overruled"),
        ("-t 3 --default-weight 1", r#", "default_weight": 2"#, "default_weight: the request's own value is overruled"),
        ("-t 3 --problem cover", r#", "problem": "packing""#, "problem: the request's own value is overruled"),
        (
            &format!("-t 3 --weights {}", no_weights.path().display()),
            r#", "weights": [{"clique": [1, 2], "weight": 4}]"#,
            "weights: the request's own value is overruled",
        ),
    ] {
        let run = ktcover(&format!("{verify} {flags} --output json"), cycle_request(members));
        assert!(run.errors.contains(warning) && warnings(&run.documents()[0]).contains(warning), "{}", run.errors);
    }
    assert_eq!(document(&format!("{verify} -t 3"), &cycle_request(r#", "t": 3.0"#))["warnings"], json!([]));
}

#[test]
fn a_t_that_would_be_lost_is_refused() {
    let result = document("solve - -t 3", &cycle_request("")).to_string();
    let result_file = file(&result);
    let verify = format!("verify - {}", result_file.path().display());
    assert_fails(&verify, &json!({"graph": cycle_request(r#", "t": 2"#)}).to_string(), 2, "a request within a request");
    let padding: String = (0..300).map(|index| format!(", \"x{index}\": 0")).collect();
    assert_fails(&verify, &cycle_request(&format!(", \"t\": 2{padding}")), 2, "error: ");
    assert_fails(&verify, &cycle_request(&format!(", \"t\": 2, \"result\": {result}")), 2, "one thing to verify");
}
