//! The commands of `docs/databases.md`, run as they are written.

use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::harness::cluster::Cluster;
use crate::harness::database::Database;
use crate::harness::graphs::{PAW, cycle};
use crate::harness::process::{PROGRAM, Process};

const MANUAL: &str = include_str!("../../docs/databases.md");

/// The first block in `language` under a heading.
fn block(heading: &str, language: &str) -> &'static str {
    let section = MANUAL.split_once(&format!("# {heading}\n")).expect(heading).1.split("\n#").next().unwrap();
    section.split_once(&format!("```{language}\n")).expect(heading).1.split_once("```").unwrap().0
}

/// Runs a section's commands in the database's folder, and gives what they print.
pub fn follow(heading: &str, database: &Database, variables: &[(&str, String)]) -> String {
    let path = format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-euc", block(heading, "sh")]).current_dir(database.path("")).env_clear().env("PATH", path);
    let output = shell.envs(variables.iter().cloned()).output().unwrap();
    assert!(output.status.success(), "{heading}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Stores a small job and a large one, and gives their paths and documents.
fn fill(server: &Process) -> [(String, Value); 2] {
    [PAW.to_owned(), cycle(20_000)].map(|graph| {
        let path = server.submit("/cover", graph);
        let job = server.ended(&path);
        assert_eq!(job["state"], "succeeded");
        (path, job)
    })
}

#[track_caller]
fn assert_private(file: &Path) {
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

fn assert_restored(server: &Process, jobs: &[(String, Value)], later: &str) {
    for (path, job) in jobs {
        assert!(server.get(path).json() == *job, "{path} has changed");
    }
    server.get(later).expect(404);
    assert_eq!(server.solve("", PAW)["value"], 2);
}

#[test]
fn an_upgrade_prints_what_the_manual_shows() {
    let cluster = Cluster::new();
    for empty in [Database::sqlite(), cluster.database()] {
        let database = empty.with_jobs_of("03fc780");
        let printed = follow("Upgrading", &database, &[("OWNER_URL", database.url.clone())]);
        assert_eq!(printed, block("Upgrading", "text"));
    }
}

#[test]
fn sqlite_is_backed_up_while_it_runs_and_restored_after_a_crash() {
    let database = Database::sqlite().at("sqlite://ktcover.db");
    let mut server = database.server("");
    let jobs = fill(&server);
    follow("Backing up SQLite", &database, &[]);
    assert_private(&database.path("backup.db"));
    let later = server.submit("/cover", PAW);
    server.kill();

    follow("Restoring SQLite", &database, &[]);
    assert_restored(&database.server(""), &jobs, &later);
}

#[test]
fn postgresql_is_set_up_with_two_roles_backed_up_and_restored() {
    let cluster = Cluster::new();
    let variables = [
        ("ADMIN_URL", cluster.url("ktcover", "postgres")),
        ("OWNER_URL", cluster.url("ktcover_owner", "jobs")),
        ("RESTORED_URL", cluster.url("ktcover_owner", "restored")),
    ];
    let database = Database::sqlite().at(cluster.url("ktcover_service", "jobs"));
    follow("A role that cannot change the tables", &database, &variables);
    let server = database.server("");
    let jobs = fill(&server);
    follow("Backing up PostgreSQL", &database, &variables);
    assert_private(&database.path("jobs.dump"));
    let later = server.submit("/cover", PAW);

    follow("Restoring PostgreSQL", &database, &variables);
    assert_restored(&database.at(cluster.url("ktcover_service", "restored")).server(""), &jobs, &later);
}
