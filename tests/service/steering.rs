//! `gap`, `target` and `start` over HTTP.

use serde_json::{Value, json};

use crate::harness::database::Database;
use crate::harness::graphs::{LONG, PAW, assert_covers, cycle, gzip, hard};
use crate::harness::process::server;

/// A job on [`hard`] with this query stops at its first answers.
const AT_ONCE: &str = "threads=1&target=100000";

fn id_of(location: &str) -> &str {
    location.strip_prefix("/jobs/").unwrap()
}

#[track_caller]
fn assert_started(job: &Value, value: u64) {
    assert_eq!((&job["result"]["methods"][0], &job["result"]["value"]), (&json!("start"), &json!(value)), "{job}");
}

#[test]
fn a_gap_or_a_target_ends_a_job() {
    let server = server("");
    for (query, reason) in [("gap=0.9", "gap"), (AT_ONCE, "target"), ("target=1", "target")] {
        let job = server.post(&format!("/cover?wait=80&time_limit=600&{query}"), hard()).expect(200).json();
        assert_eq!((&job["state"], &job["result"]["stopped_by"]), (&json!("succeeded"), &json!(reason)));
    }
    server.post("/cover?gap=5", PAW).expect_problem(422, "gap");
    server.post("/cover?target=-1", PAW).expect_problem(422, "target");
}

#[test]
fn a_start_is_a_field_a_file_or_the_id_of_a_job() {
    let server = server("");
    let earlier = server.post("/cover?wait=80", PAW).expect(200).json();
    let id = earlier["id"].as_str().unwrap();
    for start in [json!([["a", "b", "c"]]), json!("a b c\n"), json!(id), earlier["result"].clone(), earlier.clone()] {
        let job = server.post("/cover?wait=80", json!({"graph": PAW, "start": start}).to_string()).expect(200).json();
        assert_started(&job, 2);
        assert_eq!(job["options"]["start"], if start == id { start } else { Value::Null });
    }
    for field in [("start", id.as_bytes()), ("start", b"c d"), ("start:cover.txt.gz", &gzip(b"a b c\n"))] {
        assert_started(&server.post_files("/cover?wait=80", &[("graph", PAW.as_bytes()), field]).expect(200).json(), 2);
    }
    assert_started(&server.post(&format!("/cover?wait=80&start={id}"), PAW).expect(200).json(), 2);
}

#[test]
fn without_a_body_a_job_is_continued_with_its_graph_weights_and_options() {
    let server = server("");
    let fields = [("graph:paw.txt", PAW), ("weights:w.txt", "c d 5\n"), ("default_weight", "2"), ("seed", "1")];
    let mut job = server.post_form("/cover?wait=80", &fields).expect(200).json();
    for seed in [2, 3] {
        let path = format!("/cover?wait=80&seed={seed}&start={}", job["id"].as_str().unwrap());
        job = server.post(&path, "").expect(200).json();
        assert_started(&job, 7);
        assert_eq!((&job["name"], &job["options"]["seed"]), (&json!("paw.txt"), &json!(seed)));
    }
}

#[test]
fn a_stored_job_outlives_the_job_that_it_starts_from() {
    let database = Database::new();
    let first = database.server("");
    let earlier = first.post(&format!("/cover?wait=80&{AT_ONCE}"), hard()).expect(200);
    let (source, value) = (earlier.header("location"), earlier.json()["result"]["value"].as_u64().unwrap());
    drop(first);

    let idle = database.server("--workers 0");
    let (client, path) =
        (idle.with("idempotency-key", "again"), format!("/cover?target={}&start={}", value - 1, id_of(source)));
    let job = client.submit(&path, hard());
    idle.send("DELETE", source).expect(204);
    assert_eq!(client.submit(&path, hard()), job);
    idle.post(&path, hard()).expect_problem(422, "there is no job");
    drop(idle);

    let result = &database.server("").ended(&job)["result"];
    assert_covers(result, &hard());
    assert_eq!((&result["methods"][0], &result["stopped_by"]), (&json!("start"), &json!("target")));
    assert!(result["value"].as_u64() < Some(value));
}

#[test]
fn a_job_that_is_cancelled_in_the_queue_keeps_its_start() {
    let database = Database::new();
    let first = database.server("");
    let earlier = first.post(&format!("/cover?wait=80&{AT_ONCE}"), hard()).expect(200).json();
    let packing = first.post("/packing?wait=80", PAW).expect(200).json();
    drop(first);

    let (server, graph, edges) = (database.server("--workers 0"), hard(), hard().lines().count() as u64);
    let (id, value) = (earlier["id"].as_str().unwrap(), earlier["result"]["value"].as_u64().unwrap());
    let in_json = |start: &Value| server.post("/cover", json!({"graph": graph, "start": start}).to_string());
    let in_form = |field| server.post_files("/cover", &[("graph", graph.as_bytes()), field]);
    for (reply, value) in [
        (server.post(&format!("/cover?start={id}"), ""), value),
        (server.post(&format!("/cover?start={id}"), &graph), value),
        (in_json(&json!(id)), value),
        (in_json(&earlier["result"]), value),
        (in_json(&json!(graph)), edges),
        (in_form(("start", id.as_bytes())), value),
        (in_form(("start:edges.txt.gz", &gzip(graph.as_bytes()))), edges),
    ] {
        let path = reply.expect(202).header("location").to_owned();
        server.get(&format!("{path}/result")).expect(409);
        let job = server.post(&format!("{path}/cancel"), "").expect(200).json();
        assert_started(&job, value);
        assert_eq!((&job["state"], &job["result"]["stopped_by"]), (&json!("cancelled"), &json!("cancel")));
        assert_covers(&job["result"], &graph);
    }
    let path = server.submit(&format!("/packing?start={}", packing["id"].as_str().unwrap()), "");
    assert_started(&server.post(&format!("{path}/cancel"), "").expect(200).json(), 2);
}

#[test]
fn a_job_keeps_its_start_if_its_solver_dies_before_it_has_said_anything() {
    let server = server("--workers 0");
    let request = json!({"graph": PAW, "start": PAW}).to_string();
    for (cancel_requested, state) in [(1, "cancelled"), (0, "queued")] {
        let path = server.submit("/cover", &request);
        server.database.run(&format!(
            "UPDATE jobs SET state = 'running', phase = 'reading', attempts = 1, lease = 'lost', lease_expires_at = 0,
                cancel_requested = {cancel_requested} WHERE state = 'queued'"
        ));
        server.job_when(&path, "its lease is taken back", |job| job["state"] == state);
        assert_started(&server.post(&format!("{path}/cancel"), "").expect(200).json(), 4);
    }
}

#[test]
fn a_quick_job_with_a_start_passes_a_long_one() {
    let server = server("--workers 1");
    server.solving(&server.submit(LONG, hard()));
    assert_eq!(server.solve("", json!({"graph": PAW, "start": PAW}).to_string())["value"], 2);
}

#[test]
fn another_keys_job_is_as_unknown_as_one_that_never_was() {
    let server = server("--api-keys ann-secret,bob-secret");
    let [ann, bob] = ["ann-secret", "bob-secret"].map(|key| server.with("x-api-key", key));
    let job = ann.post("/cover?wait=80", PAW).expect(200);
    for id in [id_of(job.header("location")), "00000000-0000-4000-8000-000000000000"] {
        for reply in [
            bob.post(&format!("/cover?start={id}"), PAW),
            bob.post(&format!("/cover?start={id}"), ""),
            bob.post("/cover", json!({"graph": PAW, "start": id}).to_string()),
            bob.post_form("/cover", &[("graph", PAW), ("start", id)]),
        ] {
            assert_eq!(reply.expect(422).json()["detail"], format!("start: there is no job {id}"));
        }
    }
    assert_eq!(bob.get("/jobs").json()["jobs"], json!([]));
}

#[test]
fn a_wrong_start_is_refused_and_stores_no_job() {
    let server = server("");
    let earlier = server.post("/cover?wait=80", PAW).expect(200);
    let failed = server.post("/cover?wait=80&t=1&method=optpair", cycle(5)).expect(200);
    let [id, failed] = [&earlier, &failed].map(|reply| id_of(reply.header("location")));
    for (path, graph, fault) in [
        (format!("/cover?t=3&start={id}"), PAW, "start: the result is for t = 2"),
        (format!("/packing?start={id}"), PAW, "problem = cover"),
        (format!("/cover?start={id}"), "a b\nb c\n", "a graph of 4 vertices"),
        (format!("/cover?start={failed}"), PAW, "has no result"),
        ("/cover?start=result.json".to_owned(), PAW, "result.json"),
        (
            "/cover".to_owned(),
            r#"{"graph": {"edges": [[1, 2], [2, 3]]}, "start": [[1, 3]]}"#,
            "1 and 3 are not adjacent",
        ),
        ("/cover".to_owned(), r#"{"graph": {"edges": [[1, 2]]}, "start": 7}"#, "start"),
    ] {
        server.post(&path, graph).expect_problem(422, fault);
    }
    server.post_form(&format!("/cover?start={id}"), &[("graph", PAW), ("start:s", "a b")]).expect_problem(400, "once");
    assert_eq!(server.database.count("jobs"), 2);
}

#[test]
fn an_idempotency_key_tells_two_starts_apart() {
    let server = server("");
    let post = |start| server.with("idempotency-key", "one").post_form("/cover", &[("graph", PAW), ("start:s", start)]);
    assert_eq!(post("a b").expect(202).header("location"), post("a b").header("location"));
    post("c d").expect_problem(422, "Idempotency-Key");
}
