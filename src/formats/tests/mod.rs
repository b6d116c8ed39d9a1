//! The readers, tested through the instance that they make.

mod accounting;
mod archives;
mod boxed;
mod columns;
mod detection;
mod doubts;
mod encodings;
mod exports;
mod faults;
mod integers;
mod layouts;
mod limits;
mod mutations;
mod printed;
mod render;
mod requests;
mod round_trip;
mod samples;
mod sheets;
mod tables;
mod two_modes;
mod workbooks;

use std::collections::BTreeMap;
use std::io::Write;

use crate::error::Error;
use crate::instance::{Instance, Request};

/// Reads a file with no name, and with options written as in a query string.
pub fn read(file: impl AsRef<[u8]>, query: &str) -> Result<Instance, Error> {
    Instance::from_request(Request { body: file.as_ref(), options: &pairs(query), ..Request::default() })
}

fn pairs(query: &str) -> Vec<(String, String)> {
    query.split('&').filter_map(|pair| pair.split_once('=')).map(|(name, value)| (name.into(), value.into())).collect()
}

/// An instance by its labels, so that those from different files can be compared.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Picture {
    pub vertices: Vec<String>,
    /// The weight of each edge at t = 2, else 1.
    pub edges: BTreeMap<[String; 2], u64>,
}

pub fn picture(instance: &Instance) -> Picture {
    let problem = &instance.problem;
    let vertices: Vec<String> = problem.graph.vertices().map(|v| instance.labels.get(v).to_string()).collect();
    let edges = problem.graph.edges().map(|(u, v)| {
        (
            ends(&vertices[u as usize], &vertices[v as usize]),
            if problem.t == 2 { problem.weights.get(&[u, v]) } else { 1 },
        )
    });
    Picture { edges: edges.collect(), vertices }
}

pub fn ends(u: &str, v: &str) -> [String; 2] {
    [u.min(v).into(), u.max(v).into()]
}

/// A file's graph in short: its edges as `a-b`, with `:weight` unless that is 1, and then its lone vertices.
#[track_caller]
pub fn sketch(file: impl AsRef<[u8]>, query: &str) -> String {
    let Picture { vertices, edges } = picture(&read(file, query).unwrap());
    let lone = vertices.into_iter().filter(|v| !edges.keys().any(|ends| ends.contains(v)));
    let edge = |([u, v], &weight): (&[String; 2], &u64)| {
        if weight == 1 { format!("{u}-{v}") } else { format!("{u}-{v}:{weight}") }
    };
    edges.iter().map(edge).chain(lone).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn warnings(file: impl AsRef<[u8]>, query: &str) -> Vec<String> {
    crate::diagnostic::texts(&read(file, query).unwrap().warnings)
}

#[track_caller]
fn assert_warns(file: impl AsRef<[u8]>, query: &str, words: &str) {
    let warnings = warnings(file, query);
    assert!(warnings.iter().any(|warning| warning.contains(words)), "no {words:?} in {warnings:?}");
}

/// Asserts that a file is refused as bad input, in a message with these words.
#[track_caller]
pub fn assert_refused(file: impl AsRef<[u8]>, query: &str, words: &str) {
    match read(&file, query) {
        Err(Error::Input(message)) => assert!(message.to_string().contains(words), "no {words:?} in {message:?}"),
        other => panic!("{} gave {:?}", file.as_ref().escape_ascii(), other.as_ref().map(picture)),
    }
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}
