//! Two-mode matrices, such as people by events: rows and columns are different vertices, and an entry joins the two.

use std::collections::HashSet;

use super::columns::listing;
use super::entries::{Entries, entry, is_binary, is_entry};
use super::header::known_header;
use super::matrix::is_same_name;
use super::names::{self, Role};
use super::rows::{Row, Rows};
use super::sample::{Sample, plain};
use super::sides::Sides;
use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::number::{natural, real};
use crate::formats::words::{counted, quoted};
use crate::graph::{Spelling, Vertex};

/// Names of a row or column that only adds the others up.
const TOTALS: [&str; 5] = ["total", "totals", "sum", "grandtotal", "rowtotal"];

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// How many title rows come first.
    top: usize,
    has_header: bool,
    has_row_labels: bool,
    /// The number of columns of entries.
    size: usize,
    /// The user said that this is a two-mode matrix.
    is_certain: bool,
}

/// The shape of a table that is said to be a two-mode matrix.
pub fn stated(sample: &Sample<'_>, header: Option<bool>) -> Shape {
    let top = sample.first_wide();
    let (first, rest) = (&sample.rows[top], &sample.rows[top + 1..]);
    let has_labels = rest.iter().any(|row| !is_entry(row.cell(0)));
    let has_corner = first.cell(0).is_empty() && first.filled() + 1 == first.width;
    let has_header =
        header.unwrap_or(has_corner || first.cells.iter().skip(usize::from(has_labels)).any(|cell| !is_entry(cell)));
    let lacks_corner = has_header && !rest.is_empty() && rest.iter().all(|row| row.width == first.width + 1);
    let counts_rows = rest.len() > 2 && rest.iter().zip(1..).all(|(row, number)| natural(row.cell(0)) == Some(number));
    let has_row_labels = has_labels || (has_header && (has_corner || lacks_corner || counts_rows));
    let width = if has_header { first.cells.len() + usize::from(lacks_corner) } else { first.width };
    Shape { top, has_header, has_row_labels, size: width.saturating_sub(usize::from(has_row_labels)), is_certain: true }
}

/// The shape of a table whose rows and columns have names, none alike, with nothing but entries between them.
pub fn recognise(sample: &Sample<'_>) -> Result<Option<Shape>, Error> {
    let top = sample.first_wide();
    let (header, body) = (&sample.rows[top], &sample.rows[top + 1..]);
    let lacks_corner = body.iter().all(|row| row.width == header.width + 1);
    let names = &header.cells[usize::from(!lacks_corner)..];
    let cells = || body.iter().flat_map(|row| (1..=names.len()).map(|column| row.cell(column)));
    if names.len() < 2 || body.len() < 2 || !cells().all(is_entry) {
        return Ok(None);
    }
    let labels: HashSet<&str> = body.iter().map(|row| row.cell(0)).collect();
    let has_corner = lacks_corner || header.cell(0).is_empty();
    let has_words = labels.iter().any(|label| real(label).is_none());
    let is_alike = |(name, row): (&str, &Row<'_>)| is_same_name(name, row.cell(0));
    // Years may name columns, but a first row of small numbers or marks is data.
    let is_year = |name: &str| matches!(natural(name), Some(1000..));
    let is_name = |name: &str| !is_entry(name) || (has_corner && !name.is_empty()) || is_year(name);
    let is_binary = cells().all(is_binary);
    let are_apart = !names.iter().any(|name| labels.contains(&**name))
        && (names.len() != body.len() || !names.iter().map(|name| &**name).zip(body).any(is_alike));
    let describes_edges = |name: &str| names::is_hardly_an_end(name) || names::role(name) == Some(Role::Value);
    let is_table = 10 * labels.len() > 9 * body.len()
        && !labels.contains("")
        && names.iter().all(|name| is_name(name))
        && (has_corner || real(header.cell(0)).is_none())
        && body.iter().all(|row| row.cells.len() <= names.len() + 1);
    if !is_table || !are_apart {
        return Ok(None);
    }
    let shape = Shape { top, has_header: true, has_row_labels: true, size: names.len(), is_certain: false };
    let zeros = cells().filter(|cell| entry(cell) == Some(0.0)).count();
    let is_narrow = names.len() == 2;
    if is_binary {
        let is_star = !has_corner && body.iter().all(|row| row.cell(1) == body[0].cell(1));
        // Two columns of 0 and 1 may be an end and a weight, and a few rows of them a small graph.
        let may_be_edges = (is_narrow || (!has_words && body.len() < 4))
            && cells().all(|cell| real(cell).is_some())
            && (names.iter().any(|name| describes_edges(name)) || (!has_words && body.len() < 4) || is_star);
        let is_edge_table = (is_narrow || body.len() < 3) && known_header(sample).is_some_and(|(_, ends)| ends[0] == 0);
        return Ok((!may_be_edges && !is_edge_table).then_some(shape));
    } else if is_narrow || !has_words || 5 * zeros < cells().count() || names.iter().any(|name| describes_edges(name)) {
        return Ok(None);
    }
    let stem = |name: &str| plain(name).trim_end_matches(char::is_numeric).to_owned();
    if has_corner || names.iter().all(|name| stem(name) == stem(&names[0])) {
        return Ok(Some(shape));
    } else if known_header(sample).is_some() {
        return Ok(None);
    }
    let columns = listing(Some(&header.cells.iter().map(|cell| cell.to_string()).collect::<Vec<_>>()), body);
    Err(Error::input(format!(
        "the table is no square matrix, and may be a two-mode matrix or a list of edges; {columns}; \
         give format=two-mode, or name the ends, as in columns=1,2"
    )))
}

pub fn read<'t>(builder: &mut Builder<'t>, rows: Rows<'t>, sample: &Sample<'t>, shape: Shape) -> Result<(), Error> {
    let Shape { top, has_header, has_row_labels, size, is_certain } = shape;
    let (first, skip) = (&sample.rows[top], usize::from(has_row_labels));
    if top > 0 {
        builder.warn(format!("skipped {} above the table", counted(top, "title row")));
    }
    let names: Vec<String> = match has_header {
        true => first.cells[first.cells.len().saturating_sub(size)..].iter().map(|name| name.to_string()).collect(),
        false => (1..=size).map(|number| number.to_string()).collect(),
    };
    let mut rows = rows.from(sample.start_of(top + usize::from(has_header)));
    let mut sides = share_labels(rows.clone(), &names, has_row_labels, is_certain)?
        .then(|| Sides::new(builder, ["row".into(), "column".into()]));
    let mut declare = |builder: &mut Builder<'_>, side: usize, label: &str, at: usize| {
        let known = builder.labels().len();
        let v = match &mut sides {
            Some(sides) => sides.vertex(builder, side, label)?,
            None => builder.vertex(Spelling::of(label))?,
        };
        let why = match label {
            "" => "a row or column has no name".into(),
            _ if (v as usize) < known => format!("two rows or columns are called {}", quoted(label)),
            _ if !is_certain && TOTALS.contains(&plain(label).as_str()) => format!("{} is no vertex", quoted(label)),
            _ => return Ok(v),
        };
        Err(builder.fault(at, format!("the table is no square matrix, and as a two-mode matrix, {why}")))
    };
    for name in &names {
        declare(builder, 1, name, first.at)?;
    }
    let is_weighted = builder.wanted().is_some() && builder.is_unnamed_weight(Holder::Edge);
    let (mut row, mut count) = (Row::default(), 0);
    let mut entries = Entries::new(&sample.rows[top + usize::from(has_header)..]);
    while rows.next(&mut row)? {
        if row.cells.len() > skip + size || (row.width < skip + size && sample.by_blanks) {
            let found = row.width - skip;
            return Err(
                builder.fault(row.at, format!("the matrix has {}, but this row has {found}", counted(size, "column")))
            );
        }
        count += 1;
        let u = declare(builder, 0, &if has_row_labels { row.cell(0).to_owned() } else { count.to_string() }, row.at)?;
        for (cell, v) in row.cells[skip..].iter().zip(0..) {
            if let Some(weight) = entries.weight(cell, false).map_err(|fault| builder.fault(row.at, fault))? {
                builder.weighted_edge(u, v, is_weighted.then_some(weight), row.at)?;
            }
        }
    }
    if !is_certain && count == size && may_be_adjacency(builder.edges(), size as Vertex) {
        return Err(builder.fault(
            first.at,
            "the matrix is square like an adjacency matrix, but its rows and columns have different names; \
             name them alike, or give format=two-mode if they are different vertices",
        ));
    }
    if entries.has_values && !is_weighted {
        builder.warn(Entries::UNUSED);
    }
    sides.inspect(|sides| sides.warn(builder));
    if !is_certain {
        let (rows, columns) = (counted(count, "row"), counted(size, "column"));
        builder.warn(format!("read a two-mode matrix, with a vertex for each of its {rows} and {columns}"));
    }
    Ok(())
}

/// Whether a row has a column's label, and the user has said that they are different vertices all the same.
fn share_labels(mut rows: Rows<'_>, names: &[String], has_row_labels: bool, is_certain: bool) -> Result<bool, Error> {
    let (names, mut row): (HashSet<&str>, _) = (names.iter().map(String::as_str).collect(), Row::default());
    while is_certain && has_row_labels && rows.next(&mut row)? {
        if names.contains(row.cell(0)) {
            return Ok(true);
        }
    }
    Ok(!has_row_labels)
}

/// Whether a square matrix is symmetric or has an empty diagonal. Its columns are the first `size` vertices.
fn may_be_adjacency(edges: &[(Vertex, Vertex)], size: Vertex) -> bool {
    let places: HashSet<(Vertex, Vertex)> = edges.iter().map(|&(row, column)| (row - size, column)).collect();
    places.iter().all(|(i, j)| i != j) || places.iter().all(|&(i, j)| places.contains(&(j, i)))
}
