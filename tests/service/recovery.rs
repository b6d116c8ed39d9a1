use std::path::Path;

use serde_json::{Value, json};

use crate::harness::database::Database;
use crate::harness::graphs::{LONG, PAW, assert_covers, hard};
use crate::harness::process::{PROGRAM, server, signal, status};
use crate::harness::{eventually, until};

#[test]
fn accepted_jobs_survive_kill_9_and_no_child_does() {
    let mut first = server("--workers 1 --lease 1");
    let (running, queued) = (first.submit(LONG, hard()), first.submit("/cover", PAW));
    first.solving(&running);
    let children = first.children();
    assert!(!children.is_empty());
    first.kill();
    until("the children end", || children.iter().all(|&child| status(child).is_none()));

    let second = first.database.server("");
    assert_eq!(second.ended(&queued)["result"]["value"], 2);
    second.job_when(&running, "it runs again", |job| job["attempts"] == 2 && job["progress"]["value"].is_u64());
}

#[test]
fn sigterm_returns_a_running_job_to_the_queue_with_its_best_answer() {
    let server = server("--workers 0");
    let mut worker = server.database.worker("--lease 600");
    let job = server.submit(LONG, hard());
    server.solving(&job);
    assert!(worker.terminate().success());
    let queued = server.get(&job).json();
    assert_eq!((&queued["state"], &queued["attempts"], queued.get("result")), (&json!("queued"), &json!(0), None));
    assert_covers(&server.post(&format!("{job}/cancel"), "").expect(200).json()["result"], &hard());
}

#[test]
fn sigterm_answers_the_clients_that_wait() {
    let mut server = server("--workers 0");
    let client = (*server).clone();
    let waiting = std::thread::spawn(move || client.post("/cover?wait=600", PAW));
    until("the job is stored", || server.database.count("jobs") == 1);
    assert!(server.terminate().success());
    waiting.join().unwrap().expect(202);
}

#[test]
fn a_job_cancelled_after_its_worker_died_ends_with_its_checkpoint() {
    let server = server("--workers 0");
    let mut worker = server.database.worker("--lease 2");
    let job = server.submit(LONG, hard());
    until("there is a checkpoint", || server.database.count("job_results") == 1);
    worker.kill();
    let job = server.post(&format!("{job}/cancel?wait=80"), "").expect(200).json();
    assert_eq!((&job["state"], &job["result"]["stopped_by"]), (&json!("cancelled"), &json!("cancel")));
    assert_covers(&job["result"], &hard());
}

#[test]
fn a_worker_that_lost_its_lease_cannot_write_its_result() {
    let server = server("--workers 0");
    let worker = server.database.worker("--lease 600");
    let job = server.submit("/cover?time_limit=3&threads=1", hard());
    server.solving(&job);
    // No heartbeat gets through, so the worker learns of its loss only when it has a result to write.
    server.database.run("ALTER TABLE jobs RENAME COLUMN phase TO hidden; UPDATE jobs SET lease = 'another worker'");
    until("the worker gives up", || worker.messages(&job).iter().any(|message| message.contains("dropped")));
    assert_eq!(server.database.count("jobs WHERE state = 'running' AND lease = 'another worker'"), 1);
}

#[test]
fn a_frozen_workers_job_is_taken_over_and_stays_so() {
    let server = server("--workers 0");
    let frozen = server.database.worker("--lease 1");
    let job = server.submit(LONG, hard());
    server.solving(&job);
    // A process that freezes inside a write holds SQLite's lock, so the freeze is tried until the lease runs out.
    eventually("the job is queued again", || {
        signal(frozen.id(), libc::SIGCONT);
        std::thread::sleep(std::time::Duration::from_millis(50));
        signal(frozen.id(), libc::SIGSTOP);
        Some(server.get(&format!("{job}?wait=4")).json()).filter(|job| job["state"] == "queued")
    });
    let _other = server.database.worker("");
    server.solving(&job);
    let ended = server.post(&format!("{job}/cancel?wait=80"), "").expect(200).json();

    signal(frozen.id(), libc::SIGCONT);
    until("the first worker gives up", || frozen.messages(&job).iter().any(|message| message.contains("dropped")));
    frozen.until_idle();
    assert_eq!(server.get(&job).json(), ended);
}

#[test]
fn a_job_lives_through_a_sleep_that_is_longer_than_its_lease() {
    let server = server("--lease 1");
    let job = server.submit(LONG, hard());
    server.solving(&job);
    signal(server.id(), libc::SIGSTOP);
    std::thread::sleep(std::time::Duration::from_secs(2));
    signal(server.id(), libc::SIGCONT);
    let job = server.get(&format!("{job}?wait=2")).json();
    assert_eq!((&job["state"], &job["attempts"]), (&json!("running"), &json!(1)));
}

#[test]
fn a_job_that_keeps_killing_its_solver_fails_with_the_reason() {
    let server = server("--max-attempts 2");
    let job = server.submit(LONG, hard());
    for attempt in 1..=2 {
        // The second attempt shows the first one's value before it has a solver.
        let is_under_way = |job: &Value| job["progress"]["value"].is_u64() && server.is_solving();
        server.job_when(&job, "it runs", |job| job["attempts"] == attempt && is_under_way(job));
        server.signal_children(libc::SIGKILL);
        server.job_when(&job, "the attempt ends", |job| job["attempts"] != attempt || job["state"] != "running");
    }
    let job = server.ended(&job);
    assert_eq!((&job["state"], &job["attempts"], job.get("result")), (&json!("failed"), &json!(2), None));
    let detail = job["error"]["detail"].as_str().unwrap();
    assert!(detail.contains("2 of 2") && detail.contains("SIGKILL"), "{detail}");
    assert_eq!(server.solve("", PAW)["value"], 2);
}

#[test]
fn progress_never_goes_back_when_a_solver_or_a_worker_is_killed() {
    let server = server("--workers 0");
    let mut worker = server.database.worker("--lease 1");
    let job = server.submit(LONG, hard());
    let mut best = (u64::MAX, 0);
    // Follows an attempt until it has improved on its first answer for some time.
    let mut follow = |attempt: u64| {
        let mut started = None;
        until("the attempt has run for a while", || {
            let job = server.get(&job).json();
            let progress = &job["progress"];
            let seen = (progress["value"].as_u64().unwrap_or(u64::MAX), progress["bound"].as_u64().unwrap_or(0));
            assert!(seen.0 <= best.0 && seen.1 >= best.1, "{seen:?} came after {best:?}");
            best = seen;
            let is_solving = job["attempts"] == attempt && job["state"] == "running" && seen.0 < u64::MAX;
            is_solving && started.get_or_insert_with(std::time::Instant::now).elapsed().as_secs() >= 2
        });
    };
    follow(1);
    worker.signal_children(libc::SIGKILL);
    follow(2);
    worker.kill();
    let _other = server.database.worker("");
    follow(3);
}

#[test]
fn a_job_that_keeps_killing_its_worker_fails_too() {
    let server = server("--workers 0 --max-attempts 1");
    let mut worker = server.database.worker("--lease 1");
    let job = server.submit(LONG, hard());
    server.solving(&job);
    worker.kill();
    assert!(server.ended(&job)["error"]["detail"].as_str().unwrap().contains("worker stopped"));
}

#[test]
fn a_server_goes_on_when_its_program_is_replaced() {
    let database = Database::new();
    let folder = tempfile::tempdir_in(Path::new(PROGRAM).parent().unwrap()).unwrap();
    let program = folder.path().join("ktcover");
    std::fs::hard_link(PROGRAM, &program).or_else(|_| std::fs::copy(PROGRAM, &program).map(drop)).unwrap();
    let command = database.command(&program, "serve --bind 127.0.0.1:0");
    let server = database.start(command);
    std::fs::remove_file(&program).unwrap();
    std::fs::write(&program, "another program").unwrap();
    assert_eq!(server.solve("", PAW)["value"], 2);
}

#[test]
fn processes_that_start_together_share_one_new_database() {
    let database = Database::new();
    let servers: Vec<_> = std::thread::scope(|scope| {
        let starts: Vec<_> = (0..4).map(|_| scope.spawn(|| database.server(""))).collect();
        starts.into_iter().map(|start| start.join().unwrap()).collect()
    });
    assert_eq!(servers[3].ended(&servers[0].submit("/cover", PAW))["result"]["value"], 2);
}

#[test]
fn a_job_stored_by_the_first_release_runs_and_a_later_format_is_left_alone() {
    let server = server("");
    let description = r#"{"problem":"cover","name":null,"options":{"time_limit":60.0},"graph":{"vertices":2,"edges":1},"warnings":[]}"#;
    let parameters = r#"{"name":null,"options":[["default_weight","3"]],"max_expanded_bytes":1000}"#;
    let body = if server.database.is_postgres() { "'a b'" } else { "CAST('a b' AS BLOB)" };
    let [later, first] = [1000, 1].map(|format| {
        let id = uuid::Uuid::new_v4();
        server.database.run(&format!(
            "BEGIN; INSERT INTO jobs (id, owner, request_format, description, state, created_at)
                VALUES ('{id}', '', {format}, '{description}', 'queued', 0);
            INSERT INTO job_requests (job_id, parameters, body) VALUES ('{id}', '{parameters}', {body}); COMMIT"
        ));
        format!("/jobs/{id}")
    });
    assert_eq!(server.ended(&first)["result"]["value"], 3);
    assert_eq!(server.get(&later).json()["state"], "queued");
}
