//! What the formats that hold a matrix have in common.

use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::number::{natural, real};
use crate::formats::words::quoted;
use crate::graph::Vertex;

/// Adds the edge that an entry stands for, unless it is 0. A 1 is a weight only if weights are asked for.
pub fn add_entry(builder: &mut Builder<'_>, u: Vertex, v: Vertex, entry: &str) -> Result<(), Error> {
    match real(entry) {
        None => Err(builder.fault_in(entry, format!("the entry {} is not a number", quoted(entry)))),
        Some(0.0) => Ok(()),
        Some(1.0) if builder.wanted().is_none() => builder.edge(u, v),
        Some(_) => builder.valued_edge(u, v, Some(entry), builder.at(entry)),
    }
}

/// Reads the lists within a list, if they are the rows of an adjacency matrix and cannot well be edges.
///
/// A square of numbers is a matrix if it holds only 0 and 1. One that is symmetric, or has zeros on its diagonal, is a
/// matrix from four rows on, and is in doubt with three. Any other is three weighted edges, or else in doubt. So are
/// other rectangles of 0 and 1, and two lists of whole numbers, which PyTorch Geometric writes for the edges' ends.
pub fn try_rows<'t>(
    builder: &mut Builder<'_>,
    rows: impl Iterator<Item = impl Iterator<Item = &'t str>> + Clone,
    at: usize,
) -> Result<bool, Error> {
    let size = rows.clone().next().map_or(0, Iterator::count);
    let height = rows.clone().take(size + 1).count();
    if size < 3 || height < 2 {
        return Ok(false);
    }
    let is_binary = rows.clone().flatten().all(|entry| matches!(real(entry), Some(0.0 | 1.0)));
    if height != size {
        let other = match height {
            _ if is_binary => "a matrix that is not square",
            2 if builder.wanted().is_none() && rows.flatten().all(|entry| natural(entry).is_some()) => {
                "their sources and their targets"
            }
            _ => return Ok(false),
        };
        let cause = format!(r#"the lists may not be edges, but {other}; write {{"edges": [[U, V], …]}}"#);
        return Err(builder.fault(at, cause));
    }
    let numbers = rows.clone().map(|row| row.map(real).collect::<Option<Vec<f64>>>().filter(|row| row.len() == size));
    let Some(square) = numbers.collect::<Option<Vec<_>>>() else { return Ok(false) };
    let is_like_matrix = (0..size).all(|row| square[row][row] == 0.0)
        || (0..size).all(|row| (0..row).all(|column| square[row][column] == square[column][row]));
    if !is_binary && is_like_matrix != (size > 3) {
        let other = if size == 3 { "three weighted edges" } else { "lists of vertices" };
        let advice = r#"write the JSON {"adjacency": …} or {"edges": …}"#;
        return Err(builder.fault(at, format!("the {size} × {size} numbers could be a matrix or {other}; {advice}")));
    } else if !is_binary && !is_like_matrix {
        return Ok(false);
    }
    builder.number_vertices(size as u64, 0, at)?;
    builder.mirrored = true;
    for (row, u) in rows.zip(0..) {
        row.zip(0..).try_for_each(|(entry, v)| add_entry(builder, u, v, entry))?;
    }
    Ok(true)
}
