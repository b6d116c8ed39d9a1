//! Long tables: a row for each pair, with the two names in one cell or in two.

use std::collections::HashSet;

use foldhash::fast::RandomState;

use super::columns::{self, Differences};
use super::frame::Frame;
use super::headings::{key, named};
use super::joined::{Cut, pair_marks};
use super::line::Line;
use super::names::Names;
use super::table::Table;
use super::value::{PValue, number, verdict};
use super::{Context, notes};
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::formats::words::{prefix, quoted};
use crate::graph::Label;

/// A note is searched for the name of a group in its first so many bytes.
const MAX_NAME_BYTES: usize = 100;

/// The frame's comparisons. None if its rows do not name pairs.
pub fn read<'t>(frame: &Frame<'_, 't>, context: Context<'_>) -> Result<Option<Table<'t>>, Error> {
    let (header, mut table) = (&frame.header, Table::default());
    let p = columns::p_values(frame, context, &mut table.input.notes)?;
    let given = |name| {
        let absent = Diagnostic::from(format!("the table has no column {}", quoted(name)));
        named(header, name).ok_or(Error::input(absent.at(Place::option("columns"))))
    };
    let is_comparison = |row: &&Line<'_>| !notes::is_comment(row) && PValue::parse(row.cell(p)).is_some();
    let names = match context.question.columns {
        Some([first, second]) => Some(Names::Apart(given(first)?, given(second)?)),
        None => Names::find(frame, &frame.rows.iter().filter(is_comparison).collect::<Vec<_>>(), p),
    };
    let Some(names) = names else { return Ok(None) };
    add_rows(&mut table, frame, names, p, context)?;
    if columns::is_one_sided(frame) {
        return Err(context.fault(header.at, notes::one_sided()));
    }
    let heading = key(header.cell(p));
    if !heading.starts_with('p') && !heading.contains("pval") {
        table.refuse_zeros_and_ones(!heading.is_empty(), context)?;
    }
    let name = |at: usize| if header.cell(at).is_empty() { Label::from(at as i64 + 1) } else { header.cell(at).into() };
    let headings = header.texts().filter(|cell| !cell.is_empty()).count();
    table.input.columns = names.columns().into_iter().map(name).collect();
    table.input.header = Some(headings > 0);
    table.origin.column = Some(header.cell(p).to_owned()).filter(|heading| !heading.is_empty());
    table.is_report = frame.is_printed || header.cells.len() > 4 || headings > table.input.columns.len() + 1;
    Ok(Some(table))
}

/// Each row must be a comparison, a row of totals, or a note that names no group.
fn add_rows<'t>(
    table: &mut Table<'t>,
    frame: &Frame<'_, 't>,
    names: Names,
    p: usize,
    context: Context<'_>,
) -> Result<(), Error> {
    let (differences, verdicts) = (Differences::find(&frame.header), columns::verdicts(frame, p));
    let has_p = |row: &Line<'_>| PValue::parse(row.cell(p)).is_some();
    let rows: Vec<_> =
        frame.rows.iter().filter(|row| !notes::is_comment(row) && (has_p(row) || !notes::is_known(row))).collect();
    let cuts = names.in_rows(&rows);
    let compared = rows.iter().zip(&cuts).filter(|(row, _)| has_p(row)).filter_map(|(_, cut)| cut.as_ref());
    let groups: HashSet<&str, RandomState> = compared.flat_map(|cut| cut.names).collect();
    let starts_with_group = |text: &str| {
        let ends = prefix(text, MAX_NAME_BYTES).match_indices(|c: char| !c.is_alphanumeric()).map(|(end, _)| end);
        ends.chain([text.len()]).any(|end| groups.contains(&text[..end]))
    };
    let has_group = |text: &str| {
        let mut seconds = pair_marks().filter_map(|mark| prefix(text, MAX_NAME_BYTES).split_once(mark));
        starts_with_group(text) || seconds.any(|(_, second)| starts_with_group(second))
    };
    table.comparisons.reserve(rows.len());
    for (row, cut) in rows.iter().zip(cuts) {
        let is_in_table = !table.comparisons.is_empty();
        let names_group = || [0].into_iter().chain(names.columns()).any(|at| has_group(row.cell(at)));
        let is_pair = |cut: &Cut<'_>| cut.names.iter().any(|name| groups.contains(name)) || row.data() > 0;
        let cause = match cut.filter(is_pair) {
            _ if notes::is_total(row) && !names_group() => {
                table.leave_out_totals(row.at, context);
                continue;
            }
            Some(Cut { names: [a, b], rival: Some([c, d]) }) => {
                let [a, b, c, d] = [a, b, c, d].map(quoted);
                format!("the row could compare {a} with {b}, or {c} with {d}; put \" vs \" between the names")
            }
            Some(_) if row.texts().skip(frame.header.cells.len()).any(|cell| number(cell).is_some()) => {
                "the row has more cells than the header; a name or number that holds the separator needs quotes".into()
            }
            Some(cut) => {
                let comparison = table.add(row.at, cut.names, row.cells.get(p).cloned().unwrap_or_default());
                comparison.difference = differences.as_ref().and_then(|differences| differences.in_row(row));
                comparison.verdict = verdicts.map(|at| verdict(row.cell(at)).unwrap_or(row.cell(at).contains('*')));
                continue;
            }
            None if has_p(row) || number(row.cell(p)).is_some() || (is_in_table && names_group()) => {
                "the row does not have the names of two groups and a p-value, as this layout needs".into()
            }
            None => continue,
        };
        return Err(context.fault(row.at, cause));
    }
    table.origin.ordered_by = differences.map(|differences| differences.heading);
    Ok(())
}
