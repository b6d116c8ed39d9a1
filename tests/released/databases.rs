//! A database that a release wrote opens whole: on PostgreSQL if `KTCOVER_TEST_POSTGRES` names a server, and otherwise
//! on SQLite.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::fixtures::{RELEASES, Release, SECOND, assert_holds};
use crate::harness::client::Client;
use crate::harness::database::Database;

/// A copy of a release's database, and its jobs from the oldest on.
fn stored_by(release: Release) -> (Database, Vec<Value>) {
    let database = Database::new().with_jobs_of(release.0);
    let jobs = release.documents(if database.is_postgres() { "postgres.jsonl" } else { "sqlite.jsonl" });
    (database, jobs)
}

fn route(fixture: &Value) -> String {
    format!("/jobs/{}", fixture["id"].as_str().unwrap())
}

#[track_caller]
fn assert_whole(client: &Client, release: Release, fixture: &Value) {
    let (name, route) = (release.name(fixture), route(fixture));
    let get = |rest: &str| client.get(&format!("{route}{rest}"));
    assert_holds(&get("").expect(200).json(), &fixture["job"], &name);
    assert_holds(&get("/graph").expect(200).json(), &fixture["graph"], &name);
    let Some(released) = fixture["job"].get("result") else {
        get("/result").expect_problem(409, "has no result");
        return;
    };
    let result = get("/result").expect(200).json();
    assert_holds(&result, released, &name);
    release.assert_verifies(fixture, &result);
    assert_eq!(get("/result?output=csv").expect(200).text(), fixture["csv"], "{name}");
}

#[track_caller]
fn assert_runs(client: &Client, release: Release, fixture: &Value) {
    let name = release.name(fixture);
    let job = client.ended(&route(fixture));
    assert_eq!(job["state"], "succeeded", "{name}: {}", job["error"]);
    release.assert_verifies(fixture, &job["result"]);
    let value = job["result"]["value"].as_u64().unwrap();
    match fixture["optimum"].as_u64() {
        Some(optimum) => assert_eq!(value, optimum, "{name}"),
        // A shutdown interrupted it, and its best cover so far was stored.
        None => assert!(value <= fixture["job"]["progress"]["value"].as_u64().unwrap(), "{name}"),
    }
}

#[test]
fn every_job_is_there_with_its_fields_graph_and_result() {
    for release in RELEASES {
        let (database, mut jobs) = stored_by(release);
        jobs.retain(|fixture| fixture["key"].is_null());
        let states: BTreeSet<_> = jobs.iter().map(|fixture| fixture["job"]["state"].as_str().unwrap()).collect();
        assert_eq!(states, ["cancelled", "failed", "queued", "succeeded"].into());

        let server = database.server("--workers 0");
        let mut listed = Vec::new();
        for mut fixture in jobs.into_iter().rev() {
            assert_whole(&server, release, &fixture);
            fixture["job"].as_object_mut().unwrap().remove("result");
            listed.push(fixture["job"].take());
        }
        assert_holds(&server.get("/jobs").json(), &json!({"jobs": listed, "next": null}), &format!("{release}'s list"));
    }
}

#[test]
fn queued_jobs_run_to_the_end_and_ended_ones_stay_as_they_are() {
    for release in RELEASES {
        let (database, mut jobs) = stored_by(release);
        jobs.retain(|fixture| fixture["key"].is_null());
        let (queued, ended): (Vec<_>, Vec<_>) = jobs.iter().partition(|fixture| fixture["job"]["state"] == "queued");
        assert!(!queued.is_empty() && !ended.is_empty());

        let server = database.server("--workers 1");
        for fixture in queued {
            assert_runs(&server, release, fixture);
        }
        for fixture in ended {
            assert_holds(&server.get(&route(fixture)).json(), &fixture["job"], &release.name(fixture));
        }
    }
}

#[test]
fn a_queued_job_keeps_its_start_when_it_is_cancelled() {
    let (database, jobs) = stored_by(SECOND);
    let server = database.server("--workers 0");
    let cancel = |name: &str| {
        let fixture = jobs.iter().find(|fixture| fixture["name"] == name).unwrap();
        let job = server.post(&format!("{}/cancel", route(fixture)), "").expect(200).json();
        assert_eq!(job["state"], "cancelled");
        (fixture, job)
    };
    let (fixture, job) = cancel("queued-start");
    assert_eq!(job["result"]["value"].as_u64().unwrap(), fixture["optimum"]);
    SECOND.assert_verifies(fixture, &job["result"]);
    assert!(cancel("queued-ordering").1["result"].is_null());
}

/// Without these, the other tests would pass on a build that could read only rows, or only one format.
#[test]
fn the_stored_jobs_have_both_request_formats_and_every_part_in_pieces() {
    let (database, _) = stored_by(SECOND);
    let pieces = "job_pieces JOIN jobs ON id = job_id WHERE";
    for rows in [
        "jobs WHERE state = 'queued' AND request_format = 1".to_owned(),
        "jobs WHERE state = 'queued' AND request_format = 2".to_owned(),
        format!("{pieces} state = 'queued' AND part = 'body' AND start > 0"),
        format!("{pieces} state = 'queued' AND part = 'weights'"),
        format!("{pieces} state = 'queued' AND part = 'start'"),
        format!("{pieces} state = 'succeeded' AND part = 'document' AND start > 0"),
    ] {
        assert!(database.count(&rows) > 0, "there are no {rows}");
    }
}

#[test]
fn an_api_key_still_owns_its_job_and_an_idempotency_key_still_names_it() {
    for release in RELEASES {
        let (database, jobs) = stored_by(release);
        let fixture = jobs.iter().find(|fixture| fixture["key"].is_string()).unwrap();
        let key = fixture["key"].as_str().unwrap();
        let server = database.server(&format!("--workers 0 --api-keys {key},other"));
        server.with("authorization", "Bearer other").get(&route(fixture)).expect(404);
        let owner = server.with("authorization", &format!("Bearer {key}"));
        assert_whole(&owner, release, fixture);
        let request = release.text("requests/paw.json");
        let repeat = owner.with("idempotency-key", "once").post("/cover?name=paw.json", request);
        assert_eq!(repeat.header("location"), route(fixture), "{release}: {}", repeat.text());
    }
}

#[test]
fn released_migrations_are_unchanged() {
    let migrations = Path::new(env!("CARGO_MANIFEST_DIR")).join("migrations");
    for release in RELEASES {
        let files: Vec<_> = fs::read_dir(release.path("migrations")).unwrap().map(Result::unwrap).collect();
        assert!(!files.is_empty());
        for file in files {
            let today = fs::read(migrations.join(file.file_name())).unwrap();
            assert!(today == fs::read(file.path()).unwrap(), "{:?} was edited: add a migration", file.file_name());
        }
    }
}
