use std::fs;
use std::os::unix::fs::{MetadataExt, chown};
use std::process::Command;

use crate::SERVE;
use crate::harness::cluster::Cluster;
use crate::harness::database::Database;
use crate::harness::graphs::PAW;
use crate::manual::follow;

/// Makes `NAME.crt` and `NAME.key` in the database's folder.
fn certify(database: &Database, name: &str, options: &str) {
    let key = "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes";
    openssl(database, &format!("req -x509 {key} -subj /CN={name} -keyout {name}.key -out {name}.crt {options}"));
}

fn openssl(database: &Database, arguments: &str) {
    let output = Command::new("openssl").args(arguments.split_whitespace()).current_dir(database.path("")).output();
    assert!(output.as_ref().unwrap().status.success(), "{output:?}");
}

/// Signs `NAME.key` as PostgreSQL's manual does, and tells whether that gave X.509 version 1, as it does before OpenSSL 3.2.
fn certify_without_extensions(database: &Database, name: &str) -> bool {
    openssl(database, &format!("req -new -key {name}.key -subj /CN={name} -out {name}.csr"));
    openssl(
        database,
        &format!("x509 -req -in {name}.csr -text -CA authority.crt -CAkey authority.key -out {name}.crt"),
    );
    let text =
        Command::new("openssl").args(["x509", "-text", "-in"]).arg(database.path(&format!("{name}.crt"))).output();
    String::from_utf8(text.unwrap().stdout).unwrap().contains("Version: 1 ")
}

const SIGNED: &str = "-CA authority.crt -CAkey authority.key -addext basicConstraints=CA:FALSE";

/// Makes the server refuse plain text, and show a certificate for `host` that `authority.crt` has signed. It
/// admits clients by `method`.
fn demand_tls(cluster: &Cluster, database: &Database, host: &str, method: &str) {
    certify(database, "authority", "");
    certify(database, "server", &format!("{SIGNED} -addext subjectAltName={host}"));
    database.run("ALTER SYSTEM SET ssl = on");
    database.run("ALTER SYSTEM SET ssl_ca_file = 'authority.crt'");
    fs::write(cluster.path("pg_hba.conf"), format!("hostssl all all 127.0.0.1/32 {method}\n")).unwrap();
    install_certificates(cluster, database);
}

fn install_certificates(cluster: &Cluster, database: &Database) {
    let owner = cluster.path("").metadata().unwrap().uid();
    for name in ["server.crt", "server.key", "authority.crt"] {
        fs::copy(database.path(name), cluster.path(name)).unwrap();
        chown(cluster.path(name), Some(owner), None).unwrap();
    }
    ["stop", "start"].into_iter().for_each(|verb| cluster.control(verb));
}

fn with(database: &Database, query: &str) -> Database {
    database.at(format!("{}?{query}", database.url))
}

#[test]
fn a_server_without_tls_is_refused_if_tls_is_asked_for() {
    let cluster = Cluster::new();
    with(&cluster.database(), "sslmode=require").assert_refused(SERVE, "does not support TLS");
}

#[test]
fn the_certificate_is_checked_against_sslrootcert() {
    let cluster = Cluster::new();
    let database = cluster.database();
    demand_tls(&cluster, &database, "IP:127.0.0.1", "trust");
    let server = with(&database, "sslmode=verify-full&sslrootcert=authority.crt").server("");
    assert_eq!(server.solve("", PAW)["value"], 2);

    certify(&database, "stranger", "");
    for query in [
        "sslmode=verify-full",
        "sslmode=verify-full&sslrootcert=stranger.crt",
        "sslmode=require&sslrootcert=stranger.crt",
    ] {
        with(&database, query).assert_refused(SERVE, "that signed the server's certificate in sslrootcert");
    }
    with(&database, "sslmode=disable").assert_refused(SERVE, "pg_hba.conf");
}

#[test]
fn only_verify_full_checks_the_hosts_name() {
    let cluster = Cluster::new();
    let database = cluster.database();
    demand_tls(&cluster, &database, "DNS:other.invalid", "trust");
    with(&database, "sslmode=verify-full&sslrootcert=authority.crt").assert_refused(SERVE, "-addext subjectAltName=");
    for query in ["sslmode=verify-ca&sslrootcert=authority.crt", "sslmode=require", "sslmode=prefer"] {
        with(&database, query).server("").get("/readyz").expect(200);
    }
}

#[test]
fn a_client_can_show_a_certificate() {
    let cluster = Cluster::new();
    let database = cluster.database();
    demand_tls(&cluster, &database, "IP:127.0.0.1", "cert");
    certify(&database, "ktcover", SIGNED);
    with(&database, "sslmode=require").assert_refused(SERVE, "client certificate");
    with(&database, "sslmode=require&sslcert=ktcover.crt&sslkey=ktcover.key").server("").get("/readyz").expect(200);
}

#[test]
fn a_host_beyond_loopback_must_prove_its_name_unless_the_url_says_otherwise() {
    let cluster = Cluster::new();
    let local = cluster.database();
    // Linux takes this address to the same server, but it is not loopback's.
    let remote = local.at(local.url.replace("127.0.0.1", "0.0.0.0"));
    for command in [SERVE, "worker", "migrate"] {
        remote.assert_refused(command, "sslmode=disable for plain text");
    }
    with(&remote, "sslmode=disable").migrate();

    demand_tls(&cluster, &local, "IP:0.0.0.0", "trust");
    remote.assert_refused(SERVE, "that signed the server's certificate in sslrootcert");
    assert_eq!(with(&remote, "sslrootcert=authority.crt").server("").solve("", PAW)["value"], 2);
    with(&remote, "sslmode=require").migrate();
}

#[test]
fn the_certificates_of_postgresqls_manual_are_refused_with_a_remedy_that_works() {
    let cluster = Cluster::new();
    let database = cluster.database();
    demand_tls(&cluster, &database, "DNS:localhost", "trust");
    certify(&database, "ktcover", SIGNED);
    if certify_without_extensions(&database, "ktcover") {
        let client = with(&database, "sslmode=require&sslcert=ktcover.crt&sslkey=ktcover.key");
        client.assert_refused(SERVE, "the certificate in sslcert is of X.509 version 1; make it anew");
    }
    if certify_without_extensions(&database, "server") {
        install_certificates(&cluster, &database);
        database.assert_refused(SERVE, "the server's certificate is of X.509 version 1; make it anew");
    }

    let by_name = database.at(database.url.replace("127.0.0.1", "localhost"));
    let verified = with(&by_name, "sslmode=verify-full&sslrootcert=server.crt&hostaddr=127.0.0.1");
    certify(&database, "server", "");
    install_certificates(&cluster, &database);
    verified.assert_refused(SERVE, "is marked as an authority's; make it anew");

    follow("Certificates", &database, &[("DB_HOST", "localhost".to_owned())]);
    install_certificates(&cluster, &database);
    verified.migrate();
}

#[test]
fn a_url_that_psql_takes_is_read_alike() {
    let cluster = Cluster::new();
    let database = cluster.database();
    database.run("ALTER ROLE ktcover PASSWORD 'a+b c'");
    demand_tls(&cluster, &database, "IP:127.0.0.1", "scram-sha-256");
    let server = with(&database, "password=a+b%20c&connect_timeout=10&channel_binding=prefer").server("");
    assert_eq!(server.solve("", PAW)["value"], 2);
    assert!(!server.log().contains("unrecognized"));
}
