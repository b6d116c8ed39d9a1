//! Tells an adjacency matrix from an edge table, and finds its labels.

use super::entries::{entry, is_entry};
use super::header::known_header;
use super::matrix::{Shape, is_same_name};
use super::rows::Row;
use super::sample::Sample;
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::format::Format;
use crate::formats::number::{natural, real};

/// The matrix's shape, or none if the table is one of edges.
pub fn of_matrix(
    builder: &mut Builder<'_>,
    sample: &Sample<'_>,
    format: Format,
    header: Option<bool>,
) -> Result<Option<Shape>, Error> {
    let is_certain = format == Format::Matrix;
    if !is_certain && header != Some(false) && known_header(sample).is_some() {
        return Ok(None);
    }
    let shape = guess(builder, sample, is_certain, header);
    match (0..sample.rows.len().min(4)).find(|&top| shape.is_none() && names_the_rows(&sample.rows[top..])) {
        Some(top) => Err(builder.fault(
            sample.rows[top].at,
            "these names return as the rows' labels, so the table looks like an adjacency matrix, but that needs \
             one row of names, the labels in the first column, and no other rows or columns; \
             if it is no matrix, give format=edgelist",
        )),
        None => Ok(shape),
    }
}

/// Whether the first row's words label most of the other rows, in their first or last cell, and those hold numbers.
fn names_the_rows(rows: &[Row<'_>]) -> bool {
    let (names, body) = (&rows[0].cells, &rows[1..]);
    let mut labels: Vec<&str> = Vec::new();
    for row in body.iter().filter(|row| 2 * row.cells.iter().filter(|cell| is_entry(cell)).count() > row.cells.len()) {
        let is_label =
            |cell: &&str| entry(cell).is_none() && !labels.contains(cell) && names.iter().any(|name| name == cell);
        labels.extend([row.cell(0), row.cell(row.cells.len() - 1)].into_iter().find(is_label));
    }
    labels.len() > 2 && 2 * labels.len() > body.len()
}

fn guess(builder: &mut Builder<'_>, sample: &Sample<'_>, is_certain: bool, header: Option<bool>) -> Option<Shape> {
    let top = sample.first_wide();
    let rows = &sample.rows[top..];
    let shape = |has_header, has_row_labels, size| Shape { top, has_header, has_row_labels, size };
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    if let Some(size) = labelled_size(rows, sample.by_blanks).filter(|_| header != Some(false)) {
        return Some(shape(true, true, size));
    }
    let first = &rows[0];
    let has_names = first.cells.iter().any(|cell| entry(cell).is_none());
    let is_counted = |from: u64| first.cells.iter().zip(from..).all(|(cell, number)| natural(cell) == Some(number));
    let has_row_labels = rows.iter().skip(1).any(|row| entry(row.cell(0)).is_none());
    let has_corner =
        first.cell(0).is_empty() && rows.len() > 1 && !rows[1].cell(0).is_empty() && first.filled() + 1 == width;
    let has_header = header.unwrap_or(if has_row_labels {
        first.cells.iter().skip(1).any(|cell| entry(cell).is_none()) || has_corner
    } else {
        has_names
            || has_corner
            || (width > 2 && (is_counted(0) || is_counted(1)) && (rows.len() == width + 1 || !sample.is_whole))
    });
    let has_row_labels = has_row_labels || (has_header && (has_corner || first.cells.len() + 1 == width));
    let (body, size) = (&rows[usize::from(has_header)..], width.saturating_sub(usize::from(has_row_labels)));
    if is_certain {
        return Some(shape(has_header, has_row_labels, size));
    }
    let values = values(body, usize::from(has_row_labels), size)?;
    let is_square = if sample.is_whole { body.len() == size } else { body.len() <= size };
    let is_binary = values.iter().flatten().all(|&value| value == 0.0 || value == 1.0);
    let has_truth_values = body.iter().any(|row| row.cell(size.saturating_sub(1)).starts_with(['T', 'F', 't', 'f']));
    if !is_square {
        // Such a table is no edge list, and the matrix's reader will say what it lacks.
        let is_broken = is_binary && ((size > 3 && body.len() > 1) || (size == 3 && body.len() > 4));
        return is_broken.then(|| shape(has_header, has_row_labels, size));
    }
    let corner = 0..values.len();
    let is_symmetric = corner.clone().all(|i| (0..i).all(|j| values[i][j] == values[j][i]));
    let has_no_loops = corner.clone().all(|i| values[i][i] == 0.0);
    let has_even_diagonal = corner.clone().all(|i| values[i][i] == values[0][0]);
    let is_matrix = match size {
        0 | 1 => false,
        2 => has_truth_values || (is_binary && is_symmetric && (has_header || natural(first.cell(0)).is_none())),
        3 => is_binary || (is_symmetric && has_even_diagonal),
        _ => is_binary || is_symmetric || has_no_loops,
    };
    if is_matrix && size <= 3 && !has_header && !has_truth_values {
        builder.warn(format!(
            "read the {size} × {size} table as an adjacency matrix; if each row is an edge, give format=edgelist"
        ));
    } else if !is_matrix && (size > 2 || (size == 2 && is_binary)) {
        builder.warn(format!(
            "read the {size} × {size} table as an edge list; if it is an adjacency matrix, give format=matrix"
        ));
    }
    is_matrix.then(|| shape(has_header, has_row_labels, size))
}

/// The number of vertices, if the rows start with the names that head the columns and go on with numbers.
fn labelled_size(rows: &[Row<'_>], by_blanks: bool) -> Option<usize> {
    let (header, body) = rows.split_first()?;
    let width = body.iter().map(|row| if by_blanks { row.width } else { row.cells.len() }).max()?;
    let has_corner = width <= header.cells.len();
    let names = &header.cells[usize::from(has_corner)..];
    let is_all_numbers = header.cells.iter().all(|cell| real(cell).is_some());
    if names.len() < 2
        || body.len() > names.len()
        || (has_corner && real(header.cell(0)).is_some())
        || (is_all_numbers && names.len() < 3)
    {
        return None;
    }
    let is_named = |(index, row): (usize, &Row<'_>)| {
        is_same_name(&names[index], row.cell(0)) || names.iter().any(|name| name == row.cell(0))
    };
    let named = body.iter().enumerate().filter(|&row| is_named(row)).count();
    let is_numeric = |row: &Row<'_>| row.cells.iter().skip(1).all(|cell| is_entry(cell));
    let numeric = body.iter().filter(|row| is_numeric(row)).count();
    let has_entries = body.iter().any(|row| row.cells.len() > 1) || header.cell(0).is_empty();
    // Such a table is a matrix whatever it holds, and the matrix's reader will name an entry that it cannot read.
    let is_framed = header.cell(0).is_empty() && named > 2 && named == body.len();
    // In a few short rows, `x` and `y` are labels.
    let may_be_edges = !header.cell(0).is_empty()
        && body.iter().all(|row| row.cells.len() <= 2 && row.width <= 2)
        && body.iter().any(|row| entry(row.cell(1)).is_none());
    let is_filled = is_framed || (2 * numeric > body.len() && !may_be_edges);
    (named > 1 && 2 * named > body.len() && is_filled && has_entries).then_some(names.len())
}

/// The rows' entries, if each row has `size` of them after `skip` cells.
fn values(body: &[Row<'_>], skip: usize, size: usize) -> Option<Vec<Vec<f64>>> {
    let full = body.iter().filter(|row| row.width >= skip + size).count();
    let entries = |row: &Row<'_>| (skip..skip + size).map(|column| entry(row.cell(column))).collect();
    // One short row does not stop a large matrix from being one.
    let is_full = full == body.len() || (size > 3 && full + 1 == body.len() && full > 1);
    (is_full && !body.is_empty()).then(|| body.iter().map(entries).collect())?
}
