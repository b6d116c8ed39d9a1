//! Jobs that a change of keys puts out of reach.

use std::path::Path;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::harness::database::Database;
use crate::harness::eventually;
use crate::harness::graphs::PAW;
use crate::harness::process::{PROGRAM, Process, output_of, server};

#[track_caller]
fn reassign(database: &Database, flags: &str) -> String {
    let mut command = database.command(Path::new(PROGRAM), &format!("reassign {flags}"));
    command.stdout(Stdio::piped());
    let output = output_of(command);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The owner's name in the server's warning of this many jobs.
fn reported_owner(server: &Process, jobs: u64) -> String {
    eventually("the jobs are reported", || {
        let log = server.log();
        let mut lines = log.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
        let warning = lines.find(|line| line["level"] == "WARN" && line["jobs"] == jobs)?;
        Some(warning["owner"].as_str().unwrap().to_owned())
    })
}

#[test]
fn jobs_from_before_the_keys_are_reported_and_can_be_given_to_one() {
    let keyless = server("");
    let database = &keyless.database;
    let [clashing, other] = ["same", "other"].map(|name| keyless.with("idempotency-key", name).submit("/cover", PAW));
    keyless.ended(&clashing);

    let keyed = database.server("--api-keys ann-secret,bob-secret");
    assert_eq!(reported_owner(&keyed, 2), "keyless");
    let [ann, bob] = ["ann-secret", "bob-secret"].map(|key| keyed.with("x-api-key", key));
    let own = ann.with("idempotency-key", "same").submit("/cover", PAW);
    ann.get(&clashing).expect(404);

    std::fs::write(database.path("ann"), "ann-secret\n").unwrap();
    assert!(reassign(database, "--from keyless --to-key-file ann").starts_with("Gave 2 jobs"));
    assert_eq!(ann.get(&clashing).expect(200).json()["result"]["value"], 2);
    assert_eq!(["same", "other"].map(|name| ann.with("idempotency-key", name).submit("/cover", PAW)), [own, other]);
    assert_eq!([bob.get("/jobs"), keyless.get("/jobs")].map(|list| list.json()["jobs"].take()), [json!([]), json!([])]);
    ann.send("DELETE", &clashing).expect(204);
}

#[test]
fn a_removed_keys_jobs_stay_hidden_until_they_are_given_away() {
    let keyed = server("--workers 0 --api-keys ann-secret,bob-secret");
    let database = &keyed.database;
    let [anns, bobs, _] =
        ["ann-secret", "bob-secret", "bob-secret"].map(|key| keyed.with("x-api-key", key).submit("/cover", PAW));

    let keyless = database.server("--workers 0");
    let ann = reported_owner(&keyless, 1);
    assert_ne!(reported_owner(&keyless, 2), ann);
    assert!(!keyless.log().contains("secret"));
    assert_eq!(keyless.get("/jobs").json()["jobs"], json!([]));

    assert_eq!(reassign(database, &format!("--from {ann} --to-keyless")), "Gave 1 job to the owner keyless.\n");
    assert_eq!([anns, bobs].map(|job| keyless.get(&job).status), [200, 404]);
}

#[test]
fn an_owner_or_a_key_that_is_in_doubt_moves_nothing() {
    let server = server("--workers 0");
    let job = server.submit("/cover", PAW);
    std::fs::write(server.database.path("one"), "ann\n").unwrap();
    std::fs::write(server.database.path("two"), "ann\nbob\n").unwrap();
    std::fs::write(server.database.path("none"), "\n").unwrap();
    for (flags, culprit) in [
        ("--from keyless --to-key-file two", "2 API keys"),
        ("--from keyless --to-key-file none", "no API key"),
        ("--from hunter2 --to-key-file one", "keyless (1 job)"),
        ("--from keyless --to-keyless", "already"),
    ] {
        server.database.assert_refused(&format!("reassign {flags}"), culprit);
    }
    server.get(&job).expect(200);
}
