//! Unicode can write one name in several ways. `é` is one character, or `e` and an accent, which macOS favours. Text that
//! was copied from a web page has other kinds of space than typed text, and characters that cannot be seen.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::{LabelIndex, Spelling, Vertex};

/// The soft hyphen, the spaces of no width, and the marks of direction. The joiners are not here, as they change a word.
const UNSEEN: [char; 7] = ['\u{ad}', '\u{180e}', '\u{200b}', '\u{200e}', '\u{200f}', '\u{2060}', '\u{feff}'];

/// The form that all ways to write a text share: composed (NFC), with one plain blank between words and nothing unseen.
pub fn normal_form(text: &str) -> Cow<'_, str> {
    let is_odd = |letter: char| (letter.is_whitespace() && letter != ' ') || UNSEEN.contains(&letter);
    let (mut is_ascii, mut has_spare_blank, mut last) = (true, false, b' ');
    for byte in text.bytes() {
        is_ascii &= matches!(byte, b' '..=b'~');
        has_spare_blank |= byte == b' ' && last == b' ';
        last = byte;
    }
    if !has_spare_blank && !text.ends_with(' ') && (is_ascii || (!text.contains(is_odd) && is_nfc(text))) {
        return text.into();
    }
    let seen: String = text.chars().filter(|letter| !UNSEEN.contains(letter)).nfc().collect();
    seen.split_whitespace().collect::<Vec<_>>().join(" ").into()
}

/// Finds the vertex whose label is another form of a text. Most labels are in normal form, and cost nothing here.
#[derive(Debug, Default)]
pub struct OtherForms {
    /// The vertices whose labels are not in normal form, by that form.
    unusual: LabelIndex,
}

impl OtherForms {
    pub fn insert(&mut self, spelling: Spelling<'_>, v: Vertex) {
        if let Spelling::Text(text) = spelling
            && let Cow::Owned(form) = normal_form(text)
            && self.unusual.get(Spelling::of(&form)).is_none()
        {
            self.unusual.insert(Spelling::of(&form), v);
        }
    }

    /// The vertex for a spelling that `index`, which has the labels as they are written, lacks.
    pub fn get(&self, index: &LabelIndex, spelling: Spelling<'_>) -> Option<Vertex> {
        if let Spelling::Text(text) = spelling
            && let Cow::Owned(form) = normal_form(text)
        {
            return index.get(Spelling::of(&form)).or_else(|| self.unusual.get(Spelling::of(&form)));
        }
        self.unusual.get(spelling)
    }
}
