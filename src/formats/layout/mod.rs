//! From a table's first rows and the options to its layout: edges, SIF or a matrix. This is the only code that guesses,
//! and it refuses a table that none of its rules accounts for.

pub mod cells;
mod column;
mod columns;
mod counts;
mod edges;
mod ends;
mod header;
pub mod headings;
pub mod matrix;
mod sample;
mod sides;

pub use columns::Columns;
pub use counts::Counts;
pub use edges::Edges;
pub use header::in_doubt as header_in_doubt;
use header::{Header, Said};
use matrix::{Matrix, Modes};
use sample::Sample;
pub use sample::{Line, Rows, is_tag};

use super::format::Format;
use super::grid::separator::ARROWS;
use super::grid::workbook::Dialect;
use super::grid::{Grid, Row};
use crate::diagnostic::Diagnostic;
use crate::error::Error;

/// What the user said about a table.
#[derive(Clone, Debug)]
pub struct Choices<'a> {
    pub format: Format,
    /// The file's name ends in `.sif`.
    pub is_named_sif: bool,
    /// The kind of workbook that the table is a sheet of.
    pub dialect: Option<Dialect>,
    pub header: Option<bool>,
    pub columns: Option<Columns>,
    pub weight: Option<&'a str>,
    pub two_mode: Option<bool>,
    /// What the file's first comment says, which [`find`] fills in.
    pub konect: Option<Konect>,
}

impl Choices<'_> {
    /// Whether each row is an edge and each cell a label, whatever they look like.
    pub fn is_literal(&self) -> bool {
        self.format == Format::EdgeList
    }
}

/// What the first line of a KONECT file calls its network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Konect {
    OneMode,
    TwoMode,
}

pub enum Shape {
    Edges(Edges),
    /// A vertex, a kind of edge and its neighbours in each row.
    Sif,
    Matrix(Matrix),
}

pub struct Layout<'t> {
    pub shape: Shape,
    /// The table, at its first row of data.
    pub data: Rows<'t>,
    /// The rows above the header or the data.
    pub titles: Vec<Row<'t>>,
    /// Where the header is, or else the first row.
    pub top: usize,
}

/// Whether a table has a header with well-known names for the ends of edges.
fn names_the_ends(grid: Grid<'_>) -> bool {
    Sample::take(Rows::new(grid)).is_ok_and(|sample| header::naming_the_ends(&sample).is_some())
}

/// Whether a table says that it is a graph: its header names the ends, or it is a matrix whose rows and columns agree.
pub fn declares_a_graph(grid: Grid<'_>) -> bool {
    let is_square = |matrix: Matrix| matrix.modes == Modes::Square && matrix.names.is_some() && matrix.labels.is_some();
    let is_matrix = |sample: Sample<'_>| {
        !sample.rows.is_empty()
            && matrix::recognise(&sample, None, false).is_ok_and(|found| found.is_some_and(is_square))
    };
    names_the_ends(grid) || Sample::take(Rows::new(grid)).is_ok_and(is_matrix)
}

/// Whether a table's first row is a header.
pub fn starts_with_header(grid: Grid<'_>) -> bool {
    let Ok(sample) = Sample::take(Rows::new(grid)) else { return false };
    let said = Said { header: None, columns: None, weight: None };
    !sample.rows.is_empty()
        && header::find(grid, &sample, said).is_ok_and(|header| header.titles == 0 && header.data_row() == 1)
}

/// The first rows of a table, from its header on if that is a comment. A fault only ends them.
pub fn first_rows(grid: Grid<'_>, count: usize) -> Vec<Vec<String>> {
    let mut table = Rows::new(grid);
    let Ok(sample) = Sample::take(table) else { return Vec::new() };
    let Some(first) = sample.rows.first() else { return Vec::new() };
    table.labels_from = first.at;
    let mut rows: Vec<Vec<String>> = header::in_comment(grid, &sample, None).into_iter().collect();
    let mut row = Row::default();
    while rows.len() < count && table.next(&mut row).unwrap_or(false) {
        rows.push(row.texts().take(headings::MAX_HEADINGS).map(str::to_owned).collect());
    }
    rows
}

pub fn find<'t>(grid: Grid<'t>, choices: &Choices<'_>) -> Result<Layout<'t>, Error> {
    let mut table = Rows::new(grid);
    let mut sample = Sample::take(table)?;
    let has_tag =
        |row: &Row<'_>| row.cell(1).strip_prefix(['#', '%']).is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    let is_tagged_row = |comment: &&Row<'_>| is_tag(comment.cell(0));
    if sample.rows.iter().chain(sample.comments.iter().filter(is_tagged_row)).any(has_tag) {
        table.labels_from = 0;
        sample = Sample::take(table)?;
    }
    if sample.rows.is_empty() {
        return Err(Error::input("the file is empty, but for blank rows and comments, which start with # or %"));
    }
    let choices = &Choices { konect: konect(&sample), ..choices.clone() };
    let layout = |shape: Shape, table: Rows<'t>, sample: &Sample<'t>, titles: usize, data_row: usize| Layout {
        shape,
        data: table.from(sample.start_of(data_row)),
        titles: sample.rows[..titles].to_vec(),
        top: sample.start_of(titles),
    };
    if let Some(matrix) = as_matrix(&sample, choices)? {
        let (titles, data_row) = (matrix.titles, matrix.data_row());
        return Ok(layout(Shape::Matrix(matrix), table, &sample, titles, data_row));
    } else if choices.format == Format::Sif {
        return Ok(layout(Shape::Sif, table, &sample, 0, 0));
    }
    check_line_ends(grid, &sample.rows[0], choices)?;
    let counts = (choices.header.is_none() && choices.konect.is_none()).then(|| counts::find(grid, &sample)).flatten();
    let said = Said { header: choices.header, columns: choices.columns.as_ref(), weight: choices.weight };
    let header = if counts.is_some() { Header::default() } else { header::find(grid, &sample, said)? };
    let (titles, data_row) = (header.titles, counts.map_or(header.data_row(), |counts| counts.rows));
    let is_open = choices.format != Format::EdgeList && choices.columns.is_none() && choices.weight.is_none();
    if header.names.is_none() && is_open && edges::is_sif(&sample.rows[data_row..], choices.is_named_sif) {
        return Ok(layout(Shape::Sif, table, &sample, titles, data_row));
    } else if header.names.is_some() && !header.is_comment {
        // Below a header, a row that starts with `#rust` is data.
        table.labels_from = table.labels_from.min(sample.rows[titles].at + 1);
        sample = Sample::take(table)?;
    }
    let edges = edges::find(table.from(sample.start_of(data_row)), &sample.rows[data_row..], header, counts, choices)?;
    Ok(layout(Shape::Edges(edges), table, &sample, titles, data_row))
}

/// `curl -d` joins all the lines of a file into one.
fn check_line_ends(grid: Grid<'_>, row: &Row<'_>, choices: &Choices<'_>) -> Result<(), Error> {
    let cells = row.texts().filter(|cell| !ARROWS.contains(cell)).count();
    let is_one_edge =
        cells <= 2 + usize::from(choices.weight.is_some()) || choices.columns.is_some() || choices.is_literal();
    if is_one_edge || grid.text().is_none_or(|(text, _)| text.contains('\n')) {
        return Ok(());
    }
    let cause = format!("the file is one line of {cells} cells with no line end, as if its lines were joined");
    Err(Error::input(Diagnostic::new("one_line", cause).give("if it is one edge", "format", "edgelist")))
}

fn as_matrix(sample: &Sample<'_>, choices: &Choices<'_>) -> Result<Option<Matrix>, Error> {
    let matrix = match choices.format {
        Format::Matrix => Some(matrix::frame(sample, choices.header, Modes::Square)),
        Format::TwoMode => Some(matrix::frame(sample, choices.header, Modes::Two)),
        Format::EdgeList | Format::Sif => None,
        _ if choices.columns.is_some() || choices.konect.is_some() => None,
        _ => {
            let names_column = |name: &str| !["value", "weight", "3"].contains(&name.to_lowercase().as_str());
            matrix::recognise(sample, choices.header, choices.weight.is_some_and(names_column))?
        }
    };
    Ok(matrix.map(|matrix| match (choices.two_mode, matrix.modes) {
        (Some(true), _) => Matrix { modes: Modes::Two, ..matrix },
        (Some(false), Modes::Presumed | Modes::Square)
            if matrix.names.is_some() && matrix.labels.is_some() && choices.format != Format::Matrix =>
        {
            Matrix { modes: Modes::Named, ..matrix }
        }
        _ => matrix,
    }))
}

fn konect(sample: &Sample<'_>) -> Option<Konect> {
    let first =
        sample.comments.first().filter(|first| first.at < sample.rows[0].at && first.cell(0).starts_with('%'))?;
    let mut words = first.texts().flat_map(|cell| cell.split(['%', ' ', ',']));
    match words.find(|word| !word.is_empty())? {
        "bip" => Some(Konect::TwoMode),
        "sym" | "asym" => Some(Konect::OneMode),
        _ => None,
    }
}
