//! Reads an adjacency matrix. Each entry that is not zero, empty or a no is an edge.

use super::entries::Entries;
use super::rows::{Row, Rows};
use super::sample::{Sample, plain};
use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::words::{counted, quoted};
use crate::graph::{Spelling, Vertex};

const OTHERWISE: &str = "if it is none, give format=edgelist, or format=two-mode for people by events";

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// How many title rows come first.
    pub top: usize,
    pub has_header: bool,
    pub has_row_labels: bool,
    /// The number of vertices.
    pub size: usize,
}

/// Whether a column's name is a row's label, as it is or as R rewrites it: `New.York`, `X1`, `V1`.
pub fn is_same_name(column: &str, row: &str) -> bool {
    let (column, row) = (plain(column), plain(row));
    !row.is_empty() && (column == row || column.strip_prefix(['x', 'v']) == Some(&row))
}

pub fn read<'t>(builder: &mut Builder<'t>, mut rows: Rows<'t>, sample: &Sample<'t>, shape: Shape) -> Result<(), Error> {
    let Shape { top, has_header, has_row_labels, size } = shape;
    let (first, skip) = (&sample.rows[top], usize::from(has_row_labels));
    if top > 0 {
        builder.warn(format!("skipped {} above the table", counted(top, "title row")));
    }
    if has_header {
        let corner = first.cells.len().checked_sub(size).filter(|&corner| corner <= skip);
        let corner = corner
            .ok_or_else(|| builder.fault(first.at, format!("the matrix has {size} columns, but not as many names")))?;
        for name in &first.cells[corner..] {
            builder.declare(Spelling::of(name), first.at)?;
        }
    } else {
        builder.number_vertices(size as u64, 0, first.at)?;
    }
    builder.mirrored = true;
    rows.at = sample.start_of(top + usize::from(has_header));
    let is_weighted = builder.wanted().is_some() && builder.is_unnamed_weight(Holder::Edge);
    let (mut row, mut count, mut has_row) = (Row::default(), 0, vec![false; size]);
    let mut reader = Entries::new(&sample.rows[top + usize::from(has_header)..]);
    while rows.next(&mut row)? {
        let entries = row.cells.len().max(row.width.min(skip + size)) - skip;
        if count == size || entries > size || (entries < size && !(has_header && has_row_labels)) {
            let found = if count == size { "one row too many".into() } else { format!("{entries} in this row") };
            return Err(builder.fault(row.at, format!("{}, but has {found}", must_be_square(size))));
        }
        let u = if has_row_labels { row_vertex(builder, &row, count as Vertex, has_header)? } else { count as Vertex };
        if std::mem::replace(&mut has_row[u as usize], true) {
            return Err(builder.fault(row.at, format!("the matrix has a second row for {}", quoted(row.cell(0)))));
        }
        count += 1;
        for (cell, v) in row.cells[skip..].iter().zip(0..) {
            if let Some(weight) = reader.weight(cell, u == v).map_err(|fault| builder.fault(row.at, fault))? {
                builder.weighted_edge(u, v, is_weighted.then_some(weight), row.at)?;
            }
        }
    }
    if count < size {
        return Err(builder.fault(first.at, format!("{}, but has {}", must_be_square(size), counted(count, "row"))));
    }
    if reader.has_values && !is_weighted {
        builder.warn(Entries::UNUSED);
    }
    Ok(())
}

fn must_be_square(size: usize) -> String {
    format!("read as a square adjacency matrix ({OTHERWISE}), the table needs {size} rows of {size} entries")
}

/// The vertex that a labelled row belongs to.
fn row_vertex(builder: &mut Builder<'_>, row: &Row<'_>, index: Vertex, has_header: bool) -> Result<Vertex, Error> {
    let label = Spelling::of(row.cell(0));
    if let Some(v) = builder.find(label) {
        return Ok(v);
    } else if !has_header || is_same_name(&builder.labels()[index as usize].to_string(), row.cell(0)) {
        builder.name(index, label.to_label());
        return Ok(index);
    }
    let message = format!(
        "the row {} has no column of that name; a square adjacency matrix names its rows and columns alike \
         ({OTHERWISE})",
        quoted(row.cell(0))
    );
    Err(builder.fault(row.at, message))
}
