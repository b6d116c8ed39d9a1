//! Undoes what a console does to a table, so that each line is one row and each value is one word.

use std::ops::Range;

use super::line::{Line, is_rule};
use super::notes;
use super::value::{is_datum, is_telling, number, verdict};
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

/// A data frame that is too wide goes on below, with the same names of its rows or with none. This puts it together again.
fn unwrapped<'t>(lines: &[Line<'t>]) -> Vec<Line<'t>> {
    let (mut whole, mut last) = (Vec::<Line<'t>>::new(), 0);
    let has_values = |line: &Line<'_>| line.texts().any(|word| is_datum(word) || verdict(word).is_some());
    for block in lines.chunk_by(|_, next| has_values(next) && !notes::is_known(next)) {
        // The words of a row that stand to the left of the header are its name.
        let name = |more: &Line<'_>| more.spans.partition_point(|span| span.end <= block[0].spans[0].start);
        let goes_on = |(row, more): (&Line<'_>, &Line<'_>)| match name(more) {
            0 => more.cells.len() == block[0].cells.len() && more.texts().all(is_datum),
            words => row.cells.starts_with(&more.cells[..words]),
        };
        // A second table has the same header.
        let is_as_high =
            block.len() > 1 && whole.len() - last == block.len() && whole[last].cell(0) != block[0].cell(0);
        if !is_as_high || !whole[last..].iter().zip(block).skip(1).all(goes_on) {
            last = whole.len();
            whole.extend_from_slice(block);
            continue;
        }
        let width =
            whole[last..].iter().filter_map(|line| line.spans.last()).map(|span| span.end + 2).max().unwrap_or(0);
        for (line, more) in whole[last..].iter_mut().zip(block) {
            let skipped = name(more);
            line.cells.extend_from_slice(&more.cells[skipped..]);
            line.spans.extend(more.spans[skipped..].iter().map(|span| span.start + width..span.end + width));
        }
    }
    whole
}
