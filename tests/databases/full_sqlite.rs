//! SQLite on a disk of 8 MiB. It is mounted in a namespace of the test's own, which needs no root.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use crate::harness::database::Database;
use crate::harness::graphs::{PAW, cycle};
use crate::harness::process::{PROGRAM, Process};
use crate::harness::until;

struct SmallDisk {
    /// The namespace lasts until this process's input ends.
    holder: Child,
    database: Database,
}

impl SmallDisk {
    fn new() -> Self {
        let database = Database::sqlite().at("sqlite://disk/jobs.db");
        let script = "mkdir disk && mount -t tmpfs -o size=8m tmpfs disk && echo mounted && exec cat";
        let mut command = Command::new("unshare");
        command.args(["--map-root-user", "--mount", "sh", "-c", script]).current_dir(database.path(""));
        let mut holder = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(holder.stdout.take().unwrap()).read_line(&mut line).unwrap();
        assert_eq!(line, "mounted\n", "this test needs user namespaces");
        Self { holder, database }
    }

    fn server(&self, flags: &str) -> Process {
        let enter = format!("--target {} --user --mount --preserve-credentials --wd", self.holder.id());
        let mut command = self.database.command(Path::new("/usr/bin/nsenter"), &enter);
        command.args([PROGRAM, "serve", "--bind", "127.0.0.1:0"]).args(flags.split_whitespace());
        self.database.start(command)
    }

    fn path(&self, name: &str) -> PathBuf {
        format!("/proc/{}/cwd/disk/{name}", self.holder.id()).into()
    }

    /// Takes all the room that is left, as another program might.
    fn fill(&self) {
        let mut file = fs::File::options().create(true).append(true).open(self.path("other")).unwrap();
        assert_eq!(file.write_all(&vec![1; 9 << 20]).unwrap_err().kind(), std::io::ErrorKind::StorageFull);
    }
}

impl Drop for SmallDisk {
    fn drop(&mut self) {
        let _ = self.holder.wait();
    }
}

/// One edge, and comments that cannot be compressed below `bytes`.
fn large(bytes: usize) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let mut comment = || format!("# {}\n", String::from_iter((0..100).map(|_| random.alphanumeric())));
    String::from_iter((0..bytes / 74).map(|_| comment())) + "a b\n"
}

fn post_until_refused(server: &Process, graph: &str) -> Vec<String> {
    let mut jobs = Vec::new();
    loop {
        let reply = server.post("/cover", graph);
        if reply.status != 202 {
            reply.expect_problem(503, "disk is full");
            return jobs;
        }
        jobs.push(reply.header("location").to_owned());
    }
}

#[track_caller]
fn delete(server: &Process, jobs: impl IntoIterator<Item = String>) {
    for job in jobs {
        server.send("DELETE", &job).expect(204);
    }
}

#[track_caller]
fn assert_solved(server: &Process, jobs: &[String], value: u64) {
    assert!(!jobs.is_empty());
    for job in jobs {
        assert_eq!(server.ended(job)["result"]["value"], value);
    }
}

#[test]
fn deleting_small_jobs_lets_new_ones_in_with_or_without_a_restart() {
    let (disk, graph) = (SmallDisk::new(), cycle(100));
    let mut server = disk.server("");
    let mut jobs = Vec::new();
    for stop in [|_: &mut Process| {}, Process::kill, |server: &mut Process| assert!(server.terminate().success())] {
        jobs.extend(post_until_refused(&server, &graph));
        stop(&mut server);
        if server.try_send("GET", "/healthz", b"").is_err() {
            server = disk.server("");
        }
        delete(&server, jobs.drain(..jobs.len() / 2));
        assert_solved(&server, &jobs, 100);
        server.get("/readyz").expect(200);
        assert_eq!(server.solve("", PAW)["value"], 2);
    }
    assert!(jobs.len() > 100, "most of the disk was not used");
}

#[test]
fn a_job_that_is_larger_than_the_room_that_is_left_can_be_deleted() {
    let disk = SmallDisk::new();
    let server = disk.server("");
    server.post("/cover", large(5 << 20)).expect_problem(503, "disk is full");
    let largest = server.submit("/cover", large(2 << 20));
    let jobs = post_until_refused(&server, &large(200 << 10));
    assert_solved(&server, &jobs, 1);
    disk.fill();

    delete(&server, [largest]);
    assert_eq!(server.solve("", large(200 << 10))["value"], 1);
    for job in &jobs {
        assert_eq!(server.get(&format!("{job}/graph")).expect(200).json()["edges"], serde_json::json!([[0, 1]]));
    }
}

#[test]
fn jobs_can_be_deleted_and_expire_on_a_disk_that_another_file_has_filled() {
    let disk = SmallDisk::new();
    let mut server = disk.server("");
    let mut jobs = Vec::from_iter((0..24).map(|_| server.submit("/cover", large(100 << 10))));
    let secret = server.with("idempotency-key", "once").submit("/cover", "secret-1 secret-2\n");
    assert_solved(&server, &jobs, 1);
    server.ended(&secret);
    disk.fill();
    server.post("/cover", large(2 << 20)).expect_problem(503, "disk is full");
    disk.fill();
    assert_eq!(server.with("idempotency-key", "once").submit("/cover", "secret-1 secret-2\n"), secret);
    delete(&server, [secret]);
    for name in ["jobs.db", "jobs.db-wal"] {
        assert!(memchr::memmem::find(&fs::read(disk.path(name)).unwrap(), b"secret-1").is_none());
    }

    assert!(server.terminate().success());
    disk.fill();
    let server = disk.server("");
    server.get("/readyz").expect_problem(503, "disk is full");
    delete(&server, jobs.drain(..16));
    assert_eq!(server.solve("", PAW)["value"], 2);
    assert_solved(&server, &jobs, 1);

    drop(server);
    disk.fill();
    let server = disk.server("--retention 1s");
    until("the jobs have expired", || server.get("/jobs").json()["jobs"] == serde_json::json!([]));
}
