//! Matrices of p-values: whole or one triangle, which may lack its first row and last column, as R's do.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::headings::Heading;
use super::lines::{Line, START_LINES};
use super::table::Table;
use super::value::{PValue, is_datum, is_missing, is_telling, number};
use super::{Context, long, notes, printed_matrix};
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::words::quoted;

/// A matrix, or as many of its columns as fit the console.
#[derive(Debug)]
pub struct Block<'t> {
    /// Where its header is.
    pub at: usize,
    pub columns: Vec<String>,
    /// Each has its name, and then a cell for each column.
    pub rows: Vec<Line<'t>>,
    pub is_printed: bool,
}

/// The blocks of a file, and its other lines.
pub fn find<'l, 't>(lines: &'l [Line<'t>]) -> (Vec<Block<'t>>, Cow<'l, [Line<'t>]>) {
    if let Some(block) = without_row_names(lines) {
        return (vec![block], Cow::default());
    }
    let (mut blocks, mut others, mut next) = (Vec::new(), Vec::new(), 0);
    while let Some(header) = lines.get(next) {
        if blocks.is_empty() && next == START_LINES {
            return (blocks, lines.into());
        }
        let below = &lines[next + 1..];
        let block = if header.is_printed() { printed_matrix::block(header, below) } else { saved(header, below) };
        match block.filter(|block| !notes::is_known(header) && is_matrix(block, header, blocks.first(), lines.len())) {
            Some(block) => {
                next += 1 + block.rows.len();
                blocks.push(block);
            }
            None => {
                others.push(header.clone());
                next += 1;
            }
        }
    }
    (blocks, others.into())
}

/// Whether a cell could stand in a matrix of p-values, or of means and differences too.
pub fn is_entry(cell: &str) -> bool {
    is_missing(cell) || is_datum(cell.trim_matches(['[', ']', ' ']))
}

/// A header, and the rows below it that have a name of the header's or a value.
fn saved<'t>(header: &Line<'t>, below: &[Line<'t>]) -> Option<Block<'t>> {
    let names: HashSet<&str> = header.texts().collect();
    let is_row = |row: &&Line<'_>| {
        let is_filled = row.cells.len() > 1 && (row.cells.len() == header.cells.len() || row.data() > 0);
        !row.cell(0).is_empty() && (names.contains(row.cell(0)) || (is_filled && !notes::is_known(row)))
    };
    // R's triangle has a row with no column, and totals may follow.
    let rows: Vec<&Line<'t>> = below.iter().take(header.cells.len() + 2).take_while(is_row).collect();
    if !rows.first()?.texts().skip(1).all(is_entry) {
        return None;
    }
    // R's write.table has no cell above the names of the rows.
    let has_corner = rows.iter().all(|row| row.cells.len() <= header.cells.len()) || header.cell(0).is_empty();
    let by_r_name: HashMap<String, &str> = rows.iter().map(|row| (as_r_name(row.cell(0)), row.cell(0))).collect();
    let own: HashSet<&str> = rows.iter().map(|row| row.cell(0)).collect();
    let restored = |name: &str| by_r_name.get(name).filter(|_| !own.contains(name)).map_or(name, |own| own).to_owned();
    let columns = header.texts().skip(usize::from(has_corner)).map(restored).collect();
    Some(Block { at: header.at, columns, rows: rows.into_iter().cloned().collect(), is_printed: false })
}

/// What a data frame of R makes of a column's name.
fn as_r_name(name: &str) -> String {
    let start = if name.starts_with(|c: char| c.is_alphabetic() || c == '.') { "" } else { "X" };
    start.chars().chain(name.chars().map(|c| if c.is_alphanumeric() || c == '_' { c } else { '.' })).collect()
}

/// Whether the columns are named as the rows are, but for one at an end. No name may come twice.
fn is_matrix(block: &Block<'_>, header: &Line<'_>, first: Option<&Block<'_>>, lines: usize) -> bool {
    let Block { columns, rows, .. } = block;
    let mut names: HashSet<&str> = rows.iter().map(|row| row.cell(0)).collect();
    let are_distinct = names.len() == rows.len() && columns.iter().collect::<HashSet<_>>().len() == columns.len();
    names.extend(first.iter().flat_map(|first| &first.rows).map(|row| row.cell(0)));
    let strangers: Vec<&String> = columns.iter().filter(|name| !names.contains(name.as_str())).collect();
    let starts_row = header.is_printed() || !header.cell(0).is_empty();
    let may_be_group = |name: &str| {
        !name.is_empty() && !Heading::of_whole(name).is_p() && !(starts_row && !block.is_printed && is_telling(name))
    };
    let is_named_alike = match (&strangers[..], &columns[..], &rows[..]) {
        ([], [_, ..], _) => true,
        // R's triangle for two groups. Any title above a number is like it, so it must be all that the file has of data.
        ([name], [_], [row]) => {
            let stands_over_value =
                header.spans.first().zip(row.spans.first()).is_some_and(|(name, row)| name.start > row.end);
            let is_alone = lines <= MAX_ONE_PAIR_LINES && row.cells.len() == 2 && is_entry(row.cell(1));
            is_alone
                && may_be_group(name)
                && (stands_over_value
                    || header.cell(0).is_empty()
                    || (!block.is_printed && header.cells.len() == 1 && lines == 2))
        }
        ([name], [_, _, ..], _) => {
            may_be_group(name) || (header.cell(0).is_empty() && !name.is_empty()) || block.is_printed
        }
        _ => false,
    };
    are_distinct && is_named_alike
}

/// R prints the triangle of two groups with a title, the data's name and a note on the adjustment.
const MAX_ONE_PAIR_LINES: usize = 8;

/// A square of values, below a row of names or with none, when the groups are numbered from 0.
fn without_row_names<'t>(lines: &[Line<'t>]) -> Option<Block<'t>> {
    let size = lines.first()?.cells.len();
    let (header, body) = lines.split_at_checked(lines.len().checked_sub(size).filter(|&extra| extra <= 1)?)?;
    let is_value = |cell: &str| is_missing(cell) || PValue::parse(cell).is_some();
    // A first column of names such as 0 and 0.5 would not give one value all down the diagonal.
    let fits = |(index, row): (usize, &Line<'_>)| {
        row.cells.len() <= size && row.texts().all(is_value) && row.cell(index) == body[0].cell(0)
    };
    if size < 2 || header.iter().any(|line| line.cell(0).is_empty()) || !body.iter().enumerate().all(fits) {
        return None;
    }
    let name = |group: usize| header.first().map_or_else(|| group.to_string(), |line| line.cell(group).to_owned());
    let named = |(group, row): (usize, &Line<'t>)| row.with([&[name(group).into()], &row.cells[..]].concat());
    let (columns, rows) = ((0..size).map(name).collect(), body.iter().enumerate().map(named).collect());
    Some(Block { at: lines[0].at, columns, rows, is_printed: false })
}

/// The comparisons in the blocks of a file.
pub fn read<'t>(blocks: &[Block<'t>], lines: &[Line<'t>], context: Context<'_>) -> Result<Table<'t>, Error> {
    let mut table = Table::default();
    let columns: HashSet<&str> = blocks.iter().flat_map(|block| &block.columns).map(String::as_str).collect();
    let is_total = |row: &Line<'_>| notes::is_total(row) && !columns.contains(row.cell(0));
    let rows = || blocks.iter().flat_map(|block| &block.rows).filter(|row| !is_total(row));
    let (first, last) = (&blocks[0], &blocks[blocks.len() - 1]);
    let has_first_row = rows().any(|row| row.cell(0) == first.columns[0]);
    // The first group of an upper triangle has no column.
    if has_first_row && !columns.contains(first.rows[0].cell(0)) {
        table.group(first.rows[0].cell(0));
    }
    for name in blocks.iter().flat_map(|block| &block.columns).map(String::as_str).chain(rows().map(|row| row.cell(0)))
    {
        table.group(name);
    }
    if let Some(row) = rows().next_back().filter(|row| !has_first_row && columns.contains(row.cell(0))) {
        let name = quoted(row.cell(0));
        return Err(context.fault(
            row.at,
            format!("the triangle has a column for {name} but no row below this one; is it cut short?"),
        ));
    } else if columns.len() < blocks.iter().map(|block| block.columns.len()).sum() {
        let cause = "a second matrix starts here; give one table of p-values at a time";
        return Err(context.fault(last.at, Diagnostic::new("several_tables", cause)));
    }
    let mut means = vec![None; table.names.len()];
    for Block { columns, rows, .. } in blocks {
        for row in rows {
            if is_total(row) {
                table.notes.push(format!("left out the totals in {}", (context.place)(row.at)));
                continue;
            } else if row.cells.len() > columns.len() + 1 {
                return Err(
                    context.fault(row.at, format!("the row of {} has more cells than the header", quoted(row.cell(0))))
                );
            }
            for (column, cell) in columns.iter().zip(&row.cells[1..]).filter(|(_, cell)| !is_missing(cell)) {
                if column == row.cell(0) {
                    means[table.group(column)] =
                        cell.strip_prefix('[').and_then(|mean| number(mean.trim_matches([']', ' '])));
                } else {
                    table.add(row.at, [row.cell(0), column], cell.clone());
                }
            }
        }
    }
    refuse_stray_row(&table, last, lines, context)?;
    keep_p_triangle(&mut table, &means, lines, context)?;
    long::refuse_zeros_and_ones(&table, false, context)?;
    table.format = "matrix";
    table.has_header = first.at != first.rows[0].at;
    table.is_report = first.is_printed;
    Ok(table)
}

/// Refuses a line of p-values just below the matrix. It would be the row of one more group.
fn refuse_stray_row(
    table: &Table<'_>,
    last: &Block<'_>,
    lines: &[Line<'_>],
    context: Context<'_>,
) -> Result<(), Error> {
    let end = last.rows.last().map_or(last.at, |row| row.at);
    let is_row = |line: &&Line<'_>| {
        table.has_group(line.cell(0)) || (line.data() >= last.columns.len() && line.texts().any(is_telling))
    };
    match lines.iter().find(|line| line.at > end).filter(|line| !notes::is_known(line)).filter(is_row) {
        Some(line) => {
            Err(context.fault(line.at, "the line is like a row of the matrix above, but does not fit its layout"))
        }
        None => Ok(()),
    }
}

/// emmeans has the means in brackets on the diagonal, the p-values in one triangle and the differences in the other.
fn keep_p_triangle(
    table: &mut Table<'_>,
    means: &[Option<f64>],
    lines: &[Line<'_>],
    context: Context<'_>,
) -> Result<(), Error> {
    let has_p_values = |is_upper: bool| {
        let mut cells = table.comparisons.iter().filter(|it| (it.pair[0] < it.pair[1]) == is_upper).peekable();
        cells.peek().is_some() && cells.all(|it| PValue::parse(&it.p).is_some())
    };
    let has_means = means.iter().all(Option::is_some);
    let is_upper = match notes::p_triangle(lines) {
        Some(is_upper) => is_upper,
        None if !has_means => return Ok(()),
        None if has_p_values(true) != has_p_values(false) => has_p_values(true),
        None => {
            let cause =
                "the matrix has means on its diagonal, but no note below it tells which triangle has the p-values";
            return Err(context.fault(lines[0].at, cause));
        }
    };
    table.comparisons.retain(|it| (it.pair[0] < it.pair[1]) == is_upper);
    table.notes.push(format!("took the p-values from the {} triangle", if is_upper { "upper" } else { "lower" }));
    for comparison in &mut table.comparisons {
        let [first, second] = comparison.pair.map(|group| means[group]);
        comparison.difference = first.zip(second).map(|(first, second)| first - second);
    }
    table.ordered_by = Some("the diagonal".into());
    Ok(())
}
