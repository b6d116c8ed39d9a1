//! Rows and columns: edge lists, CSV, TSV, spreadsheets and adjacency matrices.

mod edges;
mod header;
mod integers;
mod matrix;
mod rows;
mod sample;
mod separator;
mod shape;

pub use rows::{Row, Rows};
use sample::Sample;

use super::draft::{Draft, Places};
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

pub fn read(draft: &mut Draft<'_>, format: Format, header: Option<bool>) -> Result<(), Error> {
    let rows = Rows::new(draft.text, format, draft.places);
    let sample = Sample::take(rows.clone())?;
    if sample.rows.is_empty() {
        return Err(Error::Input("the file is empty, but for comments and blank rows".into()));
    }
    if let Some(shape) = shape::of_matrix(draft, &sample, format, header)? {
        return matrix::read(draft, rows, &sample, shape);
    }
    let layout = header::layout(draft, &sample, header)?;
    edges::read(draft, rows, &layout, format == Format::EdgeList)
}
