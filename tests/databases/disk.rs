use std::fs;

use crate::harness::cluster::Cluster;

#[test]
fn a_server_is_not_ready_while_postgresql_can_update_a_row_but_write_no_new_file() {
    let cluster = Cluster::new();
    let database = cluster.database();
    let server = database.server("");
    server.get("/readyz").expect(200);

    // In place of a full disk, a file stands in the way of the folder for temporary files.
    let folder = cluster.path("base/pgsql_tmp");
    fs::remove_dir(&folder).unwrap();
    fs::write(&folder, "").unwrap();
    database.run("UPDATE probes SET probed_at = 1");
    server.get("/readyz").expect_problem(503, "disk is full");
    server.get("/healthz").expect(200);
    assert!(database.server("").log().contains("the database's disk takes no more data"));

    fs::remove_file(folder).unwrap();
    server.get("/readyz").expect(200);
}

#[test]
fn a_limit_on_temporary_files_is_no_full_disk() {
    let cluster = Cluster::new();
    let database = cluster.database();
    database.run("ALTER ROLE ktcover SET temp_file_limit = 0");
    database.server("").get("/readyz").expect(200);
}
