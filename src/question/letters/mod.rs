//! Tables of p-values from pairwise comparisons, as statistics programs save or print them.
//!
//! A file is split into lines of cells once. Its table is the first of these that it holds: a matrix, a row for each pair
//! below a heading of p-values, or a bare list of names and p-values. Its graph joins the groups that do not differ.

mod block;
mod columns;
mod decide;
mod frame;
mod frames;
mod headings;
mod joined;
mod line;
mod lines;
mod long;
mod matrix;
mod names;
mod notes;
mod numbered;
mod printed;
mod printed_matrix;
mod records;
mod suspect;
mod table;
mod value;
mod words;

#[cfg(test)]
mod tests;

use line::Line;
pub use suspect::{Sign, suspect};
use table::Table;

use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::formats::syntax::json::Document;
use crate::formats::words::quoted;
use crate::formats::{Builder, Format, Parsed, Places, Reading, Source};
use crate::graph::Label;

/// What the user said about a table of p-values.
#[derive(Clone, Copy, Debug)]
pub struct Question<'a> {
    /// Pairs with a smaller p-value differ.
    pub alpha: f64,
    /// The column of the p-values, by its heading or its number from 1.
    pub p_column: Option<&'a str>,
    /// The columns of the names, likewise.
    pub columns: Option<[&'a str; 2]>,
}

/// Which of a table's columns were used.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    /// The heading of the p-values.
    pub column: Option<String>,
    /// The heading of the means or their differences, by which the vertices are in order.
    pub ordered_by: Option<String>,
}

/// The question, and how errors name a place in its file.
#[derive(Clone, Copy)]
struct Context<'a> {
    question: Question<'a>,
    place: &'a dyn Fn(usize) -> Place,
}

impl Context<'_> {
    fn fault(&self, at: usize, diagnostic: impl Into<Diagnostic>) -> Error {
        Error::input(diagnostic.into().at((self.place)(at)))
    }
}

/// Reads a file as a table of p-values. `document` is its JSON, if it has that form.
pub fn read(
    source: &Source<'_>,
    document: Option<&Document<'_>>,
    question: Question<'_>,
) -> Result<(Parsed, Origin), Error> {
    if let Some(file) = document.map(Document::embedded_file).transpose()?.flatten() {
        let read_inner = || {
            let inner = Source::open(file.as_bytes(), None, None)?.with_limits(source.limits);
            read(&inner, inner.json(None)?.as_ref(), question)
        };
        return read_inner().map_err(|error| error.within("graph"));
    }
    let places = if document.is_some() { Places::Json } else { source.places };
    let locator = source.builder(places, Reading::default());
    let context = Context { question, place: &|at| locator.place(at) };
    let (lines, mut labels) = match document {
        Some(document) => records::read(document, usize::MAX)?,
        None => (lines::read(source, usize::MAX)?, Vec::new()),
    };
    // The notes may tell why a table cannot be read, so they come before its own faults.
    let table = find(&lines, context);
    let levels = notes::read(&lines, table.as_ref().ok(), context)?;
    let mut table = table?;
    numbered::rename(&mut table, &lines);
    if let Some(document) = document {
        let listed = records::vertices(document)?;
        table.listed = listed.iter().map(Label::to_string).collect();
        labels.splice(..0, listed);
    }
    let mut builder = source.builder(places, Reading::default());
    builder.typed = document.is_some();
    let layout = if table.is_matrix { Format::Matrix } else { Format::Table };
    let format = if document.is_some() { Format::Json } else { layout };
    builder.input.format = Some(format.name().into());
    let origin = decide::fill(&mut builder, &table, levels, &labels, context)?;
    Ok((builder.finish()?, origin))
}

/// Fills a builder from p-values that a program gives. An error names a comparison by its position.
pub fn fill(
    builder: &mut Builder<'_>,
    p_values: impl Iterator<Item = (Label, Label, f64)>,
    alpha: f64,
) -> Result<(), Error> {
    let (mut table, mut labels) = (Table::default(), Vec::new());
    for (at, (first, second, p)) in p_values.enumerate() {
        table.add(at, [&first.to_string(), &second.to_string()], format!("{p:?}").into());
        labels.extend([first, second]);
    }
    let place = |at| Place { path: Some(format!("p_values[{at}]")), ..Place::default() };
    let context = Context { question: Question { alpha, p_column: None, columns: None }, place: &place };
    decide::fill(builder, &table, notes::Levels::default(), &labels, context).map(drop)
}

/// The file's one table of comparisons.
fn find<'t>(lines: &[Line<'t>], context: Context<'_>) -> Result<Table<'t>, Error> {
    let Question { p_column, columns, .. } = context.question;
    let has_columns = p_column.is_some() || columns.is_some();
    let (blocks, others) = if has_columns { (Vec::new(), lines.into()) } else { matrix::find(lines) };
    let mut parts = Vec::new();
    if !blocks.is_empty() {
        parts.push((blocks[0].at, matrix::read(&blocks, lines, context)?));
    }
    let mut frames = frames::headed(&others, p_column);
    if frames.is_empty() && parts.is_empty() {
        frames.extend(frames::bare(lines, context.question));
    }
    let mut nameless = None;
    for frame in &frames {
        if parts.len() > 1 {
            break;
        }
        match long::read(frame, context)? {
            Some(table) => parts.push((frame.header.at, table)),
            None => nameless = Some(frame.header.at),
        }
    }
    parts.sort_by_key(|&(at, _)| at);
    // A table of the model or of the means may stand above the comparisons, with p-values of its own.
    if let Some(at) = nameless.filter(|&at| parts.first().is_none_or(|&(start, _)| start < at)) {
        let cause = Diagnostic::new("no_pairs", "the rows below do not each name two groups, as this layout needs");
        return Err(context.fault(at, cause.choose("if two of the columns hold the names", "columns")));
    } else if let Some(&(at, _)) = parts.get(1) {
        return Err(context.fault(at, "a second table of p-values starts here; give one at a time"));
    }
    parts.pop().map(|(_, table)| table).ok_or_else(|| no_table(lines, context))
}

fn no_table(lines: &[Line<'_>], context: Context<'_>) -> Error {
    if let Some(name) = context.question.p_column {
        let cause = format!("found no column {} with p-values, which are from 0 to 1", quoted(name));
        return Error::input(Diagnostic::new("no_p_values", cause).at(Place::option("p_column")));
    }
    let has_verdict = |line: &&Line<'_>| line.texts().skip(1).any(|cell| value::verdict(cell).is_some());
    if let Some(line) = lines.iter().find(has_verdict) {
        return context.fault(line.at, table::verdicts("true or false"));
    }
    let cause = "found no table of p-values in a layout that is read: a matrix whose columns are named as its rows are, \
                 or a row for each pair with the two names and a column such as \"p\" or \"p adj\"";
    let diagnostic = Diagnostic::new("no_p_values", cause).at(Place::option("alpha"));
    Error::input(diagnostic.choose("if that column has another heading or none", "p_column"))
}
