//! Rows and columns: edge lists, CSV, TSV, spreadsheets, SIF and matrices.

mod columns;
mod counts;
mod cytoscape;
mod edges;
mod ends;
mod entries;
mod hashes;
mod header;
mod integers;
mod layout;
mod matrix;
mod names;
mod rows;
mod sample;
mod separator;
mod shape;
mod sides;
pub mod sif;
mod survey;
mod two_mode;

pub use columns::Columns;
use header::Header;
use layout::{Choice, Layout};
pub use rows::{Row, Rows};
use sample::{Sample, is_numeric};
use sides::{Konect, Sides};

use super::builder::{Builder, Places};
use super::format::Format;
use crate::error::Error;

/// How much a sheet, as CSV, looks like a graph: 0 if it is empty, and at most 3.
pub fn promise(sheet: &str) -> u8 {
    match Sample::take(Rows::new(sheet, Format::Table, Places::Rows)) {
        Ok(sample) if header::known_header(&sample).is_some() => 3,
        Ok(sample) if sample.rows.iter().filter(|row| row.filled() > 1).count() > 1 => 2,
        _ => u8::from(!sheet.is_empty()),
    }
}

/// Reads a table. `columns` is the option of that name.
pub fn read(
    builder: &mut Builder<'_>,
    format: Format,
    header: Option<bool>,
    columns: Option<&str>,
) -> Result<(), Error> {
    let columns = columns.map(Columns::parse).transpose()?;
    let mut rows = Rows::new(builder.text, format, builder.places);
    let mut sample = Sample::take(rows.clone())?;
    if sample.rows.is_empty() {
        return Err(Error::input("the file is empty, but for blank rows and comments, which start with # or %"));
    }
    let konect = sides::konect(builder.text).filter(|_| format != Format::Matrix);
    let may_be_matrix = columns.is_none() && konect.is_none() && format != Format::EdgeList;
    if format == Format::Sif {
        return sif::read(builder, rows);
    } else if format == Format::TwoMode {
        return two_mode::read(builder, rows, &sample, two_mode::stated(&sample, header));
    } else if may_be_matrix {
        if format != Format::Matrix
            && header != Some(false)
            && let Some(shape) = two_mode::recognise(&sample)?
        {
            return two_mode::read(builder, rows, &sample, shape);
        } else if let Some(shape) = shape::of_matrix(builder, &sample, format, header)? {
            return matrix::read(builder, rows, &sample, shape);
        }
    }
    let is_certain = format == Format::EdgeList;
    let choice = match &columns {
        Some(columns) => Choice::Given(columns),
        None if is_certain || konect.is_some() => Choice::First,
        None => Choice::Guessed,
    };
    if let Some(counts) = counts::candidate(builder.text, &sample).filter(|_| header.is_none() && konect.is_none()) {
        let (mut below, header) = (builder.emptied(), Header { data_row: counts.rows, ..Header::default() });
        let choice = if columns.is_some() { choice } else { Choice::First };
        let layout = Layout::find(&mut below, &rows, &sample, header, choice, true)?;
        edges::read(&mut below, rows.clone(), &layout, is_certain, None)?;
        if counts.settle(&mut below)? {
            *builder = below;
            return Ok(());
        }
    }
    let found = header::find(builder, &rows, &sample, header, columns.as_ref());
    if found.names.is_some() && !found.is_comment {
        rows.allow_hash_labels(sample.rows[found.data_row - 1].at);
        sample = Sample::take(rows.clone())?;
    } else {
        hashes::check(builder, &rows, &sample)?;
    }
    let data = &sample.rows[found.data_row..];
    let layout = Layout::find(builder, &rows, &sample, found, choice, header.is_some() || konect.is_some())?;
    if layout.is_sif {
        return sif::read(builder, rows.from(layout.start));
    }
    match modes(&layout, data, konect).filter(|_| !is_certain || konect.is_some()) {
        Some(names) => read_two_modes(builder, rows, &layout, data, names, is_certain),
        None => edges::read(builder, rows, &layout, is_certain, None),
    }
}

/// The names of the two sides, if the file says that its end columns hold different things.
fn modes(layout: &Layout, data: &[Row<'_>], konect: Option<Konect>) -> Option<[String; 2]> {
    if konect == Some(Konect::TwoMode) {
        return Some(["left".into(), "right".into()]);
    }
    let [first, second] = layout.ends.map(|end| layout.names.as_ref()?.get(end));
    names::two_modes([first?, second?], layout.ends.iter().all(|&end| is_numeric(data, end)))
}

/// Labels stay as they are, unless one is on both sides.
fn read_two_modes<'t>(
    builder: &mut Builder<'t>,
    rows: Rows<'t>,
    layout: &Layout,
    data: &[Row<'_>],
    names: [String; 2],
    is_certain: bool,
) -> Result<(), Error> {
    let [first, second] = layout.ends;
    let is_on_both = |label: &str| !label.is_empty() && data.iter().any(|row| row.cell(second) == label);
    if !data.iter().any(|row| is_on_both(row.cell(first))) {
        let mut plain = builder.emptied();
        edges::read(&mut plain, rows.clone(), layout, is_certain, None)?;
        if !sides::overlap(&plain) {
            *builder = plain;
            return Ok(());
        }
    }
    let sides = Sides::new(builder, names);
    sides.warn(builder);
    edges::read(builder, rows, layout, is_certain, Some(sides))
}
