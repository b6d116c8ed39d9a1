//! Long tables: a row for each pair, with the two names in one cell or in two.

use super::Context;
use super::columns::{self, Differences, Verdicts};
use super::frames::Frame;
use super::headings::{key, named};
use super::joined::Cut;
use super::lines::Line;
use super::names::Names;
use super::notes;
use super::table::Table;
use super::value::{PValue, number};
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::formats::words::{prefix, quoted};
use crate::graph::Label;

/// A note is searched for the name of a group in its first so many bytes.
const MAX_NAME_BYTES: usize = 100;

/// The lines below a header, but for comments.
struct Rows<'l, 't> {
    lines: Vec<&'l Line<'t>>,
    /// The column of the p-values.
    p: usize,
    has_p: Vec<bool>,
}

/// One place for the names, and the table that the rows with a p-value then make.
struct Naming<'l, 't> {
    names: Names,
    cuts: Vec<Option<Cut<'l>>>,
    table: Table<'t>,
}

/// The frame's comparisons. None if its rows do not name pairs.
pub fn read<'t>(frame: &Frame<'_, 't>, context: Context<'_>) -> Result<Option<Table<'t>>, Error> {
    let header = &frame.header;
    let (p, note) = columns::p_values(frame, context)?;
    let lines: Vec<_> = frame.rows.iter().filter(|row| !notes::is_comment(row)).collect();
    let rows = Rows { has_p: lines.iter().map(|row| PValue::parse(row.cell(p)).is_some()).collect(), lines, p };
    let candidates = match context.question.columns {
        Some(names) => vec![Names::Apart(given(header, names[0])?, given(header, names[1])?)],
        None => Names::candidates(frame, p),
    };
    let Some(naming) = best_naming(frame, &rows, &candidates) else { return Ok(None) };
    let name = |column: usize| match header.cell(column) {
        "" => Label::from(column as i64 + 1),
        heading => Label::from(heading),
    };
    let name_columns = naming.names.columns().into_iter().map(name).collect();
    let mut table = accounted(naming, &rows, header.cells.len(), context)?;
    if columns::is_one_sided(frame) {
        return Err(context.fault(header.at, notes::one_sided()));
    }
    let heading = key(header.cell(p));
    if !heading.starts_with('p') && !heading.contains("pval") {
        refuse_zeros_and_ones(&table, !heading.is_empty(), context)?;
    }
    table.name_columns = name_columns;
    table.format = "table";
    table.has_header = header.texts().any(|cell| !cell.is_empty());
    table.column = Some(header.cell(p).to_owned()).filter(|heading| !heading.is_empty());
    table.ordered_by = Differences::find(header).map(|differences| differences.heading(header));
    let headings = header.texts().filter(|cell| !cell.is_empty()).count();
    table.is_report = frame.is_printed || header.cells.len() > 4 || headings > table.name_columns.len() + 1;
    table.notes.insert(0, note);
    Ok(Some(table))
}

fn given(header: &Line<'_>, name: &str) -> Result<usize, Error> {
    let absent = || Diagnostic::from(format!("the table has no column {}", quoted(name))).at(Place::option("columns"));
    named(header, name).ok_or_else(|| Error::input(absent()))
}

/// The first place where the names make every pair. Failing that, the one with the fewest groups will name what is missing.
fn best_naming<'l, 't>(frame: &Frame<'_, 't>, rows: &Rows<'l, 't>, candidates: &[Names]) -> Option<Naming<'l, 't>> {
    let (differences, verdicts) = (Differences::find(&frame.header), Verdicts::find(frame, rows.p));
    let count = rows.has_p.iter().filter(|&&has_p| has_p).count();
    let mut best: Option<Naming<'l, 't>> = None;
    for &names in candidates {
        let (cuts, mut table) = (names.in_rows(&rows.lines, count), Table::default());
        for ((row, cut), &has_p) in rows.lines.iter().zip(&cuts).zip(&rows.has_p) {
            let (Some(Cut { names: [first, second], .. }), true) = (cut, has_p) else { continue };
            let comparison = table.add(row.at, [first, second], row.cells[rows.p].clone());
            comparison.difference = differences.and_then(|differences| differences.in_row(row));
            comparison.verdict = verdicts.and_then(|verdicts| verdicts.in_row(row));
        }
        let named = table.comparisons.len();
        let shares_names = named == 1 || table.names.len() < 2 * named;
        if named == 0 || 2 * named < count || (candidates.len() > 1 && !shares_names) {
            continue;
        } else if candidates.len() == 1 || (table.names.len() > 1 && table.is_complete()) {
            return Some(Naming { names, cuts, table });
        } else if best.as_ref().is_none_or(|best| table.names.len() < best.table.names.len()) {
            best = Some(Naming { names, cuts, table });
        }
    }
    best
}

/// The table, once each row has proved to be a comparison, a row of totals, or a note that names no group.
fn accounted<'t>(
    Naming { names, cuts, mut table }: Naming<'_, 't>,
    rows: &Rows<'_, 't>,
    width: usize,
    context: Context<'_>,
) -> Result<Table<'t>, Error> {
    let (columns, first_at) = (names.columns(), table.comparisons[0].at);
    for ((row, cut), &has_p) in rows.lines.iter().zip(cuts).zip(&rows.has_p) {
        let p = row.cell(rows.p);
        let is_pair = |Cut { names, .. }: &Cut<'_>| {
            has_p
                || names.iter().any(|name| table.has_group(name))
                || (!p.is_empty() && row.at > first_at)
                || row.data() > 0
        };
        if !has_p && notes::is_known(row) {
            continue;
        } else if (cut.is_none() || !has_p) && notes::is_total(row) && !table.has_group(row.cell(0)) {
            table.notes.push(format!("left out the totals in {}", (context.place)(row.at)));
        } else if let Some(Cut { names: [first, second], rival }) = cut.filter(is_pair) {
            if let Some([third, fourth]) = rival {
                let [a, b, c, d] = [&first, &second, third, fourth].map(quoted);
                let advice = "put the names in two columns, or \" vs \" between them";
                return Err(
                    context.fault(row.at, format!("the row could compare {a} with {b}, or {c} with {d}; {advice}"))
                );
            } else if row.texts().skip(width).any(|cell| number(cell).is_some()) {
                let cause =
                    "the row has more cells than the header; a name or number that holds the separator needs quotes";
                return Err(context.fault(row.at, cause));
            } else if !has_p {
                table.add(row.at, [&first, &second], p.to_owned().into());
            }
        } else if has_p || number(p).is_some() {
            return Err(context.fault(row.at, "the row has a p-value, but not the names of two groups"));
        } else if row.at > first_at && columns.iter().chain(&[0]).any(|&at| names_group(row.cell(at), &table)) {
            return Err(context.fault(row.at, "the row names a group, but is no comparison of two groups"));
        }
    }
    table.comparisons.sort_by_key(|comparison| comparison.at);
    Ok(table)
}

/// Whether a text starts with the name of a group, as a whole word or more.
fn names_group(text: &str, table: &Table<'_>) -> bool {
    let mut ends = prefix(text, MAX_NAME_BYTES).match_indices(|c: char| !c.is_alphanumeric()).map(|(end, _)| end);
    table.has_group(text) || ends.any(|end| table.has_group(&text[..end]))
}

/// Unless a heading says that they are p-values, 0 and 1 may as well say which pairs differ. Adjusted p-values can all be 1.
pub fn refuse_zeros_and_ones(table: &Table<'_>, has_heading: bool, context: Context<'_>) -> Result<(), Error> {
    let cells = || table.comparisons.iter().map(|comparison| &*comparison.p);
    let is_zero = |cell: &str| matches!(cell, "0" | "0.0" | "0,0");
    let are_flags = cells().all(|cell| is_zero(cell) || matches!(cell, "1" | "1.0" | "1,0"));
    match table.comparisons.first() {
        Some(first) if are_flags && (has_heading || cells().any(is_zero)) => {
            Err(context.fault(first.at, verdicts("only 0 and 1")))
        }
        _ => Ok(()),
    }
}

pub fn verdicts(what: &str) -> Diagnostic {
    let cause =
        format!("the table holds {what}, which look like verdicts in place of p-values; letters need the p-values");
    let purpose = "for a list of only the pairs that differ, read with no level";
    Diagnostic::new("verdicts_for_p_values", cause).give(purpose, "complement", true)
}

pub fn no_names() -> Diagnostic {
    let cause = "the table has p-values, but its rows do not each name two groups, and no other layout of it is read";
    Diagnostic::new("no_pairs", cause).choose("if two of its columns hold the names", "columns")
}
