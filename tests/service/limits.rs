use std::io::{Read, Write};
use std::path::Path;

use crate::harness::client::{Client, rest_of};
use crate::harness::database::Database;
use crate::harness::graphs::{PAW, cycle, gzip};
use crate::harness::process::{PROGRAM, server};
use crate::harness::until;

#[test]
fn a_body_past_the_limit_gets_413_however_it_is_sent() {
    let server = server("--max-body 1K");
    server.post("/cover", format!("{PAW:<1024}")).expect(202);
    server.post("/cover", format!("{PAW:<1025}")).expect_problem(413, "1024 bytes");
    server.post("/cover", vec![b' '; 30 << 20]).expect_problem(413, "1024 bytes");
    server.post_form("/cover", &[("graph", &cycle(200))]).expect_problem(413, "1024 bytes");
    let chunk = format!("258\r\n{PAW:<600}\r\n");
    let chunked = server.raw(format!("POST /cover HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n{chunk}{chunk}"));
    assert!(rest_of(chunked).starts_with("HTTP/1.1 413"));
}

#[test]
fn bombs_are_refused_and_the_next_job_runs() {
    let server = server("--max-expanded 4M --memory-limit 200M");
    let refusal = |body: &[u8]| {
        let reply = server.post("/cover", body);
        assert!(matches!(reply.status, 413 | 422), "{}", reply.text());
        reply.json()["detail"].as_str().unwrap().to_owned()
    };
    assert!(refusal(&gzip(&b"a b\n".repeat(1 << 18)).repeat(1000)).contains("gzip"));
    for nested in ["[".repeat(100_000), "{\"graph\":".repeat(100_000)] {
        assert!(!refusal(nested.as_bytes()).contains("memory"));
    }
    assert!(refusal(b"p edge 4000000000 1\ne 1 2\n").contains("4000000000"));
    assert_eq!(server.solve("", PAW)["value"], 2);
}

#[test]
fn a_time_limit_above_the_servers_is_refused_and_the_default_gives_way() {
    let server = server("--max-time-limit 5");
    server.post("/cover?time_limit=60", PAW).expect_problem(422, "time_limit: it is 60");
    server.post("/cover", r#"{"graph": {"edges": []}, "time_limit": 5.5}"#).expect_problem(422, "at most 5");
    assert_eq!(server.post("/cover", PAW).expect(202).json()["options"]["time_limit"], 5.0);
}

#[test]
fn a_full_queue_gives_429_until_there_is_room() {
    let server = server("--workers 0 --max-queue 2");
    let keyed = server.with("idempotency-key", "first");
    let (first, _) = (keyed.submit("/cover", PAW), server.submit("/cover", PAW));
    assert_eq!(server.post("/cover", PAW).expect_problem(429, "queue").header("retry-after"), "5");
    assert_eq!(keyed.submit("/cover", PAW), first);
    server.send("DELETE", &first).expect(204);
    server.submit("/cover", PAW);
}

#[test]
fn clients_that_stall_or_trickle_are_cut_off() {
    let server = server("--client-timeout 0.3 --max-connections 2");
    assert_eq!(rest_of(server.raw("")), "");
    assert_eq!(rest_of(server.raw("GET /healthz HTTP/1.1\r\nHo")), "");
    let head = "POST /cover HTTP/1.1\r\nContent-Length: 100000\r\n\r\n";
    assert!(rest_of(server.raw(format!("{head}a b\n"))).starts_with("HTTP/1.1 408"));

    let mut trickle = server.raw(head);
    trickle.set_read_timeout(Some(std::time::Duration::from_millis(20))).unwrap();
    let mut status = [0; 12];
    until("the trickle is refused", || trickle.write_all(b" ").is_ok() && trickle.read_exact(&mut status).is_ok());
    assert_eq!(&status, b"HTTP/1.1 408");
}

#[test]
fn a_client_that_reads_nothing_loses_its_connection() {
    let server = server("--client-timeout 0.3 --max-connections 1");
    let _deaf = server.raw("GET /docs/swagger-ui-bundle.js HTTP/1.1\r\n\r\n".repeat(100));
    until("the one place is free", || server.get("/jobs").status == 200);
}

#[test]
fn clients_that_wait_on_every_connection_do_not_keep_probes_out() {
    let server = server("--workers 0 --max-connections 3 --client-timeout 1h");
    // The client keeps this connection, which takes the first place.
    let job = server.submit("/cover", PAW);
    let waiting = ["?wait=3600", "/events"].map(|tail| server.raw(format!("GET {job}{tail} HTTP/1.1\r\n\r\n")));
    let answer = |path: &str| rest_of(server.raw(format!("GET {path} HTTP/1.1\r\n\r\n")));
    let surplus: Vec<_> = (0..200).map(|_| server.raw(format!("GET {job}?wait=3600 HTTP/1.1\r\n\r\n"))).collect();
    for path in ["/healthz", "/readyz", "/metrics"] {
        assert!(answer(path).starts_with("HTTP/1.1 200"), "{path}");
    }
    for refusal in surplus.into_iter().map(rest_of) {
        assert!(refusal.starts_with("HTTP/1.1 503") && refusal.contains("retry-after: 5"), "{refusal}");
    }
    drop(waiting);
    until("a place is free", || Client::new(&server.address).get(&job).status == 200);
}

#[test]
fn connections_never_take_the_files_that_a_probe_needs() {
    let database = Database::new();
    let mut command = database.command(Path::new("/bin/sh"), "-c");
    command.args(["ulimit -n 256 && exec \"$0\" serve --bind 127.0.0.1:0 --workers 0 --client-timeout 1h", PROGRAM]);
    let server = database.start(command);
    assert!(server.log().contains("lowers --max-connections to 128"));
    let job = server.submit("/cover", PAW);
    let _waiting: Vec<_> = (0..300).map(|_| server.raw(format!("GET {job}/events HTTP/1.1\r\n\r\n"))).collect();
    Client::new(&server.address).get("/healthz").expect(200);
}

#[test]
fn ended_jobs_are_deleted_only_when_a_retention_is_set() {
    let mut keeper = server("");
    let ended = keeper.submit("/cover", PAW);
    keeper.ended(&ended);
    keeper.terminate();
    keeper.database.run("UPDATE jobs SET finished_at = 1");
    let keeper = keeper.database.server("--workers 0");
    let (queued, recent) = (keeper.submit("/cover", PAW), keeper.submit("/cover", PAW));
    keeper.post(&format!("{recent}/cancel"), "").expect(200);
    keeper.get(&ended).expect(200);

    let sweeper = keeper.database.server("--workers 0 --retention 1d");
    until("the old job is gone", || sweeper.get(&ended).status == 404);
    assert_eq!([queued, recent].map(|job| sweeper.get(&job).status), [200, 200]);
}
