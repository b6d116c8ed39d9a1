//! Errors and warnings as data, which each interface puts in its own words.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use serde::{Deserialize, Serialize};

/// What an error or a warning says, in its parts. As text it is the place, the cause and then each remedy.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Diagnostic {
    /// Its kind, such as `header_in_doubt`. It is `other` where no program has a use for the kind.
    pub code: Cow<'static, str>,
    /// Where the cause is.
    #[serde(default, skip_serializing_if = "Place::is_nowhere")]
    pub place: Place,
    /// What is wrong or odd.
    pub cause: String,
    /// The options that would settle it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub remedies: Vec<Remedy>,
    /// The labels, names and numbers that the cause speaks of.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub arguments: BTreeMap<String, serde_json::Value>,
}

/// A place in the input, with what applies of its fields.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Place {
    /// The parts of the request that hold it, from the outermost in, such as `weights file`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub within: Vec<String>,
    /// The option that is at fault, by its name in JSON.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub option: Option<String>,
    /// The path to a JSON value, such as `graph.edges[3]`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<String>,
    /// The line of a text, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    /// The row of a sheet, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub row: Option<usize>,
}

/// An option that would settle a doubt or a fault.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Remedy {
    /// When or why to give it, such as "if it is a header".
    pub purpose: String,
    /// The option, by its name in JSON.
    pub option: String,
    /// Its value, as a query spells it. There is none where the user must choose one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub value: Option<String>,
}

impl Diagnostic {
    pub(crate) fn new(code: &'static str, cause: impl Into<String>) -> Self {
        let (place, cause) = (Place::default(), cause.into());
        Self { code: code.into(), place, cause, remedies: Vec::new(), arguments: BTreeMap::new() }
    }

    pub(crate) fn at(self, place: Place) -> Self {
        Self { place, ..self }
    }

    /// A fault in the value of an option.
    pub(crate) fn of_option(option: &str, cause: impl Into<String>) -> Self {
        Self::new("invalid_option", cause).at(Place::option(option))
    }

    /// The same, said to lie in `part` of the request.
    pub(crate) fn within(mut self, part: &str) -> Self {
        self.place.within.insert(0, part.into());
        self
    }

    /// Adds a remedy: `.give("if it is a header", "header", true)`.
    pub(crate) fn give(mut self, purpose: impl Into<String>, option: &str, value: impl Display) -> Self {
        self.remedies.push(Remedy { purpose: purpose.into(), option: option.into(), value: Some(value.to_string()) });
        self
    }

    /// Adds a remedy whose value the user must choose.
    pub(crate) fn choose(mut self, purpose: impl Into<String>, option: &str) -> Self {
        self.remedies.push(Remedy { purpose: purpose.into(), option: option.into(), value: None });
        self
    }

    /// Adds an argument.
    pub(crate) fn with(mut self, name: &str, argument: impl Serialize) -> Self {
        self.arguments.insert(name.into(), serde_json::to_value(argument).expect("an argument has only text as keys"));
        self
    }

    /// As text, with each remedy's option and value put as `spell` puts them.
    pub(crate) fn worded(&self, spell: impl Fn(&str, Option<&str>) -> String) -> String {
        let mut text = if self.place.is_nowhere() { String::new() } else { format!("{}: ", self.place) };
        text += &self.cause;
        for Remedy { purpose, option, value } in &self.remedies {
            text += &format!("; {purpose}, give {}", spell(option, value.as_deref()));
        }
        text
    }
}

/// The texts of a document's `diagnostics`, which are its `warnings`.
pub(crate) fn texts(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(ToString::to_string).collect()
}

impl From<String> for Diagnostic {
    fn from(cause: String) -> Self {
        Self::new("other", cause)
    }
}

impl From<&str> for Diagnostic {
    fn from(cause: &str) -> Self {
        Self::new("other", cause)
    }
}

impl Display for Diagnostic {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(&self.worded(|option, value| match value {
            Some(value) => format!("{option}={value}"),
            None => format!("`{option}`"),
        }))
    }
}

impl Place {
    pub(crate) fn line(line: usize) -> Self {
        Self { line: Some(line), ..Self::default() }
    }

    pub(crate) fn row(row: usize) -> Self {
        Self { row: Some(row), ..Self::default() }
    }

    pub(crate) fn option(name: &str) -> Self {
        Self { option: Some(name.into()), ..Self::default() }
    }

    fn is_nowhere(&self) -> bool {
        *self == Self::default()
    }
}

impl Display for Place {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let innermost = match (&self.path, self.line, self.row) {
            (Some(path), Some(line), _) => Some(format!("{path} (line {line})")),
            (Some(path), None, _) => Some(path.clone()),
            (None, Some(line), _) => Some(format!("line {line}")),
            (None, None, row) => row.map(|row| format!("row {row}")),
        };
        let parts: Vec<&str> = self.within.iter().chain(&self.option).chain(&innermost).map(String::as_str).collect();
        out.write_str(&parts.join(": "))
    }
}
