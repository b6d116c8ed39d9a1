//! Reads a table with one edge in each row.

use super::findings::Findings;
use super::waiting::Waiting;
use super::{audit, integers};
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::grid::{Kind, Row, Separator};
use crate::formats::layout::cells::{ends_around_kind, is_missing, is_number, says_missing, says_total};
use crate::formats::layout::{Choices, Edges, Layout, Line, Rows};
use crate::formats::number::check_point;
use crate::formats::syntax::python::attribute;
use crate::formats::words::{counted, listed, quoted};
use crate::graph::{Label, Spelling};

struct Reader<'a, 't> {
    edges: &'a Edges,
    separator: Option<Separator>,
    /// Each row is an edge and each cell a label, whatever they look like.
    is_literal: bool,
    /// Whether each column holds anything.
    filled: Vec<bool>,
    repeated_headers: usize,
    waiting: Waiting,
    findings: Findings<'t>,
}

pub fn read<'t>(
    builder: &mut Builder<'t>,
    layout: &Layout<'t>,
    edges: &Edges,
    choices: &Choices<'_>,
) -> Result<(), Error> {
    let heading = |end: usize| edges.heading(end).map_or(Label::Integer(end as i64 + 1), Label::from);
    builder.input.header = Some(edges.header.names.is_some());
    builder.input.columns = edges.ends.map(heading).to_vec();
    builder.input.columns.dedup();
    if let Some([first, second]) = &edges.sides {
        builder.set_sides([first, second]);
    }
    let reader = Reader {
        edges,
        separator: layout.data.grid.separator(),
        is_literal: choices.is_literal(),
        filled: Vec::new(),
        repeated_headers: 0,
        waiting: Waiting::default(),
        findings: Findings::default(),
    };
    let findings = reader.read(builder, layout.data)?;
    audit::check(builder, layout, edges, choices, &findings)
}

impl<'t> Reader<'_, 't> {
    fn read(mut self, builder: &mut Builder<'t>, rows: Rows<'t>) -> Result<Findings<'t>, Error> {
        let outcome = self.read_rows(builder, rows);
        // A fault among the waiting edges stands earlier in the file.
        self.waiting.add_to(builder)?;
        outcome?;
        if matches!(self.separator, Some(Separator::Mark(" -> " | " → "))) {
            builder.directed = builder.edges().len();
        }
        self.tell_of_the_rest(builder);
        Ok(Findings { after_gaps: self.waiting.after_gaps, ..self.findings })
    }

    fn read_rows(&mut self, builder: &mut Builder<'t>, mut rows: Rows<'t>) -> Result<(), Error> {
        let has_plain_weights =
            builder.wanted().is_none_or(|(_, holder)| holder == Holder::Edge && self.edges.weight == Some(2));
        let is_plain = self.edges.ends == [0, 1] && has_plain_weights;
        let marks = self.separator.and_then(integers::marks).filter(|_| is_plain);
        let (mut row, mut is_after_gap) = (Row::default(), false);
        while rows.grid.next_line(&mut row)? {
            let line = rows.line(&row);
            let follows_gap = std::mem::replace(&mut is_after_gap, line == Line::Empty);
            match line {
                Line::Empty => continue,
                Line::Comment => {
                    self.findings.add_comment(&row);
                    continue;
                }
                Line::Row => self.read_row(builder, &row, follows_gap)?,
            }
            // The rows that follow are likely to have the shape that was just checked.
            let is_weighted = self.edges.weight.is_some();
            let is_full = row.cells.len() >= 2 + usize::from(is_weighted)
                && row.cell(0).starts_with(|c: char| c.is_ascii_digit());
            if let Some(marks) = marks.filter(|_| is_full && row.filled() == row.cells.len()) {
                self.waiting.add_to(builder)?;
                rows.grid.at = integers::read(builder, rows.grid.at, marks, row.cells.len(), is_weighted)?;
            } else if self.waiting.is_full() {
                self.waiting.add_to(builder)?;
            }
        }
        Ok(())
    }

    fn read_row(&mut self, builder: &mut Builder<'_>, row: &Row<'t>, follows_gap: bool) -> Result<(), Error> {
        let weight = self.edges.weight;
        if self.is_header(row) {
            self.repeated_headers += 1;
            return Ok(());
        } else if !self.is_literal && self.is_total(row) {
            self.findings.totals.push(row.clone());
            return Ok(());
        }
        self.check_cells(builder, row)?;
        let holder = builder.wanted().map(|(_, holder)| holder);
        let weight_cell = weight.map(|column| row.cell(column)).filter(|cell| !cell.is_empty());
        let [u, v] = self.ends(builder, row)?;
        if u.is_empty() || v.is_empty() {
            self.waiting.add_to(builder)?;
            let side = usize::from(u.is_empty());
            let vertex = builder.vertex(Spelling::of([u, v][side]))?;
            builder.put_on_side(vertex, side);
            self.findings.lone.push((vertex, row.at));
            self.findings.listed += usize::from(builder.edges().is_empty());
            return match weight_cell.filter(|_| holder == Some(Holder::Vertex)) {
                Some(weight) => builder.weigh(vertex, vertex, weight, row.at),
                None => Ok(()),
            };
        }
        let named = row.attributes.map(|attributes| attribute(builder, attributes)).transpose()?.flatten();
        builder.directed += usize::from(self.is_directed(row));
        match (holder, weight, weight_cell) {
            (Some(Holder::Vertex), _, Some(_)) => Err(builder.fault(
                row.at,
                "at t = 1, the weights are those of vertices, but this row is an edge; \
                 give them in rows with one vertex, or in a weights file",
            )),
            (Some(Holder::Edge), Some(column), None) if row.attributes.is_none() => {
                Err(builder.fault(row.at, format!("the edge has no weight in column {}", column + 1)))
            }
            _ => {
                self.waiting.push([u, v], weight_cell.or(named), row.at, follows_gap);
                Ok(())
            }
        }
    }

    fn is_header(&self, row: &Row<'_>) -> bool {
        // Comparing the first bytes spares most rows a call.
        let is_same = |name: &str, cell: &str| name.bytes().next() == cell.bytes().next() && name == cell;
        self.edges.ends.iter().all(|&end| self.edges.heading(end).is_some_and(|name| is_same(name, row.cell(end))))
    }

    /// Whether a row starts with a word such as "Total", and has no other label.
    fn is_total(&self, row: &Row<'_>) -> bool {
        let mut cells = row.texts().filter(|cell| !cell.is_empty());
        cells.next().is_some_and(says_total) && row.width > 1 && cells.all(|cell| is_number(cell) || is_missing(cell))
    }

    fn is_directed(&self, row: &Row<'_>) -> bool {
        let says_so = |cell: &str| cell == "->" || cell == "→" || cell.eq_ignore_ascii_case("directed");
        self.edges.direction.is_some_and(|column| says_so(row.cell(column)))
    }

    /// Refuses a row whose cells are too many or too few, or have no value where one is needed.
    fn check_cells(&mut self, builder: &Builder<'_>, row: &Row<'_>) -> Result<(), Error> {
        let Edges { ends, weight, widths: [least, most], .. } = *self.edges;
        let width = row.cells.len();
        if !self.edges.fits(row) || (row.attributes.is_some() && width > 2 && !self.is_literal) {
            let expected = if width > most { most } else { least };
            let others =
                if self.edges.header.data_row() > self.edges.header.titles { "the header" } else { "the other rows" };
            let cause = format!(
                "this does not look like an edge: the row has {width} cells and {others} {expected}; \
                 put labels that hold a blank or the separator in quotes"
            );
            let refusal = Diagnostic::new("uneven_rows", cause).give(
                "if each row lists a vertex and its neighbours",
                "format",
                "adjlist",
            );
            return Err(builder.fault(row.at, refusal.give("to ignore further cells", "format", "edgelist")));
        } else if let Some(column) = ends.into_iter().chain(weight).find(|&column| row.kind(column) == Kind::Broken) {
            return Err(builder.fault(row.at, format!("{} holds {}", self.edges.column_name(column), row.cell(column))));
        } else if let Some(column) = weight {
            check_point(row.cell(column), self.separator.and_then(Separator::mark))
                .map_err(|fault| builder.fault(row.at, fault))?;
        }
        if width > self.filled.len() {
            self.filled.resize(width, false);
        }
        self.filled.iter_mut().zip(row.texts()).for_each(|(filled, cell)| *filled |= !cell.is_empty());
        Ok(())
    }

    /// A row's two labels. One is empty if the row names a lone vertex.
    #[inline]
    fn ends<'r>(&self, builder: &Builder<'_>, row: &'r Row<'_>) -> Result<[&'r str; 2], Error> {
        let columns = self.edges.ends;
        if columns[0] == columns[1] {
            return ends_around_kind(row.cell(columns[0]), row.texts()).ok_or_else(|| {
                let (name, cell) = (self.edges.column_name(columns[0]), quoted(row.cell(columns[0])));
                builder.fault(row.at, format!("expected `VERTEX (KIND) VERTEX` in {name}, found {cell}"))
            });
        }
        let mut ends = columns.map(|column| row.cell(column));
        for side in 0..2 {
            if self.edges.are_floats[side] {
                ends[side] = ends[side].strip_suffix(".0").unwrap_or(ends[side]);
            }
            let is_bare = row.kind(columns[side]) == Kind::Bare;
            if !self.is_literal && (ends[side].is_empty() || (is_bare && is_missing(ends[side]))) {
                self.check_missing_end(builder, row, side)?;
                ends[side] = "";
            }
        }
        if ends == ["", ""] {
            let [first, second] = columns.map(|column| column + 1);
            return Err(builder
                .fault(row.at, format!("both ends are empty: there is no vertex in columns {first} and {second}")));
        }
        Ok(ends)
    }

    /// Refuses a row with one end, unless it can only name a lone vertex.
    #[cold]
    fn check_missing_end(&self, builder: &Builder<'_>, row: &Row<'_>, side: usize) -> Result<(), Error> {
        let (own, other) = (self.edges.ends[side], self.edges.ends[1 - side]);
        let (cell, name) = (row.cell(own), self.edges.column_name(own));
        // R puts every label in quotes, and NA not.
        let is_told_apart = row.kind(other) == Kind::Quoted || is_number(row.cell(other));
        let is_vertex_weight = |column: usize| {
            Some(column) == self.edges.weight && builder.wanted().is_some_and(|(_, holder)| holder == Holder::Vertex)
        };
        let mut further = (own.max(other) + 1..row.cells.len()).filter(|&column| !is_vertex_weight(column));
        let is_no_label = cell.is_empty() || (says_missing(cell) && is_told_apart);
        let cause = if !is_no_label {
            let cell = quoted(cell);
            format!(
                "{cell} in {name} may be a label or a missing value; put a label in quotes, and leave a missing one empty"
            )
        } else if row.cell(other).is_empty() {
            return Ok(());
        } else if own < other {
            format!("{name} is empty or missing; if it stands for the label above, as in a pivot table, fill that in")
        } else if row.width <= own && row.filled() > 1 {
            format!("the row stops before {name}, so it may belong to another table")
        } else if further.any(|column| !is_missing(row.cell(column))) {
            format!("{name} is empty or missing, though the row goes on as an edge does")
        } else {
            return Ok(());
        };
        let purpose = if cell.is_empty() { "if the row names a lone vertex" } else { "to take every cell as a label" };
        Err(builder.fault(row.at, Diagnostic::new("missing_end", cause).give(purpose, "format", "edgelist")))
    }

    fn tell_of_the_rest(&mut self, builder: &mut Builder<'_>) {
        if self.repeated_headers > 0 {
            builder.note(format!("skipped {}", counted(self.repeated_headers, "repeated header")));
        }
        if let Some(row) = self.findings.totals.first() {
            builder.note(format!("skipped the totals in {}", builder.place(row.at)));
        }
        let Edges { ends, weight, direction, .. } = *self.edges;
        let arrows = direction.filter(|&column| self.edges.heading(column).is_none());
        let is_used = |column: usize| ends.contains(&column) || [weight, arrows].contains(&Some(column));
        let unused: Vec<usize> =
            (0..self.filled.len()).filter(|&column| self.filled[column] && !is_used(column)).collect();
        self.findings.has_unused_columns = !unused.is_empty();
        if !unused.is_empty() {
            let names = listed(unused.iter().map(|&column| self.edges.column_name(column)));
            let warning = Diagnostic::new(
                "unused_columns",
                format!("left out {} ({names})", counted(unused.len(), "unused column")),
            );
            builder.warn(if weight.is_some() {
                warning
            } else {
                warning.choose("to use one as the weights", "weight")
            });
        }
    }
}
