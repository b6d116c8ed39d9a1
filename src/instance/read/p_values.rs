//! Instances from tables of p-values, and the guard against reading such a table as a graph.

use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::formats::layout::Columns;
use crate::formats::syntax::json::Document;
use crate::formats::{Builder, Format, Limits, Parsed, Places, Source};
use crate::graph::Label;
use crate::instance::Instance;
use crate::options::Options;
use crate::question::letters::{self, Origin, Question, Sign};

/// Whether a graph came from p-values.
#[derive(Debug)]
pub(crate) enum PValues {
    None,
    /// With no `alpha`, the file was read as a graph, though it may hold p-values.
    Suspected(Sign),
    Read(Origin),
}

impl Instance {
    /// An instance on the pairs of groups that do not differ, from a p-value for every pair. `options` must have `alpha`.
    ///
    /// ```
    /// let mut options = ktcover::Options::default();
    /// options.alpha = Some(0.05);
    /// let instance = ktcover::Instance::from_p_values([("a", "b", 0.01), ("a", "c", 0.5), ("b", "c", 0.5)], &options)?;
    /// let letters = instance.solve(ktcover::Goal::Cover)?.comparisons.and_then(|table| table.letters).unwrap();
    /// assert_eq!(letters.iter().map(|row| row.letters.concat()).collect::<Vec<_>>(), ["a", "b", "ab"]);
    /// # Ok::<(), ktcover::Error>(())
    /// ```
    pub fn from_p_values<L: Into<Label>>(
        p_values: impl IntoIterator<Item = (L, L, f64)>,
        options: &Options,
    ) -> Result<Self, Error> {
        options.check()?;
        let alpha = options.alpha.ok_or_else(|| {
            Error::input(Diagnostic::new("p_values_without_alpha", "p-values need a level").give(
                "for the usual one",
                "alpha",
                0.05,
            ))
        })?;
        let mut builder = Builder::new("", Places::Lines, Limits::new(usize::MAX, None), None);
        builder.typed = true;
        letters::fill(&mut builder, p_values.into_iter().map(|(a, b, p)| (a.into(), b.into(), p)), alpha)?;
        Ok(Self::build(builder.finish()?.into_graph(), options.clone(), None, None)?
            .with(PValues::Read(Origin::default())))
    }

    pub(super) fn with(self, p_values: PValues) -> Self {
        Self { p_values, ..self }
    }
}

/// Reads the file as p-values if the options have `alpha`, and otherwise with `read_graph`.
pub(super) fn or_graph(
    source: &Source<'_>,
    document: Option<&Document<'_>>,
    options: &Options,
    read_graph: impl FnOnce() -> Result<Parsed, Error>,
) -> Result<(Parsed, PValues), Error> {
    let format = options.file_format()?;
    let Some(alpha) = options.alpha else { return as_graph(source, document, options, format, read_graph()) };
    if !format.is_none_or(may_hold_p_values) {
        let cause = Diagnostic::from("a file of p-values must be a table or JSON");
        return Err(Error::input(cause.at(Place::option("format"))));
    }
    let columns = options.columns.as_deref().map(Columns::parse).transpose()?;
    let question =
        Question { alpha, p_column: options.p_column.as_deref(), columns: columns.as_ref().map(Columns::names) };
    letters::read(source, document, question).map(|(parsed, origin)| (parsed, PValues::Read(origin)))
}

fn may_hold_p_values(format: Format) -> bool {
    matches!(format, Format::Table | Format::EdgeList | Format::Csv | Format::Tsv | Format::Matrix | Format::Json)
}

/// The graph that was read with no `alpha`, unless its file says that it holds p-values and the user has not said otherwise.
fn as_graph(
    source: &Source<'_>,
    document: Option<&Document<'_>>,
    options: &Options,
    format: Option<Format>,
    graph: Result<Parsed, Error>,
) -> Result<(Parsed, PValues), Error> {
    let detected = graph.as_ref().ok().and_then(|parsed| Format::named(parsed.input.format.as_deref()?).ok()?);
    let is_graph = format == Some(Format::EdgeList) || !format.or(detected).is_none_or(may_hold_p_values);
    let sign = if is_graph { None } else { letters::suspect(source, document) };
    let is_settled = options.columns.is_some() || format == Some(Format::Matrix);
    match (graph, sign) {
        (_, Some(sign @ Sign::Words(_))) if !is_settled => {
            let diagnostic = Diagnostic::new("p_values_without_alpha", sign.describe());
            let diagnostic = diagnostic.give("for its letters", "alpha", 0.05);
            let purpose = "to take each row as an edge all the same";
            Err(Error::input(match document {
                Some(_) => diagnostic.choose(purpose, "columns"),
                None => diagnostic.give(purpose, "format", "edgelist"),
            }))
        }
        (Err(Error::Input(fault)), Some(_)) => {
            Err(Error::input(fault.give("if it is a table of p-values", "alpha", 0.05)))
        }
        (graph, sign) => Ok((graph?, sign.map_or(PValues::None, PValues::Suspected))),
    }
}

pub(super) fn refuse_alpha(options: &Options) -> Result<(), Error> {
    match options.alpha {
        Some(_) => Err(Error::input(Diagnostic::from("this is a graph, with no p-values").at(Place::option("alpha")))),
        None => Ok(()),
    }
}
