//! A migration beside other users of the tables.

use sqlx::{AnyConnection, Connection, Executor};
use tokio::runtime::Runtime;

use crate::harness::cluster::Cluster;
use crate::harness::database::Database;
use crate::harness::graphs::PAW;
use crate::harness::until;

/// A transaction that has read the table of jobs, and stays open.
struct Reader {
    connection: AnyConnection,
    runtime: Runtime,
}

impl Reader {
    fn new(database: &Database) -> Self {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        let mut reader = Self { connection: runtime.block_on(AnyConnection::connect(&database.url)).unwrap(), runtime };
        reader.run("BEGIN; SELECT count(*) FROM jobs");
        reader
    }

    fn run(&mut self, sql: &'static str) {
        self.runtime.block_on(self.connection.execute(sql)).unwrap();
    }
}

#[test]
fn a_migration_gives_way_to_a_dump_and_a_server_applies_it_afterwards() {
    let cluster = Cluster::new();
    let database = cluster.database().with_jobs_of("03fc780");
    let mut dump = Reader::new(&database);
    database.assert_refused("migrate", "a dump or a long transaction is using the tables");
    let server = database.server("--workers 0");
    assert_eq!(database.count("_sqlx_migrations"), 1);

    dump.run("COMMIT");
    until("the server is ready", || server.get("/readyz").status == 200);
    server.submit("/cover", PAW);
}

#[test]
fn a_migration_that_waits_for_a_transaction_holds_no_table_that_it_needs() {
    let cluster = Cluster::new();
    let database = cluster.database().with_jobs_of("03fc780");
    let mut older_process = Reader::new(&database);
    std::thread::scope(|scope| {
        let server = scope.spawn(|| database.server("--workers 0"));
        until("the migration waits", || database.count("pg_locks WHERE NOT granted") > 0);
        older_process.run("LOCK TABLE job_requests, job_results IN ROW EXCLUSIVE MODE NOWAIT; COMMIT");
        let server = server.join().unwrap();
        until("the server is ready", || server.get("/readyz").status == 200);
    });
}
