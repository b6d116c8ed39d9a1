use serde_json::json;

use crate::run::ktcover;
use crate::{PAW, assert_fails, document, file};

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
