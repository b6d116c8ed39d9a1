//! Other accounts of the machine. Only root can act as one, so for anyone else those tests end early.

use std::io::ErrorKind;
use std::net::{TcpListener, TcpStream};

use crate::harness::client::Client;
use crate::harness::graphs::PAW;
use crate::harness::process::{server, signal};
use crate::harness::until;

/// The user id of `nobody`.
const OTHER_ACCOUNT: libc::uid_t = 65_534;

/// Runs `act` on a thread whose sockets are another account's. The client that it is given has no connection yet.
fn as_other_account(server: &Client, act: impl FnOnce(Client) + Send) {
    // SAFETY: `geteuid` only reads a setting.
    if unsafe { libc::geteuid() } != 0 {
        return eprintln!("skipped: only root can act as another account");
    }
    std::thread::scope(|scope| {
        scope.spawn(|| {
            // SAFETY: it touches no memory. Unlike the C library's function, the system call changes only this thread.
            assert_eq!(unsafe { libc::syscall(libc::SYS_setresuid, OTHER_ACCOUNT, OTHER_ACCOUNT, OTHER_ACCOUNT) }, 0);
            act(Client::new(&server.address));
        });
    });
}

#[test]
fn without_keys_another_account_gets_only_health_and_the_docs() {
    let server = server("--workers 0");
    let job = server.submit("/cover", PAW);
    let spec = server.get("/openapi.json").json();
    as_other_account(&server, |other| {
        for (path, item) in spec["paths"].as_object().unwrap() {
            let path = path.replace("/jobs/{id}", &job).replace("{output}", "csv");
            for method in item.as_object().unwrap().keys().map(|method| method.to_uppercase()) {
                let reply = other.send(&method, &path);
                if matches!(path.as_str(), "/healthz" | "/readyz" | "/metrics") {
                    reply.expect(200);
                } else {
                    assert_eq!(reply.expect_problem(403, "another account").json()["code"], "other_account");
                }
            }
        }
        other.get("/docs").expect(200);
    });
    assert_eq!(server.get(&job).expect(200).json()["state"], "queued");
    assert_eq!(server.database.count("jobs"), 1);
}

/// Linux shows a closed socket as root's, and here root runs the server.
#[test]
fn another_account_gains_nothing_by_closing_its_socket_before_the_server_looks() {
    let server = server("--workers 0");
    let job = server.submit("/cover", PAW);
    signal(server.id(), libc::SIGSTOP);
    // The second request keeps the server from seeing the end of the connection before it has answered the first request.
    let requests = format!("DELETE {job} HTTP/1.1\r\n\r\nGET /healthz HTTP/1.1\r\n\r\n");
    let mut was_sent = false;
    as_other_account(&server, |other| {
        drop(other.raw(&requests));
        was_sent = true;
    });
    signal(server.id(), libc::SIGCONT);
    if was_sent {
        let refused = "ktcover_http_requests_total{route=\"/jobs/{id}\",status=\"403\"} 1";
        until("the request is refused", || server.get("/metrics").text().contains(refused));
    }
    server.get(&job).expect(200);
}

#[test]
fn keys_or_the_flag_let_another_account_in() {
    let keyed = server("--api-keys secret");
    as_other_account(&keyed, |other| {
        other.get("/jobs").expect(401);
        assert_eq!(other.with("x-api-key", "secret").solve("", PAW)["value"], 2);
    });
    let public = server("--allow-public");
    as_other_account(&public, |other| assert_eq!(other.solve("", PAW)["value"], 2));
}

#[test]
fn a_proxy_does_not_lend_the_servers_account_to_its_clients() {
    let private = server("--workers 0");
    let public = server("--workers 0 --allow-public");
    for (name, value) in [("forwarded", "for=_hidden"), ("x-forwarded-for", "unknown"), ("via", "1.1 front")] {
        private.with(name, value).get("/jobs").expect_problem(403, "through a proxy");
        private.with(name, value).get("/healthz").expect(200);
        public.with(name, value).get("/jobs").expect(200);
    }
}

#[test]
fn no_other_program_gets_the_requests_that_are_sent_to_localhost() {
    if TcpListener::bind("[::1]:0").is_err() {
        return eprintln!("skipped: this machine has no IPv6");
    }
    let mut server = server("--workers 0");
    let twin = server.address.replace("127.0.0.1", "[::1]");
    assert_eq!(TcpListener::bind(&twin).unwrap_err().kind(), ErrorKind::AddrInUse);
    assert_eq!(TcpStream::connect(&twin).unwrap_err().kind(), ErrorKind::ConnectionRefused);

    assert!(server.terminate().success());
    let _first_comer = TcpListener::bind(&twin).unwrap();
    server.database.assert_refused(&format!("serve --bind {}", server.address), &twin);
}
