//! Setting options by name, from text or from JSON.

use super::value::Spelled;
use super::{GivenOptions, Options};
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::syntax::json::Value;
use crate::formats::words::quoted;

impl Options {
    /// As [`GivenOptions::from_pairs`], with the defaults of the rest, and checked.
    pub(crate) fn from_pairs(pairs: &[(String, String)]) -> Result<Self, Error> {
        let options = GivenOptions::from_pairs(pairs)?.or_defaults();
        options.check()?;
        Ok(options)
    }
}

impl GivenOptions {
    /// Options from a query string or a command line: their JSON names, with values as text.
    pub fn from_pairs(pairs: &[(String, String)]) -> Result<Self, Error> {
        let mut options = Self::default();
        for (index, (name, text)) in pairs.iter().enumerate() {
            if pairs[..index].iter().any(|(earlier, _)| earlier == name) {
                return Err(Error::input(format!("the option {} is given twice", quoted(name))));
            }
            options.set_text(name, text)?;
        }
        Ok(options)
    }

    /// Sets an option as a query spells it.
    pub fn set_text(&mut self, name: &str, text: &str) -> Result<(), Error> {
        let is_known = self.set(name, Spelled::Text(text)).map_err(|error| error.in_option(name))?;
        if is_known { Ok(()) } else { Err(Error::input(unknown(name))) }
    }

    /// Sets an option from a member of a JSON request. Null leaves it as it is.
    pub fn set_json(&mut self, name: &str, value: Value<'_>) -> Result<(), Error> {
        if !Options::NAMES.contains(&name) {
            return Err(value.fault(unknown(name)));
        } else if !value.is_absent() {
            self.set(name, Spelled::Json(value))?;
        }
        Ok(())
    }
}

fn unknown(name: &str) -> Diagnostic {
    let cause = format!("unknown option {}; the options are {}", quoted(name), Options::NAMES.join(", "));
    Diagnostic::new("unknown_option", cause).with("name", name)
}
