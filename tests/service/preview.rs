//! What the service says of how a file was read: `POST /preview`, `input` and diagnostics.

use serde_json::{Value, json};

use crate::harness::graphs::PAW;
use crate::harness::process::server;

const TABLE: &str = "source,target,since\na,b,2001\nb,c,2005\nc,c,2009\n";
const P_VALUES: &str = "group1,group2,p.adj\na,b,0.01\na,c,0.5\nb,c,0.5\n";

#[test]
fn a_preview_shows_the_rows_and_what_was_made_of_them_and_stores_nothing() {
    let server = server("");
    let preview = server.post("/preview?complement=true", TABLE).expect(200).json();
    assert_eq!(preview["rows"][0], json!(["source", "target", "since"]));
    assert_eq!(preview["rows"][3], json!(["c", "c", "2009"]));
    assert_eq!(preview["input"]["columns"], json!(["source", "target"]));
    assert_eq!((&preview["graph"], &preview["refusal"]), (&json!({"vertices": 3, "edges": 2}), &Value::Null));
    assert_eq!(server.get("/jobs").json()["jobs"], json!([]));
}

#[test]
fn a_refused_file_keeps_its_rows_in_the_preview() {
    let preview = server("").post_form("/preview?columns=source,nowhere", &[("graph", TABLE)]).expect(200).json();
    assert_eq!(preview["refusal"]["place"]["option"], "columns");
    assert_eq!((&preview["graph"], &preview["input"]), (&Value::Null, &Value::Null));
    assert_eq!(preview["rows"][1], json!(["a", "b", "2001"]));
}

#[test]
fn a_preview_tells_the_question_that_a_file_seems_to_ask() {
    let (server, dimacs) = (server(""), "p edge 3 2\ne 1 2\ne 2 3\n");
    for (query, file, question) in [
        ("", PAW, "cover"),
        ("t=1&complement=true", PAW, "colouring"),
        ("", dimacs, "colouring"),
        ("name=path.col", dimacs, "colouring"),
        ("name=path.clq", dimacs, "cover"),
        ("", P_VALUES, "letters"),
        ("alpha=0.01", P_VALUES, "letters"),
    ] {
        assert_eq!(server.post(&format!("/preview?{query}"), file).json()["question"], question, "{query}: {file}");
    }
}

#[test]
fn every_document_has_the_same_input_and_diagnostics() {
    let server = server("");
    let (preview, job) = (server.post("/preview", TABLE).json(), server.post("/cover?wait=80", TABLE).json());
    assert!(preview["input"].is_object() && preview["diagnostics"][0]["cause"].is_string(), "{preview}");
    for document in [&job, &job["result"], &server.post("/analyze", TABLE).json()] {
        for field in ["input", "warnings", "diagnostics"] {
            assert_eq!(document[field], preview[field], "{field}");
        }
    }
    let verdict = server.post_form("/verify", &[("graph", TABLE), ("result", &job.to_string())]).expect(200).json();
    assert_eq!(verdict["diagnostics"], preview["diagnostics"]);
}

#[test]
fn a_false_claim_names_its_vertices_as_data() {
    let server = server("");
    for (cliques, code, arguments) in [
        (json!([[1, "c"]]), "not_a_clique", json!({"u": 1, "v": "c"})),
        (json!([[1, 2]]), "uncovered", json!({"clique": [2, "c"]})),
    ] {
        let request = json!({"graph": {"edges": [[1, 2], [2, "c"]]}, "cliques": cliques});
        let diagnostic = server.post("/verify", request.to_string()).expect(422).json()["diagnostic"].take();
        assert_eq!((&diagnostic["code"], &diagnostic["arguments"]), (&json!(code), &arguments));
    }
}

#[test]
fn a_body_that_curl_has_stripped_of_its_line_ends_is_told_so() {
    let server = server("");
    for file in [PAW, TABLE, "p edge 3 2\ne 1 2\ne 2 3\n"] {
        let stripped = file.replace('\n', "");
        server.post("/cover", &stripped).expect_problem(422, "--data-binary");
        assert!(!server.post_form("/cover", &[("graph", &stripped)]).text().contains("--data-binary"));
    }
    assert!(!server.post("/cover?t=0", "a b").expect(422).text().contains("--data-binary"));
}

#[test]
fn an_option_that_is_given_at_its_default_still_counts() {
    let server = server("--max-time-limit 30");
    let request = r#"{"graph": {"edges": [[1, 2], [2, 3]]}, "complement": true}"#;
    assert_eq!(server.post("/cover?complement=false", request).json()["graph"]["edges"], 2);
    assert_eq!(server.post("/cover", request).json()["options"]["time_limit"], 30.0);
    server.post("/cover", r#"{"graph": {"edges": [[1, 2]]}, "time_limit": 60}"#).expect_problem(422, "at most 30");
}
