//! Command lines that were written for a release end alike, and print the same fields.

use std::mem::discriminant;

use serde_json::Value;

use crate::fixtures::{RELEASES, Release, arguments};

/// The fields whose values follow from the request alone, whichever answer the solver finds.
const DETERMINED: [&str; 8] = ["problem", "t", "status", "value", "certified", "graph", "line", "input"];

/// Checks that today's document has each field of the released one, with its type. Null stands for any type.
#[track_caller]
fn assert_same_shape(today: &Value, released: &Value, place: &str) {
    match (today, released) {
        (Value::Null, _) | (_, Value::Null) => {}
        (Value::Object(today), Value::Object(released)) => {
            for (name, value) in released {
                let place = format!("{place}.{name}");
                assert_same_shape(today.get(name).unwrap_or_else(|| panic!("{place} is gone")), value, &place);
            }
        }
        (Value::Array(today), Value::Array(released)) => {
            // Labels in one list may be of both types.
            for (today, released) in today.iter().zip(released).filter(|(_, item)| item.is_object()) {
                assert_same_shape(today, released, &format!("{place}[]"));
            }
        }
        _ => assert_eq!(discriminant(today), discriminant(released), "{place} was {released}, and is {today}"),
    }
}

#[track_caller]
fn assert_ends_alike(release: Release, fixture: &Value) {
    let (arguments, released) = (arguments(fixture), fixture["out"].as_str().unwrap());
    let run = release.run_today(&arguments, "");
    let place = format!("{release}: {}", arguments.join(" "));
    assert_eq!(fixture["code"], run.status.code().unwrap(), "{place}: {}", String::from_utf8_lossy(&run.stderr));
    let today = String::from_utf8(run.stdout).unwrap();
    if arguments.contains(&"json") {
        assert_eq!(today.lines().count(), released.lines().count(), "{place}");
        for lines in today.lines().zip(released.lines()) {
            let [today, released]: [Value; 2] = [lines.0, lines.1].map(|line| serde_json::from_str(line).unwrap());
            assert_same_shape(&today, &released, &place);
            for field in DETERMINED {
                // A stream's `input` is its line. No other result of a release had one.
                if field != "input" || released[field].is_string() {
                    assert_eq!(today[field], released[field], "{place}: {field}");
                }
            }
        }
    } else if arguments.contains(&"cnf") {
        assert!(today.lines().any(|line| line.starts_with("p cnf ")), "{place}: {today}");
    } else {
        // A table's header, or the fields of a stream's line. More may follow them.
        let [today, released] = [today.as_str(), released].map(|text| text.lines().next().unwrap_or_default());
        assert!(today.starts_with(released) && today.is_empty() == released.is_empty(), "{place}: {today}");
    }
}

#[test]
fn released_command_lines_keep_their_exit_codes_and_fields() {
    for release in RELEASES {
        for fixture in release.documents("commands.jsonl") {
            assert_ends_alike(release, &fixture);
        }
    }
}
