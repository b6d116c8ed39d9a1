//! The text of cells. Most is kept once, in a table of shared strings, and a cell gives its number there.

use super::package::{Package, Step, attribute};
use crate::error::Error;

/// The table of shared strings, end to end.
#[derive(Default)]
pub struct SharedStrings {
    text: String,
    ends: Vec<usize>,
}

impl SharedStrings {
    pub fn read(package: &Package<'_>, part: &str) -> Result<Self, Error> {
        let (mut table, mut runs) = (Self::default(), Runs::default());
        package.walk(part, |step| {
            if let Step::Close("si") = step {
                table.ends.push(table.text.len());
            }
            runs.follow(step, &mut table.text)
        })?;
        Ok(table)
    }

    pub fn get(&self, index: usize) -> Option<&str> {
        let end = *self.ends.get(index)?;
        Some(&self.text[index.checked_sub(1).map_or(0, |before| self.ends[before])..end])
    }
}

/// Joins the `<t>` elements of a string, which has one for each run of a font. Its reading aids, `<rPh>`, are left out.
#[derive(Default)]
pub struct Runs {
    run: String,
    is_in_run: bool,
    keeps_blanks: bool,
    is_reading_aid: bool,
}

impl Runs {
    /// Adds each run to `text` as it ends.
    pub fn follow(&mut self, step: Step<'_>, text: &mut String) -> Result<(), Error> {
        match step {
            Step::Open("rPh", _) => self.is_reading_aid = true,
            Step::Close("rPh") => self.is_reading_aid = false,
            Step::Open("t", tag) if !self.is_reading_aid => {
                self.run.clear();
                (self.is_in_run, self.keeps_blanks) = (true, attribute(tag, "space")?.as_deref() == Some("preserve"));
            }
            Step::Text(piece) if self.is_in_run => self.run += piece,
            Step::Close("t") if self.is_in_run => {
                self.is_in_run = false;
                push_unescaped(text, if self.keeps_blanks { &self.run } else { self.run.trim_ascii() });
            }
            _ => {}
        }
        Ok(())
    }
}

/// Excel spells a character that XML cannot hold by its UTF-16 units, as in `_x000D_`.
pub fn push_unescaped(text: &mut String, mut rest: &str) {
    while let Some(start) = rest.find('_') {
        text.push_str(&rest[..start]);
        rest = &rest[start..];
        let length = rest.len();
        let units = char::decode_utf16(std::iter::from_fn(|| take_unit(&mut rest)));
        text.extend(units.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)));
        if rest.len() == length {
            text.push('_');
            rest = &rest[1..];
        }
    }
    text.push_str(rest);
}

fn take_unit(rest: &mut &str) -> Option<u16> {
    let (digits, after) = rest.strip_prefix("_x")?.split_at_checked(4)?;
    let unit = u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    *rest = after.strip_prefix('_')?;
    Some(unit)
}
