//! The service on databases as operators set them up. Each test starts the servers that it needs, so PostgreSQL,
//! PgBouncer, openssl and sqlite3 must be installed, and user namespaces allowed.
#![cfg(target_os = "linux")]

mod disk;
mod encodings;
mod full_sqlite;
#[path = "../service/harness/mod.rs"]
mod harness;
mod locks;
mod manual;
mod pooler;
mod roles;
mod tls;

/// A server that is to be refused.
const SERVE: &str = "serve --bind 127.0.0.1:0 --log-level trace";
