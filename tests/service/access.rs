use std::path::Path;

use serde_json::json;

use crate::harness::database::Database;
use crate::harness::graphs::PAW;
use crate::harness::process::{PROGRAM, output_of, server};

#[test]
fn with_keys_every_route_but_health_and_the_docs_needs_one() {
    let server = server("--api-keys first-secret");
    let spec = server.get("/openapi.json").expect(200).json();
    for (path, item) in spec["paths"].as_object().unwrap() {
        for method in item.as_object().unwrap().keys().map(|method| method.to_uppercase()) {
            let path = path.replace("{id}", "00000000-0000-4000-8000-000000000000");
            if matches!(path.as_str(), "/healthz" | "/readyz") {
                server.send(&method, &path).expect(200);
                continue;
            }
            assert_eq!(server.send(&method, &path).expect_problem(401, "API key").header("www-authenticate"), "Bearer");
            server.with("authorization", "Bearer first-secre").send(&method, &path).expect_problem(401, "API key");
        }
    }
    server.get("/docs").expect(200);
    server.with("x-api-key", "").get("/jobs").expect(401);
    server.with("x-api-key", "first-secret").get("/jobs").expect(200);
}

#[test]
fn a_key_sees_only_its_own_jobs_and_reaches_no_log() {
    let database = Database::new();
    std::fs::write(database.path("keys"), "\u{feff}# Ann\r\nann-secret\r\n\r\n").unwrap();
    let mut command =
        database.command(Path::new(PROGRAM), "serve --bind 127.0.0.1:0 --api-keys-file keys --log-level trace");
    command.env("KTCOVER_API_KEYS", "bob-secret, eve-secret");
    let server = database.start(command);
    let [ann, bob] = ["ann", "bob"]
        .map(|name| server.with("authorization", &format!("Bearer {name}-secret")).with("idempotency-key", "same"));

    let job = ann.submit("/cover", PAW);
    assert_eq!(bob.get("/jobs").json()["jobs"], json!([]));
    let routes =
        [("GET", ""), ("GET", "/result"), ("GET", "/graph"), ("GET", "/events"), ("POST", "/cancel"), ("DELETE", "")];
    for (method, tail) in routes {
        bob.send(method, &format!("{job}{tail}")).expect_problem(404, "no job");
    }
    assert_ne!(bob.submit("/cover", PAW), job);
    assert_eq!(ann.ended(&job)["state"], "succeeded");

    server.get("/jobs/eve-secret?key=eve-secret").expect(401);
    assert!(!server.log().contains("secret"));
    assert_eq!(database.count("jobs WHERE owner LIKE '%secret%'"), 0);
    for child in server.children() {
        assert!(!std::fs::read_to_string(format!("/proc/{child}/environ")).unwrap().contains("secret"));
    }
}

#[test]
fn other_sites_pages_are_refused_and_our_own_is_not() {
    let server = server("--allow-host cover.lab.test --allow-public");
    let own = format!("http://{}", server.address);
    for (name, value, culprit) in [
        ("origin", "https://foreign.test", "Origin"),
        ("origin", "null", "Origin"),
        ("origin", "http://127.0.0.1:1", "Origin"),
        ("origin", &format!("{own}.foreign.test"), "Origin"),
        ("sec-fetch-site", "cross-site", "Sec-Fetch-Site"),
        ("sec-fetch-site", "same-site", "Sec-Fetch-Site"),
        ("host", "rebound.test:8080", "Host"),
        ("host", "localhost.rebound.test", "Host"),
        ("host", "127.0.0.1.rebound.test", "Host"),
    ] {
        server.with(name, value).post("/cover", PAW).expect_problem(403, culprit);
        server.with(name, value).get("/jobs").expect_problem(403, culprit);
    }
    assert_eq!(server.database.count("jobs"), 0);

    server.with("origin", &own).with("sec-fetch-site", "same-origin").submit("/cover", PAW);
    server.with("origin", "https://cover.lab.test").submit("/cover", PAW);
    for host in ["localhost:9000", "[::1]:8080", "[::1]", "Cover.Lab.Test"] {
        server.with("host", host).with("sec-fetch-site", "none").get("/jobs").expect(200);
    }
    let link = server.with("sec-fetch-site", "cross-site").with("sec-fetch-mode", "navigate");
    assert_eq!(link.get("/docs").expect(200).header("x-frame-options"), "DENY");
    link.get("/jobs").expect(403);
    link.post("/cover", PAW).expect(403);
}

#[test]
fn a_server_that_cannot_start_says_why_and_shows_no_secret() {
    let database = Database::sqlite();
    std::fs::write(database.path("empty"), "# nobody\n").unwrap();
    for (arguments, culprit) in [
        ("serve --bind 0.0.0.0:0", "--allow-public"),
        ("worker --status-bind 0.0.0.0:0", "--allow-public"),
        ("serve --bind 127.0.0.1:0 --api-keys-file empty", "no API key"),
        ("serve --bind 127.0.0.1:0 --allow-host cover.lab.test", "--allow-public"),
        ("serve --bind 127.0.0.1:0 --retention 30", "180d for six months"),
        ("serve --bind 127.0.0.1:0 --retention 6M", "180d for six months"),
        ("worker --retention 6m", "180d for six months"),
        ("serve --bind 8080", "HOST:PORT"),
        ("serve --max-body lots", "--max-body"),
        ("worker --workers 0", "--workers"),
        ("worker --database-url sqlite::memory:", "must name a file"),
        ("worker --database-url sqlite://empty", "not a database"),
        ("worker --database-url mysql://ann:hunter2@127.0.0.1/jobs", "sqlite://PATH or postgres://"),
        ("worker --database-url postgres://ann:hunter2@127.0.0.1:port/jobs", "port"),
    ] {
        let output = output_of(database.command(Path::new(PROGRAM), arguments));
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            !output.status.success() && message.contains(culprit) && !message.contains("hunter2"),
            "{arguments}: {message}"
        );
    }
    let mut help = database.command(Path::new(PROGRAM), "serve --help");
    let help = help.env("KTCOVER_API_KEYS", "hunter2").env("KTCOVER_DATABASE_URL", "hunter2").output().unwrap().stdout;
    assert!(!String::from_utf8_lossy(&help).contains("hunter2"));
}

#[test]
fn keys_that_are_set_but_blank_stop_the_server() {
    let database = Database::sqlite();
    std::fs::write(database.path("blank"), " \n\n").unwrap();
    for (name, value, culprit) in [
        ("KTCOVER_API_KEYS", "", "no API key"),
        ("KTCOVER_API_KEYS", " \t", "no API key"),
        ("KTCOVER_API_KEYS", ", ,", "no API key"),
        ("KTCOVER_API_KEYS_FILE", "blank", "no API key"),
        ("KTCOVER_API_KEYS_FILE", "", "--api-keys-file"),
    ] {
        for flags in ["", "--allow-public"] {
            let mut command = database.command(Path::new(PROGRAM), &format!("serve --bind 127.0.0.1:0 {flags}"));
            command.env(name, value);
            let output = output_of(command);
            let message = String::from_utf8_lossy(&output.stderr);
            assert!(!output.status.success() && message.contains(culprit), "{name}={value} {flags}: {message}");
        }
    }
    database.assert_refused("serve --bind 127.0.0.1:0 --api-keys=", "no API key");
}

#[test]
fn a_sqlite_path_may_be_relative_and_hold_any_character() {
    let database = Database::sqlite();
    let mut command = database.command(Path::new(PROGRAM), "serve --bind 127.0.0.1:0");
    command.env("KTCOVER_DATABASE_URL", "sqlite://New Folder/100% é#.db");
    assert_eq!(database.start(command).solve("", PAW)["value"], 2);
    assert!(database.path("New Folder/100% é#.db").exists());
}
