//! Tables of p-values from pairwise comparisons, as statistics programs save or print them.
//!
//! A file is split into cells in several ways, and each is tried as a long table and as a matrix. The reading that counts
//! is the first with exactly one p-value for each pair of its groups. Its graph joins the groups that do not differ.

mod cells;
mod columns;
mod decide;
mod found;
mod headings;
mod long;
mod matrix;
mod names;
mod numbered;
mod printed;
mod printed_matrix;
mod records;
mod remarks;
mod sections;
mod suspect;
mod value;
mod wrapped;

use cells::{MARKS, Row};
use found::{Comparison, Found};
pub use suspect::Sign;

use super::builder::parsed::Parsed;
use super::builder::{Builder, Places};
use super::format::Format;
use super::json::Document;
use super::words::{listed, quoted};
use super::{Reading, Source, detect};
use crate::error::Error;
use crate::graph::Label;

/// The largest table, which is held in several forms at once. It is enough for all pairs of 500 groups.
const MAX_BYTES: usize = 16 << 20;

/// Formats that are known by their content and hold nothing but a graph. They have fractions of their own, such as coordinates.
const GRAPH_FORMATS: [Format; 9] = [
    Format::Dimacs,
    Format::Dot,
    Format::Gexf,
    Format::Gml,
    Format::GraphMl,
    Format::Leda,
    Format::MatrixMarket,
    Format::MultilineList,
    Format::Pajek,
];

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

/// Reads a file as a table of p-values. `document` is its JSON, if it has that form.
pub fn read(
    source: &Source<'_>,
    document: Option<&Document<'_>>,
    question: Question<'_>,
) -> Result<(Parsed, Origin), Error> {
    if source.text.len() > MAX_BYTES {
        return Err(Error::too_large(format!("alpha: a table of p-values may have at most {} MiB", MAX_BYTES >> 20)));
    } else if let Some(file) = document.map(Document::embedded_file).transpose()?.flatten() {
        let inner = Source::open(file.as_bytes(), None, None).map_err(|error| error.within("graph"))?;
        let inner = inner.with_limits(source.limits);
        return inner
            .json(None)
            .and_then(|json| read(&inner, json.as_ref(), question))
            .map_err(|error| error.within("graph"));
    }
    let mut builder = source.builder(if document.is_some() { Places::Json } else { source.places }, Reading::default());
    let (found, typed) = match document {
        Some(document) => in_json(document, question)?,
        None => {
            remarks::refuse_cut_short(&builder)?;
            (in_text(&source.text, source.places, question), Vec::new())
        }
    };
    let found = found.ok_or_else(|| no_table(&source.text, question))?;
    builder.typed = document.is_some();
    remarks::warn(&mut builder, &found);
    let origin =
        decide::fill(&mut builder, &found, question.alpha, &typed, &|builder, at| builder.place(at).to_string())?;
    Ok((builder.finish()?, origin))
}

/// Fills a builder from p-values that a program gives. An error names a comparison by its position.
pub fn fill(
    builder: &mut Builder<'_>,
    p_values: impl Iterator<Item = (Label, Label, f64)>,
    alpha: f64,
) -> Result<(), Error> {
    let (mut found, mut typed) = (Found::default(), Vec::new());
    for (at, (first, second, p)) in p_values.enumerate() {
        let pair = [first.to_string(), second.to_string()];
        found.comparisons.push(Comparison { at, pair, p: format!("{p:?}"), difference: None });
        typed.extend([first, second]);
    }
    decide::fill(builder, &found, alpha, &typed, &|_, at| format!("p_values[{at}]")).map(drop)
}

/// A sign that a file which is read as a graph is a table of p-values.
pub fn suspect(source: &Source<'_>, document: Option<&Document<'_>>) -> Option<Sign> {
    let Some(document) = document else {
        let sign = suspect::in_text(&source.text)?;
        let format = detect::detect(&source.text, source.hint);
        return (!format.is_ok_and(|format| GRAPH_FORMATS.contains(&format))).then_some(sign);
    };
    if let Some(file) = document.embedded_file().ok()? {
        let inner = Source::open(file.as_bytes(), None, None).ok()?;
        return suspect(&inner, inner.json(None).ok()?.as_ref());
    }
    let (rows, _) = records::rows(document.part("edges").unwrap_or(document.graph()), suspect::START_LINES).ok()?;
    suspect::in_rows(&rows)
        .filter(|sign| matches!(sign, Sign::Heading(_)) || document.is_request || document.graph().is_array())
}

fn in_text(text: &str, places: Places, question: Question<'_>) -> Option<Found> {
    let is_sheet = places == Places::Rows;
    let marks = MARKS.into_iter().filter(|&mark| if is_sheet { mark == ',' } else { text.contains(mark) });
    let saved = || marks.clone().map(|mark| cells::delimited(text, mark));
    let printed = |split: fn(&str) -> Vec<Row>| (!is_sheet).then_some(split).into_iter().map(move |split| split(text));
    let in_words =
        |lines: Vec<Row>| Found::best(printed::read(&lines, question).into_iter().chain(printed_matrix::read(&lines)));
    // R's write.table puts blanks between the cells, and quotes around every name.
    let in_quotes = printed(cells::words).filter(|_| text.starts_with('"'));
    let headed = (saved().chain(in_quotes).filter_map(|rows| in_rows(&rows, question)))
        .chain(printed(cells::words).filter_map(in_words))
        .chain(printed(cells::spaced).filter_map(|rows| sections::read(&rows, question)));
    let bare = (saved().filter_map(|rows| sections::read_bare(&rows, question)))
        .chain(printed(cells::words).filter_map(|lines| printed::read_bare(&lines, question)));
    let mut found = Found::best(headed.chain(bare)).filter(|found| heeds(found, question))?;
    if text.contains("LSMEAN")
        && let Some(legend) = saved()
            .chain(printed(cells::words))
            .find_map(|rows| numbered::legend(&rows).filter(|legend| legend.len() > 1))
    {
        numbered::rename(&mut found, &legend);
    }
    Some(found)
}

fn in_rows(rows: &[Row], question: Question<'_>) -> Option<Found> {
    Found::best(sections::read(rows, question).into_iter().chain(matrix::read(rows)))
}

/// Whether a reading took the column that was asked for. A matrix has none.
fn heeds(found: &Found, question: Question<'_>) -> bool {
    question.p_column.is_none() || found.groups.is_empty()
}

fn in_json(document: &Document<'_>, question: Question<'_>) -> Result<(Option<Found>, Vec<Label>), Error> {
    let (rows, mut typed) = records::rows(document.part("edges").unwrap_or(document.graph()), usize::MAX)?;
    let mut found = Found::best(
        sections::read(&rows, question)
            .into_iter()
            .chain(matrix::read(&rows).filter(|found| heeds(found, question)))
            .chain(sections::read_bare(&rows, question)),
    );
    if let Some((found, vertices)) = found.as_mut().zip(document.part("vertices")) {
        let listed = vertices
            .items_or_label("a list of vertices")?
            .map(|vertex| vertex.unboxed().label())
            .collect::<Result<Vec<_>, _>>()?;
        found.groups.splice(..0, listed.iter().map(Label::to_string));
        typed.splice(..0, listed);
    }
    Ok((found, typed))
}

fn no_table(text: &str, question: Question<'_>) -> Error {
    let asked = question.p_column.into_iter().chain(question.columns.into_iter().flatten()).map(quoted);
    let asked = Some(listed(asked)).filter(|names| !names.is_empty()).map(|names| format!(" with the columns {names}"));
    let first_line = text.lines().map(str::trim).find(|line| !line.is_empty()).unwrap_or_default();
    Error::input(format!(
        "alpha: found no table of p-values{} in the file, which starts with {}; it needs a matrix, or a row for each pair \
         with the two names and a column such as \"p\" or \"p adj\" (`p_column` names another)",
        asked.unwrap_or_default(),
        quoted(first_line)
    ))
}
