//! `/verify` approves no answer to another question, and says so when it cannot decide.

use std::io::Read;
use std::net::TcpStream;

use serde_json::json;

use crate::common::{CYCLE_FILE, cycle_request, encodings, requests_for, slow_claim};
use crate::harness::graphs::PAW;
use crate::harness::process::server;
use crate::harness::until;

#[test]
fn every_route_finds_t_in_every_encoding_of_a_request() {
    let server = server("");
    let program = |text: String| Vec::from_iter(text.lines().filter(|line| !line.starts_with('\\')).map(str::to_owned));
    let model = program(server.post("/model?t=1", CYCLE_FILE).expect(200).text());
    let results = [1, 2].map(|t| server.solve(&format!("t={t}"), CYCLE_FILE).to_string());
    for (name, request) in requests_for(1, "") {
        assert_eq!(server.solve("", &request)["value"], 3, "{name}");
        assert_eq!(server.post("/packing?wait=80", &request).json()["result"]["value"], 2, "{name}");
        assert_eq!(server.post("/analyze", &request).json()["t"], 1, "{name}");
        assert_eq!(program(server.post("/model", &request).text()), model, "{name}");
        let verify =
            |result: &String| server.post_files("/verify", &[("graph", &request), ("result", result.as_bytes())]);
        assert_eq!(results.each_ref().map(|result| verify(result).status), [200, 422], "{name}");
    }
}

#[test]
fn a_result_within_a_request_is_held_to_the_requests_t() {
    let server = server("");
    let member = format!(", \"result\": {}", server.solve("t=3", CYCLE_FILE));
    for (name, request) in requests_for(2, &member) {
        let refusal = server.post("/verify", request).expect_problem(422, "is for t = 3, not t = 2");
        assert_eq!(refusal.json()["code"], "false_claim", "{name}");
    }
    for (name, request) in requests_for(3, &member) {
        assert_eq!(server.post("/verify", request).json()["certified"], true, "{name}");
    }
    for (name, request) in encodings(&format!("{{\"graph\": {}{member}}}", json!(CYCLE_FILE))) {
        let verdict = server.post("/verify", request).expect(200).json();
        assert!(verdict["warnings"].to_string().contains("t = 3 was taken"), "{name}: {verdict}");
    }
}

#[test]
fn a_job_is_held_to_its_own_options() {
    let server = server("");
    let job = server.post("/packing?wait=80&t=3&default_weight=2", CYCLE_FILE).expect(200).text();
    let verify =
        |query: &str| server.post_form(&format!("/verify?{query}"), &[("graph", CYCLE_FILE), ("result", &job)]);
    verify("t=3&default_weight=2&problem=packing").expect(200);
    verify("").expect_problem(422, "the job is for default_weight = 2, not default_weight = 1");
    verify("default_weight=2&complement=true").expect_problem(422, "complement = false, not complement = true");
    verify("default_weight=2&problem=cover").expect_problem(422, "problem = packing, not problem = cover");
}

#[test]
fn a_jobs_csv_is_verified_and_a_certified_optimum_can_be_required() {
    let server = server("");
    let job = server.submit("/cover", PAW);
    let verify = |query: &str, form: &str| {
        let result = server.get(&format!("{job}/result?wait=80&output={form}")).expect(200).text();
        server.post_form(&format!("/verify?{query}"), &[("graph", PAW), ("result", &result)])
    };
    assert_eq!(verify("require_certified=false", "csv").expect(200).json()["value"], 2);
    assert_eq!(verify("require_certified", "csv").expect_problem(409, "not certified").json()["code"], "not_certified");
    verify("require_certified=true", "json").expect(200);
    verify("require_certified=perhaps", "json").expect_problem(400, "require_certified");
}

#[test]
fn a_slow_claim_is_left_undecided_and_its_check_is_stopped() {
    let server = server("--request-timeout 3");
    let (graph, result) = slow_claim();
    for (query, time_limit, limit) in [
        ("?time_limit=0.5", 600.0, "the time limit of 0.5 s"),
        ("", 1.5, "the time limit of 1.5 s"),
        ("", 600.0, "this server's limit of 3 s"),
    ] {
        let request = json!({"graph": graph, "result": result, "time_limit": time_limit}).to_string();
        let problem = server.post(&format!("/verify{query}"), request).expect_problem(413, limit).json();
        assert_eq!((&problem["code"], problem.get("valid")), (&json!("undecided"), None));
    }
    server.until_idle();
    server.post("/verify?time_limit=NaN", cycle_request(", \"cliques\": []")).expect_problem(422, "time_limit");
}

#[test]
fn slow_checks_hold_up_no_quick_one() {
    let server = server("");
    let (graph, result) = slow_claim();
    let request = json!({"graph": graph, "result": result, "time_limit": 600}).to_string();
    let head = format!("POST /verify HTTP/1.0\r\nContent-Length: {}\r\n\r\n", request.len());
    // More than the turns of any lane, on any machine.
    let slow: Vec<TcpStream> = (0..10).map(|_| server.raw(head.clone() + &request)).collect();
    until("the slow checks run", || server.is_solving());
    for _ in 0..3 {
        server.post_form("/verify", &[("graph", PAW), ("result", "a b c\nc d\n")]).expect(200);
        server.post("/analyze", PAW).expect(200);
    }
    for mut stream in slow {
        stream.set_nonblocking(true).unwrap();
        assert!(stream.read(&mut [0]).is_err(), "a slow check has been answered");
    }
    server.until_idle();
}
