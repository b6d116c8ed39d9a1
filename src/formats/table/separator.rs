//! Finds what separates a table's cells.

use crate::formats::format::Format;
use crate::formats::number::{natural, real};
use crate::formats::words::{content_lines, prefix};

/// The marks that may separate cells. Each is less likely to be part of a label than the next.
const MARKS: [u8; 5] = *b"\t;,| ";

/// Where the blank is in [`MARKS`].
const BLANK: usize = 4;

/// Which of [`MARKS`] a line holds.
type Found = [bool; 5];

/// The separating mark, or none for runs of blanks.
pub fn find(text: &str, format: Format, comments: &[char]) -> Option<u8> {
    if format == Format::Tsv {
        return Some(b'\t');
    } else if format == Format::Sif {
        return content_lines(prefix(text, 1 << 20), comments).any(|line| line.contains('\t')).then_some(b'\t');
    }
    // Lines with one label tell nothing.
    let lines = content_lines(prefix(text, 64 << 10), comments).map(|line| (line, marks_in(line)));
    let (lines, marks): (Vec<&str>, Vec<Found>) = lines.filter(|(_, found)| found.contains(&true)).take(64).unzip();
    let count = |mark: usize| marks.iter().filter(|found| found[mark]).count();
    let best = (0..BLANK).rev().max_by_key(|&mark| count(mark)).unwrap_or(0);
    if format == Format::Csv {
        return Some(if count(best) > 0 { MARKS[best] } else { b',' });
    }
    let mark = char::from(MARKS[best]);
    let unmarked: Vec<&str> =
        lines.iter().zip(&marks).filter(|(_, found)| !found[..BLANK].contains(&true)).map(|(line, _)| *line).collect();
    // A list of vertices such as `New York` may come before their edges.
    let are_labels = || {
        lines
            .iter()
            .filter(|line| line.contains(mark))
            .flat_map(|line| line.split(mark))
            .any(|cell| unmarked.contains(&cell.trim()))
    };
    if count(best) == 0 || (count(best) < unmarked.len() && !are_labels()) {
        return None;
    }
    let blanks_separate = |line: &&str| {
        let mut words = line.split_ascii_whitespace();
        if mark == '\t' {
            // Files of numbers mix tabs and spaces freely.
            return !line.contains("\t\t") && words.all(|word| real(word).is_some());
        }
        // The mark may be a decimal comma, or part of a later column.
        let ends = [words.next().unwrap_or_default(), words.next().unwrap_or_default()];
        !line.contains(mark)
            || ends.iter().all(|end| natural(end).is_some())
            || (ends.iter().all(|end| !end.contains(mark)) && words.all(|word| real(word).is_some()))
    };
    (!lines.iter().all(blanks_separate)).then_some(MARKS[best])
}

/// Which marks a line holds outside quotes, brackets and a comment at its end.
fn marks_in(line: &str) -> Found {
    let (mut found, mut in_quotes, mut depth, mut previous) = ([false; 5], false, 0usize, b' ');
    for (at, &byte) in line.as_bytes().iter().enumerate() {
        match byte {
            b'"' if in_quotes || previous == b'"' || MARKS.contains(&previous) => in_quotes = !in_quotes,
            _ if in_quotes => {}
            b'#' if previous == b' ' && line[at + 1..].starts_with(' ') => break,
            b'{' if (previous == b' ' || previous == b'\t') && line.ends_with('}') => break,
            b'(' if (previous == b' ' || previous == b'\t') && prefix(&line[at..], 200).contains(')') => depth += 1,
            b')' => depth = depth.saturating_sub(1),
            b'\t' if previous == b',' || previous == b';' => {}
            _ if depth == 0 => MARKS.iter().zip(&mut found).for_each(|(&mark, found)| *found |= mark == byte),
            _ => {}
        }
        previous = byte;
    }
    found
}
