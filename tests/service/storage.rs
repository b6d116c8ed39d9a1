//! Long requests and results lie in compressed pieces.

use std::io::Read;

use serde_json::json;

use crate::harness::client::Client;
use crate::harness::graphs::{LONG, PAW, assert_covers, cycle, gzip, hard};
use crate::harness::process::{Process, server};
use crate::harness::until;

/// Its request takes two pieces, and its result several.
const VERTICES: usize = 25_000;

fn ended(server: &Client, body: impl AsRef<[u8]>) -> String {
    server.post("/cover?wait=80", body).expect(200).header("location").to_owned()
}

fn number(server: &Process, query: &str) -> usize {
    server.database.run(query)[0] as usize
}

#[test]
fn a_long_job_is_stored_in_less_than_half_its_size_and_comes_back_whole() {
    let (server, graph) = (server(""), cycle(VERTICES));
    let job = ended(&server, &graph);
    let result = server.get(&format!("{job}/result")).expect(200);
    assert_covers(&result.json(), &graph);
    assert_eq!(result.header("content-length"), result.body.len().to_string());
    assert_eq!(server.get(&job).json()["result"], result.json());
    assert!(number(&server, "SELECT sum(length(gzip)) FROM job_pieces") < (graph.len() + result.body.len()) / 2);
    assert_eq!(server.database.count("job_pieces WHERE part = 'body'"), 2);

    let zipped = server.with("accept-encoding", "gzip").get(&format!("{job}/result"));
    let mut unzipped = Vec::new();
    flate2::read::GzDecoder::new(zipped.body.as_slice()).read_to_end(&mut unzipped).unwrap();
    assert!(unzipped == result.body);
    assert_eq!(server.get(&format!("{job}/graph")).json()["edges"].as_array().unwrap().len(), VERTICES);

    server.send("DELETE", &job).expect(204);
    assert_eq!(server.database.count("job_pieces"), 0);
}

#[test]
fn a_long_result_comes_whole_in_another_form() {
    let (server, graph) = (server(""), cycle(VERTICES).replace('v', "a-vertex-with-a-long-name-"));
    let csv = server.get(&format!("{}/result?output=csv", ended(&server, &graph))).expect(200);
    assert!(csv.body.len() > 1 << 20 && csv.header("content-type").starts_with("text/csv"));
    assert_eq!(csv.text().matches("a-vertex-with-a-long-name-").count(), 2 * VERTICES);
}

#[test]
fn long_weights_and_gzipped_bodies_are_kept_as_they_came() {
    let server = server("");
    let weights: String = cycle(3000).lines().map(|edge| format!("{edge} 3\n")).collect();
    let job = server.post_form("/cover?wait=80", &[("graph", &cycle(3000)), ("weights", &weights)]);
    assert_eq!(job.expect(200).json()["result"]["value"], 9000);
    assert_eq!(server.solve("", gzip(cycle(VERTICES).as_bytes()))["value"], VERTICES);
}

#[test]
fn every_new_job_has_format_2_and_only_its_short_values_in_its_rows() {
    let server = server("");
    let joined =
        "jobs JOIN job_requests AS request ON request.job_id = id JOIN job_results AS result ON result.job_id = id";
    for (graph, stored) in [
        (PAW.to_owned(), "request_format = 3 AND length(body) = 16 AND length(document) > 0"),
        (cycle(1000), "request_format = 3 AND length(body) > 0 AND document IS NULL"),
        (cycle(3000), "request_format = 3 AND body IS NULL AND document IS NULL"),
    ] {
        let id = ended(&server, graph).replace("/jobs/", "");
        assert_eq!(server.database.count(&format!("{joined} WHERE id = '{id}' AND {stored}")), 1, "{stored}");
    }
}

#[test]
fn long_values_that_the_first_release_stored_whole_open_unchanged() {
    let server = server("");
    let job = ended(&server, PAW);
    let result = server.get(&format!("{job}/result")).text();
    let (padding, kind) = (" ".repeat(9 << 20), if server.database.is_postgres() { "BYTEA" } else { "BLOB" });
    let document = result.replacen('{', &format!("{{{padding}"), 1);
    server.database.run(&format!(
        "UPDATE job_results SET document = CAST('{document}' AS {kind});
        UPDATE job_requests SET body = CAST('a b{padding}\nb c\na c\nc d\n' AS {kind})"
    ));
    assert!(server.get(&format!("{job}/result")).text() == document);
    assert_eq!(server.get(&format!("{job}/graph")).json()["edges"], json!([[0, 1], [0, 2], [1, 2], [2, 3]]));
}

#[test]
fn a_better_answer_replaces_every_piece_of_the_last() {
    let (server, graph) = (server(""), hard().replace('v', "a-long-name-"));
    let job = server.submit(LONG, &graph);
    until("there is a checkpoint", || server.database.count("job_pieces WHERE part = 'document'") == 1);
    server
        .database
        .run("INSERT INTO job_pieces SELECT job_id, part, 1000000, gzip FROM job_pieces WHERE part = 'document'");
    assert_covers(&server.post(&format!("{job}/cancel?wait=80"), "").expect(200).json()["result"], &graph);
    assert_eq!(server.database.count("job_pieces WHERE part = 'document'"), 1);
}

#[test]
fn a_damaged_piece_is_an_error_and_never_a_shorter_value() {
    let server = server("--workers 0");
    let [whole, damaged] = [(); 2].map(|()| server.submit("/cover", cycle(VERTICES)));
    let id = damaged.replace("/jobs/", "");
    server
        .database
        .run(&format!("UPDATE job_pieces SET gzip = substr(gzip, 1, 99) WHERE job_id = '{id}' AND start > 0"));
    let _worker = server.database.worker("");
    let job = server.ended(&damaged);
    assert!(job["error"]["detail"].as_str().unwrap().contains("body at byte 262144 is damaged"), "{job}");

    assert_eq!(server.ended(&whole)["result"]["value"], VERTICES);
    server.database.run("DELETE FROM job_pieces WHERE start > 0");
    assert!(server.try_send("GET", &format!("{whole}/result"), b"").is_err());
}

#[test]
fn a_request_that_cannot_be_fetched_uses_up_its_attempts_and_lets_the_queue_go_on() {
    let server = server("--workers 0");
    let (unfetched, next) = (server.submit("/cover", cycle(3000)), server.submit(LONG, hard()));
    server.database.run("ALTER TABLE job_pieces RENAME COLUMN gzip TO hidden");
    let _worker = server.database.worker("--workers 1 --max-attempts 2");
    let job = server.ended(&unfetched);
    assert_eq!((&job["state"], &job["attempts"]), (&json!("failed"), &json!(2)));
    assert!(job["error"]["detail"].as_str().unwrap().contains("its request could not be fetched"), "{job}");
    server.solving(&next);
}
