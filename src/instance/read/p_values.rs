//! Instances from tables of p-values, and the guard against reading such a table as a graph.

use crate::error::Error;
use crate::formats::comparisons::{self, Origin, Question, Sign};
use crate::formats::layout::Columns;
use crate::formats::syntax::json::Document;
use crate::formats::{Builder, Format, Limits, Parsed, Places, Source};
use crate::graph::Label;
use crate::instance::Instance;
use crate::options::Options;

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
        let alpha = options.alpha.ok_or_else(|| Error::input("alpha: p-values need a level, such as 0.05"))?;
        let mut builder = Builder::new("", Places::Lines, Limits::new(usize::MAX, None), None);
        builder.typed = true;
        comparisons::fill(&mut builder, p_values.into_iter().map(|(a, b, p)| (a.into(), b.into(), p)), alpha)?;
        Ok(Self::build(builder.finish()?.into_graph(), options.clone(), None, None)?
            .with(PValues::Read(Origin::default())))
    }

    pub(super) fn with(mut self, p_values: PValues) -> Self {
        if let PValues::Suspected(sign @ Sign::Heading(_)) = &p_values {
            self.warnings.push(
                format!(
                    "{}, but was read as a graph; to cover the pairs that do not differ, give `alpha`",
                    sign.describe()
                )
                .into(),
            );
        }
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
    let Some(alpha) = options.alpha else {
        return match (read_graph(), comparisons::suspect(source, document)) {
            (Err(Error::Input(message)), Some(sign)) => {
                Err(Error::input(format!("{message}; {}: if so, give `alpha`, such as 0.05", sign.describe())))
            }
            (parsed, sign) => Ok((parsed?, sign.map_or(PValues::None, PValues::Suspected))),
        };
    };
    let is_table = |format| {
        matches!(format, Format::Table | Format::EdgeList | Format::Csv | Format::Tsv | Format::Matrix | Format::Json)
    };
    if !options.file_format()?.is_none_or(is_table) {
        return Err(Error::input("format: with `alpha`, the file must be a table or JSON"));
    }
    let columns = options.columns.as_deref().map(Columns::parse).transpose()?;
    let question =
        Question { alpha, p_column: options.p_column.as_deref(), columns: columns.as_ref().map(Columns::names) };
    comparisons::read(source, document, question).map(|(parsed, origin)| (parsed, PValues::Read(origin)))
}

pub(super) fn refuse_alpha(options: &Options) -> Result<(), Error> {
    match options.alpha {
        Some(_) => Err(Error::input("alpha: this is a graph, with no p-values")),
        None => Ok(()),
    }
}
