//! Nothing here connects.

use std::os::unix::ffi::OsStringExt;

use sqlx::postgres::PgConnectOptions;
use tempfile::NamedTempFile;

use super::*;

const SERVER: &str = "postgres://ann:hunter2@db.invalid:6543/jobs";
const PEM: &str = "-----BEGIN CERTIFICATE-----\nhunter2\n-----END CERTIFICATE-----\n";

/// The options as the driver reads them.
fn read(url: &str, variables: &[(&str, &str)]) -> Result<PgConnectOptions, String> {
    let variable = |name: &str| variables.iter().find(|(set, _)| *set == name).map(|(_, value)| value.into());
    server(url, variable).map(|server| PgConnectOptions::try_from(&server.options).unwrap())
}

#[track_caller]
fn assert_refused(url: &str, variables: &[(&str, &str)], culprit: &str) {
    let message = read(url, variables).expect_err(url);
    assert!(message.contains(culprit) && !message.contains("hunter2"), "{url}: {message}");
}

fn file(text: &str) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    file
}

#[test]
fn an_unknown_parameter_is_named() {
    for (query, culprit) in [
        ("ssl=true", "`ssl` is none of sslmode, "),
        ("sslMode=require", "sslmode=verify-full asks for TLS"),
        ("sslmode=require&channel_binding=require", "channel_binding must be disable or prefer"),
        ("ssl-mode=require", "`ssl-mode`"),
        ("Password=hunter2", "`Password`"),
        ("options[search_path=jobs", "none of"),
        ("=hunter2", "none of"),
    ] {
        assert_refused(&format!("{SERVER}?{query}"), &[], culprit);
    }
}

#[test]
fn every_parameter_that_is_left_to_the_driver_changes_its_options() {
    let read = |query: &str| format!("{:?}", format!("{SERVER}?{query}").parse::<PgConnectOptions>().unwrap());
    assert_eq!(read("unknown=1"), read(""));
    for (name, _) in PARAMETERS {
        let value = match name {
            "hostaddr" => "192.0.2.1",
            "sslmode" => "allow",
            _ => "7",
        };
        assert_eq!(read(&format!("{name}={value}")) == read(""), OWN_PARAMETERS.contains(&name), "{name}");
    }
    let options = self::read(&format!("{SERVER}?options[search_path]=jobs"), &[]).unwrap();
    assert!(options.get_options().unwrap().ends_with("-c search_path=jobs"));
}

#[test]
fn a_bad_value_is_refused_in_the_url_and_in_a_variable() {
    let text = file("hunter2");
    for (name, variable, value, fault) in [
        ("sslmode", "PGSSLMODE", "hunter2", "must be one of disable, "),
        ("sslmode", "PGSSLMODE", "verify_full", "must be one of disable, "),
        ("port", "PGPORT", "65536", "must be a valid port"),
        ("hostaddr", "PGHOSTADDR", "hunter2", "must be a valid hostaddr"),
        ("connect_timeout", "PGCONNECT_TIMEOUT", "5s", "must be a whole number of seconds"),
        ("sslrootcert", "PGSSLROOTCERT", &format!("{}.hunter2", text.path().display()), "must be a file that can be"),
        ("sslkey", "PGSSLKEY", text.path().to_str().unwrap(), "must be a file in PEM form"),
    ] {
        assert_refused(&format!("{SERVER}?{name}={value}"), &[], &format!("URL's {name} {fault}"));
        assert_refused("postgres://db.invalid/jobs", &[(variable, value)], &format!("{variable} {fault}"));
    }
    assert_refused(&format!("{SERVER}?sslmode="), &[], "sslmode must be");
    assert_refused(&format!("{SERVER}?user=ann%00hunter2"), &[], "user must be");
    assert_refused(&format!("{SERVER}?statement-cache-capacity=-1"), &[], "a valid statement-cache-capacity");
    let latin1 = |name: &str| (name == "PGPASSWORD").then(|| OsString::from_vec(vec![0xe9]));
    assert_eq!(server(SERVER, latin1).err().unwrap(), "PGPASSWORD must be UTF-8");
}

#[test]
fn a_variable_that_is_empty_or_overridden_does_not_count() {
    let variables = [("PGSSLMODE", "sure"), ("PGPORT", "any"), ("PGHOSTADDR", ""), ("PGSERVICE", "")];
    let options = read(&format!("{SERVER}?sslmode=Verify-Full"), &variables).unwrap();
    assert!(matches!((options.get_ssl_mode(), options.get_port()), (PgSslMode::VerifyFull, 6543)));
}

#[test]
fn a_variable_that_the_driver_does_not_read_is_refused_if_it_asks_for_something() {
    for (name, value) in [("PGREQUIRESSL", "1"), ("PGCHANNELBINDING", "require"), ("PGSERVICE", "hunter2")] {
        assert_refused(SERVER, &[(name, value)], name);
    }
    read(SERVER, &[("PGREQUIRESSL", "0"), ("PGCHANNELBINDING", "prefer"), ("PGCONNECT_TIMEOUT", "5")]).unwrap();
}

#[test]
fn wrong_punctuation_loses_no_parameter_and_shows_no_password() {
    for (url, culprit) in [
        ("postgres://db.invalid/jobs&password=hunter2", "? must come before"),
        ("postgres://db.invalid/jobs?application_name=a?sslmode=require", "? must come before"),
        ("postgres://db.invalid/jobs?user=ann;password=hunter2", "? must come before"),
        ("postgres://db.invalid/jobs?password=a#hunter2&sslmode=require", "%23"),
        ("postgres://db.invalid/jobs?password=a&hunter2", "%26"),
        ("postgres://db.invalid/jobs?password:hunter2", "none of"),
        ("postgres://ann:12?hunter2=@db.invalid/jobs", "%3F"),
        ("postgres://ann:12/hunter2@db.invalid/jobs", "%2F"),
        ("postgres://ann:a/hunter2@db.invalid/jobs", "invalid port number"),
    ] {
        assert_refused(url, &[], culprit);
    }
    read("postgres://ann:a%23b%2F@db.invalid/jobs?user=ann@work&password=a?b;c=d", &[]).unwrap();
}

#[test]
fn a_root_certificate_is_never_passed_over() {
    let pem = file(PEM);
    let url = format!("{SERVER}?sslrootcert={}", pem.path().display());
    let mode = |url: &str, variables| read(url, variables).unwrap().get_ssl_mode();
    assert!(matches!(mode(&url, &[]), PgSslMode::VerifyFull));
    assert_refused(&format!("{url}&host=localhost"), &[], "add sslmode=verify-full");
    assert_refused(&format!("{SERVER}?sslmode=prefer"), &[("PGSSLROOTCERT", PEM)], "add sslmode=verify-full");
    assert!(matches!(mode(&format!("{url}&sslmode=require"), &[]), PgSslMode::VerifyCa));
    assert!(matches!(mode(&url, &[("PGSSLMODE", "require")]), PgSslMode::VerifyCa));
    assert!(matches!(mode(&format!("{url}&sslmode=verify-full"), &[]), PgSslMode::VerifyFull));
    assert!(matches!(mode(&format!("{SERVER}?sslmode=require"), &[]), PgSslMode::Require));
    assert_refused(&format!("{SERVER}?sslmode=require"), &[("PGSSLCERT", PEM)], "together");
}

#[test]
fn beyond_loopback_and_sockets_tls_is_verified_unless_a_mode_is_given() {
    let is_verified = |rest: &str, variables: &[(&str, &str)]| {
        matches!(
            read(&format!("postgres://ann:hunter2@{rest}"), variables).unwrap().get_ssl_mode(),
            PgSslMode::VerifyFull
        )
    };
    for remote in [
        "db.invalid",
        "192.0.2.1",
        "[2001:db8::1]",
        "localhost.invalid",
        "localhost?host=db.invalid",
        "localhost?hostaddr=192.0.2.1",
    ] {
        assert!(is_verified(remote, &[]), "{remote}");
    }
    assert!(is_verified("localhost", &[("PGHOSTADDR", "192.0.2.1")]));
    assert!(is_verified("db.invalid", &[("PGSSLMODE", "")]));
    for local in
        ["localhost", "127.0.0.2", "[::1]", "%2Frun%2Fpostgresql", "db.invalid?host=/run", "db.invalid?hostaddr=::1"]
    {
        assert!(!is_verified(local, &[]), "{local}");
    }
    assert!(!is_verified("db.invalid?sslmode=prefer", &[]));
    assert!(!is_verified("db.invalid", &[("PGSSLMODE", "disable")]));
}

#[test]
fn a_plus_a_timeout_and_a_wish_for_channel_binding_are_read_as_psql_reads_them() {
    let url = format!("{SERVER}?application_name=a+b%20c&connect_timeout=7&channel_binding=prefer");
    assert_eq!(read(&url, &[]).unwrap().get_application_name(), Some("a+b c"));
    let Server { options, connect_timeout, .. } = server(&url, |_| None).unwrap();
    assert_eq!(connect_timeout, Duration::from_secs(7));
    assert_eq!(
        Vec::from_iter(options.database_url.query_pairs().map(|(name, _)| name)),
        ["application_name", "sslmode"]
    );
}
