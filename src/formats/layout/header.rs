//! Finds an edge table's titles and header.

use super::cells::{is_missing, is_number, series};
use super::column::Content;
use super::columns::{Columns, of_weight};
use super::headings::{self, MAX_HEADINGS, is_heading};
use super::sample::{Sample, is_wide};
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::grid::{Grid, Row, Separator};
use crate::formats::number::natural;
use crate::formats::words::quoted;

/// A header that names the ends may have so many rows above it.
const MAX_TITLES: usize = 12;

/// Words of a comment that is a sentence about the columns, and not their names.
const PROSE: [&str; 14] =
    ["to", "from", "and", "of", "the", "is", "are", "with", "edges", "format", "columns", "-", "--", "->"];

/// What stands above a table's data.
#[derive(Debug, Default)]
pub struct Header {
    /// How many rows of the sample are titles.
    pub titles: usize,
    /// A name for each column, if there is a header.
    pub names: Option<Vec<String>>,
    /// The names stand in a comment, so the rows need not keep to them.
    pub is_comment: bool,
    /// Neither the user nor well-known names say that it is one, so none of its cells may turn out to be a vertex.
    pub is_inferred: bool,
}

impl Header {
    /// Which row of the sample is the first of the data.
    pub fn data_row(&self) -> usize {
        self.titles + usize::from(self.names.is_some() && !self.is_comment)
    }
}

/// What the user said that bears on the header.
#[derive(Clone, Copy)]
pub struct Said<'a> {
    pub header: Option<bool>,
    pub columns: Option<&'a Columns>,
    pub weight: Option<&'a str>,
}

pub fn in_doubt(cause: String) -> Diagnostic {
    Diagnostic::new("header_in_doubt", cause).give("if it is a header", "header", true).give("if not", "header", false)
}

pub fn find(grid: Grid<'_>, sample: &Sample<'_>, said: Said<'_>) -> Result<Header, Error> {
    let (rows, first) = (&sample.rows, sample.first_wide());
    if said.header == Some(false) {
        return Ok(Header::default());
    }
    let is_named = |row: &Row<'_>| said.columns.is_some_and(|columns| columns.are_named_in(row));
    if let Some(index) = rows.iter().take(MAX_TITLES).position(is_named) {
        return Ok(in_row(rows, index));
    }
    if let Some((index, ends)) = naming_the_ends(sample) {
        let names = ends.map(|end| rows[index].cell(end));
        let is_vertex = |name: &&str| rows.iter().any(|row| row.cells != rows[index].cells && has(row, &ends, name));
        match names.into_iter().find(is_vertex) {
            Some(name) if said.header.is_none() && index == first => {
                let cause = format!("{} heads a column, and is also a vertex", quoted(name));
                return Err(grid.fault(rows[index].at, in_doubt(cause)));
            }
            Some(_) => {}
            None => return Ok(in_row(rows, index)),
        }
    }
    if said.header == Some(true) {
        // Counts name no columns.
        let is_narrower = rows.get(1).is_some_and(|next| rows[0].cells.len() < next.cells.len().max(2));
        let are_counts = rows[0].texts().all(is_number) && is_narrower && !rows[0].cell(0).is_empty();
        return Ok(if are_counts { Header { titles: first.max(1), ..Header::default() } } else { in_row(rows, first) });
    }
    let data: Vec<Row<'_>> =
        rows[first + 1..].iter().filter(|row| is_wide(row) && row.cells != rows[first].cells).cloned().collect();
    if is_unlike_the_data(&rows[first], &data, said.weight) {
        return Ok(Header { is_inferred: true, ..in_row(rows, first) });
    }
    // Lone words above a table of numbers are titles.
    let are_numbers = rows[first..].iter().filter(|row| is_wide(row)).all(|row| row.texts().take(2).all(is_number));
    let are_titles = are_numbers && !rows[..first].iter().any(|row| row.texts().any(is_number));
    let titles = if are_titles { first } else { 0 };
    Ok(Header { titles, names: in_comment(grid, sample, said.columns), is_comment: true, is_inferred: false })
}

fn has(row: &Row<'_>, columns: &[usize], name: &str) -> bool {
    columns.iter().any(|&column| row.cell(column) == name)
}

fn in_row(rows: &[Row<'_>], index: usize) -> Header {
    let (header, data) = (&rows[index], &rows[index + 1..]);
    // R's write.table numbers the rows, and gives that column no name.
    let is_numbered = |row: &Row<'_>| row.width == header.width + 1 && natural(row.cell(0)).is_some();
    let unnamed =
        usize::from(!data.is_empty() && data.iter().all(is_numbered) && header.texts().all(|name| !name.is_empty()));
    let names = (0..header.width).map(|column| header.cell(column).to_owned());
    let names = std::iter::repeat_n(String::new(), unnamed).chain(names).collect();
    Header { titles: index, names: Some(names), is_comment: false, is_inferred: false }
}

/// The row that names the end columns in a well-known way, and those columns.
pub fn naming_the_ends(sample: &Sample<'_>) -> Option<(usize, [usize; 2])> {
    let first = sample.first_wide();
    sample.rows.iter().enumerate().take(MAX_TITLES).find_map(|(index, row)| {
        let names: Vec<&str> = row.texts().take(MAX_HEADINGS).collect();
        let from_to = || {
            let find = |word: &str| names.iter().position(|name| name.eq_ignore_ascii_case(word));
            Some([find("from")?, find("to")?])
        };
        let ends = headings::known_ends(&names).or_else(from_to)?;
        // Below a row that is as wide, two words such as "head" and "tail" are an edge among others.
        let is_usual = ["source", "from"].iter().any(|word| names[ends[0]].to_lowercase().starts_with(word));
        (index == first || is_usual || sample.rows[first].filled() < row.filled()).then_some((index, ends))
    })
}

/// Whether a row is a header: it has no number, and it has a word above a column of values, or else the words of
/// a header and nothing that the rows below have.
fn is_unlike_the_data(row: &Row<'_>, data: &[Row<'_>], weight: Option<&str>) -> bool {
    let names: Vec<&str> = row.texts().take(MAX_HEADINGS).collect();
    let cells = || data.iter().flat_map(|other| other.texts().take(MAX_HEADINGS));
    let is_index = |column: usize| Content::of(data, column) == Content::Integers;
    // pandas heads its unnamed columns with their numbers.
    if names.starts_with(&["", "0", "1"]) && is_index(0) {
        return true;
    }
    if data.is_empty() || names.iter().any(|name| is_number(name)) {
        return false;
    }
    let heads_values = |column: usize| match Content::of(data, column) {
        Content::Nothing | Content::Words | Content::Arrows => false,
        _ if is_missing(names[column]) => column == 0 && is_index(0),
        _ => Content::of(std::slice::from_ref(row), column) == Content::Words,
    };
    let is_pair = |twins: &headings::Twins| {
        let own = series(names[twins.columns[0]]);
        let is_in_series = |cell: &str| series(cell).is_some_and(|other| !twins.are_telling || own == Some(other));
        twins.columns.map(|column| names[column]) == ["u", "v"]
            || !data.iter().any(|other| twins.columns.iter().any(|&column| is_in_series(other.cell(column))))
    };
    let has_heading_words = weight.is_some_and(|name| natural(name).is_none() && of_weight(name, &names).is_some())
        || names.iter().any(|name| is_heading(name))
        || headings::twins(&names).iter().any(is_pair);
    let recurs = |name: &&str| !name.is_empty() && cells().any(|cell| cell == *name);
    (0..names.len()).any(heads_values) || (has_heading_words && !names.iter().any(recurs))
}

/// The names in the last comment above the data, as BioGRID, SNAP and numpy write them.
pub fn in_comment(grid: Grid<'_>, sample: &Sample<'_>, columns: Option<&Columns>) -> Option<Vec<String>> {
    let mut row = sample.comments.iter().rfind(|comment| comment.at < sample.rows[0].at)?.clone();
    let by_blanks = grid.separator() == Some(Separator::Blanks);
    row.cells[0].text = row.cell(0).trim_start_matches(['#', '%', ' ']).to_owned().into();
    if by_blanks && row.cell(0).is_empty() {
        row.cells.remove(0);
    }
    let names: Vec<&str> = row.texts().collect();
    let is_name = |name: &&str| !is_number(name) && !name.ends_with(':');
    if names.len() < 2 || names.len() != sample.rows[sample.first_wide()].width || !names.iter().all(is_name) {
        return None;
    }
    let telling = || headings::twins(&names).iter().find(|twins| twins.are_telling).map(|twins| twins.columns);
    let ends = headings::known_ends(&names).or_else(telling);
    // With blanks between them, the words may be a sentence, such as "from here to".
    let is_prose = |(column, name): (usize, &&str)| match ends {
        Some(ends) if ends.contains(&column) => false,
        Some([first, second]) if first < column && column < second => !is_heading(name),
        _ => PROSE.contains(&name.to_lowercase().as_str()),
    };
    let is_header = columns.is_some_and(|columns| columns.are_named_in(&row))
        || (ends.is_some() && !(by_blanks && names.iter().enumerate().any(is_prose)));
    is_header.then(|| names.into_iter().map(str::to_owned).collect())
}
