//! SQLite's files are their owner's alone, and keep nothing of a deleted job.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};

use sqlx::{AnyConnection, Connection, Executor};

use crate::harness::database::Database;
use crate::harness::graphs::{LONG, PAW, cycle, hard};
use crate::harness::process::PROGRAM;
use crate::harness::until;

/// The database's file, and those beside it.
fn files(database: &Database) -> Vec<PathBuf> {
    let paths = fs::read_dir(database.path("")).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.file_name().unwrap().to_string_lossy().starts_with("jobs.db")).collect()
}

fn holds(database: &Database, bytes: impl AsRef<[u8]>) -> bool {
    let mut contents = files(database).into_iter().filter_map(|file| fs::read(file).ok());
    contents.any(|content| memchr::memmem::find(&content, bytes.as_ref()).is_some())
}

#[track_caller]
fn assert_private(database: &Database, at_least: usize) {
    let files = files(database);
    assert!(files.len() >= at_least, "{files:?}");
    for file in files {
        assert_eq!(format!("{:o}", file.metadata().unwrap().permissions().mode() & 0o777), "600", "{file:?}");
    }
}

#[test]
fn new_files_are_private_whatever_the_umask() {
    for (umask, is_linked) in [(0, false), (0o022, true), (0o277, false)] {
        let mut database = Database::sqlite();
        if is_linked {
            symlink("jobs.db", database.path("link")).unwrap();
            database = database.at("sqlite://link");
        }
        let mut command = database.command(Path::new(PROGRAM), "serve --bind 127.0.0.1:0");
        let set_umask = move || {
            // SAFETY: `umask` touches no memory.
            unsafe { libc::umask(umask) };
            Ok(())
        };
        // SAFETY: `umask` may be called between a fork and an exec.
        unsafe { command.pre_exec(set_umask) };
        let server = database.start(command);
        server.solve("", PAW);
        assert_private(&database, 3);
    }
}

#[test]
fn a_released_database_becomes_private_and_loses_what_was_deleted_whichever_command_opens_it() {
    for release in ["03fc780", "0b2dcad"] {
        for command in ["serve", "worker", "migrate"] {
            let database = Database::sqlite().with_jobs_of(release);
            fs::set_permissions(database.path("jobs.db"), Permissions::from_mode(0o644)).unwrap();
            let (jobs, secret) = (database.count("jobs"), "patient-0042 ".repeat(2000));
            database.run(&format!(
                "INSERT INTO jobs (id, owner, request_format, description, state, created_at)
                VALUES ('gone', '', 1, '{secret}', 'failed', 0); DELETE FROM jobs WHERE id = 'gone'"
            ));
            assert!(holds(&database, "patient-0042"));

            // As a process of the old release would, this keeps a log that others can read.
            let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
            let mut old = runtime.block_on(AnyConnection::connect(&database.url)).unwrap();
            runtime.block_on(old.execute("PRAGMA journal_mode = WAL; UPDATE probes SET probed_at = 1")).unwrap();

            let _process = match command {
                "serve" => Some(database.server("--workers 0")),
                "worker" => Some(database.worker("--workers 1")),
                _ => {
                    database.migrate();
                    None
                }
            };
            assert_private(&database, 3);
            assert!(!holds(&database, "patient-0042"), "{release}, {command}");
            assert_eq!(database.count("jobs"), jobs);
        }
    }
}

#[test]
fn nothing_of_a_deleted_job_is_left_once_the_server_has_answered() {
    let server = Database::sqlite().server("");
    let database = &server.database;
    let post = |graph: String| server.post("/cover?wait=80", graph).expect(200).header("location").to_owned();
    let kept = post("kept-1 kept-2\n".to_owned());
    let [small, long] = [post("small-1 small-2\n".to_owned()), post(cycle(300).replace('v', "long-"))];
    // Its row and its answer are rewritten as it runs.
    let running = server.submit(&format!("{LONG}&name=running-file"), hard());
    until("it has an answer", || database.count("job_results") == 4);
    let large = post(cycle(25_000));
    let last_piece =
        "SELECT unicode(substr(hex(gzip), 201 + value, 1)) FROM json_each('[0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15]'),
        (SELECT gzip FROM job_pieces WHERE part = 'body' ORDER BY start DESC LIMIT 1) ORDER BY value";
    let hex: String = database.run(last_piece).into_iter().map(|digit| digit as u8 as char).collect();
    let piece = u64::from_str_radix(&hex, 16).unwrap().to_be_bytes();

    for (job, trace) in [(small, &b"small-1"[..]), (long, b"long-"), (running, b"running-file"), (large, &piece)] {
        assert!(holds(database, trace));
        server.send("DELETE", &job).expect(204);
        assert!(!holds(database, trace), "{}", String::from_utf8_lossy(trace));
    }
    assert_eq!(server.get(&kept).json()["result"]["value"], 1);
    assert!(database.path("jobs.db").metadata().unwrap().len() < 200_000, "the file has not shrunk");
}

#[test]
fn nothing_of_an_expired_job_is_left() {
    let server = Database::sqlite().server("--retention 1h");
    server.solve("", "expired-1 expired-2\n");
    assert!(holds(&server.database, "expired-1"));
    server.database.run("UPDATE jobs SET finished_at = 1");
    until("it is erased", || !holds(&server.database, "expired-1"));
}

#[test]
fn a_job_that_is_deleted_during_a_backup_is_erased_after_it() {
    let server = Database::sqlite().server("");
    let job = server.post("/cover?wait=80", "read-1 read-2\n").expect(200).header("location").to_owned();
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    sqlx::any::install_default_drivers();
    let mut reader = runtime.block_on(AnyConnection::connect(&server.database.url)).unwrap();
    runtime.block_on(reader.execute("BEGIN; SELECT count(*) FROM jobs")).unwrap();
    server.send("DELETE", &job).expect(204);
    runtime.block_on(reader.execute("COMMIT")).unwrap();
    until("it is erased", || !holds(&server.database, "read-1"));
}
