//! UCINET's DL: a header of keywords, then `data:` and a matrix, a list of edges or lists of neighbours.
//!
//! In two-mode data, rows and columns are different things, such as people and events, and each is a vertex.

mod header;
mod matrix;
mod side;
mod words;

pub use header::recognises;
use header::{Header, Layout};
use side::Side;
use words::Words;

use super::matrix::add_entry;
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::number::{natural, real};
use crate::formats::words::content_lines;
use crate::graph::Vertex;

/// The marks that end one matrix of several.
const MATRIX_ENDS: &[&str] = &["!", "|"];

/// UCINET writes a missing value as a number of at least this size.
const MISSING: f64 = 1e37;

pub fn read(builder: &mut Builder<'_>) -> Result<(), Error> {
    let header = Header::read(builder)?;
    let sides = [Side::new(builder, header.axes[0])?, Side::new(builder, header.axes[1])?];
    match header.layout {
        Layout::FullMatrix | Layout::UpperHalf | Layout::LowerHalf => matrix::read(builder, &header, sides),
        Layout::EdgeList | Layout::NodeList | Layout::CountedList => read_lists(builder, &header, sides),
    }
}

/// Makes a vertex of each row, and then of each column if there are two sides.
fn name_vertices(builder: &mut Builder<'_>, sides: &[Side<'_>]) -> Result<(), Error> {
    builder.number_vertices(sides.iter().map(|side| side.size() as u64).sum(), 1, 0)?;
    sides.iter().zip([0, sides[0].size() as Vertex]).try_for_each(|(side, first)| side.name_vertices(builder, first))
}

/// Adds an edge, unless its value is 0 or missing.
fn add_tie(builder: &mut Builder<'_>, u: Vertex, v: Vertex, value: &str) -> Result<(), Error> {
    let is_missing = matches!(value, "0" | "." | "NA" | "na") || real(value).is_some_and(|number| number >= MISSING);
    if is_missing { Ok(()) } else { add_entry(builder, u, v, value) }
}

/// The sides of a list: both if it is two-mode, else the one that stands for rows and columns alike.
fn sides_of_list<'t>(
    builder: &Builder<'_>,
    header: &Header<'_>,
    [rows, columns]: [Side<'t>; 2],
) -> Result<Vec<Side<'t>>, Error> {
    let sizes = rows.declared.zip(columns.declared);
    let has_two_lists = !rows.labels.is_empty() && !columns.labels.is_empty() && rows.labels != columns.labels;
    if header.is_two_mode_list && sizes.is_none() {
        Err(builder.fault(0, "the DL header needs `nr` and `nc` for two-mode data"))
    } else if header.is_two_mode_list || sizes.is_some_and(|(height, width)| height != width) {
        Ok(vec![rows, columns])
    } else if has_two_lists || header.axes[0].is_embedded != header.axes[1].is_embedded {
        Err(builder.fault(
            0,
            "rows and columns are labelled differently; for two kinds of things, the format is edgelist2 or nodelist2",
        ))
    } else {
        Ok(vec![if rows.labels.is_empty() && !columns.labels.is_empty() { columns } else { rows }])
    }
}

fn read_lists<'t>(builder: &mut Builder<'t>, header: &Header<'t>, sides: [Side<'t>; 2]) -> Result<(), Error> {
    let mut sides = sides_of_list(builder, header, sides)?;
    let first_column = if sides.len() == 2 { sides[0].size() as Vertex } else { 0 };
    let height = sides[0].declared;
    let mut vertex = |builder: &Builder<'_>, axis: usize, word: &'t str| {
        let side = axis.min(sides.len() - 1);
        let side = &mut sides[side];
        let place =
            if header.axes[axis].is_embedded { side.by_label(builder, word) } else { side.by_number(builder, word) };
        place.map(|place| place + [0, first_column][axis])
    };
    builder.mirrored = header.layout != Layout::EdgeList;
    let (mut lines, mut rows) = (content_lines(header.data, &[]), 0);
    for line in lines.by_ref().take_while(|line| !MATRIX_ENDS.contains(line)) {
        let mut words = Words::of_data(line).map(|word| word.text);
        let Some(first) = words.next() else { continue };
        let u = if header.layout != Layout::CountedList {
            vertex(builder, 0, first)?
        } else if natural(first) != Some(words.clone().count() as u64) || height.is_none_or(|height| rows >= height) {
            return Err(builder
                .fault_in(line, "nodelist1b has one line for each of `n` vertices: a count, and so many neighbours"));
        } else {
            rows as Vertex
        };
        rows += 1;
        while let Some(word) = words.next() {
            let v = vertex(builder, 1, word)?;
            let value = if header.layout == Layout::EdgeList { words.next() } else { None };
            if value.is_some() && words.next().is_some() {
                return Err(builder.expected("two ends and a value at most (a label with a blank needs quotes)", line));
            }
            match value {
                Some(value) => add_tie(builder, u, v, value)?,
                None => builder.edge(u, v)?,
            }
        }
    }
    if let Some(line) = lines.next() {
        return Err(builder.fault_in(line, "a second matrix; give one graph at a time"));
    } else if header.layout == Layout::CountedList && height != Some(rows) {
        return Err(builder.fault_at_end("the data ends before each vertex has its line"));
    }
    name_vertices(builder, &sides)
}
