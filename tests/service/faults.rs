use crate::harness::database::Database;
use crate::harness::graphs::{PAW, cycle};
use crate::harness::process::Process;
use crate::harness::{storm, until};

#[test]
fn every_accepted_job_ends_once_and_well_while_processes_are_killed() {
    storm::weather(&Database::new(), || {});
}

fn limit_file_size(process: &Process, bytes: u64) {
    let limit = libc::rlimit { rlim_cur: bytes, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: `limit` outlives the call, and the old limit is not asked for.
    let status = unsafe { libc::prlimit(process.id().cast_signed(), libc::RLIMIT_FSIZE, &limit, std::ptr::null_mut()) };
    assert_eq!(status, 0);
}

#[test]
fn a_full_disk_gives_503_and_the_service_recovers_by_itself() {
    let server = Database::sqlite().server("");
    let earlier = server.submit("/cover", PAW);
    server.ended(&earlier);

    limit_file_size(&server, 0);
    for _ in 0..3 {
        assert_eq!(server.post("/cover", PAW).expect_problem(503, "database").header("retry-after"), "5");
    }
    server.get("/readyz").expect_problem(503, "database");
    server.get("/healthz").expect(200);
    assert_eq!(server.get(&earlier).json()["result"]["value"], 2);

    limit_file_size(&server, libc::RLIM_INFINITY);
    until("the server is ready", || server.get("/readyz").status == 200);
    assert_eq!(server.solve("", PAW)["value"], 2);
    assert_eq!(server.database.count("jobs"), 2);
}

#[test]
fn a_server_is_not_ready_when_only_a_small_write_would_fit() {
    let server = Database::sqlite().server("");
    server.solve("", PAW);
    let size = |name| server.database.path(name).metadata().unwrap().len();
    limit_file_size(&server, size("jobs.db").max(size("jobs.db-wal")) + (1 << 19));
    server.get("/readyz").expect_problem(503, "disk is full");

    limit_file_size(&server, libc::RLIM_INFINITY);
    server.get("/readyz").expect(200);
    let mut files = std::fs::read_dir(server.database.path("")).unwrap().map(|entry| entry.unwrap().file_name());
    assert!(!files.any(|name| name.to_string_lossy().contains("room")), "the check left a file");
}

#[test]
fn the_log_of_a_write_that_filled_the_disk_does_not_keep_a_server_unready() {
    let server = Database::sqlite().server("");
    let earlier = server.submit("/cover", PAW);
    server.ended(&earlier);
    let log = std::fs::File::options().write(true).open(server.database.path("jobs.db-wal")).unwrap();
    log.set_len(32 << 20).unwrap();
    limit_file_size(&server, 32 << 20);

    server.get("/readyz").expect(200);
    assert!(log.metadata().unwrap().len() < 1 << 20);
    assert_eq!(server.get(&earlier).json()["result"]["value"], 2);
}

#[test]
fn jobs_accepted_as_the_disk_fills_end_once_there_is_room() {
    let server = Database::sqlite().server("");
    limit_file_size(&server, 3 << 19);
    let replies = (0..1000).map(|_| server.post("/cover", cycle(500))).take_while(|reply| reply.status != 503);
    let jobs: Vec<_> = replies.map(|reply| reply.expect(202).header("location").to_owned()).collect();
    assert!((1..1000).contains(&jobs.len()));
    server.get("/readyz").expect_problem(503, "disk is full");

    limit_file_size(&server, libc::RLIM_INFINITY);
    for job in &jobs {
        assert_eq!(server.ended(job)["result"]["value"], 500);
    }
}
