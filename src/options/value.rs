//! The kinds of value that options have, and how each is read from text or from JSON.

use super::{CliqueWeight, Start, choose};
use crate::error::Error;
use crate::formats::number;
use crate::formats::syntax::json::Value;
use crate::formats::words::quoted;
use crate::method::Method;

const TWO_COLUMNS: &str = "two columns' names or numbers, as in subject,object or 1,3";

/// An option's value as it was given.
#[derive(Clone, Copy)]
pub(super) enum Spelled<'a> {
    /// In a query or on a command line.
    Text(&'a str),
    /// In a JSON request, where it may be boxed.
    Json(Value<'a>),
}

/// What JSON may give for a value.
#[derive(Clone, Copy)]
enum JsonType {
    Number,
    String,
    StringOrNumber,
    Boolean,
}

impl Spelled<'_> {
    fn parse<T>(self, json_type: JsonType, expected: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T, Error> {
        let given = match self {
            Self::Json(given) => given,
            Self::Text(text) => {
                return parse(text.trim())
                    .ok_or_else(|| Error::input(format!("expected {expected}, found {}", quoted(text))));
            }
        };
        let value = given.unboxed();
        let is_well_typed = match json_type {
            JsonType::Number => !value.is_string(),
            JsonType::String => value.is_string(),
            JsonType::StringOrNumber => value.is_string() || number::natural(value.raw).is_some(),
            JsonType::Boolean => matches!(value.raw, "true" | "false"),
        };
        let parsed = if is_well_typed { parse(value.text()?.trim()) } else { None };
        parsed.ok_or_else(|| given.expected(expected))
    }

    fn word(self, json_type: JsonType, expected: &str) -> Result<String, Error> {
        self.parse(json_type, expected, |text| (!text.is_empty() && !text.contains('\0')).then(|| text.to_owned()))
    }
}

pub(super) fn switch(value: Spelled<'_>) -> Result<bool, Error> {
    value.parse(JsonType::Boolean, "true or false", flag)
}

pub(super) fn whole(value: Spelled<'_>) -> Result<u64, Error> {
    value.parse(JsonType::Number, "a whole number from 0 to 2^63 - 1", |text| number::weight(text).ok())
}

pub(super) fn count(value: Spelled<'_>) -> Result<usize, Error> {
    value.parse(JsonType::Number, "a whole number, at least 1", |text| number::weight(text).ok()?.try_into().ok())
}

pub(super) fn seed(value: Spelled<'_>) -> Result<u64, Error> {
    let parse = |text: &str| text.parse().ok().or_else(|| number::weight(text).ok());
    value.parse(JsonType::Number, "a whole number from 0 to 2^64 - 1", parse)
}

pub(super) fn seconds(value: Spelled<'_>) -> Result<f64, Error> {
    value.parse(JsonType::Number, "a number of seconds", |text| text.parse().ok())
}

/// A number, or a percentage with its sign.
pub(super) fn share(value: Spelled<'_>) -> Result<f64, Error> {
    value.parse(JsonType::Number, "a share of the value, such as 0.01", |text| match text.strip_suffix('%') {
        Some(percent) => format!("{}e-2", percent.trim_end()).parse().ok(),
        None => text.parse().ok(),
    })
}

pub(super) fn level(value: Spelled<'_>) -> Result<f64, Error> {
    value.parse(JsonType::Number, "a level such as 0.05", number::real)
}

pub(super) fn method(value: Spelled<'_>) -> Result<Method, Error> {
    value.parse(JsonType::String, "auto, optpair, ilp, sat or heuristic", |text| choose(text).ok())
}

pub(super) fn format(value: Spelled<'_>) -> Result<String, Error> {
    value.word(JsonType::String, "a format's name")
}

pub(super) fn sheet(value: Spelled<'_>) -> Result<String, Error> {
    value.word(JsonType::StringOrNumber, "a sheet's name or number")
}

pub(super) fn column(value: Spelled<'_>) -> Result<String, Error> {
    value.word(JsonType::StringOrNumber, "a column's name or number")
}

pub(super) fn attribute(value: Spelled<'_>) -> Result<String, Error> {
    value.word(JsonType::StringOrNumber, "a column's name or number, or an attribute's name")
}

pub(super) fn two_columns(value: Spelled<'_>) -> Result<String, Error> {
    match value {
        Spelled::Json(list) if list.unboxed().raw.starts_with('[') => column_list(list.unboxed()),
        _ => value.word(JsonType::String, TWO_COLUMNS),
    }
}

pub(super) fn weights(value: Spelled<'_>) -> Result<Vec<CliqueWeight>, Error> {
    match value {
        Spelled::Text(text) => CliqueWeight::list(Value::parse(text)?),
        Spelled::Json(list) => CliqueWeight::list(list),
    }
}

pub(super) fn start(value: Spelled<'_>) -> Result<Start, Error> {
    if let Spelled::Json(given) = value
        && (given.unboxed().is_array() || given.unboxed().is_object())
    {
        return Ok(Start::from_bytes(given.unboxed().raw.as_bytes()));
    }
    value.word(JsonType::String, "a result, a list of cliques or a job's id")?;
    // It is not trimmed, since a line end tells a clique of one vertex from a job's id.
    Ok(match value {
        Spelled::Text(text) => Start::from_text(text),
        Spelled::Json(given) => Start::from_text(&given.unboxed().text()?),
    })
}

/// A truth value as a query or a command line spells it. A flag with no value is true.
pub(crate) fn flag(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "1" | "yes" | "on" | "" => Some(true),
        "false" | "0" | "no" | "off" => Some(false),
        _ => None,
    }
}

/// A column's name as the option `columns` spells it.
pub(crate) fn column_word(name: &str) -> String {
    if name.contains([',', '"']) { format!("\"{}\"", name.replace('"', "\"\"")) } else { name.to_owned() }
}

/// Spells a JSON list of two columns as the option's text.
fn column_list(list: Value<'_>) -> Result<String, Error> {
    let spell = |item: Value<'_>| Ok(column_word(&item.unboxed().label()?.to_string()));
    let names: Vec<String> = list.items(TWO_COLUMNS)?.take(3).map(spell).collect::<Result<_, Error>>()?;
    Some(names.join(","))
        .filter(|both| names.len() == 2 && !both.contains('\0'))
        .ok_or_else(|| list.expected(TWO_COLUMNS))
}
