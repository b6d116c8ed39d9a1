use serde_json::json;

use crate::harness::graphs::{LONG, PAW, assert_covers, cycle, hard, random};
use crate::harness::process::server;
use crate::harness::until;

#[test]
fn small_jobs_pass_a_long_one() {
    let server = server("--workers 2");
    let long = server.submit("/cover?time_limit=600", hard());
    server.solving(&long);
    for vertices in 4..10 {
        assert_eq!(server.solve("", cycle(vertices))["value"], vertices);
    }
    assert_eq!(server.get(&long).json()["state"], "running");
}

#[test]
fn a_job_at_its_memory_cap_keeps_its_best_answer() {
    let server = server("--memory-limit 80M");
    let graph = random(200, 50);
    let job = server.ended(&server.submit(&format!("{LONG}&method=ilp"), &graph));
    assert_eq!(
        (&job["state"], &job["result"]["stopped_by"]),
        (&json!("succeeded"), &json!("memory_limit")),
        "{}",
        job["error"]
    );
    assert_covers(&job["result"], &graph);
    assert_eq!(server.solve("", PAW)["value"], 2);
}

#[test]
fn a_graph_that_cannot_be_read_within_the_cap_is_refused() {
    let (server, graph) = (server("--workers 0"), cycle(1_000_000));
    let job = server.submit("/cover", &graph);
    let capped = server.database.server("--memory-limit 48M");
    capped.post("/cover", &graph).expect_problem(413, "memory limit of 48 MiB");
    let job = server.ended(&job);
    assert_eq!((&job["state"], &job["error"]["code"]), (&json!("failed"), &json!("too_large")));
    assert_eq!(capped.solve("", PAW)["value"], 2);
}

#[test]
fn a_solver_that_hangs_is_killed_past_the_time_limit_or_a_cancel() {
    let server = server("--workers 2");
    let (timed, cancelled) = (server.submit("/cover?time_limit=6&threads=1", hard()), server.submit(LONG, hard()));
    until("both have checkpoints", || server.database.count("job_results") == 2);
    server.signal_children(libc::SIGSTOP);
    server.post(&format!("{cancelled}/cancel?wait=0"), "").expect(202);
    for (job, state, reason) in [(cancelled, "cancelled", "cancel"), (timed, "succeeded", "time_limit")] {
        let job = server.ended(&job);
        assert_eq!((&job["state"], &job["result"]["stopped_by"]), (&json!(state), &json!(reason)));
        assert_covers(&job["result"], &hard());
    }
}

#[test]
fn children_are_used_again_and_replaced_when_they_die() {
    let server = server("--workers 1");
    server.solve("", PAW);
    let first = server.children();
    server.solve("", PAW);
    assert!(first.len() == 1 && server.children() == first);
    server.signal_children(libc::SIGKILL);
    assert_eq!(server.solve("", PAW)["value"], 2);
}
