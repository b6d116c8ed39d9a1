//! The names that users give to vertices.

use std::fmt;
use std::sync::OnceLock;

use serde::{Deserialize, Deserializer, Serialize, de};

use super::cache::fetch;
use super::{Lists, OtherForms, Vertex};

/// Seeded at random, because users choose the keys.
type Map<K> = std::collections::HashMap<K, Vertex, foldhash::fast::RandomState>;

/// A vertex's name, as it was given.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[serde(untagged)]
#[non_exhaustive]
pub enum Label {
    /// An integer.
    Integer(i64),
    /// Any text.
    Text(String),
}

impl Label {
    pub(crate) fn spelling(&self) -> Spelling<'_> {
        match self {
            Self::Integer(number) => Spelling::Integer(*number),
            Self::Text(text) => Spelling::of(text),
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(number) => number.fmt(out),
            Self::Text(text) => text.fmt(out),
        }
    }
}

macro_rules! label_from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Label {
            fn from(number: $integer) -> Self {
                i64::try_from(number as i128).map_or_else(|_| Self::Text(number.to_string()), Self::Integer)
            }
        }
    )*};
}
label_from_integers!(u8, u16, u32, u64, usize, i16, i32, i64);

impl From<String> for Label {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Label {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<char> for Label {
    fn from(letter: char) -> Self {
        Self::Text(letter.into())
    }
}

impl<T: Clone + Into<Label>> From<&T> for Label {
    fn from(label: &T) -> Self {
        label.clone().into()
    }
}

impl<'de> Deserialize<'de> for Label {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;
        impl de::Visitor<'_> for Visitor {
            type Value = Label;

            fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.write_str("a vertex label (a string, or an integer that fits 64 signed bits)")
            }

            fn visit_i64<E: de::Error>(self, number: i64) -> Result<Label, E> {
                Ok(Label::Integer(number))
            }

            fn visit_u64<E: de::Error>(self, number: u64) -> Result<Label, E> {
                let too_large = |_| E::invalid_value(de::Unexpected::Unsigned(number), &self);
                i64::try_from(number).map(Label::Integer).map_err(too_large)
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Label, E> {
                Ok(text.into())
            }
        }
        deserializer.deserialize_any(Visitor)
    }
}

/// What identifies a label: `7` and `"7"` are spelled alike, and `"07"` is not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling<'a> {
    Integer(i64),
    /// Text that is not how an integer is printed.
    Text(&'a str),
}

impl<'a> Spelling<'a> {
    #[inline]
    pub fn of(text: &'a str) -> Self {
        match text.as_bytes() {
            [b'0'] | [b'1'..=b'9', ..] | [b'-', b'1'..=b'9', ..] => {
                text.parse().map_or(Self::Text(text), Self::Integer)
            }
            _ => Self::Text(text),
        }
    }

    pub fn to_label(self) -> Label {
        match self {
            Self::Integer(number) => Label::Integer(number),
            Self::Text(text) => text.into(),
        }
    }
}

/// Finds vertices by their labels. Small integers need no hashing, and short texts no second memory access.
#[derive(Debug, Default)]
pub struct LabelIndex {
    /// For each small integer up to the largest so far, its vertex plus one.
    small: Vec<Vertex>,
    /// The least integer that is not small.
    small_limit: usize,
    integers: Map<i64>,
    short: Map<(u64, u64)>,
    long: Map<Box<str>>,
}

impl LabelIndex {
    /// An empty index, with a plain table for the integers below `small`.
    pub fn new(small: usize) -> Self {
        Self { small_limit: small, ..Self::default() }
    }

    #[inline(always)]
    pub fn get(&self, spelling: Spelling<'_>) -> Option<Vertex> {
        match spelling {
            Spelling::Integer(number) => match usize::try_from(number).ok().and_then(|at| self.small.get(at)) {
                Some(entry) => entry.checked_sub(1),
                None => self.integers.get(&number).copied(),
            },
            Spelling::Text(text) => {
                packed(text).map_or_else(|| self.long.get(text), |key| self.short.get(&key)).copied()
            }
        }
    }

    /// Asks the cache for the entry of a small integer.
    #[inline(always)]
    pub fn fetch(&self, number: u64) {
        fetch(&self.small, number as usize);
    }

    pub fn insert(&mut self, spelling: Spelling<'_>, v: Vertex) {
        match spelling {
            Spelling::Integer(number) => match usize::try_from(number).ok().filter(|&at| at < self.small_limit) {
                Some(at) => {
                    if at >= self.small.len() {
                        self.small.resize((at + 1).next_power_of_two().min(self.small_limit), 0);
                    }
                    self.small[at] = v + 1;
                }
                None => _ = self.integers.insert(number, v),
            },
            Spelling::Text(text) => match packed(text) {
                Some(key) => _ = self.short.insert(key, v),
                None => _ = self.long.insert(text.into(), v),
            },
        }
    }
}

/// A text of up to 15 bytes, with its length in the last byte. It is put together from overlapping words: a copy through
/// memory would make each lookup wait for the one before.
#[inline]
fn packed(text: &str) -> Option<(u64, u64)> {
    let (bytes, length) = (text.as_bytes(), text.len());
    let word = |at: usize| bytes[at..].first_chunk().map_or(0, |&chunk| u64::from_le_bytes(chunk));
    let half = |at: usize| bytes[at..].first_chunk().map_or(0, |&chunk| u64::from(u32::from_le_bytes(chunk)));
    let (low, high) = match length {
        0..4 => (bytes.iter().rfold(0, |low, &byte| low << 8 | u64::from(byte)), 0),
        4..=8 => (half(0) | half(length - 4) << (8 * (length - 4)), 0),
        9..16 => (word(0), word(length - 8) >> (8 * (16 - length))),
        _ => return None,
    };
    Some((low, high | (length as u64) << 56))
}

/// The label of each vertex. Labels that are spelled alike, as `7` and `"7"`, name the same vertex.
#[derive(Debug, Default)]
pub struct Labels {
    labels: Vec<Label>,
    index: OnceLock<LabelIndex>,
    other_forms: OnceLock<OtherForms>,
}

impl Labels {
    /// Labels for the vertices `0..labels.len()`.
    pub fn new(labels: Vec<Label>) -> Self {
        Self { labels, index: OnceLock::new(), other_forms: OnceLock::new() }
    }

    /// The label of `v`.
    pub fn get(&self, v: Vertex) -> &Label {
        &self.labels[v as usize]
    }

    /// Every label, in the order of the vertices.
    pub fn all(&self) -> &[Label] {
        &self.labels
    }

    /// The labels of some vertices.
    pub fn of(&self, vertices: &[Vertex]) -> Vec<Label> {
        vertices.iter().map(|&v| self.get(v).clone()).collect()
    }

    /// The labels of each of many sets of vertices.
    pub fn of_each(&self, sets: &Lists) -> impl Iterator<Item = Vec<Label>> {
        const AHEAD: usize = 32;
        (0..sets.len()).map(move |set| {
            let range = sets.range(set);
            let coming = sets.items().get(range.start + AHEAD..range.end + AHEAD).unwrap_or_default();
            coming.iter().for_each(|&v| fetch(&self.labels, v as usize));
            self.of(&sets[set])
        })
    }

    /// The vertex that has this label.
    pub fn find(&self, label: &Label) -> Option<Vertex> {
        self.find_spelled(label.spelling())
    }

    /// The vertex whose label is spelled so, or else is another Unicode form of that.
    pub fn find_spelled(&self, spelling: Spelling<'_>) -> Option<Vertex> {
        let index = self.index.get_or_init(|| {
            let mut index = LabelIndex::new(8 * self.labels.len());
            self.labels.iter().zip(0..).for_each(|(label, v)| index.insert(label.spelling(), v));
            index
        });
        let other_forms = || {
            let mut forms = OtherForms::default();
            self.labels.iter().zip(0..).for_each(|(label, v)| forms.insert(label.spelling(), v));
            forms
        };
        index.get(spelling).or_else(|| self.other_forms.get_or_init(other_forms).get(index, spelling))
    }
}

#[cfg(test)]
mod tests {
    use super::packed;

    #[test]
    fn a_short_text_is_packed_as_its_bytes_and_its_length() {
        let text = "abcdefghijklmnop";
        for length in 0..16 {
            let mut bytes = [0; 16];
            bytes[..length].copy_from_slice(&text.as_bytes()[..length]);
            bytes[15] = length as u8;
            let (low, high) = packed(&text[..length]).unwrap();
            assert_eq!([low.to_le_bytes(), high.to_le_bytes()].concat(), bytes);
        }
        assert_eq!(packed(text), None);
    }
}
