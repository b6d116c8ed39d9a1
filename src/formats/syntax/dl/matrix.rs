//! DL's full and half matrices, whose rows may wrap.

use super::header::{Axis, Header, Layout};
use super::side::Side;
use super::words::Words;
use super::{add_tie, name_vertices};
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::words::quoted;
use crate::graph::Vertex;

/// A part of the data.
enum Item {
    ColumnLabel,
    RowLabel,
    Entry { row: usize, column: usize },
}

pub fn read<'t>(builder: &mut Builder<'t>, header: &Header<'t>, mut sides: [Side<'t>; 2]) -> Result<(), Error> {
    let [Some(height), Some(width)] = sides.each_ref().map(|side| side.declared) else {
        return Err(builder.fault(0, "the DL header needs `n`, or `nr` and `nc`, for a matrix"));
    };
    if height != width && (header.layout != Layout::FullMatrix || !header.has_diagonal) {
        return Err(
            builder.fault(0, format!("a matrix of {height} × {width} has no halves and no diagonal to leave out"))
        );
    }
    // The labels come first, as they tell whether rows and columns are the same things.
    let embedded = header.axes.map(|axis| axis.is_embedded);
    for axis in (0..2).filter(|&axis| embedded[axis]) {
        sides[axis] =
            Side::new(builder, Axis { labels: None, size: Some([height, width][axis] as u64), is_embedded: true })?;
    }
    if embedded.contains(&true) {
        walk(builder, header, [height, width], |_, item, word| {
            match item {
                Item::RowLabel => _ = sides[0].push(word),
                Item::ColumnLabel => _ = sides[1].push(word),
                Item::Entry { .. } => {}
            }
            Ok(())
        })?;
    }
    let same = columns_as_rows(builder, header, &sides)?;
    match &same {
        Some(_) => name_vertices(builder, &sides[usize::from(sides[0].labels.is_empty())..][..1])?,
        None => name_vertices(builder, &sides)?,
    }
    builder.mirrored = header.layout == Layout::FullMatrix;
    walk(builder, header, [height, width], |builder, item, word| {
        let Item::Entry { row, column } = item else { return Ok(()) };
        let v = same.as_ref().map_or((height + column) as Vertex, |rows| rows[column]);
        add_tie(builder, row as Vertex, v, word)
    })
}

/// The row that each column stands for, or none if they are different things.
fn columns_as_rows(
    builder: &Builder<'_>,
    header: &Header<'_>,
    [rows, columns]: &[Side<'_>; 2],
) -> Result<Option<Vec<Vertex>>, Error> {
    let in_order = || Ok(Some((0..rows.size() as Vertex).collect()));
    let is_square = header.layout != Layout::FullMatrix || !header.has_diagonal;
    if rows.size() != columns.size() {
        return Ok(None);
    } else if rows.labels.is_empty() || columns.labels.is_empty() {
        let doubt = "`nr` equals `nc`, and no labels tell whether rows and columns are the same things; \
                     write `n` if they are, and else label both";
        return if header.has_one_size || is_square { in_order() } else { Err(builder.fault(0, doubt)) };
    } else if rows.labels == columns.labels {
        return in_order();
    }
    let found: Vec<Vertex> = columns.labels.iter().filter_map(|label| rows.find(label)).collect();
    let mut distinct = found.clone();
    distinct.sort_unstable();
    distinct.dedup();
    if distinct.len() == rows.size() {
        Ok(Some(found))
    } else if found.is_empty() && !header.has_one_size && !is_square {
        Ok(None)
    } else {
        let stranger = columns.labels.iter().find(|label| rows.find(label).is_none()).unwrap_or(&columns.labels[0]);
        let message = format!(
            "the columns' labels, such as {}, are not those of the rows; for two kinds of things, write `nr` and `nc`, and share no label",
            quoted(stranger)
        );
        Err(builder.fault_in(stranger, message))
    }
}

/// Visits each word of the data, which must fill the matrix exactly.
fn walk<'t>(
    builder: &mut Builder<'t>,
    header: &Header<'t>,
    [height, width]: [usize; 2],
    mut visit: impl FnMut(&mut Builder<'t>, Item, &'t str) -> Result<(), Error>,
) -> Result<(), Error> {
    let row_items = |row: usize| {
        let columns = match header.layout {
            Layout::UpperHalf => row..width,
            Layout::LowerHalf => 0..row + 1,
            _ => 0..width,
        };
        let entries = columns.filter(move |&column| header.has_diagonal || column != row);
        let label = header.axes[0].is_embedded.then_some(Item::RowLabel);
        label.into_iter().chain(entries.map(move |column| Item::Entry { row, column }))
    };
    let column_labels = (0..if header.axes[1].is_embedded { width } else { 0 }).map(|_| Item::ColumnLabel);
    let mut words = Words::of_data(header.data);
    for item in column_labels.chain((0..height).flat_map(row_items)) {
        let Some(word) = words.next() else {
            return Err(builder.fault_at_end(format!("the data ends before the {height} × {width} matrix is full")));
        };
        visit(builder, item, word.text)?;
    }
    match words.find(|word| !word.is(super::MATRIX_ENDS)) {
        Some(word) => Err(builder.fault_in(word.text, format!("the data goes on after the {height} × {width} matrix"))),
        None => Ok(()),
    }
}
