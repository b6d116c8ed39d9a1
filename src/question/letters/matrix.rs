//! Matrices of p-values: whole or one triangle, which may lack its first row and last column, as R's do.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::block::{Block, is_entry};
use super::headings::Heading;
use super::line::Line;
use super::lines::START_LINES;
use super::table::{Comparison, Table};
use super::value::{PValue, is_missing, is_telling, number};
use super::{Context, notes, printed_matrix};
use crate::error::Error;
use crate::formats::words::quoted;

/// The blocks of a file, and its other lines.
pub fn find<'l, 't>(lines: &'l [Line<'t>]) -> (Vec<Block<'t>>, Cow<'l, [Line<'t>]>) {
    if let Some(block) = without_row_names(lines) {
        return (vec![block], Cow::default());
    }
    let (mut blocks, mut others, mut next, mut end) = (Vec::new(), Vec::new(), 0, 0);
    let has_p = |line: &Line<'_>| line.texts().skip(1).any(is_telling);
    while let Some(header) = lines.get(next).filter(|_| next < end + START_LINES) {
        let is_mid_table = next > end && has_p(header) && has_p(&lines[next - 1]);
        next += 1;
        let block = match &lines[next..] {
            _ if is_mid_table || notes::is_known(header) => None,
            below if header.is_printed() => printed_matrix::block(header, below),
            below => saved(header, below),
        };
        if let Some(block) = block.filter(|block| is_matrix(block, blocks.first(), lines.len())) {
            next += block.rows.len();
            end = next;
            blocks.push(block);
        } else {
            others.push(header);
        }
    }
    let others =
        if blocks.is_empty() { lines.into() } else { others.into_iter().chain(&lines[next..]).cloned().collect() };
    (blocks, others)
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
    if !rows.iter().any(|row| row.cells.len() > 1 && row.texts().skip(1).all(is_entry)) {
        return None;
    }
    // R's write.table has no cell above the names of the rows.
    let is_short = rows.iter().any(|row| row.cells.len() > header.cells.len()) && !header.cell(0).is_empty();
    let has_corner = !header.cell(0).is_empty() && (!is_short || header.cells.len() == 1);
    let by_r_name: HashMap<String, &str> = rows.iter().map(|row| (as_r_name(row.cell(0)), row.cell(0))).collect();
    let own: HashSet<&str> = rows.iter().map(|row| row.cell(0)).collect();
    let restored = |name: &str| by_r_name.get(name).filter(|_| !own.contains(name)).map_or(name, |own| own).to_owned();
    let columns = header.texts().skip(usize::from(!is_short)).map(restored).collect();
    Some(Block { at: header.at, columns, rows: rows.into_iter().cloned().collect(), has_corner })
}

/// What a data frame of R makes of a column's name.
fn as_r_name(name: &str) -> String {
    let start = if name.starts_with(|c: char| c.is_alphabetic() || c == '.') { "" } else { "X" };
    start.chars().chain(name.chars().map(|c| if c.is_alphanumeric() || c == '_' { c } else { '.' })).collect()
}

/// Whether the columns are named as the rows are, but for one at an end. No name may come twice.
fn is_matrix(Block { columns, rows, has_corner, .. }: &Block<'_>, first: Option<&Block<'_>>, lines: usize) -> bool {
    let mut names: HashSet<&str> = rows.iter().map(|row| row.cell(0)).collect();
    let are_distinct = names.len() == rows.len() && columns.iter().collect::<HashSet<_>>().len() == columns.len();
    names.extend(first.iter().flat_map(|first| &first.rows).map(|row| row.cell(0)));
    let strangers: Vec<&String> = columns.iter().filter(|name| !names.contains(name.as_str())).collect();
    let is_p = |name: &str| Heading::of_whole(name).is_p();
    let is_named_alike = match strangers[..] {
        [] => !columns.is_empty(),
        [name] if name.is_empty() => false,
        // Any title above a number is like R's triangle for two groups, so that must be all that the file has.
        [name] if columns.len() == 1 => rows.len() == 1 && lines <= MAX_ONE_PAIR_LINES && !has_corner && !is_p(name),
        [name] => !(*has_corner && (is_p(name) || is_telling(name))),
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
    Some(Block { at: lines[0].at, columns, rows, has_corner: false })
}

/// The comparisons in the blocks of a file.
pub fn read<'t>(blocks: &[Block<'t>], lines: &[Line<'t>], context: Context<'_>) -> Result<Table<'t>, Error> {
    let mut table = Table::default();
    let columns: HashSet<&str> = blocks.iter().flat_map(|block| &block.columns).map(String::as_str).collect();
    let is_total = |row: &Line<'_>| notes::is_total(row) && !columns.contains(row.cell(0));
    let rows = blocks.iter().flat_map(|block| &block.rows).filter(|row| !is_total(row));
    let row_names: Vec<&str> = rows.clone().map(|row| row.cell(0)).collect();
    table.comparisons.reserve(rows.map(|row| row.cells.len()).sum());
    let (first, last) = (&blocks[0], &blocks[blocks.len() - 1]);
    let has_first_row = row_names.contains(&first.columns[0].as_str());
    // The first group of an upper triangle has no column.
    if has_first_row && !columns.contains(first.rows[0].cell(0)) {
        table.group(first.rows[0].cell(0));
    }
    let column_names = blocks.iter().flat_map(|block| &block.columns).map(String::as_str);
    column_names.clone().chain(row_names.iter().copied()).for_each(|name| _ = table.group(name));
    let end = &last.rows[last.rows.len() - 1];
    let is_row = |line: &Line<'_>| line.data() >= last.columns.len() && line.texts().any(is_telling);
    if !has_first_row && row_names.last().is_some_and(|name| columns.contains(name)) {
        return Err(context.fault(end.at, "the triangle has no row for its last group; is it cut short?"));
    } else if columns.len() < column_names.count() {
        return Err(context.fault(last.at, "a second matrix starts here; give one table of p-values at a time"));
    } else if let Some(next) = lines.iter().find(|line| line.at > end.at).filter(|line| !notes::is_known(line))
        && (columns.contains(next.cell(0)) || is_row(next))
    {
        return Err(context.fault(next.at, "the line is like a row of the matrix above, but does not fit its layout"));
    }
    let mut means = vec![None; table.names.len()];
    for Block { columns, rows, .. } in blocks {
        for row in rows {
            if is_total(row) {
                table.leave_out_totals(row.at, context);
                continue;
            } else if row.cells.len() > columns.len() + 1 {
                return Err(context.fault(row.at, "the row has more cells than the header"));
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
    keep_p_triangle(&mut table, &means, lines);
    // Only a triangle has a group with no row or no column. Beside a whole matrix, that is something else.
    let groups = table.names.len();
    let lone = table.names.iter().find(|name| !columns.contains(name.as_str()) || !row_names.contains(&name.as_str()));
    if let Some(name) = lone.filter(|_| table.comparisons.len() > groups * (groups - 1) / 2) {
        let cause = format!("{} has only a row or only a column, so it is no group in this layout", quoted(name));
        return Err(context.fault(first.at, cause));
    }
    table.refuse_zeros_and_ones(false, context)?;
    table.is_matrix = true;
    table.input.header = Some(first.at != first.rows[0].at);
    table.is_report = lines[0].is_printed();
    Ok(table)
}

/// emmeans has the means in brackets on the diagonal, the p-values in one triangle and the differences in the other.
/// Its note tells which is which. With no note, the upper triangle has the p-values if the lower one cannot.
fn keep_p_triangle(table: &mut Table<'_>, means: &[Option<f64>], lines: &[Line<'_>]) {
    let is_difference = |it: &Comparison<'_>| it.pair[0] > it.pair[1] && PValue::parse(&it.p).is_none();
    let is_plain = means.iter().all(Option::is_some) && table.comparisons.iter().any(is_difference);
    let Some(is_upper) = notes::p_triangle(lines).or(is_plain.then_some(true)) else { return };
    table.comparisons.retain(|it| (it.pair[0] < it.pair[1]) == is_upper);
    for comparison in &mut table.comparisons {
        let [first, second] = comparison.pair.map(|group| means[group]);
        comparison.difference = first.zip(second).map(|(first, second)| first - second);
    }
    table.input.notes.push(format!("took the p-values from the {} triangle", if is_upper { "upper" } else { "lower" }));
    table.origin.ordered_by = Some("the diagonal".into());
}
