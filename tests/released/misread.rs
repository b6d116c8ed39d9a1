//! A stored job keeps its result and every download, even if its file is now refused or read differently.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;

use crate::fixtures::{Release, assert_holds};
use crate::harness::database::Database;

const MISREAD: Release = Release("0b2dcad-misread");

/// The files that no option makes today's readers read as they were read.
const CHANGED: [&str; 3] = ["merged-sources.xlsx", "no-break-space.csv", "two-adjacency-lists.lst"];

/// The file in which two labels have the same words, so that nothing tells their order.
const UNORDERED: &str = "no-break-space.csv";

fn stored() -> (Database, Vec<Value>) {
    let database = Database::new().with_jobs_of(MISREAD.0);
    let jobs = MISREAD.documents(if database.is_postgres() { "postgres.jsonl" } else { "sqlite.jsonl" });
    (database, jobs)
}

fn route(fixture: &Value) -> String {
    format!("/jobs/{}", fixture["id"].as_str().unwrap())
}

/// The edges of a drawing or of a file for Graphviz, by their ends' labels.
fn edges(download: &str) -> BTreeSet<BTreeSet<String>> {
    let mut edges = BTreeSet::new();
    if let Ok(drawing) = serde_json::from_str::<Value>(download) {
        let label = |end: &Value| drawing["vertices"][end.as_u64().unwrap() as usize].to_string();
        edges.extend(drawing["edges"].as_array().unwrap().iter().map(|edge| [label(&edge[0]), label(&edge[1])].into()));
    }
    for (u, rest) in download.lines().filter_map(|line| line.trim().split_once(" -- ")) {
        edges.insert([u, rest.split(" [").next().unwrap()].map(str::to_owned).into());
    }
    edges
}

#[test]
fn every_download_of_an_ended_job_is_as_it_was_or_says_that_it_is_a_part() {
    let (database, jobs) = stored();
    let server = database.server("--workers 0");
    let mut parts = 0;
    for fixture in jobs.iter().filter(|fixture| fixture["job"]["state"] == "succeeded") {
        let (name, job) = (MISREAD.name(fixture), route(fixture));
        assert_holds(&server.get(&job).json(), &fixture["job"], &name);
        for (download, released) in fixture["downloads"].as_object().unwrap() {
            let (today, released) =
                (server.get(&format!("{job}/{download}")).expect(200).text(), released.as_str().unwrap());
            // The release's summaries left out these two words.
            let today = today.replace("at least as often", "as often").replace("at least as many", "as many");
            if today.starts_with("// The job's file") || today.ends_with(r#""partial":true}"#) {
                assert!(
                    CHANGED.iter().any(|file| name.contains(file)) && fixture["job"]["options"]["t"] != 2,
                    "{name}: {download}"
                );
                assert!(edges(&today).is_subset(&edges(released)), "{name}: {download}: {today}");
                parts += edges(&today).len();
            } else if name.contains(UNORDERED) && !download.ends_with("json") && !download.ends_with("csv") {
                assert_eq!((edges(&today), today.len()), (edges(released), released.len()), "{name}: {download}");
            } else if download.ends_with("summary") && !released.contains("Letters:") {
                // The release withheld this remark, and the letters, if it took the file for p-values.
                let lines = today.lines().filter(|line| !line.starts_with("Letters:"));
                assert!(lines.eq(released.lines()), "{name}: {today}");
            } else {
                assert_eq!(today, released, "{name}: {download}");
            }
        }
    }
    assert!(parts > 0, "no result had to stand in for its file");
}

#[test]
fn a_queued_job_fails_as_its_file_would_today_or_answers_what_the_file_now_says() {
    let (database, jobs) = stored();
    let server = database.server("--workers 1");
    let mut failures = 0;
    for fixture in jobs.iter().filter(|fixture| fixture["job"]["state"] == "queued") {
        let (name, job) = (MISREAD.name(fixture), server.ended(&route(fixture)));
        let file = job["name"].as_str().unwrap();
        let today = server
            .post(&format!("/preview?name={file}"), fs::read(MISREAD.path("requests").join(file)).unwrap())
            .json();
        assert_eq!(job["error"]["diagnostic"], today["refusal"], "{name}");
        assert_eq!(job["result"]["graph"], today["graph"], "{name}");
        if job["state"] == "failed" {
            failures += 1;
            let id = job["id"].as_str().unwrap();
            assert_eq!(database.count(&format!("job_requests WHERE job_id = '{id}' AND length(body) > 0")), 1);
        } else {
            let codes = job["result"]["diagnostics"].as_array().into_iter().flatten().map(|warning| &warning["code"]);
            assert_eq!(
                codes.filter(|code| *code == "read_differently").count(),
                usize::from(job["graph"] != today["graph"])
            );
        }
    }
    assert!(failures > 0);
}

#[test]
fn no_new_job_goes_on_with_a_file_that_is_now_refused() {
    let (database, jobs) = stored();
    let server = database.server("--workers 1");
    let fixture = jobs.iter().find(|fixture| fixture["name"] == "p-values-without-alpha.csv edges").unwrap();
    let continued = format!("/cover?wait=80&start={}", fixture["id"].as_str().unwrap());
    server.post(&continued, "").expect_problem(422, "alpha");
    let job = server.post(&format!("{continued}&format=edgelist&header=true"), "").expect(200).json();
    assert_eq!(job["result"]["value"], fixture["job"]["result"]["value"]);
}
