use serde_json::Value;

use crate::harness::graphs::{LONG, PAW, assert_covers, cycle, hard};
use crate::harness::process::{Process, server};
use crate::harness::until;

/// Checks that the job's whole log came once, between its start and its end.
#[track_caller]
fn assert_logged(server: &Process, job: &str) {
    until("the job's end is logged", || server.messages(job).iter().any(|message| message == "job ended"));
    let messages = server.messages(job);
    let places = ["job started", "checked the answer in ", "job ended"].map(|words| {
        let places: Vec<_> = (0..messages.len()).filter(|&place| messages[place].contains(words)).collect();
        assert_eq!(places.len(), 1, "{words:?} in {messages:?}");
        places[0]
    });
    assert!(places.is_sorted(), "{messages:?}");
}

#[test]
fn at_debug_level_each_job_has_its_own_solver_log() {
    // With one worker, the jobs take turns in the same child.
    let server = server("--workers 1 --log-level debug");
    for job in [PAW, &cycle(5), PAW].map(|graph| server.submit("/cover", graph)) {
        assert_eq!(server.ended(&job)["state"], "succeeded");
        assert_logged(&server, &job);
    }
    for line in server.log().lines().filter(|line| line.contains("checked the answer in ")) {
        let line: Value = serde_json::from_str(line).unwrap();
        assert!(line["level"] == "DEBUG" && line["source"] == "solver", "{line}");
    }
}

#[test]
fn a_logged_job_can_be_cancelled_and_keeps_its_answer() {
    let server = server("--log-level debug");
    let job = server.submit(LONG, hard());
    server.solving(&job);
    let cancelled = server.post(&format!("{job}/cancel?wait=80"), "").expect(200).json();
    assert_eq!((&cancelled["state"], &cancelled["attempts"]), (&"cancelled".into(), &1.into()));
    assert_covers(&cancelled["result"], &hard());
}

#[test]
fn at_the_default_level_there_is_no_solver_log() {
    let server = server("");
    let job = server.submit("/cover", PAW);
    until("the job's end is logged", || server.messages(&job).iter().any(|message| message == "job ended"));
    assert!(!server.log().contains("checked the answer"), "{}", server.log());
}
