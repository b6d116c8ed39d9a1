//! Undoes what a console does to a table, so that each line is one row and each value is one word.

use std::ops::Range;

use super::lines::{Line, is_rule};
use super::notes;
use super::value::{is_datum, is_telling, number};
use crate::formats::number::natural;

/// What dunn.test and Stata print in the corner of a matrix that has two lines for each row.
pub const STACKED_CORNER: &str = " Mean-";

pub fn tidied(mut lines: Vec<Line<'_>>) -> Vec<Line<'_>> {
    let is_commented = lines.iter().all(|line| line.cell(0) == "#" || line.texts().all(|word| !is_telling(word)));
    for line in &mut lines {
        // knitr and reprex put a mark before R's output, and a script has it as a comment.
        if matches!(line.cell(0), "##" | "#>") || (is_commented && line.cell(0) == "#") {
            remove(line, 0..1);
        }
        glue_values(line);
    }
    lines.retain(|line| !line.texts().all(is_rule));
    if lines.iter().any(|line| matches!(line.cell(1), "Mean-|" | "Mean-│")) {
        lines = unstacked(lines);
    }
    for line in &mut lines {
        // Stata has a bar after the names, and pandas a backslash where a line goes on below.
        let sign = line.texts().position(|word| is_bar(word) || word == "\\");
        if let Some(at) = sign {
            remove(line, at..at + 1);
        }
    }
    lines.retain(Line::is_printed);
    unwrapped(&lines)
}

fn is_bar(word: &str) -> bool {
    matches!(word, "|" | "│")
}

fn remove(line: &mut Line<'_>, words: Range<usize>) {
    line.cells.drain(words.clone());
    line.spans.drain(words);
}

/// The line with runs of its words made one. `length` tells how many the run has that starts at a word.
pub fn glued<'t>(line: &Line<'t>, length: impl Fn(usize) -> usize) -> Line<'t> {
    let (mut whole, mut start) = (line.with(Vec::new()), 0);
    while start < line.cells.len() {
        let end = start + length(start);
        whole.cells.push(line.join(start..end));
        whole.spans.push(line.spans[start].start..line.spans[end - 1].end);
        start = end;
    }
    whole
}

fn glue_values(line: &mut Line<'_>) {
    let is_number = |word: &str| number(word).is_some();
    let words: Vec<&str> = line.texts().collect();
    *line = glued(line, |start| match words[start..] {
        [low, "to", high, ..] if is_number(low) && is_number(high) && low.contains(['.', ',']) => 3,
        ["p" | "P", "<" | ">" | "=", p, ..] if is_datum(p) => 3,
        // A tibble aligns exponents: `1   e+ 0` above `5.35e-10`.
        [_, "e+" | "e-", _, ..] => 3,
        [_, power, ..] if (power.starts_with("e+") || power.starts_with("e-")) && is_number(&power[1..]) => 2,
        [first, _, ..] if ["e-", "e+"].iter().any(|end| first.strip_suffix(end).is_some_and(is_number)) => 2,
        ["<" | ">" | "≤" | "≥" | "[", value, ..] if is_datum(value.trim_end_matches(']')) => 2,
        [_, "%", ..] | ["Dunn", "Test", ..] | ["Tukey", "HSD", ..] => 2,
        ["(", low, _, ..] if low.ends_with(',') => 3,
        [low, _, ..] if low.starts_with(['(', '[']) && low.ends_with(',') => 2,
        _ => 1,
    });
}

/// Keeps the name from the first of each row's two lines, and the p-values from the second.
fn unstacked(lines: Vec<Line<'_>>) -> Vec<Line<'_>> {
    let (mut kept, mut name) = (Vec::new(), Line::default());
    for mut line in lines {
        let bar = line.texts().position(is_bar);
        match bar {
            Some(2) if line.cell(1) == "Mean" => remove(&mut line, 0..3),
            Some(0) => {
                line.cells.splice(..0, name.cells.drain(..));
                line.spans.splice(..0, name.spans.drain(..));
            }
            Some(bar) => {
                name = Line { at: line.at, cells: line.cells[..bar].into(), spans: line.spans[..bar].into() };
                continue;
            }
            None => {}
        }
        kept.push(line);
    }
    kept
}

/// The number that a data frame gives a row.
pub fn row_number(word: &str) -> Option<u64> {
    natural(word.trim_end_matches(':'))
}

/// A data frame that is too wide goes on below, with the same row numbers or with none. This puts it together again.
fn unwrapped<'t>(lines: &[Line<'t>]) -> Vec<Line<'t>> {
    let (mut whole, mut last) = (Vec::<Line<'t>>::new(), 0);
    for block in lines.chunk_by(|_, next| next.data() > 0 && !notes::is_known(next)) {
        let Some(repeated) = repeated_words(&whole[last..], block) else {
            last = whole.len();
            whole.extend_from_slice(block);
            continue;
        };
        let width =
            whole[last..].iter().filter_map(|line| line.spans.last()).map(|span| span.end + 2).max().unwrap_or(0);
        for (index, (line, more)) in whole[last..].iter_mut().zip(block).enumerate() {
            let skipped = if index == 0 { 0 } else { repeated };
            line.cells.extend_from_slice(&more.cells[skipped..]);
            line.spans.extend(more.spans[skipped..].iter().map(|span| span.start + width..span.end + width));
        }
    }
    whole
}

/// If `block` goes on with `frame`, how many words each of its rows repeats.
fn repeated_words(frame: &[Line<'_>], block: &[Line<'_>]) -> Option<usize> {
    // The next page of a long table has the same header.
    if frame.len() != block.len() || block.len() < 2 || frame[0].cell(0) == block[0].cell(0) {
        return None;
    }
    let mut rows = frame.iter().zip(block).skip(1);
    if rows.clone().all(|(row, more)| row_number(row.cell(0)).is_some() && row.cell(0) == more.cell(0)) {
        return Some(1);
    }
    rows.all(|(_, more)| more.cells.len() == block[0].cells.len() && more.texts().all(is_datum)).then_some(0)
}
