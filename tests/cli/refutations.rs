//! `verify --output cnf` and `--output lrat`. `tests/exports` gives the files to other programs.

use serde_json::json;

use crate::run::ktcover;
use crate::{PAW, assert_fails, document, file, legend};

#[test]
fn solve_says_how_to_export_and_does_not_offer_to() {
    for output in ["cnf", "lrat"] {
        assert_fails(&format!("solve - --output {output}"), PAW, 2, "ktcover verify FILE result.json");
    }
    assert!(!ktcover("solve --help", "").out.contains("lrat"));
    assert!(ktcover("verify --help", "").out.contains("lrat"));
}

#[test]
fn an_answer_without_a_refutation_is_not_exported() {
    let graph = file(PAW);
    let export = format!("verify {} - --output lrat", graph.path().display());
    assert_fails(&export, &document("solve -", PAW).to_string(), 2, "the result has no refutation");
    assert_fails(&export, "a b c\nc d\n", 2, "a bare list has no refutation");
    assert_fails(&export, "a b c\n", 1, "uncovered");
}

#[test]
fn no_label_breaks_out_of_a_comment() {
    let labels = ["a\np cnf 1 1\n0", "b\r0", "é\"𝄞\u{2028}", &"long ".repeat(400), "e"];
    let edges: Vec<_> = (0..5).map(|v| [labels[v], labels[(v + 1) % 5]]).collect();
    let request = json!({"graph": {"edges": edges}, "t": 1, "complement": true}).to_string();
    let result = file(document("solve - --method sat --threads 1", &request).to_string());
    let formula = ktcover(&format!("verify - {} --output cnf", result.path().display()), &request).out;
    let comments: Vec<&str> = formula.lines().take_while(|line| line.starts_with("c ")).collect();
    assert!(comments.iter().all(|line| line.len() < 100 && line.bytes().all(|byte| (b' '..=b'~').contains(&byte))));
    assert_eq!(formula.lines().nth(comments.len()), Some("p cnf 4 5"));
    let rows = legend::read(&formula);
    assert!(labels.iter().all(|label| rows.values().any(|row| *row == json!([label]))), "{formula}");
}
