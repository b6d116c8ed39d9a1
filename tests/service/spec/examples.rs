//! The spec's examples are what a server answers to the guide's request, and they verify.

use serde_json::{Value, json};

use crate::harness::client::Reply;
use crate::harness::database::Database;
use crate::harness::process::server;

const RECORD: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/http/openapi/examples.json");

/// The fields that differ from run to run, with the values that the examples show.
fn steadied(mut document: Value) -> Value {
    let steady = json!({
        "id": "7b0c1f52-3d1e-4a8b-9c55-0e6f2a4d8c31", "seconds": 0.002, "created_at": "2026-01-05T09:00:00.000000Z",
        "started_at": "2026-01-05T09:00:00.004000Z", "finished_at": "2026-01-05T09:00:00.012000Z",
    });
    match &mut document {
        Value::Array(items) => items.iter_mut().for_each(|item| *item = steadied(item.take())),
        Value::Object(members) => {
            for (name, member) in members.iter_mut().filter(|(_, member)| !member.is_null()) {
                *member = steady.get(name).cloned().unwrap_or_else(|| steadied(member.take()));
            }
        }
        _ => {}
    }
    document
}

fn request_of(spec: &Value, path: &str) -> Value {
    spec["paths"][path]["post"]["requestBody"]["content"]["application/json"]["example"].clone()
}

/// What a server answers to the examples of requests, by operation, status and media type.
fn answers(spec: &Value) -> Value {
    let mut answers = json!({});
    let mut note = |operation: &str, reply: Reply| {
        let media_type = reply.header("content-type").split(';').next().unwrap();
        let body = if media_type.ends_with("json") { steadied(reply.json()) } else { reply.text().into() };
        answers[operation][reply.status.to_string()][media_type] = body;
    };
    let request = |path: &str| request_of(spec, path).to_string();
    let server = server("");
    let cover = server.post("/cover?wait=60", request("/cover")).expect(200);
    let job = cover.header("location").to_owned();
    note("cover", cover);
    note("list_jobs", server.get("/jobs"));
    note("show_job", server.get(&job));
    note("cancel_job", server.post(&format!("{job}/cancel"), ""));
    note("job_graph", server.get(&format!("{job}/graph")));
    note("job_result", server.get(&format!("{job}/result")));
    for output in ["csv", "letters", "dot"] {
        note("job_result", server.get(&format!("{job}/result?output={output}")));
        note("job_result_text", server.get(&format!("{job}/result/{output}")));
    }
    note("packing", server.post("/packing?wait=60", request("/packing")));
    for path in ["/verify", "/preview", "/analyze", "/analyze/summary", "/model"] {
        note(spec["paths"][path]["post"]["operationId"].as_str().unwrap(), server.post(path, request(path)));
    }
    note("healthz", server.get("/healthz"));
    note("readyz", server.get("/readyz"));
    note("problems", server.get("/jobs?limit=0").expect(400));
    note("problems", server.get("/jobs/7b0c1f52-3d1e-4a8b-9c55-0e6f2a4d8c31").expect(404));
    note("problems", server.post("/cover?t=0", request("/cover")).expect(422));
    for operation in ["cover", "packing"] {
        let path = format!("/{operation}");
        note(operation, Database::new().server("--workers 0").post(&path, request(&path)).expect(202));
    }
    answers
}

/// The examples among some responses, in the shape that [`answers`] gives them.
fn examples_among(responses: &Value) -> Value {
    let mut examples = Value::Null;
    for (status, response) in responses.as_object().unwrap() {
        for (media_type, content) in response["content"].as_object().into_iter().flatten() {
            if let Some(example) = content.get("example") {
                examples[status][media_type] = example.clone();
            }
        }
    }
    examples
}

#[test]
fn the_examples_of_responses_are_what_a_server_answers() {
    let spec = server("").get("/openapi.json").json();
    let answers = answers(&spec);
    if std::env::var_os("UPDATE_OPENAPI").is_some() {
        let lines = answers.as_object().unwrap().iter().map(|(operation, answer)| format!("\"{operation}\": {answer}"));
        let record = format!("{{\n{}\n}}\n", lines.collect::<Vec<_>>().join(",\n"));
        if std::fs::read_to_string(RECORD).unwrap() != record {
            std::fs::write(RECORD, record).unwrap();
        }
    }
    let stale = "the examples are stale: run UPDATE_OPENAPI=1 cargo test --test service spec, twice";
    let problems = examples_among(&spec["components"]["responses"]);
    for status in spec["components"]["responses"].as_object().unwrap().keys() {
        assert_eq!(problems[status]["application/problem+json"]["status"].to_string(), *status);
        assert!(answers["problems"].get(status).is_none_or(|real| *real == problems[status]), "{status}: {stale}");
    }
    for (path, item) in spec["paths"].as_object().unwrap() {
        for operation in item.as_object().unwrap().values() {
            let examples = examples_among(&operation["responses"]);
            assert_eq!(examples, answers[operation["operationId"].as_str().unwrap()], "{path}: {stale}");
            let gives_json = operation["responses"]["200"]["content"]["application/json"].is_object();
            let has_example = examples["200"]["application/json"].is_object();
            assert!(has_example || !gives_json || path.ends_with("/file"), "{path} has no example");
        }
    }
}

#[test]
fn the_guides_result_is_the_servers_and_every_example_of_a_result_verifies() {
    let server = server("");
    let spec = server.get("/openapi.json").json();
    let blocks = spec["info"]["description"].as_str().unwrap().split("```json").skip(1);
    let blocks: Vec<Value> = blocks.map(|rest| rest.split("```").next().unwrap().parse().unwrap()).collect();
    let [request, claims] = &blocks[..] else { panic!("the guide has a request and a result") };
    assert_eq!(*request, request_of(&spec, "/cover"));
    let job = server.submit("/cover", request.to_string());
    let result = server.get(&format!("{job}?wait=60")).json()["result"].take();
    for field in ["value", "certified_bound", "certified", "cover", "packing", "fractional_packing"] {
        assert!(!claims[field].is_null() && claims[field] == result[field], "{field} is {}", result[field]);
    }
    assert_eq!(claims["proof"], result["proof"]);

    for (path, value) in [("/cover", 8), ("/packing", 7)] {
        let job = &spec["paths"][path]["post"]["responses"]["200"]["content"]["application/json"]["example"];
        let mut request = request.clone();
        request["result"] = job["result"].clone();
        let verdict = server.post("/verify?require_certified=true", request.to_string()).expect(200).json();
        assert_eq!(verdict["value"], value);
    }
}
