//! Reading the fixtures, and running today's build on them.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use flate2::read::GzDecoder;
use serde_json::Value;

use crate::harness::process::PROGRAM;

pub const FIRST: Release = Release("03fc780");
/// The first with jobs in pieces, and with proofs of version 2.
pub const SECOND: Release = Release("0b2dcad");
pub const RELEASES: [Release; 2] = [FIRST, SECOND];

/// A released commit, which names the folder of its fixtures.
#[derive(Clone, Copy)]
pub struct Release(pub &'static str);

impl fmt::Display for Release {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.0)
    }
}

impl Release {
    pub fn path(self, name: &str) -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(self.0).join(name)
    }

    /// The text of a file. A long one is kept gzipped, with `.gz` after its name.
    pub fn text(self, name: &str) -> String {
        let text = match File::open(self.path(&format!("{name}.gz"))) {
            Ok(file) => io::read_to_string(GzDecoder::new(file)),
            Err(_) => fs::read_to_string(self.path(name)),
        };
        text.unwrap_or_else(|error| panic!("{self}/{name}: {error}"))
    }

    /// The documents of a file that has one on each line.
    pub fn documents(self, name: &str) -> Vec<Value> {
        let documents: Vec<Value> = self.text(name).lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        assert!(!documents.is_empty(), "{self}/{name} is empty");
        documents
    }

    /// What a failure calls one of its fixtures.
    pub fn name(self, fixture: &Value) -> String {
        format!("{self}/{}", fixture["name"].as_str().unwrap())
    }

    /// Runs today's build in the fixtures' folder.
    pub fn run_today(self, arguments: &[&str], input: &str) -> Output {
        let mut command = Command::new(PROGRAM);
        command.args(arguments).current_dir(self.path("")).env_clear();
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        // A run that fails early does not read its input.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        child.wait_with_output().unwrap()
    }

    /// What today's `ktcover verify` says of a result for a fixture's request.
    pub fn verify(self, fixture: &Value, result: &Value) -> Result<Value, String> {
        let line = [&["verify", "--output=json"], &arguments(fixture)[..], &["-"]].concat();
        let run = self.run_today(&line, &result.to_string());
        match run.status.success() {
            true => Ok(serde_json::from_slice(&run.stdout).unwrap()),
            false => Err(String::from_utf8_lossy(&run.stderr).into_owned()),
        }
    }

    /// Checks that a result verifies, and proves all that it claims to.
    #[track_caller]
    pub fn assert_verifies(self, fixture: &Value, result: &Value) {
        let name = self.name(fixture);
        let verdict = self.verify(fixture, result).unwrap_or_else(|error| panic!("{name}: {error}"));
        for field in ["problem", "t", "value", "certified_bound", "certified"] {
            assert_eq!(verdict[field], result[field], "{field} of {name}");
        }
    }
}

/// The command line that a fixture keeps in its field `arguments`.
pub fn arguments(fixture: &Value) -> Vec<&str> {
    fixture["arguments"].as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect()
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
