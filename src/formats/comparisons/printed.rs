//! Long tables as a console prints them, where blanks part the columns and also the words of names and headings.
//!
//! A row's cells are counted off from its right, one for each heading, and the words that are left are the names. So it
//! does not matter whether the columns are still aligned. A miscount leaves names that do not make a table of all pairs.

use std::collections::HashSet;
use std::ops::Range;

use super::Question;
use super::cells::Row;
use super::columns::{Table, named};
use super::found::Found;
use super::headings::{Heading, are_twins, factor_columns, key};
use super::long::{Long, Names};
use super::value::{PValue, is_datum, number};
use super::{sections, wrapped};

/// The most words in one heading, as in `95.00% CI of diff.`.
const MAX_HEADING_WORDS: usize = 5;

pub fn read(lines: &[Row], question: Question<'_>) -> Option<Found> {
    let lines = wrapped::joined(lines);
    let read = |header: &Row, body: &[Row]| {
        let headers = [headings(header), header.clone()];
        let tables = headers.iter().flat_map(|header| tables(header, body, question));
        Found::best(tables.filter_map(|table| Long::new(&table, question.p_column)?.read_with(Names::joined(0))))
    };
    let as_header = |line: &Row| match question.p_column {
        Some(name) if named(line, name).is_some() => line.clone(),
        _ => headings(line),
    };
    sections::read_each(&lines, question, as_header, read)
}

/// Reads lines with no header: names, and a p-value at the end.
pub fn read_bare(lines: &[Row], question: Question<'_>) -> Option<Found> {
    let rows: Vec<Row> = lines.iter().filter(|line| !line.is_blank()).map(|line| split(line, 0..0, 1, false)).collect();
    let is_name = |row: &Row| {
        row.cell(0).split(' ').count() <= 2 || !row.cell(0).contains(['.', ',']) || row.cell(0).contains(" vs")
    };
    rows.iter().all(is_name).then(|| sections::read_bare(&rows, question))?
}

/// Joins the words of each known heading.
pub fn headings(line: &Row) -> Row {
    let (mut cells, mut words) = (Vec::new(), &line.cells[..]);
    while !words.is_empty() {
        let is_heading = |&count: &usize| {
            let (heading, last) = (words[..count].join(" "), key(&words[count - 1]));
            // In "Sig. Adj. Sig." the middle word goes with the last.
            let starts_next = last.starts_with("adj")
                && words.get(count).is_some_and(|next| matches!(key(next).as_str(), "p" | "pvalue" | "sig"));
            !last.is_empty()
                && !key(&words[0]).is_empty()
                && !starts_next
                && Heading::of(&heading) != Heading::Unknown
                && key(&heading) != "ab"
        };
        let count = (2..=words.len().min(MAX_HEADING_WORDS)).rev().find(is_heading).unwrap_or(1);
        cells.push(words[..count].join(" "));
        words = &words[count..];
    }
    cells.retain(|cell| cell != "|");
    line.with(cells)
}

/// The ways to set the lines below a header in columns, of which the first has the names.
fn tables(header: &Row, body: &[Row], question: Question<'_>) -> Vec<Table> {
    let is_marks = |cell: &String| ["signif", "summary", "stars"].iter().any(|word| key(cell).ends_with(word));
    let mut tables = Vec::new();
    for names in name_headings(header, question) {
        let values = &header.cells[names.end..];
        let others = values.iter().chain(&header.cells[..names.start]).cloned();
        let cells = [header.cells[names.clone()].join(" ")].into_iter().chain(others).collect();
        let header = header.with(cells);
        for numbers in [1, 0].into_iter().filter(|&numbers| numbers == 0 || has_row_numbers(&header, body)) {
            let split = |line| split(line, numbers..numbers + names.start, values.len(), values.iter().any(is_marks));
            tables.push(Table { header: header.clone(), rows: body.iter().map(split).collect() });
        }
    }
    tables
}

/// Which headings may stand over the names.
fn name_headings(header: &Row, question: Question<'_>) -> Vec<Range<usize>> {
    let cells = &header.cells;
    let kinds: Vec<Heading> = cells.iter().map(|cell| Heading::of_whole(cell)).collect();
    let leading = kinds.iter().take_while(|kind| kind.may_name_groups() || **kind == Heading::Context).count();
    let given = question.columns.and_then(|[first, _]| named(header, first));
    let before_p = kinds.iter().take_while(|kind| !kind.is_p()).count();
    let twins = || (1..before_p).find(|&second| are_twins(&cells[second - 1], &cells[second])).map(|second| second - 1);
    let known = (factor_columns(cells).map(|(first, factors)| first..first + 2 * factors))
        .or_else(|| given.or_else(twins).map(|first| first..cells.len().min(first + 2)))
        .or_else(|| kinds[..leading].iter().position(|&kind| kind == Heading::Pair).map(|pair| pair..pair + 1));
    if let Some(known) = known {
        return vec![known];
    }
    // With unknown words on both sides of the p-values, a miscount on one side could make up for one on the other.
    let is_countable = kinds.iter().rev().take_while(|kind| !kind.is_p()).all(|&kind| kind != Heading::Unknown);
    let counts = (0..=leading.min(MAX_HEADING_WORDS))
        .rev()
        .filter(|&count| count == 0 || is_countable || question.p_column.is_some());
    counts.map(|count| 0..count).collect()
}

/// Whether each line starts with a number of its own, as those of a data frame do.
fn has_row_numbers(header: &Row, body: &[Row]) -> bool {
    let numbered: Vec<_> = body.iter().filter_map(|line| Some((line.number()?, line.indent))).collect();
    let are_distinct = numbered.iter().map(|(number, _)| number).collect::<HashSet<_>>().len() == numbered.len();
    are_distinct && numbered.first().is_some_and(|&(_, indent)| numbered.len() > 2 || header.indent > indent)
}

/// A line as its names, its last `values` cells, and then the `leading` words, which stand before the names.
fn split(line: &Row, leading: Range<usize>, values: usize, has_column_of_stars: bool) -> Row {
    if line.is_blank() {
        return line.clone();
    }
    let words: Vec<&str> =
        line.cells.iter().skip(leading.end).map(String::as_str).filter(|&word| word != "|").collect();
    let (mut rest, mut cells) = (&words[..], Vec::new());
    while cells.len() < values && rest.len() > 1 {
        cells.push(take_last(&mut rest, !has_column_of_stars));
    }
    if cells.len() < values || rest.is_empty() || !cells.iter().any(|cell| is_datum(cell) && cell != "-") {
        return line.with(vec![words.join(" ")]);
    }
    cells.push(rest.join(" "));
    cells.reverse();
    cells.extend_from_slice(&line.cells[leading]);
    line.with(cells)
}

/// Takes the last cell from a line's words, of which there must be one. With `joins_stars`, stars go with the number before them.
pub fn take_last(words: &mut &[&str], joins_stars: bool) -> String {
    let is_number = |word: &str| number(word).is_some();
    let is_mark = |word: &str| word == "." || PValue::parse(word).is_some_and(PValue::is_mark);
    let is_p = |word: &str| PValue::parse(word).is_some_and(|value| !value.is_mark()) && word.contains(['.', ',', 'e']);
    let stars = usize::from(matches!(words, [.., p, mark] if joins_stars && is_mark(mark) && is_p(p)));
    let length = match words[..words.len() - stars] {
        [.., low, "to", high] if is_number(low) && is_number(high) => 3,
        [.., "p" | "P", "<" | ">" | "=", _] => 3,
        // A tibble aligns exponents: `1   e+ 0` above `5.35e-10`.
        [.., _, "e+" | "e-", _] => 3,
        [.., _, exponent] if exponent.starts_with("e+") || exponent.starts_with("e-") && is_number(&exponent[1..]) => 2,
        [.., start, _] if ["e-", "e+"].iter().any(|end| start.strip_suffix(end).is_some_and(is_number)) => 2,
        [.., "<" | ">" | "≤" | "≥" | "[", _] | [.., "Dunn", "Test"] | [.., "Tukey", "HSD"] => 2,
        [.., "(", low, _] if low.ends_with(',') => 3,
        [.., low, _] if low.starts_with(['(', '[']) && low.ends_with(',') => 2,
        _ => 1,
    };
    let (rest, cell) = words.split_at(words.len() - stars - length);
    *words = rest;
    cell.join(" ")
}
