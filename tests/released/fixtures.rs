//! Reading the fixtures, and running today's build on them.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;

use crate::harness::process::PROGRAM;

pub fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/03fc780").join(name)
}

pub fn text(name: &str) -> String {
    std::fs::read_to_string(path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
}

/// The documents of a file that has one on each line.
pub fn documents(name: &str) -> Vec<Value> {
    let documents: Vec<Value> = text(name).lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(!documents.is_empty(), "{name} is empty");
    documents
}

/// The command line that a fixture keeps in its field `arguments`.
pub fn arguments(fixture: &Value) -> Vec<&str> {
    fixture["arguments"].as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect()
}

/// Runs today's build in the fixtures' folder.
pub fn ktcover(arguments: &[&str], input: &str) -> Output {
    let mut command = Command::new(PROGRAM);
    command.args(arguments).current_dir(path("")).env_clear();
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A run that fails early does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child.wait_with_output().unwrap()
}

/// What `ktcover verify` says of a result for a fixture's request.
pub fn verify(fixture: &Value, result: &Value) -> Result<Value, String> {
    let run = ktcover(&[&["verify", "--output=json"], &arguments(fixture)[..], &["-"]].concat(), &result.to_string());
    match run.status.success() {
        true => Ok(serde_json::from_slice(&run.stdout).unwrap()),
        false => Err(String::from_utf8_lossy(&run.stderr).into_owned()),
    }
}

/// Checks that a result verifies, and proves all that it claims to.
#[track_caller]
pub fn assert_verifies(fixture: &Value, result: &Value) {
    let verdict = verify(fixture, result).unwrap_or_else(|error| panic!("{}: {error}", fixture["name"]));
    for field in ["problem", "t", "value", "certified_bound", "certified"] {
        assert_eq!(verdict[field], result[field], "{field} of {}", fixture["name"]);
    }
}

/// Checks that today's document holds all of the released one. Its objects may have more fields.
#[track_caller]
pub fn assert_holds(today: &Value, released: &Value, place: &str) {
    match (today, released) {
        (Value::Object(today), Value::Object(released)) => {
            for (name, value) in released {
                let place = format!("{place}.{name}");
                assert_holds(today.get(name).unwrap_or_else(|| panic!("{place} is gone")), value, &place);
            }
        }
        (Value::Array(today), Value::Array(released)) if today.len() == released.len() => {
            for (index, (today, released)) in today.iter().zip(released).enumerate() {
                assert_holds(today, released, &format!("{place}[{index}]"));
            }
        }
        _ => assert_eq!(today, released, "{place} has changed"),
    }
}
