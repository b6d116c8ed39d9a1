//! The routes and spellings that generated clients and R rely on. `tests/clients` runs those clients themselves.

use serde_json::json;

use crate::harness::graphs::{PAW, cycle};
use crate::harness::process::server;

#[test]
fn each_text_form_has_a_path_of_its_own() {
    let server = server("");
    let spec = server.get("/openapi.json").json();
    let outputs = |name: &str| spec["components"]["schemas"][name]["enum"].as_array().unwrap().clone();
    let texts: Vec<_> = outputs("Output").into_iter().filter(|output| output != "json").collect();
    assert_eq!(outputs("TextOutput"), texts);
    for output in texts.iter().map(|output| output.as_str().unwrap()) {
        let job = match output {
            "groups" => server.submit("/cover?t=1", PAW),
            "cnf" | "lrat" => server.submit("/cover?t=1&complement=true&method=sat", cycle(5)),
            _ => server.submit("/cover", PAW),
        };
        let [by_path, by_query] = [format!("/{output}?wait=80"), format!("?output={output}")]
            .map(|rest| server.get(&format!("{job}/result{rest}")).expect(200));
        assert_eq!(by_path.header("content-type"), by_query.header("content-type"));
        assert_eq!(by_path.text(), by_query.text());
    }
    let job = server.submit("/cover", PAW);
    server.get(&format!("{job}/result/json")).expect_problem(400, "one of summary, csv, groups, letters, dot");
    server.get(&format!("{job}/result/csv?output=dot")).expect_problem(400, "more than once");
    let summary = server.post("/analyze/summary", PAW).expect(200).text();
    assert_eq!(summary, server.post("/analyze?output=summary", PAW).text());
}

#[test]
fn every_route_that_takes_a_graph_has_a_twin_for_files_behind_the_same_key() {
    let server = server("--api-keys secret");
    let spec = server.get("/openapi.json").json();
    let paths = spec["paths"].as_object().unwrap();
    let takes_json = |path: &&String| paths[*path]["post"]["requestBody"]["content"]["application/json"].is_object();
    let twins: Vec<_> = paths.keys().filter(takes_json).map(|path| format!("{path}/file")).collect();
    assert_eq!(twins.len(), 7);
    for twin in twins {
        let form = [("graph:paw.txt", PAW), ("result:cliques.txt", "a b c\nc d\n")];
        let form = &form[..if twin == "/verify/file" { 2 } else { 1 }];
        let status = if paths[&twin]["post"]["responses"]["202"].is_object() { 202 } else { 200 };
        server.with("authorization", "Bearer secret").post_form(&twin, form).expect(status);
        server.post_form(&twin, form).expect(401);
    }
}

#[test]
fn a_refused_upload_is_told_that_its_connection_ends() {
    let server = server("--api-keys secret");
    assert_eq!(server.post("/cover", PAW).expect(401).header("connection"), "close");
    assert!(!server.get("/jobs").expect(401).headers.contains_key("connection"));
}

#[test]
fn a_form_with_no_graph_continues_the_job_that_start_names() {
    let server = server("");
    let first = server.post("/cover?t=3&wait=80", PAW).expect(200).json();
    let path = format!("/cover/file?wait=80&start={}", first["id"].as_str().unwrap());
    let no_bytes = server.with("content-type", "multipart/form-data; boundary=x").post(&path, "");
    for reply in [server.post_form(&path, &[("seed", "1")]), no_bytes] {
        let job = reply.expect(200).json();
        assert_eq!([&job["result"]["t"], &job["graph"]], [&json!(3), &first["graph"]]);
    }
    server.post_form("/cover/file", &[("seed", "1")]).expect_problem(400, "no field `graph`");
    let start = [("graph:paw.txt", PAW), ("start_file:start.txt", "a d\n")];
    server.post_form("/cover/file", &start).expect_problem(422, "start: ");
}

#[test]
fn a_graph_may_still_be_sent_as_plain_text() {
    let reply = server("").with("content-type", "text/plain").post("/cover?wait=80", PAW);
    assert_eq!(reply.expect(200).json()["result"]["value"], 2);
}

#[test]
fn every_member_of_a_request_may_be_boxed() {
    let server = server("");
    let graph = json!({"edges": [["a", "b"], ["b", "c"], ["a", "c"]]});
    let job =
        server.post("/cover?wait=80", json!({"graph": graph, "t": [3], "start": {}}).to_string()).expect(200).json();
    let again = json!({"graph": graph, "t": [3], "start": [job["id"]]});
    assert_eq!(server.post("/cover?wait=80", again.to_string()).expect(200).json()["options"]["start"], job["id"]);

    let claim = json!({"graph": graph, "t": [3], "problem": ["packing"], "result": {}, "cliques": [["a", "b", "c"]]});
    assert_eq!(server.post("/verify", claim.to_string()).expect(200).json()["problem"], "packing");
    let model = json!({"graph": graph, "output": ["cnf"], "theta": [1], "problem": ["cover"]});
    assert!(server.post("/model", model.to_string()).expect(200).text().contains("p cnf"));
}
