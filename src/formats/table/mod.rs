//! Reads a table by its layout. Nothing here guesses: a row that the layout does not account for is refused.

mod audit;
mod edges;
mod findings;
mod integers;
mod labels;
mod matrix;
mod strays;
mod waiting;

use super::builder::Builder;
use super::grid::workbook::Dialect;
use super::grid::{Grid, Row, Separator};
use super::layout::cells::is_number;
use super::layout::{self, Choices, Layout, Rows, Shape};
use super::words::{counted, quoted};
use crate::error::Error;
use crate::graph::Spelling;

pub fn read<'t>(builder: &mut Builder<'t>, grid: Grid<'t>, choices: &Choices<'_>) -> Result<(), Error> {
    let layout = layout::find(grid, choices)?;
    let format = match (&layout.shape, grid.separator()) {
        (Shape::Sif, _) => "sif",
        (Shape::Matrix(matrix), _) if matrix::has_two_modes(matrix) => "two-mode",
        (Shape::Matrix(_), _) => "matrix",
        (Shape::Edges(_), None) => choices.dialect.map_or("table", Dialect::name),
        (Shape::Edges(_), Some(Separator::TAB)) => "tsv",
        (Shape::Edges(_), Some(Separator::Mark("," | ";" | "|"))) => "csv",
        (Shape::Edges(_), Some(_)) => "edgelist",
    };
    builder.input.format = Some(format.into());
    if !layout.titles.is_empty() {
        builder.note(format!("skipped {} above the table", counted(layout.titles.len(), "title row")));
    }
    match &layout.shape {
        Shape::Edges(edges) => edges::read(builder, &layout, edges, choices)?,
        Shape::Sif => read_sif(builder, layout.data)?,
        Shape::Matrix(matrix) => matrix::read(builder, &layout, matrix, choices)?,
    }
    check_titles(builder, &layout)
}

fn read_sif<'t>(builder: &mut Builder<'t>, mut rows: Rows<'t>) -> Result<(), Error> {
    let mut row = Row::default();
    while rows.next(&mut row)? {
        if row.cell(0).is_empty() || row.cells.len() == 2 {
            return Err(builder.fault(row.at, "expected SIF's `VERTEX KIND NEIGHBOUR…`, or a vertex alone"));
        }
        let u = builder.vertex(Spelling::of(row.cell(0)))?;
        for neighbour in row.texts().skip(2).filter(|cell| !cell.is_empty()) {
            let v = builder.vertex(Spelling::of(neighbour))?;
            builder.edge(u, v)?;
        }
    }
    Ok(())
}

/// A row above the table that starts with a vertex is no title, but a part of the graph or a table of its own.
fn check_titles(builder: &Builder<'_>, layout: &Layout<'_>) -> Result<(), Error> {
    for title in &layout.titles {
        let first = title.texts().find(|cell| !cell.is_empty()).unwrap_or_default();
        if builder.find(Spelling::of(first)).is_some() && (title.filled() > 1 || !is_number(first)) {
            let cause = format!(
                "{} is a vertex, but stands above the table's header; if this is a second table, keep only that of the edges",
                quoted(first)
            );
            return Err(builder.fault(title.at, cause));
        }
    }
    Ok(())
}
