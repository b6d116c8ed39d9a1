//! Results with a refutation of each formula. Releases have stored such results, so these files must never change.

use std::fs;

use serde_json::Value;

/// The names of the files in `refutations/`.
pub const NAMES: [&str; 5] = ["assignment", "assignment-edges", "columns", "packing-columns", "packing-pairs"];

pub fn text(name: &str, ending: &str) -> String {
    fs::read_to_string(format!("{}/tests/certificates/refutations/{name}.{ending}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

/// A request, and its result.
pub fn case(name: &str) -> (Value, Value) {
    let mut request: Value = serde_json::from_str(&text(name, "json")).unwrap();
    let result = request.as_object_mut().unwrap().remove("result").unwrap();
    (request, result)
}
