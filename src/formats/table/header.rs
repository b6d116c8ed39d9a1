//! Finds an edge table's header.

use super::columns::Columns;
use super::names;
use super::rows::{Row, Rows};
use super::sample::{Sample, is_missing, is_numeric, plain};
use super::survey::is_time;
use crate::formats::builder::Builder;
use crate::formats::number::{natural, real};
use crate::formats::words::{counted, listed, quoted};

/// Words of a comment that is a sentence about the columns, and not their names.
const PROSE: [&str; 14] =
    ["to", "from", "and", "of", "the", "is", "are", "with", "edges", "format", "columns", "-", "--", "->"];

/// What stands above a table's data.
#[derive(Debug, Default)]
pub struct Header {
    /// Which row of the sample is the first of the data.
    pub data_row: usize,
    /// A name for each column, if there is a header.
    pub names: Option<Vec<String>>,
    /// The columns with well-known names for ends.
    pub ends: Option<[usize; 2]>,
    /// The names stand in a comment, so the rows need not keep to them.
    pub is_comment: bool,
}

pub fn find<'t>(
    builder: &mut Builder<'_>,
    table: &Rows<'t>,
    sample: &Sample<'t>,
    header: Option<bool>,
    columns: Option<&Columns>,
) -> Header {
    let (rows, first) = (&sample.rows, sample.first_wide());
    let chosen = rows.iter().take(first + 4).position(|row| columns.is_some_and(|columns| columns.are_named_in(row)));
    let known = known_header(sample).filter(|&(row, _)| header != Some(false) && chosen.is_none_or(|own| own == row));
    let stated = chosen.filter(|_| header != Some(false)).or(known.map(|(row, _)| row));
    let weight = builder.wanted().map(|(name, _)| name);
    let is_likely = || looks_like_header(&rows[first], &rows[first + 1..], weight);
    let header_row = match (stated, header) {
        (Some(row), _) => Some(row),
        (None, Some(given)) => given.then_some(first),
        (None, None) => is_likely().then(|| {
            let (place, names) =
                (builder.place(rows[first].at), listed(rows[first].cells.iter().map(|cell| quoted(cell))));
            builder.warn(format!("took {place} ({names}) as a header; if it is an edge, give header=false"));
            first
        }),
    };
    // Without a header, lone words above a table of numbers are titles too.
    let is_title =
        |row: &Row<'_>| real(row.cell(0)).is_none() && is_numeric(&rows[first..], 0) && is_numeric(&rows[first..], 1);
    let titles = header_row.unwrap_or(if header.is_none() && rows[..first].iter().all(is_title) { first } else { 0 });
    if titles > 0 {
        builder.warn(format!("skipped {} above the table", counted(titles, "title row")));
    }
    let Some(row) = header_row else {
        let commented = in_comment(table, sample, columns).filter(|_| header.is_none());
        return Header { data_row: titles, ..commented.unwrap_or_default() };
    };
    let shift = usize::from(has_row_names(&rows[row], &rows[row + 1..]));
    let cells = (0..rows[row].width).map(|column| rows[row].cell(column).to_owned());
    Header {
        data_row: row + 1,
        names: Some(std::iter::repeat_n(String::new(), shift).chain(cells).collect()),
        ends: known.map(|(_, ends)| ends.map(|column| column + shift)),
        is_comment: false,
    }
}

/// The names in the last comment above the data, as BioGRID, STRING and numpy write them.
fn in_comment<'t>(table: &Rows<'t>, sample: &Sample<'t>, columns: Option<&Columns>) -> Option<Header> {
    let (row, first) = (table.comment_above(sample.rows[0].at)?, &sample.rows[sample.first_wide()]);
    let is_name = |cell: &str| real(cell).is_none() && !cell.ends_with(':') && !sample.has(cell);
    let cells: Vec<&str> = row.cells.iter().map(|cell| &**cell).collect();
    if row.width != first.width || cells.len() < 2 || !cells.iter().take(256).all(|cell| is_name(cell)) {
        return None;
    }
    let ends = ends_named_in(&row, &sample.rows, true);
    let is_prose = |(column, cell): (usize, &&str)| {
        let is_between = sample.by_blanks && ends.is_some_and(|[first, second]| first < column && column < second);
        (is_between && !names::is_hardly_an_end(cell) && names::role(cell).is_none())
            || !ends.is_some_and(|ends| ends.contains(&column)) && PROSE.contains(&cell.to_lowercase().as_str())
    };
    let says_something =
        ends.is_some() || !names::twins(&cells).is_empty() || cells.iter().any(|cell| names::role(cell).is_some());
    let is_header = columns.is_some_and(|columns| columns.are_named_in(&row))
        || (says_something && !cells.iter().enumerate().any(is_prose) && (ends.is_some() || !sample.by_blanks));
    let names = (0..row.width).map(|column| row.cell(column).to_owned()).collect();
    is_header.then_some(Header { data_row: 0, names: Some(names), ends, is_comment: true })
}

/// The row that names the end columns in a well-known way, and those columns.
pub fn known_header(sample: &Sample<'_>) -> Option<(usize, [usize; 2])> {
    let mut wide_rows = sample.rows.iter().enumerate().filter(|(_, row)| row.filled() > 1).take(4);
    wide_rows.find_map(|(index, row)| {
        let is_first = index == sample.first_wide();
        let ends = ends_named_in(row, &sample.rows[index + 1..], is_first)?;
        // A graph may have vertices called "from" and "to".
        let is_label = |name: &str| {
            let others = sample.rows.iter().filter(|other| other.cells != row.cells);
            others.flat_map(|other| ends.map(|column| other.cell(column))).any(|cell| cell == name)
        };
        let labels = ends.iter().filter(|&&column| is_label(row.cell(column))).count();
        let is_general = names::general_ends(&ends.map(|column| plain(row.cell(column)))).is_some();
        // Two words such as "head" and "tail" may as well be an edge among others.
        let may_be_edge = !is_first && !is_general && sample.rows[sample.first_wide()].filled() >= row.filled();
        ((labels == 0 && !may_be_edge) || (is_first && labels == 1 && is_general)).then_some((index, ends))
    })
}

fn ends_named_in(row: &Row<'_>, data: &[Row<'_>], is_first: bool) -> Option<[usize; 2]> {
    let cells: Vec<&str> = row.cells.iter().take(256).map(|cell| &**cell).collect();
    let names: Vec<String> = cells.iter().map(|cell| plain(cell)).collect();
    names::general_ends(&names)
        .or_else(|| numbered_ends(&names, row, data).filter(|_| is_first))
        .or_else(|| names::field_ends(&cells))
}

/// Columns such as `node_1` and `node_2`, or `GeneA` and `GeneB`, unless the labels below are of that kind too.
fn numbered_ends(names: &[String], header: &Row<'_>, data: &[Row<'_>]) -> Option<[usize; 2]> {
    names.iter().enumerate().find_map(|(first, name)| {
        let (stem, twin) =
            name.strip_suffix('1').map(|stem| (stem, "2")).or(name.strip_suffix('a').map(|stem| (stem, "b")))?;
        let second = names.iter().position(|name| name.strip_prefix(stem) == Some(twin))?;
        let start = header.cell(first).trim_end_matches(['1', 'a', 'A']);
        let is_numbered =
            |cell: &str| cell.strip_prefix(start).is_some_and(|rest| rest.len() == 1 || natural(rest).is_some());
        let is_alike = |row: &Row<'_>| is_numbered(row.cell(first)) || is_numbered(row.cell(second));
        (names::is_stem(stem) && !data.is_empty() && !data.iter().any(is_alike)).then_some([first, second])
    })
}

/// Whether a row is unlike those below it in the way of a header.
fn looks_like_header(row: &Row<'_>, data: &[Row<'_>], weight: Option<&str>) -> bool {
    let is_name = |column: usize| !row.cell(column).is_empty() && real(row.cell(column)).is_none();
    let heads_numbers = |column: usize| is_name(column) && is_numeric(data, column);
    let recurs =
        |column: usize| data.iter().any(|other| other.cell(0) == row.cell(column) || other.cell(1) == row.cell(column));
    let names_weight = weight.is_some_and(|name| {
        natural(name).is_none() && row.cells.iter().skip(2).any(|cell| cell.eq_ignore_ascii_case(name))
    });
    let heads_index = row.cell(0).is_empty() && row.filled() > 1 && is_numeric(data, 0);
    let heads_ends = (heads_numbers(0) && heads_numbers(1))
        || ((heads_numbers(0) || heads_numbers(1)) && data.len() > 2 && (0..row.cells.len()).all(is_name));
    let is_u_v = !data.is_empty() && row.cell(0).eq_ignore_ascii_case("u") && row.cell(1).eq_ignore_ascii_case("v");
    let heads_values =
        (2..row.cells.len().min(256)).any(|column| heads_numbers(column) && !is_missing(row.cell(column)));
    let heads_times = |column: usize| {
        !is_time(row.cell(column)) && data.len() > 1 && data.iter().all(|other| is_time(other.cell(column)))
    };
    let is_unlike = (0..row.cells.len().min(256)).any(|column| !is_missing(row.cell(column)) && heads_times(column))
        || is_u_v
        || heads_values
        || heads_ends;
    names_weight
        || heads_index
        || (is_name(0) && is_name(1) && !recurs(0) && !recurs(1) && (is_unlike || has_header_words(row, data)))
}

/// Whether a row has words that name columns, and nothing that the rows below have.
fn has_header_words(row: &Row<'_>, data: &[Row<'_>]) -> bool {
    let cells = &row.cells[..row.cells.len().min(64)];
    let is_own = |cell: &str| real(cell).is_none() && !data.iter().any(|other| other.cells.iter().any(|c| c == cell));
    let is_telling = |name: &str| {
        let is_plain_word = names::role(name).is_some() && name.chars().all(char::is_alphabetic);
        !plain(name).is_empty() && (names::is_hardly_an_end(name) || is_plain_word)
    };
    let has_twins = |row: &Row<'_>| names::twins(&row.cells).iter().any(|twins| twins.are_telling);
    // `a,b` is no edge among labels that are all longer.
    let has_letters = |row: &Row<'_>| row.cells.iter().any(|cell| cell.len() == 1 && real(cell).is_none());
    let are_letters = |twins: &names::Twins| twins.columns.iter().all(|&column| row.cell(column).len() == 1);
    let is_lettered = data.len() > 2 && names::twins(cells).iter().any(are_letters) && !data.iter().any(has_letters);
    !data.is_empty()
        && cells.iter().all(|cell| is_own(cell))
        && (is_lettered
            || (has_twins(row) && !data.iter().take(8).any(has_twins))
            || (cells.len() > 2 && cells.iter().any(|cell| is_telling(cell))))
}

/// R's write.table numbers the rows, and gives that column no name.
fn has_row_names(header: &Row<'_>, data: &[Row<'_>]) -> bool {
    let is_numbered =
        |(row, number): (&Row<'_>, u64)| row.width == header.width + 1 && natural(row.cell(0)) == Some(number);
    !data.is_empty() && data.iter().zip(1..).all(is_numbered)
}
