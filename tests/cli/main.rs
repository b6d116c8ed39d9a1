//! The `ktcover` command, as a process.

#[path = "../common/mod.rs"]
mod common;
mod legend;
mod letters;
mod messages;
mod models;
mod outputs;
mod questions;
mod refutations;
mod run;
mod solve;
mod steering;
mod streams;
mod terminal;
mod verbose;
mod verify;

use serde_json::Value;

/// A triangle with a pendant edge.
const PAW: &str = "a b\nb c\na c\nc d\n";

/// The one document that a command prints.
#[track_caller]
fn document(arguments: &str, input: &str) -> Value {
    let mut documents = run::ktcover(&format!("{arguments} --output json"), input).documents();
    assert_eq!(documents.len(), 1);
    documents.remove(0)
}

/// Checks that a command fails with this code, names its reason, and prints no result.
#[track_caller]
fn assert_fails(arguments: &str, input: &str, code: i32, reason: &str) {
    let run = run::ktcover(arguments, input);
    assert_eq!((run.code, run.out.as_str()), (Some(code), ""), "{arguments}: {}", run.errors);
    assert!(run.errors.contains(reason), "{arguments}: {}", run.errors);
}

fn file(contents: impl AsRef<[u8]>) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, contents).unwrap();
    file
}

/// A seeded edge list in which each pair is an edge with probability 0.5.
fn random_graph(vertices: u32) -> String {
    let mut random = fastrand::Rng::with_seed(2);
    let pairs = (0..vertices).flat_map(|v| (0..v).map(move |u| (u, v)));
    pairs.filter(|_| random.bool()).map(|(u, v)| format!("{u} {v}\n")).collect()
}
