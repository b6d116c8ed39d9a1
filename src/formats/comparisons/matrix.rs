//! Matrices of p-values: whole or one triangle, which may lack its first row and last column, as R's do.

use std::collections::{HashMap, HashSet};

use super::cells::Row;
use super::found::{Comparison, Fit, Found};
use super::sections::refuse_zeros_and_ones;
use super::value::{PValue, is_datum, is_missing, number};
use crate::formats::words::quoted;

/// A matrix, or as many of its columns as fit the console.
#[derive(Debug)]
pub struct Block {
    /// Where its header is.
    pub at: usize,
    pub columns: Vec<String>,
    /// Each has its name, and then a cell for each column.
    pub rows: Vec<Row>,
}

impl Block {
    fn is_one_pair(&self) -> bool {
        self.rows.len() == 1 && self.columns.len() == 1
    }

    /// Whether most of its cells could be those of a matrix.
    pub fn is_plausible(&self) -> bool {
        let cells = || self.rows.iter().flat_map(|row| &row.cells[1..]);
        if self.is_one_pair() {
            return cells().all(|cell| PValue::parse(cell).is_some() || is_missing(cell));
        }
        2 * cells().filter(|cell| is_missing(cell) || is_datum(cell.trim_matches(['[', ']', ' ']))).count()
            > cells().count()
    }
}

/// Reads rows that are already split into their columns.
pub fn read(rows: &[Row]) -> Option<Found> {
    let rows: Vec<&Row> = rows.iter().filter(|row| !row.is_blank()).collect();
    if let Some(block) = without_row_names(&rows) {
        return compare(vec![block]);
    }
    let has_data = |row: &Row| !row.cell(0).is_empty() && row.cells[1..].iter().any(|cell| is_datum(cell));
    let (mut blocks, mut next) = (Vec::new(), 0);
    while let Some(&header) = rows.get(next) {
        // A header of numbers looks like data, so the first row of a run of data may be one.
        let may_be_header = next == 0 || !has_data(header) || !has_data(rows[next - 1]);
        next += 1;
        if !may_be_header || header.cells.len() < 2 && rows.len() > 2 {
            continue;
        }
        let names: HashSet<&String> = header.cells.iter().collect();
        let is_garbled =
            |row: &Row| row.cells.len() == header.cells.len() && !row.cell(0).is_empty() && !row.cell(1).is_empty();
        let below = &rows[next..];
        let height = below.iter().take_while(|row| has_data(row) || names.contains(&row.cells[0])).count();
        let height = height + usize::from(height > 0 && below.get(height).is_some_and(|row| is_garbled(row)));
        if let Some(block) = block(header, &below[..height]).filter(Block::is_plausible) {
            blocks.push(block);
            next += height;
        }
    }
    compare(blocks)
}

fn filled(row: &Row) -> &[String] {
    &row.cells[..row.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)]
}

fn block(header: &Row, body: &[&Row]) -> Option<Block> {
    let (names, width) = (filled(header), body.iter().map(|row| filled(row).len()).max()?);
    // R's write.table has no cell above the names of the rows.
    let has_corner = width <= names.len();
    let rows: HashMap<String, &str> = body.iter().map(|row| (as_r_name(row.cell(0)), row.cell(0))).collect();
    let exact: HashSet<&str> = body.iter().map(|row| row.cell(0)).collect();
    let restored = |name: &String| match rows.get(name) {
        Some(&row) if !exact.contains(name.as_str()) => row.to_owned(),
        _ => name.clone(),
    };
    let columns: Vec<String> = names[usize::from(has_corner)..].iter().map(restored).collect();
    let shared = columns.iter().filter(|name| exact.contains(name.as_str())).count();
    let is_one_pair = columns.len() == 1 && body.len() == 1 && (!has_corner || header.cell(0).is_empty());
    let is_matrix =
        (is_one_pair || (shared > 0 && 2 * shared >= columns.len())) && !columns.iter().any(String::is_empty);
    let is_p = |name: &String| !exact.contains(name.as_str()) && PValue::parse(name).is_some_and(PValue::is_telling);
    let is_comparison = has_corner && !header.cell(0).is_empty() && columns.last().is_some_and(is_p);
    (is_matrix && !is_comparison).then(|| Block {
        at: header.at,
        columns,
        rows: body.iter().map(|&row| row.clone()).collect(),
    })
}

/// What a data frame of R makes of a column's name.
fn as_r_name(name: &str) -> String {
    let start = if name.starts_with(|c: char| c.is_alphabetic() || c == '.') { "" } else { "X" };
    start.chars().chain(name.chars().map(|c| if c.is_alphanumeric() || c == '_' { c } else { '.' })).collect()
}

/// A square of values, below a row of names or with none, when the groups are numbered from 0.
pub fn without_row_names(rows: &[&Row]) -> Option<Block> {
    let size = rows.first()?.cells.len();
    let (header, body) = rows.split_at_checked(rows.len().checked_sub(size).filter(|&extra| extra <= 1)?)?;
    let is_value = |cell: &String| is_missing(cell) || PValue::parse(cell).is_some();
    // A first column of names such as 0 and 0.5 would not give one value all down the diagonal.
    let fits = |(index, row): (usize, &&Row)| {
        row.cells.len() == size && row.cells.iter().all(is_value) && row.cell(index) == body[0].cell(0)
    };
    if size < 2 || !body.iter().enumerate().all(fits) {
        return None;
    }
    let columns =
        header.first().map_or_else(|| (0..size).map(|group| group.to_string()).collect(), |row| row.cells.clone());
    let named = |(row, name): (&&Row, &String)| row.with([name].into_iter().chain(&row.cells).cloned().collect());
    Some(Block { at: rows[0].at, rows: body.iter().zip(&columns).map(named).collect(), columns })
}

/// The comparisons in the blocks of a file.
pub fn compare(mut blocks: Vec<Block>) -> Option<Found> {
    // A title above a note such as "alpha = 0.05" passes for a matrix of one pair.

    if let Some(main) = blocks.iter().find(|block| !block.is_one_pair()) {
        let names: HashSet<String> = main.rows.iter().map(|row| row.cell(0).to_owned()).collect();
        blocks.retain(|block| !block.is_one_pair() || names.contains(block.rows[0].cell(0)));
    }
    let (first, last) = (blocks.first()?, blocks.last()?);
    let mut found = Found::default();
    let rows = || blocks.iter().flat_map(|block| &block.rows);
    // The first group of an upper triangle has no column.
    let lacks_first_column = !first.columns.iter().any(|name| name == first.rows[0].cell(0))
        && first.rows.iter().any(|row| row.cell(0) == first.columns[0]);
    found.groups.extend(lacks_first_column.then(|| first.rows[0].cell(0).to_owned()));
    found.groups.extend(blocks.iter().flat_map(|block| block.columns.iter().cloned()));
    found.groups.extend(rows().map(|row| row.cell(0).to_owned()));
    let means = means(&blocks);
    for Block { columns, rows, .. } in &blocks {
        for row in rows {
            let name = row.cell(0);
            if filled(row).len() > columns.len() + 1 {
                found.fail(row.at, || format!("the row of {} has more cells than the header", quoted(name)));
            }
            for (column, p) in
                columns.iter().zip(&row.cells[1..]).filter(|(column, p)| *column != name && !is_missing(p))
            {
                let places = means.get(name).zip(means.get(column.as_str()));
                if places.is_none_or(|((row, _), (column, _))| row < column) {
                    let difference = places.map(|((_, first), (_, second))| first - second);
                    found.comparisons.push(Comparison {
                        at: row.at,
                        pair: [name.to_owned(), column.clone()],
                        p: p.clone(),
                        difference,
                    });
                }
            }
        }
    }
    found.ordered_by = (!means.is_empty()).then(|| "the diagonal".to_owned());
    let last_row = last.rows.last()?;
    if !rows().any(|row| row.cell(0) == first.columns[0]) && last.columns.iter().any(|name| name == last_row.cell(0)) {
        found.fail(last_row.at, || {
            format!(
                "the triangle has a column for {} but no row below this one; is it cut short?",
                quoted(last_row.cell(0))
            )
        });
    }
    if let Some(second) = blocks.get(1).filter(|_| found.fit() == Fit::Repeated) {
        found.fail(second.at, || "a second matrix starts here; give one table of p-values at a time".into());
    }
    refuse_zeros_and_ones(&mut found);
    Some(found)
}

/// Each group's place and mean, if the means stand in brackets on the diagonal. emmeans then has differences below it.
fn means(blocks: &[Block]) -> HashMap<&str, (usize, f64)> {
    let mut means = HashMap::new();
    for Block { columns, rows, .. } in blocks {
        for (place, row) in rows.iter().enumerate() {
            let own = columns.iter().zip(&row.cells[1..]).find(|(column, _)| *column == row.cell(0));
            let mean = own.and_then(|(_, cell)| number(cell.strip_prefix('[')?.strip_suffix(']')?.trim()));
            means.extend(mean.map(|mean| (row.cell(0), (place, mean))));
        }
    }
    means
}
