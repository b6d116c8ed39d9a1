//! JSON values as slices of the text, taken apart by serde_json one level at a time, so that no tree is built.

use std::borrow::Cow;
use std::fmt;

use serde::Deserializer;
use serde::de::{self, MapAccess, SeqAccess};
use serde_json::value::RawValue;

use crate::error::Error;
use crate::formats::read::limits::{MAX_DEPTH, too_deep};
use crate::formats::read::words::{line_at, offset_in, prefix};
use crate::graph::{Label, Spelling};

/// A well-formed value within a document.
#[derive(Clone, Copy, Debug)]
pub struct Value<'t> {
    document: &'t str,
    pub raw: &'t str,
}

impl<'t> Value<'t> {
    /// Checks a whole document.
    pub fn parse(document: &'t str) -> Result<Self, Error> {
        check_depth(document)?;
        match serde_json::from_str::<&RawValue>(document) {
            Ok(value) => Ok(Self { document, raw: value.get() }),
            Err(error) => Err(Error::Input(format!("the JSON is broken: {error}"))),
        }
    }

    /// Where it starts.
    pub fn at(self) -> usize {
        offset_in(self.document, self.raw)
    }

    /// Its path and line.
    pub fn place(self) -> String {
        place(self.document, self.at())
    }

    #[cold]
    pub fn fault(self, message: impl fmt::Display) -> Error {
        Error::Input(format!("{}: {message}", self.place()))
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

    /// Visits an array's items. Any other value is an error that expects `what`.
    pub fn items(self, what: &str, mut visit: impl FnMut(Self) -> Result<(), Error>) -> Result<(), Error> {
        if self.is_array() { self.children(|_, item| visit(item)) } else { Err(self.expected(what)) }
    }

    /// An array's item.
    pub fn item(self, index: usize) -> Option<Self> {
        let (mut indices, mut found) = (0.., None);
        let walk = self.items("", |item| {
            found = found.or((indices.next() == Some(index)).then_some(item));
            Ok(())
        });
        walk.ok().and(found)
    }

    /// Visits an object's keys and values. Any other value is an error that expects `what`.
    pub fn members(self, what: &str, visit: impl FnMut(Self, Self) -> Result<(), Error>) -> Result<(), Error> {
        if self.is_object() { self.children(visit) } else { Err(self.expected(what)) }
    }

    fn children(self, visit: impl FnMut(Self, Self) -> Result<(), Error>) -> Result<(), Error> {
        let mut outcome = Ok(());
        let visitor = Children { document: self.document, visit, outcome: &mut outcome };
        let parsed = serde_json::Deserializer::from_str(self.raw).deserialize_any(visitor);
        outcome.and(parsed.map_err(|error| Error::Input(format!("the JSON is broken: {error}"))))
    }
}

/// Hands each key and value to `visit`. An array's items stand in for their own keys.
struct Children<'a, 't, F> {
    document: &'t str,
    visit: F,
    outcome: &'a mut Result<(), Error>,
}

impl<'t, F: FnMut(Value<'t>, Value<'t>) -> Result<(), Error>> Children<'_, 't, F> {
    #[inline]
    fn child<E: de::Error>(&mut self, key: &'t RawValue, value: &'t RawValue) -> Result<(), E> {
        let [key, value] = [key, value].map(|raw| Value { document: self.document, raw: raw.get() });
        (self.visit)(key, value).map_err(|error| {
            *self.outcome = Err(error);
            E::custom("stopped")
        })
    }
}

impl<'t, F: FnMut(Value<'t>, Value<'t>) -> Result<(), Error>> de::Visitor<'t> for Children<'_, 't, F> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an array or an object")
    }

    fn visit_seq<A: SeqAccess<'t>>(mut self, mut items: A) -> Result<(), A::Error> {
        while let Some(item) = items.next_element()? {
            self.child(item, item)?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'t>>(mut self, mut members: A) -> Result<(), A::Error> {
        while let Some((key, value)) = members.next_entry()? {
            self.child(key, value)?;
        }
        Ok(())
    }
}

/// The path and line of the value or key that starts at `at`, as in `graph.edges[3] (line 2)`.
pub fn place(document: &str, at: usize) -> String {
    let (mut path, mut parent) = (String::new(), Some(Value { document, raw: document.trim_ascii() }));
    while let Some(value) = parent.take().filter(|value| value.at() < at && (value.is_array() || value.is_object())) {
        let mut index = 0;
        // A walk that fails leaves a shorter path, which is still true.
        _ = value.children(|key, child| {
            if (key.at()..child.at() + child.raw.len()).contains(&at) {
                let name = prefix(key.raw.trim_matches('"'), 40);
                path += &if value.is_array() { format!("[{index}]") } else { format!(".{name}") };
                parent = Some(child);
            }
            index += 1;
            Ok(())
        });
    }
    let line = line_at(document.as_bytes(), at);
    if path.is_empty() { format!("line {line}") } else { format!("{} (line {line})", path.trim_start_matches('.')) }
}

/// serde_json does not limit the depth of what it skips.
fn check_depth(document: &str) -> Result<(), Error> {
    let (bytes, mut depth, mut at) = (document.as_bytes(), 0usize, 0);
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'[' | b'{' if depth == MAX_DEPTH => return Err(too_deep(&format!("line {}", line_at(bytes, at)))),
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'"' => {
                at += 1;
                while let Some(&byte) = bytes.get(at).filter(|&&byte| byte != b'"') {
                    at += 1 + usize::from(byte == b'\\');
                }
            }
            _ => {}
        }
        at += 1;
    }
    Ok(())
}
