use crate::harness::database::Database;
use crate::harness::graphs::PAW;

const UP_TO_DATE: &str = "The tables are up to date.\n";

fn migrations() -> usize {
    std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/migrations")).unwrap().count()
}

/// Does what a later build's migration would.
fn apply_newer(database: &Database, description: &str) {
    database.run(&format!(
        "ALTER TABLE jobs ADD COLUMN colour TEXT;
        INSERT INTO _sqlx_migrations (version, description, success, checksum, execution_time)
        SELECT 9000, '{description}', success, checksum, 0 FROM _sqlx_migrations WHERE version = 1"
    ));
}

#[track_caller]
fn assert_all_refuse(database: &Database, culprit: &str) {
    for command in ["serve --bind 127.0.0.1:0", "worker", "migrate"] {
        database.assert_refused(command, culprit);
    }
}

#[test]
fn migrate_makes_the_tables_and_then_has_nothing_to_do() {
    let database = Database::new();
    let printed = database.migrate();
    assert!(printed.starts_with("Applied migration 1 (jobs).\n") && printed.ends_with(UP_TO_DATE), "{printed}");
    assert_eq!(database.count("jobs"), 0);
    assert_eq!(database.migrate(), UP_TO_DATE);
}

#[test]
fn of_several_that_migrate_together_one_applies_each_migration() {
    for (database, applied) in [(Database::new(), 0), (Database::new().with_jobs_of("03fc780"), 1)] {
        let printed: String = std::thread::scope(|scope| {
            let runs: Vec<_> = (0..4).map(|_| scope.spawn(|| database.migrate())).collect();
            runs.into_iter().map(|run| run.join().unwrap()).collect()
        });
        assert_eq!(printed.matches("Applied").count(), migrations() - applied, "{printed}");
    }
}

#[test]
fn a_migration_that_fails_changes_nothing() {
    let database = Database::new();
    // To SQLite, an empty file is an empty database.
    std::fs::write(database.path("jobs.db"), "").unwrap();
    database.run("CREATE TABLE job_pieces (id BIGINT)");
    database.assert_refused("migrate", "job_pieces");
    database.run("DROP TABLE job_pieces");
    assert_eq!(database.migrate().matches("Applied").count(), migrations());
}

#[test]
fn a_newer_migration_stops_neither_a_running_process_nor_a_new_one() {
    let server = Database::new().server("--workers 0");
    server.submit("/cover", PAW);
    apply_newer(&server.database, "colours");

    let worker = server.database.worker("");
    assert!(worker.log().contains("the newer migration 9000 (colours)"));
    assert_eq!(server.solve("", PAW)["value"], 2);
    assert!(server.database.migrate().starts_with("The database has the newer migration 9000 (colours)"));
}

#[test]
fn a_newer_migration_that_is_breaking_is_refused() {
    let database = Database::new();
    database.migrate();
    apply_newer(&database, "breaking colours");
    assert_all_refuse(&database, "migration 9000 (breaking colours), which this build cannot work with");
}

#[test]
fn a_record_of_migrations_that_is_not_ours_is_refused() {
    for (change, culprit) in [
        ("UPDATE _sqlx_migrations SET checksum = substr(checksum, 2)", "is not this build's migration 1 (jobs)"),
        ("DELETE FROM _sqlx_migrations WHERE version = 1", "is not this build's migration 1 (jobs)"),
        ("UPDATE _sqlx_migrations SET success = false", "half applied"),
    ] {
        let database = Database::new();
        database.migrate();
        database.run(change);
        assert_all_refuse(&database, culprit);
    }
}
