//! JSON values as slices of the text. serde_json checks the syntax once; after that, matching brackets is enough to
//! take a value apart, and no tree is built.

use std::borrow::Cow;

use serde_json::value::RawValue;

use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::formats::limits::{MAX_DEPTH, too_deep};
use crate::formats::words::{line_at, offset_in, prefix};
use crate::graph::{Label, Spelling};

/// A well-formed value within a document.
#[derive(Clone, Copy, Debug, Default)]
pub struct Value<'t> {
    document: &'t str,
    pub raw: &'t str,
}

impl<'t> Value<'t> {
    /// Checks a whole document.
    pub fn parse(document: &'t str) -> Result<Self, Error> {
        // serde_json does not limit the depth of what it skips.
        brackets_end(document.as_bytes()).map_err(|at| too_deep(Place::line(line_at(document.as_bytes(), at))))?;
        match serde_json::from_str::<&RawValue>(document) {
            Ok(value) => Ok(Self { document, raw: value.get() }),
            Err(error) => Err(Error::input(format!("the JSON is broken: {error}"))),
        }
    }

    /// Where it starts.
    pub fn at(self) -> usize {
        offset_in(self.document, self.raw)
    }

    /// Its path and line.
    pub fn place(self) -> Place {
        place(self.document, self.at())
    }

    #[cold]
    pub fn fault(self, message: impl Into<Diagnostic>) -> Error {
        Error::input(message.into().at(self.place()))
    }

    #[cold]
    pub fn expected(self, what: &str) -> Error {
        let start = prefix(self.raw, 40);
        let found: Vec<&str> = start.split_whitespace().collect();
        self.fault(format!("expected {what}, found {}{}", found.join(" "), if start == self.raw { "" } else { "…" }))
    }

    pub fn is_array(self) -> bool {
        self.raw.starts_with('[')
    }

    pub fn is_object(self) -> bool {
        self.raw.starts_with('{')
    }

    pub fn is_string(self) -> bool {
        self.raw.starts_with('"')
    }

    pub fn is_null(self) -> bool {
        self.raw == "null"
    }

    /// How the first item of an array begins, or `]` if there is none.
    pub fn first_item_start(self) -> Option<char> {
        self.raw.strip_prefix('[')?.trim_ascii_start().chars().next()
    }

    /// A string's content, or any other value as it is written.
    #[inline]
    pub fn text(self) -> Result<Cow<'t, str>, Error> {
        if !self.is_string() {
            Ok(self.raw.into())
        } else if self.raw.contains('\\') {
            serde_json::from_str::<String>(self.raw).map(Cow::Owned).map_err(|_| self.expected("valid Unicode"))
        } else {
            Ok(self.raw[1..self.raw.len() - 1].into())
        }
    }

    pub fn label(self) -> Result<Label, Error> {
        match Spelling::of(self.raw) {
            Spelling::Integer(number) => Ok(Label::Integer(number)),
            _ if self.is_string() => Ok(Label::Text(self.text()?.into_owned())),
            _ => Err(self.expected("a vertex label (a string, or an integer that fits 64 signed bits)")),
        }
    }

    /// An array's items. Any other value is an error that expects `what`.
    pub fn items(self, what: &str) -> Result<Children<'t>, Error> {
        if self.is_array() { Ok(self.children()) } else { Err(self.expected(what)) }
    }

    /// An object's keys and values. Any other value is an error that expects `what`.
    pub fn members(self, what: &str) -> Result<impl Iterator<Item = (Self, Self)> + use<'t>, Error> {
        let mut children = if self.is_object() { self.children() } else { return Err(self.expected(what)) };
        Ok(std::iter::from_fn(move || children.next().zip(children.next())))
    }

    /// An array's items as they are written. Any other value has none.
    pub fn raw_items(self) -> impl Iterator<Item = &'t str> {
        self.is_array().then(|| self.children()).into_iter().flatten().map(|item| item.raw)
    }

    fn children(self) -> Children<'t> {
        Children { document: self.document, rest: &self.raw[1..self.raw.len() - 1] }
    }
}

/// An array's items, or an object's keys and values in turn.
#[derive(Clone, Debug)]
pub struct Children<'t> {
    document: &'t str,
    rest: &'t str,
}

impl<'t> Iterator for Children<'t> {
    type Item = Value<'t>;

    #[inline]
    fn next(&mut self) -> Option<Value<'t>> {
        let is_between = |byte: &u8| matches!(byte, b',' | b':' | ..=b' ');
        let start = self.rest.bytes().position(|byte| !is_between(&byte))?;
        let bytes = &self.rest.as_bytes()[start..];
        let length = match bytes[0] {
            b'"' => string_end(bytes, 0),
            b'[' | b'{' => brackets_end(bytes).unwrap_or(bytes.len()),
            _ => bytes.iter().position(is_between).unwrap_or(bytes.len()),
        };
        let raw;
        (raw, self.rest) = self.rest[start..].split_at(length);
        Some(Value { document: self.document, raw })
    }
}

/// Where the string that starts at `at` ends.
#[inline]
fn string_end(bytes: &[u8], mut at: usize) -> usize {
    at += 1;
    while let Some(&byte) = bytes.get(at).filter(|&&byte| byte != b'"') {
        at += 1 + usize::from(byte == b'\\');
    }
    at + 1
}

/// Where the first array or object ends; or, as the error, where it gets too deep.
#[inline]
fn brackets_end(bytes: &[u8]) -> Result<usize, usize> {
    let (mut depth, mut at) = (0, 0);
    while let Some(&byte) = bytes.get(at) {
        if byte == b'"' {
            at = string_end(bytes, at);
            continue;
        }
        // Square and curly brackets differ in one bit.
        let is_close = byte | 0x20 == b'}';
        depth += isize::from(byte | 0x20 == b'{') - isize::from(is_close);
        at += 1;
        if depth == 0 && is_close {
            break;
        } else if depth > MAX_DEPTH as isize {
            return Err(at);
        }
    }
    Ok(at)
}

/// The path and line of the value or key that starts at `at`, as in `graph.edges[3] (line 2)`.
pub fn place(document: &str, at: usize) -> Place {
    let (mut path, mut value) = (String::new(), Value { document, raw: document.trim_ascii() });
    while value.at() < at && (value.is_array() || value.is_object()) {
        let is_reached = |child: &Value<'_>| at < child.at() + child.raw.len();
        let step = match value.is_object().then(|| value.members("")) {
            Some(Ok(mut members)) => members
                .find(|(_, child)| is_reached(child))
                .map(|(key, child)| (format!(".{}", prefix(key.raw.trim_matches('"'), 40)), child)),
            _ => value
                .children()
                .enumerate()
                .find(|(_, child)| is_reached(child))
                .map(|(index, child)| (format!("[{index}]"), child)),
        };
        let Some((name, child)) = step else { break };
        path += &name;
        value = child;
    }
    let line = line_at(document.as_bytes(), at);
    let path = Some(path.trim_start_matches('.').to_owned()).filter(|path| !path.is_empty());
    Place { path, ..Place::line(line) }
}
