//! The two promises: a program written against the released build keeps working, and what that build stored opens
//! whole. `README.md` describes the fixtures.
#![cfg(target_os = "linux")]

mod commands;
mod databases;
mod fixtures;
mod flags;
#[path = "../service/harness/mod.rs"]
mod harness;
mod library;
mod results;
mod routes;
mod spec;
