//! Setting options by name, from text or from JSON.

use super::{CliqueWeight, Options, Start, choose};
use crate::error::Error;
use crate::formats::number;
use crate::formats::syntax::json::Value;
use crate::formats::words::quoted;

const TWO_COLUMNS: &str = "two columns' names or numbers, as in subject,object or 1,3";

impl Options {
    /// Options from a query string or a command line: their JSON names, with values as text.
    pub(crate) fn from_pairs(pairs: &[(String, String)]) -> Result<Self, Error> {
        let mut options = Self::default();
        options.set_pairs(pairs)?;
        options.check()?;
        Ok(options)
    }

    pub(crate) fn set_pairs(&mut self, pairs: &[(String, String)]) -> Result<(), Error> {
        for (index, (name, text)) in pairs.iter().enumerate() {
            if pairs[..index].iter().any(|(earlier, _)| earlier == name) {
                return Err(Error::input(format!("the option {} is given twice", quoted(name))));
            } else if name == "weights" {
                let list = Value::parse(text).and_then(CliqueWeight::list);
                self.weights = list.map_err(|error| Error::input(format!("weights: {error}")))?;
            } else {
                let expected = |what| Error::input(format!("{name}: expected {what}, found {}", quoted(text)));
                self.set(name, text).ok_or_else(|| Error::input(unknown(name)))?.map_err(expected)?;
            }
        }
        Ok(())
    }

    /// Sets an option from a member of a JSON request, which may be boxed. Null leaves it as it is.
    pub(crate) fn set_json(&mut self, name: &str, value: Value<'_>) -> Result<(), Error> {
        let (given, value) = (value, if name == "weights" { value } else { value.unboxed() });
        let is_well_typed = match name {
            _ if value.is_absent() && Self::NAMES.contains(&name) => return Ok(()),
            "weights" => return CliqueWeight::list(value).map(|weights| self.weights = weights),
            "start" if value.is_array() || value.is_object() => {
                self.start = Some(Start::from_bytes(value.raw.as_bytes()));
                return Ok(());
            }
            "start" => value.is_string(),
            "columns" if value.raw.starts_with('[') => return column_list(value).map(|both| self.columns = Some(both)),
            "method" | "format" | "columns" => value.is_string(),
            "weight" | "p_column" | "sheet" => value.is_string() || number::natural(value.raw).is_some(),
            "reduce" | "complement" | "header" | "two_mode" => matches!(value.raw, "true" | "false"),
            _ => !value.is_string(),
        };
        // No option takes a lone NUL, so its error says what is expected.
        let text = if is_well_typed { value.text()? } else { "\0".into() };
        self.set(name, &text).ok_or_else(|| given.fault(unknown(name)))?.map_err(|what| given.expected(what))
    }

    /// Sets an option, or says what it expects. None if there is no such option.
    fn set(&mut self, name: &str, text: &str) -> Option<Result<(), &'static str>> {
        const FLAG: &str = "true or false";
        let (untrimmed, text) = (text, text.trim());
        let whole = || number::weight(text).ok();
        let count = || whole().and_then(|count| usize::try_from(count).ok());
        let word = || Some(text.to_owned()).filter(|text| !text.is_empty() && !text.contains('\0'));
        let flag = || flag(text);
        Some(match name {
            "t" => count().map(|t| self.t = t).ok_or("a whole number, at least 1"),
            "method" => choose(text).map(|method| self.method = method).or(Err("auto, optpair, ilp, sat or heuristic")),
            "reduce" => flag().map(|flag| self.reduce = flag).ok_or(FLAG),
            "time_limit" => text.parse().map(|seconds| self.time_limit = seconds).or(Err("a number of seconds")),
            "gap" => share(text).map(|gap| self.gap = gap).ok_or("a share of the value, such as 0.01"),
            "target" => whole().map(|target| self.target = Some(target)).ok_or("a whole number from 0 to 2^63 - 1"),
            "start" => word()
                .map(|_| self.start = Some(Start::from_text(untrimmed)))
                .ok_or("a result, a list of cliques or a job's id"),
            "threads" => count().map(|threads| self.threads = Some(threads)).ok_or("a whole number, at least 1"),
            "seed" => {
                text.parse().ok().or_else(whole).map(|seed| self.seed = seed).ok_or("a whole number from 0 to 2^64 - 1")
            }
            "default_weight" => {
                whole().map(|weight| self.default_weight = weight).ok_or("a whole number from 0 to 2^63 - 1")
            }
            "weight" => {
                word().map(|name| self.weight = Some(name)).ok_or("a column's name or number, or an attribute's name")
            }
            "alpha" => number::real(text).map(|alpha| self.alpha = Some(alpha)).ok_or("a level such as 0.05"),
            "p_column" => word().map(|name| self.p_column = Some(name)).ok_or("a column's name or number"),
            "complement" => flag().map(|flag| self.complement = flag).ok_or(FLAG),
            "format" => word().map(|name| self.format = Some(name)).ok_or("a format's name"),
            "header" => flag().map(|flag| self.header = Some(flag)).ok_or(FLAG),
            "columns" => word().map(|both| self.columns = Some(both)).ok_or(TWO_COLUMNS),
            "sheet" => word().map(|name| self.sheet = Some(name)).ok_or("a sheet's name or number"),
            "two_mode" => flag().map(|flag| self.two_mode = Some(flag)).ok_or(FLAG),
            _ => return None,
        })
    }
}

/// A truth value as a query or a command line spells it. A flag with no value is true.
pub(crate) fn flag(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "1" | "yes" | "on" | "" => Some(true),
        "false" | "0" | "no" | "off" => Some(false),
        _ => None,
    }
}

/// Spells a JSON list of two columns as the option's text.
fn column_list(list: Value<'_>) -> Result<String, Error> {
    let spell = |item: Value<'_>| match item.unboxed().label()?.to_string() {
        name if name.contains([',', '"']) => Ok(format!("\"{}\"", name.replace('"', "\"\""))),
        name => Ok(name),
    };
    let names: Vec<String> = list.items(TWO_COLUMNS)?.take(3).map(spell).collect::<Result<_, Error>>()?;
    Some(names.join(","))
        .filter(|both| names.len() == 2 && !both.contains('\0'))
        .ok_or_else(|| list.expected(TWO_COLUMNS))
}

/// A number, or a percentage with its sign.
fn share(text: &str) -> Option<f64> {
    match text.strip_suffix('%') {
        Some(percent) => format!("{}e-2", percent.trim_end()).parse().ok(),
        None => text.parse().ok(),
    }
}

fn unknown(name: &str) -> String {
    format!("unknown option {}; the options are {}", quoted(name), Options::NAMES.join(", "))
}
