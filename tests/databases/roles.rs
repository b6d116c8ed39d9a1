use crate::SERVE;
use crate::harness::cluster::Cluster;
use crate::harness::database::Database;
use crate::harness::graphs::PAW;

/// The database as a new role sees it, which has no rights.
fn as_new_role(owner: &Database) -> Database {
    owner.run("CREATE ROLE service LOGIN; REVOKE CREATE ON SCHEMA public FROM PUBLIC");
    owner.at(owner.url.replace("//ktcover:", "//service:"))
}

#[test]
fn a_role_that_may_not_create_tables_is_told_each_thing_that_it_lacks() {
    let cluster = Cluster::new();
    let owner = cluster.database();
    let service = as_new_role(&owner);
    service.assert_refused(SERVE, "lacks migration 1 (jobs), and this role may not apply it");

    owner.migrate();
    service.assert_refused(SERVE, "may not read the table _sqlx_migrations");

    owner.run("GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO service");
    owner.run("REVOKE INSERT, UPDATE, DELETE ON _sqlx_migrations, job_results FROM service");
    let grant = "GRANT SELECT, INSERT, UPDATE, DELETE ON job_results TO service";
    service.assert_refused(SERVE, grant);

    owner.run(grant);
    assert_eq!(service.migrate(), "The tables are up to date.\n");
    let server = service.server("");
    server.get("/readyz").expect(200);
    assert_eq!(server.solve("", PAW)["value"], 2);
}

#[test]
fn a_role_that_does_not_own_the_tables_is_sent_to_migrate_for_an_upgrade() {
    let cluster = Cluster::new();
    let owner = cluster.database().with_jobs_of("03fc780");
    let service = as_new_role(&owner);
    owner.run("GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO service");
    service.assert_refused(SERVE, "run `ktcover migrate` as a role that may create tables");
    assert_eq!(owner.count("_sqlx_migrations"), 1);
}
