//! Finds what separates a table's cells.

use crate::formats::read::format::Format;
use crate::formats::read::number::{natural, real};
use crate::formats::read::words::{content_lines, prefix};

/// The marks that may separate cells. Each is less likely to be part of a label than the next.
const MARKS: [u8; 4] = *b"\t;,|";

/// The separating mark, or none for runs of blanks.
pub fn find(text: &str, format: Format, comments: &[char]) -> Option<u8> {
    if format == Format::Tsv {
        return Some(b'\t');
    }
    let lines: Vec<&str> = content_lines(prefix(text, 64 << 10), comments).take(64).collect();
    let marks: Vec<[bool; 4]> = lines.iter().map(|line| marks_in(line)).collect();
    let count = |mark: usize| marks.iter().filter(|found| found[mark]).count();
    let best = (0..MARKS.len()).rev().max_by_key(|&mark| count(mark)).unwrap_or(0);
    if format == Format::Csv {
        return Some(if count(best) > 0 { MARKS[best] } else { b',' });
    }
    let only_blanks =
        lines.iter().zip(&marks).filter(|(line, found)| line.contains(' ') && !found.contains(&true)).count();
    if count(best) == 0 || count(best) < only_blanks {
        return None;
    }
    let mark = char::from(MARKS[best]);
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
fn marks_in(line: &str) -> [bool; 4] {
    let (mut found, mut in_quotes, mut depth, mut previous) = ([false; 4], false, 0usize, b' ');
    for (at, &byte) in line.as_bytes().iter().enumerate() {
        match byte {
            b'"' if in_quotes || previous == b' ' || previous == b'"' || MARKS.contains(&previous) => {
                in_quotes = !in_quotes
            }
            _ if in_quotes => {}
            b'#' if previous == b' ' && line[at + 1..].starts_with(' ') => break,
            b'{' | b'(' if previous == b' ' && line[at..prefix(line, at + 4096).len()].contains([')', '}']) => {
                depth += 1
            }
            b'}' | b')' => depth = depth.saturating_sub(1),
            b'\t' if previous == b',' || previous == b';' => {}
            _ if depth == 0 => MARKS.iter().zip(&mut found).for_each(|(&mark, found)| *found |= mark == byte),
            _ => {}
        }
        previous = byte;
    }
    found
}
