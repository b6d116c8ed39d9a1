//! Tells a matrix from a list of edges, and finds its labels.

use std::collections::HashSet;

use super::cells::{Entry, is_number, plain, series};
use super::header::naming_the_ends;
use super::headings::{self, is_heading};
use super::sample::Sample;
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::grid::Row;
use crate::formats::number::natural;

/// A matrix with names may have so many rows of titles above it.
const MAX_TITLES: usize = 6;

/// What a matrix's rows and columns stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modes {
    /// The same vertices: it is an adjacency matrix.
    Square,
    /// Different vertices, even where they have the same name.
    Two,
    /// Whatever their names say: a row and a column with the same name are one vertex.
    Named,
    /// Different vertices, for all that the table shows. A name on both sides puts that in doubt.
    Presumed,
}

#[derive(Clone, Debug)]
pub struct Matrix {
    /// How many rows of the sample are titles.
    pub titles: usize,
    /// The names of the columns, if a row gives them.
    pub names: Option<Vec<String>>,
    /// The column of the rows' labels.
    pub labels: Option<usize>,
    /// The first column of entries.
    pub first: usize,
    /// How many columns of entries there are.
    pub size: usize,
    pub modes: Modes,
    /// The matrix has ticks, so a cross says no.
    pub has_ticks: bool,
}

/// Whether a column's name is a row's label, as it is or as R rewrites it: `New.York`, `X1`, `V1`.
pub fn is_same_name(column: &str, row: &str) -> bool {
    let (column, row) = (plain(column), plain(row));
    !row.is_empty() && (column == row || column.strip_prefix(['x', 'v']) == Some(&row))
}

/// The names and labels of a table that is taken for a matrix.
pub fn frame(sample: &Sample<'_>, header: Option<bool>, modes: Modes) -> Matrix {
    let mut tops = 0..sample.rows.len().min(MAX_TITLES);
    let labelled = tops.find_map(|top| labelled_square(sample, top)).filter(|_| header != Some(false));
    Matrix { modes, ..labelled.unwrap_or_else(|| other_frame(sample, header)) }
}

/// The table as a matrix, or none if it is a list of edges.
pub fn recognise(sample: &Sample<'_>, header: Option<bool>, has_weight_column: bool) -> Result<Option<Matrix>, Error> {
    if header != Some(false) {
        let mut tops = 0..sample.rows.len().min(MAX_TITLES);
        if let Some(matrix) = tops.find_map(|top| labelled_square(sample, top)) {
            return Ok(Some(matrix));
        } else if naming_the_ends(sample).is_some() {
            return Ok(None);
        }
    }
    let matrix = other_frame(sample, header);
    let body = matrix.body(sample);
    if has_weight_column || matrix.size < 2 || !body.iter().all(|row| matrix.has_only_entries(row)) {
        return Ok(None);
    }
    let is_matrix = match (&matrix.names, matrix.labels) {
        (Some(names), Some(labels)) => has_two_modes(&matrix, names, labels, body)?,
        _ => is_square(&matrix, body, sample.is_whole)?,
    };
    let modes = if matrix.names.is_some() && matrix.labels.is_some() { Modes::Presumed } else { Modes::Square };
    Ok(is_matrix.then_some(Matrix { modes, ..matrix }))
}

impl Matrix {
    fn new(sample: &Sample<'_>, titles: usize, has_names: bool, has_labels: bool) -> Self {
        let (top, margin) = (&sample.rows[titles], margin(&sample.rows[titles..]));
        let body = &sample.rows[titles + usize::from(has_names)..];
        let first = margin + usize::from(has_labels);
        // R gives the column of labels no cell in the header.
        let lacks_corner =
            has_labels && !top.cell(margin).is_empty() && body.iter().any(|row| row.cells.len() == top.cells.len() + 1);
        let names: Option<Vec<String>> =
            has_names.then(|| top.texts().skip(first - usize::from(lacks_corner)).map(str::to_owned).collect());
        let width = body.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let size = names.as_ref().map_or(width.saturating_sub(first), Vec::len);
        let has_ticks = body.iter().any(|row| row.texts().skip(first).any(|cell| Entry::of(cell) == Some(Entry::Tick)));
        Self { titles, names, labels: has_labels.then_some(margin), first, size, modes: Modes::Square, has_ticks }
    }

    /// Which row of the sample is the first with entries.
    pub fn data_row(&self) -> usize {
        self.titles + usize::from(self.names.is_some())
    }

    fn body<'s, 't>(&self, sample: &'s Sample<'t>) -> &'s [Row<'t>] {
        &sample.rows[self.data_row()..]
    }

    pub fn entries<'r>(&self, row: &'r Row<'_>) -> impl Iterator<Item = &'r str> {
        row.texts().skip(self.first)
    }

    fn has_only_entries(&self, row: &Row<'_>) -> bool {
        self.entries(row).all(|cell| Entry::of(cell).is_some())
    }
}

/// How many columns on the left are empty.
fn margin(rows: &[Row<'_>]) -> usize {
    rows.iter().filter_map(|row| row.texts().position(|cell| !cell.is_empty())).min().unwrap_or(0)
}

/// The matrix that starts in this row, if most rows below are labelled with its names.
fn labelled_square(sample: &Sample<'_>, top: usize) -> Option<Matrix> {
    let matrix = Matrix::new(sample, top, true, true);
    let (names, labels, body) = (matrix.names.as_ref()?, matrix.labels?, matrix.body(sample));
    let corner =
        if sample.rows[top].cells.len() == matrix.first + matrix.size { sample.rows[top].cell(labels) } else { "" };
    let is_named = |&(index, row): &(usize, &Row<'_>)| {
        let label = row.cell(labels);
        names.iter().any(|name| name == label) || names.get(index).is_some_and(|name| is_same_name(name, label))
    };
    let named = body.iter().enumerate().filter(is_named).count();
    let filled = body.iter().filter(|row| matrix.has_only_entries(row)).count();
    // With an empty corner it is a matrix whatever it holds, and the reader will name an entry that it cannot read.
    let is_framed = sample.rows[top].cell(labels).is_empty() && named > 2 && named == body.len();
    // Rows of numbers may be edges, even if the first has one cell fewer.
    let may_be_edges = is_number(corner) || (names.len() < 3 && sample.rows[top].texts().all(is_number));
    let has_entries = body.iter().any(|row| row.width > matrix.first + 1) || corner.is_empty();
    let is_square = named > 1 && 2 * named > body.len() && body.len() <= names.len() + 1 && named <= names.len();
    let is_two_mode =
        body.len() > names.len() && body.last().is_some_and(|row| !is_heading_of_totals(row.cell(labels)));
    (is_square && !is_two_mode && has_entries && !may_be_edges && (is_framed || 2 * filled > body.len()))
        .then_some(matrix)
}

/// pandas calls a table's totals `All`.
pub fn is_heading_of_totals(name: &str) -> bool {
    name == "All" || super::cells::says_total(name)
}

fn other_frame(sample: &Sample<'_>, header: Option<bool>) -> Matrix {
    let titles = sample.first_wide();
    let (top, rest, margin) = (&sample.rows[titles], &sample.rows[titles + 1..], margin(&sample.rows[titles..]));
    let is_word = |cell: &str| Entry::value(cell).is_none();
    let has_words = rest.iter().any(|row| is_word(row.cell(margin)));
    let has_corner = top.cell(margin).is_empty() && top.filled() + margin + 1 == top.cells.len();
    let is_binary = |row: &Row<'_>| row.texts().skip(margin + 1).all(Entry::is_binary);
    let is_counted = |from: u64| top.texts().zip(from..).all(|(cell, number)| natural(cell) == Some(number));
    let has_column_numbers = top.cells.len() > 2
        && (is_counted(0) || is_counted(1))
        && (rest.len() == top.cells.len() || (!sample.is_whole && rest.len() < top.cells.len()))
        && rest.iter().all(|row| row.cells.len() == top.cells.len());
    let has_word_on_top = top.texts().skip(margin + usize::from(has_words)).any(is_word);
    let is_unlike_rest = has_words && !is_binary(top) && rest.len() > 1 && rest.iter().all(is_binary);
    let has_names = header.unwrap_or(has_corner || has_word_on_top || is_unlike_rest || has_column_numbers);
    // Numbers label the rows if they are more than the yes and no beside them.
    let has_numbers = rest.iter().all(is_binary) && !rest.iter().all(|row| Entry::is_binary(row.cell(margin)));
    let has_labels =
        has_words || (has_names && (has_corner || has_numbers || rest.iter().all(|row| row.width == top.width + 1)));
    Matrix::new(sample, titles, has_names, has_labels)
}

/// Whether a table with a name for each row and column is people by events.
fn has_two_modes(matrix: &Matrix, names: &[String], labels: usize, body: &[Row<'_>]) -> Result<bool, Error> {
    let different: HashSet<&str> = body.iter().map(|row| row.cell(labels)).collect();
    let twins = headings::twins(names);
    let has_role = names.iter().any(|name| !name.is_empty() && headings::role(name).is_some());
    let may_name_ends = twins.iter().any(|twins| twins.are_telling) || names.iter().any(|name| is_heading(name));
    let is_headed_as_edges = has_role || (names.len() == 2 && may_name_ends);
    let is_binary = body.iter().all(|row| matrix.entries(row).all(Entry::is_binary));
    if body.len() < 2 || different.len() < body.len() {
        return Ok(false);
    } else if is_headed_as_edges || is_binary {
        return Ok(is_binary && (names.len() > 2 || !is_headed_as_edges));
    }
    let has_words = different.iter().any(|label| !is_number(label));
    let is_series = series(&names[0]).is_some() && names.iter().all(|name| series(name) == series(&names[0]));
    let has_zeros = names.len() > 2 && body.iter().any(|row| matrix.entries(row).any(Entry::denies));
    if has_words && (is_series || has_zeros) {
        return Ok(true);
    }
    // pandas numbers the rows of a list of edges, and its columns if they have no names.
    let counts_from = |from: u64| body.iter().zip(from..).all(|(row, k)| natural(row.cell(labels)) == Some(k));
    let has_pair = names.starts_with(&["0".into(), "1".into()]) || !twins.is_empty();
    if (counts_from(0) || counts_from(1)) && has_pair && names.len() <= 3 {
        return Ok(false);
    }
    let doubt =
        Diagnostic::new("ambiguous_columns", "the table may be a matrix of people by events, or a list of edges");
    let doubt = doubt.give("for the matrix", "format", "two-mode");
    Err(Error::input(doubt.choose("to name the two columns of ends", "columns")))
}

/// Whether a table of numbers that lacks names or labels is an adjacency matrix.
fn is_square(matrix: &Matrix, body: &[Row<'_>], is_whole: bool) -> Result<bool, Error> {
    let size = matrix.size;
    let values = |row: &Row<'_>| (0..size).map(|column| Entry::value(row.cell(matrix.first + column))).collect();
    let Some(values) = body.iter().map(values).collect::<Option<Vec<Vec<f64>>>>() else { return Ok(false) };
    let short = body.iter().filter(|row| row.width < matrix.first + size).count();
    let is_binary = values.iter().flatten().all(|&value| value == 0.0 || value == 1.0);
    if short > usize::from(size > 3) || body.len() < 2 {
        return Ok(false);
    } else if body.len() > size || (is_whole && body.len() < size) {
        // Such a table is no list of edges, and the matrix's reader will say what it lacks.
        return Ok(is_binary && (size > 3 || (size == 3 && body.len() > size)));
    }
    let rows = 0..values.len();
    let is_symmetric = rows.clone().all(|i| (0..i).all(|j| values[i][j] == values[j][i]));
    let has_even_diagonal = rows.clone().all(|i| values[i][i] == values[0][0]);
    let has_no_loops = has_even_diagonal && values[0][0] == 0.0;
    if size == 2 {
        let is_bare = matrix.names.is_none() && body[0].texts().all(|cell| natural(cell).is_some());
        return Ok(is_binary && is_symmetric && !is_bare);
    } else if is_binary || (is_symmetric && (size > 3 || has_even_diagonal)) || (size > 3 && has_no_loops) {
        return Ok(true);
    } else if !has_no_loops {
        return Ok(false);
    }
    let doubt =
        Diagnostic::new("ambiguous_format", "the table may be an adjacency matrix, or three edges with weights");
    Err(Error::input(doubt.give("for the matrix", "format", "matrix").give("for the edges", "format", "edgelist")))
}
