use serde_json::{Value, json};

use crate::harness::graphs::{PAW, cycle};
use crate::harness::process::server;

fn paw_with(members: Value) -> String {
    let mut request = json!({"graph": {"edges": [["a", "b"], ["b", "c"], ["a", "c"], ["c", "d"]]}});
    request.as_object_mut().unwrap().extend(members.as_object().unwrap().clone());
    request.to_string()
}

#[test]
fn a_result_comes_in_every_form() {
    let server = server("");
    let job = server.submit("/cover", PAW);
    let form = |output: &str| server.get(&format!("{job}/result?wait=80&output={output}"));
    for (output, content_type, part) in [
        ("json", "application/json", "\"certified\":true"),
        ("summary", "text/plain; charset=utf-8", "2"),
        ("csv", "text/csv; charset=utf-8", ",d"),
        ("letters", "text/plain; charset=utf-8", "ab"),
        ("dot", "text/vnd.graphviz; charset=utf-8", "--"),
    ] {
        let reply = form(output).expect(200);
        assert!(reply.header("content-type") == content_type && reply.text().contains(part), "{}", reply.text());
    }
    form("pdf").expect_problem(400, "summary, json, csv, groups, letters, dot");
    let triangles = server.submit("/cover?t=3", PAW);
    server.get(&format!("{triangles}/result?wait=80&output=letters")).expect_problem(422, "t = ");
}

#[test]
fn a_refutation_comes_as_cnf_and_lrat() {
    let server = server("");
    let colouring = server.submit("/cover?t=1&complement=true&method=sat", cycle(5));
    let unrefuted = server.submit("/cover", PAW);
    for (output, part) in [("cnf", "\np cnf 4 5\n"), ("lrat", "\n8 0 ")] {
        let reply = server.get(&format!("{colouring}/result?wait=80&output={output}")).expect(200);
        assert_eq!(reply.header("content-type"), "text/plain; charset=utf-8");
        assert!(reply.text().contains(part), "{}", reply.text());
        server.get(&format!("{unrefuted}/result?wait=80&output={output}")).expect_problem(422, "has no refutation");
    }
}

#[test]
fn a_result_is_verified_from_json_or_a_form_at_its_own_t() {
    let server = server("");
    let mut result = server.solve("t=1", PAW);
    let verdict = server.post("/verify", paw_with(json!({"result": result}))).expect(200).json();
    assert_eq!([&verdict["valid"], &verdict["certified"], &verdict["t"]], [&json!(true), &json!(true), &json!(1)]);
    let form = [("graph:paw.txt", PAW), ("result:result.json", &result.to_string())];
    assert_eq!(server.post_form("/verify", &form).expect(200).json(), verdict);

    server.post_form("/verify?t=2", &form).expect_problem(422, "t = 1");
    server.post("/verify", paw_with(json!({"result": result, "t": 2}))).expect_problem(422, "t = 1");
    result["value"] = json!(1);
    let refusal = server.post("/verify", paw_with(json!({"result": result}))).expect_problem(422, "value is 1");
    assert_eq!(refusal.json()["code"], "false_claim");
}

#[test]
fn a_bare_list_of_cliques_is_verified() {
    let server = server("");
    let verify = |cliques: Value| server.post("/verify", paw_with(json!({"cliques": cliques})));
    assert_eq!(verify(json!([["a", "b", "c"], ["c", "d"]])).expect(200).json()["value"], 2);
    assert_eq!(verify(json!([["a", "b", "c"]])).expect_problem(422, "d").json()["code"], "false_claim");
    assert_eq!(verify(json!([["a", "b", "c", "d"]])).expect_problem(422, "d").json()["code"], "false_claim");
    assert_eq!(
        server.post_form("/verify", &[("graph", PAW), ("result", "a b c\nc d\n")]).expect(200).json()["value"],
        2
    );

    verify(json!("a b c")).expect_problem(422, "one thing to verify");
    server.post("/verify", PAW).expect_problem(422, "one thing to verify");
    server
        .post("/verify", paw_with(json!({"cliques": [], "result": {"t": 2}})))
        .expect_problem(422, "one thing to verify");
    server.post_form("/cover", &[("graph", PAW), ("result", "a b c")]).expect_problem(400, "`result`");
}

#[test]
fn a_graph_is_analysed() {
    let server = server("");
    let analysis = server.post("/analyze", cycle(5)).expect(200).json();
    assert_eq!(
        [&analysis["edges"], &analysis["chordal"], &analysis["semichordal"]],
        [&json!(5), &json!(false), &json!(true)]
    );
    assert!(server.post_form("/analyze?output=summary", &[("graph", PAW)]).expect(200).text().contains("hordal"));
    server.post("/analyze?output=csv", PAW).expect_problem(400, "output");
    server.post("/analyze?colour=red", PAW).expect_problem(422, "colour");
    assert_eq!(server.database.count("jobs"), 0);
}

#[test]
fn a_model_is_exported_as_the_query_or_the_request_asks() {
    let server = server("");
    let model = |query: &str, body: &str| server.post(&format!("/model?{query}"), body).expect(200).text();
    assert!(model("", PAW).contains("Minimize"));
    assert!(model("problem=packing", PAW).contains("Maximize"));
    assert!(model("output=mps", PAW).contains("ENDATA"));
    let formula = model("output=cnf&theta=2", PAW);
    assert!(formula.contains("p cnf"));
    assert_eq!(model("", &paw_with(json!({"output": "cnf", "theta": 2.0}))), formula);
    assert_eq!(model("theta=2", &paw_with(json!({"output": "cnf", "theta": 1}))), formula);
    server.post("/model?output=cnf", PAW).expect_problem(422, "theta");
    server.post("/model?output=cnf&theta=-1", PAW).expect_problem(400, "theta");
    server.post("/model", paw_with(json!({"output": "pdf"}))).expect_problem(422, "output");
}

#[test]
fn work_past_the_request_timeout_is_killed() {
    let server = server("--request-timeout 0.02");
    server.post("/analyze", cycle(2_000_000)).expect_problem(413, "0.02 s");
    server.until_idle();
}

#[test]
fn a_colouring_comes_as_groups_beside_the_files_own_graph() {
    let server = server("");
    let job = server.submit("/cover?t=1&complement=true", "a b\nb c\n");
    let groups = server.get(&format!("{job}/result?output=groups&wait=60")).expect(200).text();
    assert!(["vertex,group\na,1\nb,2\nc,1\n", "vertex,group\na,2\nb,1\nc,2\n"].contains(&&*groups), "{groups}");
    assert_eq!(server.get(&format!("{job}/graph?input=true")).json()["edges"], json!([[0, 1], [1, 2]]));
    assert_eq!(server.get(&format!("{job}/graph")).json()["edges"], json!([[0, 2]]));
    let edges = server.submit("/cover", "a b\n");
    server.get(&format!("{edges}/result?output=groups&wait=60")).expect_problem(422, "t = 1, not 2");
}
