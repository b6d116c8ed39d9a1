//! The comments that say which clique each name stands for.

use std::fmt::{self, Display, Write};

use crate::graph::{Label, Labels, Lists};
use crate::solve::Listed;

/// The most characters of a clique on one line. Fixed MPS has lines of 80, and several LP readers have a limit too.
const WIDTH: usize = 64;

/// The name of a variable or constraint: a letter, and an index that is written from 1.
#[derive(Clone, Copy)]
pub struct Name(pub char, pub usize);

impl Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&format!("{}{}", self.0, self.1 + 1))
    }
}

/// A problem's cliques, with their labels.
pub struct Legend<'a> {
    pub t: usize,
    pub labels: &'a Labels,
    pub listing: &'a Listed,
}

impl Legend<'_> {
    /// Names each clique, from the letter's first name on.
    pub fn write(&self, out: &mut impl Write, sign: char, letter: char, cliques: &Lists) -> fmt::Result {
        write_names(out, sign, Name(letter, 0), cliques, self.labels)
    }

    /// The bytes of text that these cliques' labels take at the least. It is far quicker than writing them.
    pub fn label_bytes(&self, cliques: &Lists) -> u64 {
        let length = |&v| match self.labels.get(v) {
            Label::Text(text) => text.len() as u64,
            Label::Integer(_) => 1,
        };
        cliques.items().iter().map(length).sum()
    }
}

/// Writes `NAME = [labels]` for each clique, behind the comment sign. A long list goes on in `NAME + …` lines.
pub fn write_names(out: &mut impl Write, sign: char, first: Name, cliques: &Lists, labels: &Labels) -> fmt::Result {
    let mut list = String::new();
    for (clique, index) in cliques.iter().zip(first.1..) {
        list.clear();
        list.push('[');
        for (place, &v) in clique.iter().enumerate() {
            if place > 0 {
                list.push(',');
            }
            write_label(&mut list, labels.get(v))?;
        }
        list.push(']');
        for start in (0..list.len()).step_by(WIDTH) {
            let (joint, part) = (if start == 0 { '=' } else { '+' }, &list[start..list.len().min(start + WIDTH)]);
            writeln!(out, "{sign} {} {joint} {part}", Name(first.0, index))?;
        }
    }
    Ok(())
}

/// A label as JSON in printable ASCII without spaces, so that no reader can find a line end or a keyword in it.
fn write_label(out: &mut String, label: &Label) -> fmt::Result {
    let Label::Text(text) = label else { return write!(out, "{label}") };
    out.push('"');
    for unit in text.encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte) if byte.is_ascii_graphic() && !b"\"\\*".contains(&byte) => out.push(char::from(byte)),
            _ => write!(out, "\\u{unit:04x}")?,
        }
    }
    out.write_char('"')
}
