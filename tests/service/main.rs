//! The service, tested from outside as real processes.
//!
//! The tests use SQLite, or the PostgreSQL server whose URL is in `KTCOVER_TEST_POSTGRES`. They find processes in
//! `/proc`, so they run on Linux.
#![cfg(target_os = "linux")]

mod access;
mod accounts;
mod clients;
#[path = "../common/mod.rs"]
mod common;
mod containment;
mod database_url;
mod encodings;
mod faults;
mod harness;
mod jobs;
mod letters;
mod limits;
mod outputs;
mod preview;
mod privacy;
mod reassign;
mod recovery;
mod sharing;
mod solver_log;
mod spec;
mod steering;
mod storage;
mod submitting;
mod tools;
mod trials;
mod upgrades;
mod verdicts;
