//! Finds the long tables among a file's titles, notes and other tables.

use super::Question;
use super::cells::Row;
use super::columns::{Table, named};
use super::found::{Fit, Found};
use super::headings::{Heading, key};
use super::long::Long;
use super::value::{PValue, is_datum, number};
use crate::formats::number::natural;

/// Whether a row could head a table of p-values.
fn is_header(row: &Row, p_column: Option<&str>) -> bool {
    let has_p = || match p_column {
        Some(name) => named(row, name).is_some(),
        None => row.cells.iter().any(|cell| Heading::of_whole(cell).is_p()),
    };
    !row.cells.iter().any(|cell| is_datum(cell) && cell != "-") && has_p()
}

/// Whether a row heads a table of something else, as Prism's "Test details" does.
fn is_other_header(row: &Row) -> bool {
    let known = row.cells.iter().filter(|cell| cell.len() > 1 && Heading::of(cell) != Heading::Unknown);
    !row.cells.iter().any(|cell| is_datum(cell)) && known.count() > 2
}

/// Reads each header's table with `read`, and joins those that compare groups. `as_header` splits a row as a header is split.
pub fn read_each(
    rows: &[Row],
    question: Question<'_>,
    as_header: impl Fn(&Row) -> Row,
    read: impl Fn(&Row, &[Row]) -> Option<Found>,
) -> Option<Found> {
    let has_no_data = |row: &Row| !row.is_blank() && !row.cells.iter().any(|cell| is_datum(cell) && cell != "-");
    let starts: Vec<usize> = (0..rows.len())
        .filter(|&row| has_no_data(&rows[row]) && is_header(&as_header(&rows[row]), question.p_column))
        .collect();
    let mut tables = Vec::new();
    for (index, &start) in starts.iter().enumerate() {
        let body = &rows[start + 1..starts.get(index + 1).copied().unwrap_or(rows.len())];
        let first_data = body.iter().position(|row| row.cells.iter().any(|cell| is_datum(cell))).unwrap_or(body.len());
        let end = (first_data..body.len()).find(|&row| is_other_header(&body[row])).unwrap_or(body.len());
        tables.extend(read(&rows[start], &body[..end]).map(|found| (&rows[start], found.fit(), found)));
    }
    // A table of the means may have p-values too, and a hyphen in each name.
    if let Some(&(model, ..)) = tables.iter().find(|(_, fit, _)| *fit > Fit::Unrelated) {
        tables.retain(|(header, fit, _)| *fit > Fit::Unrelated || header.cells == model.cells);
    }
    Found::joined(tables.into_iter().map(|(header, _, found)| (header.at, found)).collect())
}

/// Reads rows that are already split into their columns.
pub fn read(rows: &[Row], question: Question<'_>) -> Option<Found> {
    read_each(rows, question, Row::clone, |header, body| {
        let table = Table { header: over(header, body), rows: body.to_vec() };
        Long::new(&table, question.p_column)?.read(question)
    })
}

/// The header, with a cell for each column of the rows below it.
fn over(header: &Row, body: &[Row]) -> Row {
    let mut cells = header.cells.clone();
    let first_data = body.iter().position(|row| row.cells.iter().any(|cell| is_datum(cell))).unwrap_or(body.len());
    // SPSS has one heading over both ends of an interval, and a second row of headings, which may reach further.
    if cells.last().is_some_and(|cell| key(cell).ends_with("confidenceinterval")) {
        cells.push(String::new());
    }
    let width = body[..first_data].iter().map(|row| row.cells.len()).fold(cells.len(), usize::max);
    cells.resize(width, String::new());
    // R's write.table has no heading for the names of the rows.
    let has_row_name = |row: &Row| {
        let starts_with_name = !Heading::of_whole(header.cell(0)).may_name_groups() && number(row.cell(0)).is_none();
        row.cells.len() == width + 1 && (natural(row.cell(0)).is_some() || starts_with_name)
    };
    if body.get(first_data).is_some_and(has_row_name) {
        cells.insert(0, String::new());
    }
    header.with(cells)
}

/// Reads a table of nothing but the names and a last column, which needs no heading to be that of the p-values.
pub fn read_bare(rows: &[Row], question: Question<'_>) -> Option<Found> {
    let rows: Vec<Row> = rows.iter().filter(|row| !row.is_blank()).cloned().collect();
    let (first, width) = (rows.first()?, rows.iter().map(|row| row.cells.len()).max()?);
    let has_header = !first.cells.iter().skip(1).any(|cell| is_datum(cell));
    let header = if has_header { first.clone() } else { first.with(vec![String::new(); width]) };
    let has_row_numbers = has_header && header.cell(0).is_empty() && width == 4;
    let last = header.cell(width.checked_sub(1)?);
    let is_bare = (matches!(width, 2 | 3) || has_row_numbers) && Heading::of(last) == Heading::Unknown;
    let last = width.to_string();
    let p_column = question.p_column.or(is_bare.then_some(&last))?;
    let table = Table { header, rows: rows[usize::from(has_header)..].to_vec() };
    let mut found = Long::new(&table, Some(p_column))?.read(question)?;
    refuse_zeros_and_ones(&mut found);
    Some(found)
}

/// With no heading to say that they are p-values, 0 and 1 may as well say which pairs differ.
pub fn refuse_zeros_and_ones(found: &mut Found) {
    let values =
        || found.comparisons.iter().filter_map(|comparison| Some((comparison.at, PValue::parse(&comparison.p)?)));
    let zero = values().find(|&(_, value)| value == PValue::Exactly(0.0, false));
    if let Some((at, _)) = zero.filter(|_| !values().any(|(_, value)| value.is_telling())) {
        let advice = "give the p-values, or leave out `alpha` and give `complement` if 1 marks the pairs that differ";
        found.fail(at, || format!("the table holds only 0 and 1, which need not be p-values; {advice}"));
    }
}
