//! Reads a matrix. Each entry that is not zero, empty or a no is an edge.

use std::collections::HashSet;
use std::mem::discriminant;

use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::format::Format;
use crate::formats::grid::{Kind, Row, Separator};
use crate::formats::layout::cells::{Entry, is_number};
use crate::formats::layout::matrix::{Matrix, Modes, is_heading_of_totals, is_same_name};
use crate::formats::layout::{Choices, Layout};
use crate::formats::words::{counted, quoted};
use crate::graph::{Spelling, Vertex};

pub fn has_two_modes(matrix: &Matrix) -> bool {
    matches!(matrix.modes, Modes::Two | Modes::Presumed)
}

struct Reader<'a> {
    matrix: &'a Matrix,
    /// The user said that this is a matrix, so its names and values raise no doubt.
    is_stated: bool,
    is_weighted: bool,
    by_blanks: bool,
    /// Whether each vertex has had its row.
    has_row: Vec<bool>,
    rows: usize,
    /// The first entry that was an edge. The others must be of its kind.
    first_mark: Option<Entry>,
    /// Whether an entry was a number other than 0 and 1.
    has_values: bool,
    has_fractions: bool,
}

pub fn read<'t>(
    builder: &mut Builder<'t>,
    layout: &Layout<'t>,
    matrix: &Matrix,
    choices: &Choices<'_>,
) -> Result<(), Error> {
    builder.mirrored = true;
    builder.input.header = Some(matrix.names.is_some());
    if has_two_modes(matrix) {
        builder.set_sides(["row", "column"]);
    }
    let mut reader = Reader {
        matrix,
        is_stated: matches!(choices.format, Format::Matrix | Format::TwoMode),
        is_weighted: builder.wanted().is_some() && builder.is_unnamed_weight(Holder::Edge),
        by_blanks: layout.data.grid.separator() == Some(Separator::Blanks),
        has_row: Vec::new(),
        rows: 0,
        first_mark: None,
        has_values: false,
        has_fractions: false,
    };
    reader.add_columns(builder, layout.top)?;
    let (mut rows, mut row) = (layout.data, Row::default());
    // A row's label may start with `#`, if a column's name does.
    rows.labels_from = if matrix.labels.is_some() { rows.grid.at } else { usize::MAX };
    while rows.next(&mut row)? {
        reader.read_row(builder, &row)?;
    }
    reader.finish(builder, layout.top)
}

fn column_names(matrix: &Matrix) -> impl Iterator<Item = String> {
    let name = |column: usize| {
        matrix.names.as_ref().map_or_else(|| (column + 1).to_string(), |names| bare(&names[column]).into())
    };
    (0..matrix.size).map(name)
}

/// R prints the number of a row as `[1,]`, and of a column as `[,1]`.
fn bare(name: &str) -> &str {
    let number = name.strip_prefix('[').and_then(|name| name.strip_suffix(']')).map(|name| name.trim_matches(','));
    number.filter(|number| name.contains(',') && is_number(number)).unwrap_or(name)
}

impl Reader<'_> {
    fn refusal(&self, cause: String) -> Diagnostic {
        let refusal = match self.matrix.modes {
            Modes::Square => Diagnostic::new("not_a_matrix", format!("read as a square adjacency matrix, {cause}")),
            _ => {
                Diagnostic::new("not_a_matrix", format!("read as a matrix that is no square adjacency matrix, {cause}"))
            }
        };
        let refusal = refusal.give("if each row is an edge", "format", "edgelist");
        match self.matrix.modes {
            Modes::Two => refusal,
            _ => refusal.give("if rows and columns are different vertices", "format", "two-mode"),
        }
    }

    fn check_name(&self, builder: &Builder<'_>, name: &str, at: usize) -> Result<(), Error> {
        if name.is_empty() {
            Err(builder.fault(at, self.refusal("a row or column has no name".into())))
        } else if is_heading_of_totals(name) && !self.is_stated {
            let cause = format!("the matrix has totals, and {} is no vertex; remove them", quoted(name));
            let format = if has_two_modes(self.matrix) { "two-mode" } else { "matrix" };
            Err(builder.fault(at, Diagnostic::new("totals", cause).give("if it is one", "format", format)))
        } else {
            Ok(())
        }
    }

    fn add_columns(&mut self, builder: &mut Builder<'_>, at: usize) -> Result<(), Error> {
        if self.matrix.modes == Modes::Square && self.matrix.names.is_none() {
            return builder.number_vertices(self.matrix.size as u64, 0, at);
        }
        for (name, column) in column_names(self.matrix).zip(0..) {
            self.check_name(builder, &name, at)?;
            builder.put_on_side(column, 1);
            if builder.vertex(Spelling::of(&name))? != column {
                return Err(builder.fault(at, self.refusal(format!("two columns are called {}", quoted(&name)))));
            }
        }
        Ok(())
    }

    fn row_vertex(&mut self, builder: &mut Builder<'_>, row: &Row<'_>) -> Result<Vertex, Error> {
        let (Matrix { size, modes, names, .. }, index) = (self.matrix, self.rows as Vertex);
        let number = (self.rows + 1).to_string();
        let label = self.matrix.labels.map_or(number.as_str(), |column| bare(row.cell(column)));
        self.check_name(builder, label, row.at)?;
        let known = builder.find(Spelling::of(label));
        let cause = match modes {
            Modes::Square if self.rows == *size => format!("the table needs {size} rows, but has one too many"),
            Modes::Square if self.matrix.labels.is_none() => return Ok(index),
            Modes::Square => match known {
                Some(v) => return Ok(v),
                None if names.as_ref().is_none_or(|names| is_same_name(&names[self.rows], label)) => {
                    builder.name(index, label);
                    return Ok(index);
                }
                None => format!("the row {} has no column of that name", quoted(label)),
            },
            Modes::Presumed if known.is_some_and(|v| (v as usize) < *size) => {
                let cause = format!("the matrix is not square, but {} names a row and a column", quoted(label));
                let doubt = Diagnostic::new("two_mode_in_doubt", cause).give("if they are two", "two_mode", true);
                let doubt = doubt.give("if they are one vertex", "two_mode", false);
                return Err(builder.fault(row.at, doubt));
            }
            _ => return builder.vertex(Spelling::of(label)),
        };
        Err(builder.fault(row.at, self.refusal(cause)))
    }

    fn read_row(&mut self, builder: &mut Builder<'_>, row: &Row<'_>) -> Result<(), Error> {
        let Matrix { first, size, .. } = *self.matrix;
        let u = self.row_vertex(builder, row)?;
        // With names and labels, a row may stop early, as in a triangle. Without, nothing shows which entry it lacks.
        let is_labelled = self.matrix.names.is_some() && self.matrix.labels.is_some();
        let may_be_short = is_labelled && (self.matrix.modes == Modes::Square || !self.by_blanks);
        if row.cells.len() > first + size || (row.width < first + size && !may_be_short) {
            let cause = format!(
                "the table needs {size} entries in each row, but has {} in this one",
                row.width.saturating_sub(first)
            );
            return Err(builder.fault(row.at, self.refusal(cause)));
        }
        self.has_row.resize(self.has_row.len().max(u as usize + 1), false);
        if std::mem::replace(&mut self.has_row[u as usize], true) {
            let label = quoted(row.cell(first.saturating_sub(1)));
            return Err(builder.fault(row.at, self.refusal(format!("the table has a second row for {label}"))));
        }
        self.rows += 1;
        builder.put_on_side(u, 0);
        for (cell, v) in row.cells.iter().skip(first).zip(0..) {
            if cell.kind == Kind::Broken {
                return Err(builder.fault(row.at, format!("an entry of the matrix is {}", &**cell)));
            } else if let Some(weight) =
                self.weight(cell, builder.is_loop(u, v)).map_err(|fault| builder.fault(row.at, fault))?
            {
                builder.weighted_edge(u, v, self.is_weighted.then_some(weight), row.at)?;
            }
        }
        Ok(())
    }

    /// The weight of the edge that an entry stands for, if it stands for one. A mark on the diagonal only fills it.
    #[inline]
    fn weight<'c>(&mut self, cell: &'c str, is_diagonal: bool) -> Result<Option<&'c str>, String> {
        let entry = Entry::of(cell)
            .filter(|entry| !matches!(entry, Entry::Number(value) if value.is_infinite()))
            .ok_or_else(|| format!("the matrix entry {} is not a finite number, x, yes or no", quoted(cell)))?;
        match entry {
            Entry::Number(0.0) | Entry::No => return Ok(None),
            Entry::Cross if self.matrix.has_ticks => return Ok(None),
            Entry::Number(value) => {
                self.has_values |= value != 1.0;
                self.has_fractions |= value.fract() != 0.0;
            }
            _ if is_diagonal => return Ok(None),
            _ => {}
        }
        if !is_diagonal && discriminant(self.first_mark.get_or_insert(entry)) != discriminant(&entry) {
            let cell = quoted(cell);
            return Err(format!(
                "the matrix entry {cell} is unlike those before it; an adjacency matrix marks all its edges in one way"
            ));
        }
        Ok(Some(if is_number(cell) { cell } else { "1" }))
    }

    fn finish(&self, builder: &mut Builder<'_>, top: usize) -> Result<(), Error> {
        let (size, modes) = (self.matrix.size, self.matrix.modes);
        if modes == Modes::Square && self.rows < size {
            let cause = format!("the table needs {size} rows of {size} entries, but has {}", counted(self.rows, "row"));
            return Err(builder.fault(top, self.refusal(cause)));
        } else if modes == Modes::Presumed && self.rows == size && may_be_adjacency(builder.edges(), size as Vertex) {
            let cause = "the matrix is square like an adjacency matrix, but its rows and columns have different names; name them alike";
            let doubt = Diagnostic::new("two_mode_in_doubt", cause);
            return Err(builder.fault(top, doubt.give("if they are different vertices", "format", "two-mode")));
        } else if !self.has_values || self.is_weighted {
            return Ok(());
        }
        let entries = builder.edges().iter().filter(|&&(u, v)| !builder.is_loop(u, v)).count();
        let is_triangle = builder.edges().iter().all(|(u, v)| u >= v) || builder.edges().iter().all(|(u, v)| u <= v);
        let pairs =
            if modes == Modes::Square { size * (size - 1) / (1 + usize::from(is_triangle)) } else { size * self.rows };
        // A triangle with whole weights is a likelier graph than a table of distances.
        if entries == pairs && (size > 3 || self.has_fractions) && !self.is_stated {
            let cause = "the matrix has a value for every pair, as distances and correlations do, so it does not say \
                         which pairs are edges; put 0 for the others";
            let doubt = Diagnostic::new("all_pairs", cause).give("if the values are weights", "weight", "value");
            let format = if modes == Modes::Square { "matrix" } else { "two-mode" };
            return Err(builder.fault(top, doubt.give("if all are edges", "format", format)));
        }
        let unused = Diagnostic::new("unused_weights", "took every matrix entry but 0 as an edge");
        builder.warn(unused.give("to use the entries as weights", "weight", "value"));
        Ok(())
    }
}

/// Whether a square matrix is symmetric or has an empty diagonal. Its columns are the first `size` vertices.
fn may_be_adjacency(edges: &[(Vertex, Vertex)], size: Vertex) -> bool {
    let places: HashSet<(Vertex, Vertex)> = edges.iter().map(|&(row, column)| (row - size, column)).collect();
    size > 2 && (places.iter().all(|(i, j)| i != j) || places.iter().all(|&(i, j)| places.contains(&(j, i))))
}
