//! Reads a table with one edge in each row.

use super::layout::Layout;
use super::rows::{Row, Rows};
use super::sides::Sides;
use super::{cytoscape, integers};
use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::number::real;
use crate::formats::syntax::python::attribute;
use crate::formats::words::{Tally, counted, listed, quoted, shown};
use crate::graph::{Label, Spelling, Vertex};

struct Reader<'a> {
    layout: &'a Layout,
    mark: Option<u8>,
    /// Keeps the labels of the two end columns apart.
    sides: Option<Sides>,
    /// The user said that this is an edge list, so further cells raise no doubt.
    is_certain: bool,
    /// The first row with two cells or more: how many it has, and where it is.
    first: Option<(usize, usize)>,
    /// Whether a row had a word after its ends.
    has_words: bool,
    is_ragged: bool,
    /// Whether each column holds anything.
    filled: Vec<bool>,
    /// Rows with one vertex that may have been meant as something else.
    doubtful: Tally,
    /// Rows that repeat the header.
    headers: Tally,
    /// Rows with one vertex that come before any edge.
    leading: Tally,
}

pub fn read<'t>(
    builder: &mut Builder<'t>,
    mut rows: Rows<'t>,
    layout: &Layout,
    is_certain: bool,
    sides: Option<Sides>,
) -> Result<(), Error> {
    let mut reader = Reader {
        layout,
        mark: rows.mark,
        sides,
        is_certain,
        first: None,
        has_words: false,
        is_ragged: false,
        filled: Vec::new(),
        doubtful: Tally::default(),
        headers: Tally::default(),
        leading: Tally::default(),
    };
    let mut row = Row::default();
    // Pass the header by, but count the comments above it, unless the last of them is the header.
    if layout.names.is_some() && layout.width.is_none() {
        rows.at = layout.start;
    }
    while rows.next(&mut row)? && row.at < layout.start {}
    let mut more = row.at >= layout.start && !row.cells.is_empty();
    let is_plain = layout.ends == [0, 1]
        && reader.sides.is_none()
        && builder.wanted().is_none_or(|(_, holder)| holder == Holder::Edge && layout.weight == Some(2));
    while more {
        layout
            .weight
            .map_or(Ok(()), |column| rows.check_point(row.cell(column)))
            .map_err(|fault| builder.fault(row.at, fault))?;
        reader.read_row(builder, &row)?;
        // The rows that follow are likely to have the shape that was just checked.
        if is_plain
            && row.cells.len() >= 2 + usize::from(layout.weight.is_some())
            && row.filled() == row.cells.len()
            && row.cells[0].starts_with(|c: char| c.is_ascii_digit())
        {
            rows.at = integers::read(builder, rows.at, rows.mark, row.cells.len(), layout.weight.is_some())?;
        }
        more = rows.next(&mut row)?;
    }
    rows.warn_of_comments(builder);
    reader.warn_of_columns(builder);
    reader.warn_of_rows(builder)
}

impl Reader<'_> {
    fn read_row(&mut self, builder: &mut Builder<'_>, row: &Row<'_>) -> Result<(), Error> {
        if self.layout.is_header(row) {
            self.headers.add(row.at);
            return Ok(());
        }
        self.check_width(builder, row)?;
        if self.filled.len() < row.cells.len() {
            self.filled.resize(row.cells.len(), false);
        }
        self.filled.iter_mut().zip(&row.cells).for_each(|(filled, cell)| *filled |= !cell.is_empty());
        let holder = builder.wanted().map(|(_, holder)| holder);
        let cell = self.layout.weight.map(|column| row.cell(column)).filter(|cell| !cell.is_empty());
        let ends = match self.layout.ends {
            [column, same] if column == same => cytoscape::ends(row, column).ok_or_else(|| {
                let (name, cell) = (self.layout.column_name(column), quoted(row.cell(column)));
                builder.fault(row.at, format!("expected `VERTEX (KIND) VERTEX` in {name}, found {cell}"))
            })?,
            ends => ends.map(|column| row.cell(column)),
        };
        match ends {
            ["", ""] => Err(builder.fault(row.at, format!("there is no vertex in columns {}", self.end_columns()))),
            [label, ""] | ["", label] => {
                let v = self.vertex(builder, usize::from(ends[0].is_empty()), label)?;
                match cell.filter(|_| holder == Some(Holder::Vertex)) {
                    Some(weight) => builder.weigh(v, v, weight, row.at)?,
                    None if row.filled() > 1 || (row.width == 1 && label.contains([' ', '\t', ',', ';'])) => {
                        self.doubtful.add(row.at)
                    }
                    None => {}
                }
                Ok(())
            }
            [u, v] => {
                let (u, v) = (self.vertex(builder, 0, u)?, self.vertex(builder, 1, v)?);
                let named = row.attributes.map(|attributes| attribute(builder, attributes)).transpose()?.flatten();
                builder.directed += usize::from(self.layout.is_directed(row));
                match (holder, self.layout.weight, cell) {
                    (Some(Holder::Vertex), _, Some(_)) => Err(builder.fault(
                        row.at,
                        "at t = 1, `weight` names weights of vertices, but this row is an edge; \
                         give them in rows with one vertex, or in a weights file",
                    )),
                    (Some(Holder::Edge), Some(column), None) if row.attributes.is_none() => {
                        Err(builder.fault(row.at, format!("the edge has no weight in column {}", column + 1)))
                    }
                    _ => builder.weighted_edge(u, v, cell.or(named), row.at),
                }
            }
        }
    }

    #[inline(always)]
    fn vertex(&mut self, builder: &mut Builder<'_>, side: usize, label: &str) -> Result<Vertex, Error> {
        match &mut self.sides {
            Some(sides) => sides.vertex(builder, side, label),
            None => builder.vertex(Spelling::of(label)),
        }
    }

    fn end_columns(&self) -> String {
        format!("{} and {}", self.layout.ends[0] + 1, self.layout.ends[1] + 1)
    }

    /// Refuses a row whose first two cells may not be the edge that was meant.
    fn check_width(&mut self, builder: &Builder<'_>, row: &Row<'_>) -> Result<(), Error> {
        let width = row.cells.len();
        if width < 2 {
            if self.first.is_none() {
                self.leading.add(row.at);
            }
            return Ok(());
        }
        let (first_width, first_at) = *self.first.get_or_insert((width, row.at));
        self.is_ragged |= width != first_width;
        if self.is_certain {
            return Ok(());
        }
        let advice =
            "put labels that hold a blank or the separator in quotes, or give format=edgelist to ignore further cells";
        if let Some(names) = self.layout.width {
            if width <= names {
                return Ok(());
            }
            return Err(builder.fault(row.at, format!("the row has {width} cells and the header {names}; {advice}")));
        } else if self.layout.is_triples && width > first_width {
            let sif = "if it lists several neighbours, give format=sif";
            let first = builder.place(first_at);
            return Err(
                builder.fault(row.at, format!("the row has more cells than {first}; {sif}, or else columns=1,3"))
            );
        } else if self.mark.is_some() {
            return Ok(());
        }
        let further = &row.cells[self.layout.ends[0].max(self.layout.ends[1]).min(width - 1) + 1..];
        let words = further.iter().filter(|cell| real(cell).is_none() && cell.starts_with(char::is_alphabetic)).count();
        self.has_words |= words > 0;
        let why = if width != first_width && (width.max(first_width) > 3 || self.has_words) {
            format!("it has {width} fields and {} has {first_width}", builder.place(first_at))
        } else if (words > 1 && !self.layout.are_chosen) || (!further.is_empty() && row.attributes.is_some()) {
            format!("it has {width} fields")
        } else {
            return Ok(());
        };
        let lists = "if each line lists a vertex and its neighbours, give format=adjlist";
        Err(builder.fault(row.at, format!("this does not look like an edge: {why}; {lists}; otherwise {advice}")))
    }

    fn warn_of_columns(&self, builder: &mut Builder<'_>) {
        let Layout { ends, weight, arrow, names, .. } = self.layout;
        let is_used = |column: usize| ends.contains(&column) || *weight == Some(column) || *arrow == Some(column);
        let unused: Vec<usize> =
            (0..self.filled.len()).filter(|&column| self.filled[column] && !is_used(column)).collect();
        if unused.is_empty() {
            return;
        }
        let described = unused.iter().map(|&column| self.layout.column_name(column));
        let advice = if self.is_ragged && names.is_none() && !self.is_certain {
            "if each row lists a vertex and its neighbours, give format=adjlist"
        } else {
            "weights are used only when the `weight` option names them"
        };
        builder.warn(format!("left out {} ({}); {advice}", counted(unused.len(), "unused column"), listed(described)));
    }

    /// Whether the first edge is `n n` above longer rows, and no label is above n, as where a count is missing.
    fn may_count(&self, builder: &Builder<'_>, [u, v]: [Vertex; 2]) -> bool {
        let Label::Integer(n) = builder.labels()[u as usize] else { return false };
        u == v && self.is_ragged && builder.labels().iter().all(|label| matches!(label, Label::Integer(k) if *k <= n))
    }

    fn warn_of_rows(&self, builder: &mut Builder<'_>) -> Result<(), Error> {
        builder.warn_of(self.headers, "repeated header", |rows| format!("skipped {rows}"));
        builder
            .warn_of(self.doubtful, "row", |rows| format!("read {rows} with no second vertex as naming a lone vertex"));
        let Some((&(u, v), rest)) = builder.edges().split_first() else {
            if builder.labels().len() == 1 && self.layout.names.is_none() && !self.is_certain {
                let word = shown(&builder.labels()[0]);
                return Err(Error::input(format!(
                    "the file holds only {word}, which is a graph in no known format; for one lone vertex, give format=edgelist"
                )));
            }
            builder.warn("found no edges: no row holds two vertices");
            return Ok(());
        };
        if self.layout.header_in_doubt
            && (1..=2).contains(&self.leading.count)
            && builder.edges().iter().all(|&(a, b)| a != 0 && b != 0)
        {
            let place = builder.place(self.leading.first);
            builder.warn(format!("took {place} as a lone vertex; if it is a title or a count, remove it"));
            return Ok(());
        } else if !self.layout.header_in_doubt || rest.is_empty() {
            return Ok(());
        }
        let are_numbers = [u, v].iter().all(|&end| matches!(builder.labels()[end as usize], Label::Integer(_)));
        let is_apart = || rest.iter().all(|(a, b)| ![u, v].contains(a) && ![u, v].contains(b));
        if let Some((_, at)) = self.first.filter(|_| !are_numbers && is_apart()) {
            builder.warn(format!("took {} as an edge; if it is a header, give header=true", builder.place(at)));
        } else if let Some((_, at)) = self.first.filter(|_| self.may_count(builder, [u, v])) {
            builder.warn(format!(
                "took {} as an edge; if it counts the vertices and edges, give header=true",
                builder.place(at)
            ));
        }
        Ok(())
    }
}
