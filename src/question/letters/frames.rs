//! Finds the tables that have a row for each pair, among a file's titles, notes and other tables.

use std::borrow::Cow;

use super::frame::{Frame, p_headings};
use super::headings::{Heading, key};
use super::line::Line;
use super::value::{PValue, is_datum, is_telling, number};
use super::{Question, notes, printed};
use crate::formats::number::natural;

/// No program writes more columns for a pair, or more lines of text around its table. They bound the search.
const MAX_COLUMNS: usize = 100;
const MAX_TEXT_LINES: usize = 1_000;
/// Headings that say nothing of their column, without the digits at their end.
const NEUTRAL: [&str; 9] = ["", "value", "values", "val", "freq", "v", "x", "col", "column"];

/// Each table that has a heading of p-values. It ends where the header of any other table stands.
pub fn headed<'l, 't>(lines: &'l [Line<'t>], wanted: Option<&str>) -> Vec<Frame<'l, 't>> {
    // A column's number tells no header from a title.
    let by_name = wanted.filter(|name| natural(name).is_none());
    let (mut frames, mut open) = (Vec::new(), None::<(Line<'t>, usize)>);
    let mut close = |open: Option<(Line<'t>, usize)>, end: usize| {
        let Some((header, start)) = open else { return };
        let body = &lines[start..end];
        let frame = if header.is_printed() { printed::frame(&header, body, wanted) } else { Some(saved(header, body)) };
        frames.extend(frame.filter(|frame| !frame.p_columns(wanted).is_empty()));
    };
    let has_data = |line: &Line<'_>| line.texts().rev().any(|cell| cell != "-" && is_datum(cell));
    for (index, line) in lines.iter().enumerate().filter(|(_, line)| !has_data(line)).take(MAX_TEXT_LINES) {
        if notes::is_known(line) || line.cells.len() > MAX_COLUMNS || (line.cells.len() < 2 && !line.is_printed()) {
            continue;
        }
        let header = if line.is_printed() { printed::headings(line, by_name) } else { line.clone() };
        let known = header.texts().filter(|cell| cell.len() > 1 && Heading::of(cell) != Heading::Unknown).count();
        if !p_headings(&header, by_name).is_empty() {
            close(open.replace((header, index + 1)), index);
        } else if known > 2 && open.as_ref().is_some_and(|&(_, start)| lines[start..index].iter().any(has_data)) {
            close(open.take(), index);
        }
    }
    close(open, lines.len());
    frames
}

/// A saved table, with a heading for each column of its rows.
fn saved<'l, 't>(mut header: Line<'t>, body: &'l [Line<'t>]) -> Frame<'l, 't> {
    let first_data = body.iter().position(|row| row.data() > 0).unwrap_or(body.len());
    // SPSS has one heading over both ends of an interval, and a second row of headings, which may reach further.
    let has_interval = header.texts().next_back().is_some_and(|cell| key(cell).ends_with("interval"));
    let own_width = header.cells.len() + usize::from(has_interval);
    let width = body[..first_data].iter().map(|row| row.cells.len()).fold(own_width, usize::max).min(MAX_COLUMNS);
    header.cells.resize(width, "".into());
    // R's write.table has no heading for the names of the rows.
    let has_row_name = |row: &Line<'_>| {
        let starts_with_name = !Heading::of_whole(header.cell(0)).may_name_groups() && number(row.cell(0)).is_none();
        row.cells.len() == width + 1 && (natural(row.cell(0)).is_some() || starts_with_name)
    };
    if body.get(first_data).is_some_and(has_row_name) {
        header.cells.insert(0, "".into());
    }
    Frame::new(header, body)
}

/// A table with no heading of p-values. They are in the column that the user numbered, or in the only one after the names.
pub fn bare<'l, 't>(lines: &'l [Line<'t>], question: Question<'_>) -> Option<Frame<'l, 't>> {
    let numbered = match question.p_column {
        Some(name) => Some((natural(name)? as usize).checked_sub(1)?),
        None => None,
    };
    let has_p = |line: &Line<'_>| {
        // Nothing tells which of many printed numbers are names.
        let is_numbers =
            numbered.is_none() && line.is_printed() && line.cells.len() > 3 && line.texts().all(is_telling);
        let p = line.cell(numbered.unwrap_or(line.cells.len().saturating_sub(1)));
        !is_numbers
            && line.cells.len() > 1
            && !line.cell(0).is_empty()
            && PValue::parse(p).is_some()
            && !notes::is_known(line)
    };
    // Lines above the first p-value that are as wide as its own are rows too, but for a header.
    let first = lines.iter().position(has_p).filter(|&first| lines[first].cells.len() <= MAX_COLUMNS)?;
    let is_as_wide = |line: &&Line<'_>| line.cells.len() == lines[first].cells.len() && !notes::is_known(line);
    let top = first - lines[..first].iter().rev().take_while(is_as_wide).count();
    let has_header = top < first && (lines[top].data() == 0 || lines[top].cell(0).is_empty());
    let body = &lines[top + usize::from(has_header)..];
    let rows = if body[0].is_printed() { printed::bare(body, numbered.is_some()).into() } else { Cow::from(body) };
    let width = rows.iter().find(|row| row.at == lines[first].at)?.cells.len();
    let is_headed = has_header && lines[top].cells.len() == width;
    let header = lines[top].with(if is_headed { lines[top].cells.clone() } else { vec!["".into(); width] });
    let has_row_numbers = width == 4 && header.cell(0).is_empty() && is_headed;
    let is_neutral = NEUTRAL.contains(&key(header.cell(width - 1)).trim_end_matches(|c: char| c.is_ascii_digit()));
    let is_bare = (width <= 3 || has_row_numbers) && is_neutral;
    let p_column = numbered.or(is_bare.then_some(width - 1))?;
    Some(Frame { p_column: Some(p_column), ..Frame::new(header, rows) })
}
