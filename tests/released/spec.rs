//! Finds the changes to an OpenAPI spec that would break a client of the earlier one.

use serde_json::{Map, Value};

/// What only a person reads.
const PROSE: [&str; 6] = ["description", "summary", "title", "example", "examples", "tags"];
const LOWER_LIMITS: [&str; 3] = ["minimum", "minLength", "minItems"];
const UPPER_LIMITS: [&str; 3] = ["maximum", "maxLength", "maxItems"];

/// Who writes the value that a schema describes.
#[derive(Clone, Copy, PartialEq)]
enum Writer {
    Client,
    Server,
}

/// Each break, with its place.
pub fn breaks(released: &Value, today: &Value) -> Vec<String> {
    let part = |pointer: &str| {
        let [old, new] = [released, today].map(|spec| inlined(spec, spec.pointer(pointer).unwrap_or(&Value::Null)));
        compare(&old, &new, Writer::Server, pointer)
    };
    ["/paths", "/security", "/components/securitySchemes"].into_iter().flat_map(part).collect()
}

/// A value with each reference replaced by what it names.
fn inlined(spec: &Value, value: &Value) -> Value {
    match value {
        Value::Array(items) => items.iter().map(|item| inlined(spec, item)).collect(),
        Value::Object(members) => {
            let named = members.get("$ref").map(|name| spec.pointer(&name.as_str().unwrap()[1..]).unwrap());
            let mut whole = named.map_or_else(|| Map::new().into(), |named| inlined(spec, named));
            for (key, member) in members.iter().filter(|(key, _)| *key != "$ref") {
                whole[key] = inlined(spec, member);
            }
            whole
        }
        _ => value.clone(),
    }
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn compare(old: &Value, new: &Value, writer: Writer, place: &str) -> Vec<String> {
    let (Value::Object(members), Value::Object(new_members)) = (old, new) else {
        return Vec::from_iter((old != new).then(|| format!("{place} was {old}, and is {new}")));
    };
    // The keys of `properties` are the names of fields, which may be spelled like keywords.
    let has_keywords = !place.ends_with("/properties");
    let mut found = if has_keywords { changed_demands(old, new, writer, place) } else { Vec::new() };
    for (key, old) in members {
        let (keyword, place) = (if has_keywords { key.as_str() } else { "" }, format!("{place}/{key}"));
        if [&PROSE[..], &LOWER_LIMITS, &UPPER_LIMITS, &["required"]].concat().contains(&keyword) {
            continue;
        }
        let Some(new) = new_members.get(key) else {
            let is_kept = writer == Writer::Client && is_said_otherwise(keyword, old, new);
            found.extend((!is_kept).then(|| format!("{place} is gone")));
            continue;
        };
        found.extend(match keyword {
            "parameters" if old.is_array() => compare_parameters(items(old), items(new), &place),
            "requestBody" => compare(old, new, Writer::Client, &place),
            "enum" | "oneOf" | "anyOf" | "allOf" => compare_choices(items(old), items(new), writer, &place),
            _ => compare(old, new, writer, &place),
        });
    }
    found
}

/// Whether a part of a request's description still holds without a keyword that it had.
fn is_said_otherwise(keyword: &str, old: &Value, without: &Value) -> bool {
    match keyword {
        // Generated clients send a `default`, so it stands in the text.
        "default" => {
            old.is_null()
                || without["description"].as_str().is_some_and(|text| text.contains(&format!("Default: `{old}`")))
        }
        // Text is bytes, and the server pays no heed to their `Content-Type`.
        "text/plain" => without.get("application/octet-stream").is_some(),
        // `anyOf` allows all that `oneOf` does.
        "oneOf" => compare_choices(items(old), items(&without["anyOf"]), Writer::Client, "").is_empty(),
        _ => false,
    }
}

/// A client must not have to send more than it did, nor be promised less.
fn changed_demands(old: &Value, new: &Value, writer: Writer, place: &str) -> Vec<String> {
    let (narrow, wide) = if writer == Writer::Client { (old, new) } else { (new, old) };
    let fields = items(&wide["required"]).iter().filter(|field| !items(&narrow["required"]).contains(field));
    let mut found: Vec<_> = fields.map(|field| format!("{place}: whether {field} is required has changed")).collect();
    if wide["required"] == true && narrow["required"] != true {
        found.push(format!("{place}: whether it is required has changed"));
    }
    for (limits, sign) in [(LOWER_LIMITS, -1.0), (UPPER_LIMITS, 1.0)] {
        let reach = |schema: &Value, limit: &str| schema[limit].as_f64().map_or(f64::INFINITY, |limit| sign * limit);
        let passed = limits.iter().filter(|limit| reach(wide, limit) < reach(narrow, limit));
        found.extend(passed.map(|limit| format!("{place}/{limit} was {}, and is {}", old[limit], new[limit])));
    }
    found
}

fn compare_parameters(old: &[Value], new: &[Value], place: &str) -> Vec<String> {
    let same = |a: &Value, b: &Value| a["name"] == b["name"] && a["in"] == b["in"];
    let kept = old.iter().flat_map(|old| {
        let place = format!("{place}/{}", old["name"]);
        match new.iter().find(|new| same(old, new)) {
            Some(new) => compare(old, new, Writer::Client, &place),
            None => vec![format!("{place} is gone")],
        }
    });
    let added = new.iter().filter(|new| new["required"] == true && !old.iter().any(|old| same(old, new)));
    kept.chain(added.map(|new| format!("{place}/{} is new and required", new["name"]))).collect()
}

/// Each released choice must still be among them, in any order.
fn compare_choices(old: &[Value], new: &[Value], writer: Writer, place: &str) -> Vec<String> {
    let nearest = |old: &Value| {
        let alike = new.iter().filter(|new| if old.is_object() { old["type"] == new["type"] } else { old == *new });
        let breaks = alike.map(|new| compare(old, new, writer, place)).min_by_key(Vec::len);
        breaks.unwrap_or_else(|| vec![format!("{place} has lost {old}")])
    };
    old.iter().flat_map(nearest).collect()
}
