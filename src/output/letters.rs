//! A letter display as text.

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::{self, Write};

use super::printable;
use crate::formats::spreadsheet::Breaks;
use crate::graph::Spelling;
use crate::report::GroupLetters;

/// Writes each vertex, a tab and its letters.
pub fn write(display: &[GroupLetters], out: &mut impl Write) -> io::Result<()> {
    rows(display).try_for_each(|(group, letters)| writeln!(out, "{group}\t{letters}"))
}

/// Each group's name, of which a spreadsheet takes no part for a formula, and its letters. Past Z, a letter
/// takes several characters, and so blanks part them.
pub fn rows(display: &[GroupLetters]) -> impl Iterator<Item = (Cow<'_, str>, String)> {
    let between = if display.iter().flat_map(|row| &row.letters).any(|letter| letter.len() > 1) { " " } else { "" };
    display.iter().map(move |GroupLetters { group, letters }| {
        let name = match group.spelling() {
            Spelling::Text(_) => Breaks::IN_TEXT.guarded(&printable(group)).into(),
            Spelling::Integer(_) => printable(group),
        };
        (name, letters.join(between))
    })
}

/// How many different letters there are.
pub fn count(display: &[GroupLetters]) -> usize {
    display.iter().flat_map(|row| &row.letters).collect::<HashSet<_>>().len()
}
