//! The two promises: a program that follows a release's manual keeps working, and what a release stored opens whole.
//! `README.md` describes the fixtures.
#![cfg(target_os = "linux")]

mod commands;
mod databases;
mod fixtures;
mod flags;
#[path = "../service/harness/mod.rs"]
mod harness;
mod library;
mod misread;
mod results;
mod routes;
mod spec;
