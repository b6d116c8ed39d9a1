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

use super::draft::Draft;
use super::format::Format;
use crate::error::Error;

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
