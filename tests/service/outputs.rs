//! What comes with a download or a model, and a result that is too large.

use serde_json::Value;

use crate::common::hub;
use crate::harness::client::Reply;
use crate::harness::graphs::random;
use crate::harness::process::server;

/// A graph whose reader warns of a loop.
const LOOPED: &str = "a b\nb c\né é\n";

fn warnings(reply: Reply) -> Vec<Value> {
    match reply.expect(200).header("ktcover-warnings") {
        "" => Vec::new(),
        list => serde_json::from_str(list).unwrap(),
    }
}

#[test]
fn a_model_and_a_download_come_with_the_readers_warnings() {
    let server = server("");
    let job = server.submit("/cover", LOOPED);
    let expected = server.ended(&job)["diagnostics"].as_array().unwrap().clone();
    assert!(!expected.is_empty());
    for query in ["output=lp", "output=mps", "output=cnf&theta=2"] {
        assert_eq!(warnings(server.post(&format!("/model?{query}"), LOOPED)), expected);
    }
    assert_eq!(warnings(server.get(&format!("{job}/result/csv"))), expected);
    assert!(warnings(server.post("/model", "a b\nb c\n")).is_empty());
}

#[test]
fn a_download_that_has_no_bound_says_that_its_answer_is_unproved() {
    let server = server("");
    for (t, output) in [(2, "csv"), (1, "groups"), (2, "letters"), (2, "dot")] {
        let download = |graph: &str, query: &str| {
            let job = server.submit(&format!("/cover?t={t}&threads=1{query}"), graph);
            warnings(server.get(&format!("{job}/result?wait=60&output={output}")))
        };
        assert_eq!(download(&random(60, 50), "&target=100000")[0]["code"], "unproved", "{output}");
        assert!(download("a b\nb c\n", "").is_empty());
    }
}

#[test]
fn a_job_that_would_repeat_a_long_label_too_often_fails_with_that_cause() {
    let server = server("");
    let job = server.ended(&server.submit("/cover", hub(1 << 20, 5000)));
    assert_eq!((&job["error"]["code"], &job["attempts"]), (&"too_large".into(), &1.into()), "{}", job["error"]);
    assert_eq!(job["error"]["diagnostic"]["code"], "long_labels");
    server.post("/model", hub(1 << 20, 5000)).expect_problem(413, "512 MiB");
}
