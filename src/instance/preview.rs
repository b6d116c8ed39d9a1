//! What would be read from a file, shown before anything is solved.

use serde::Serialize;

use super::read::choose_sheet;
use super::{Instance, Request};
use crate::diagnostic::{self, Diagnostic};
use crate::error::Error;
use crate::formats::{InputReport, Source};
use crate::options::Options;
use crate::report::GraphSize;

/// Enough rows to show a title, a header and some data.
const SHOWN_ROWS: usize = 8;

/// How a file is read with the given options, or why it is refused.
#[derive(Debug, Default, Serialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
pub(crate) struct Preview {
    /// The cells of a table's first rows, the header among them. It is empty if the file is no table.
    rows: Vec<Vec<String>>,
    /// The names of a workbook's sheets.
    sheets: Vec<String>,
    /// How the file was read. It is null if the file is refused.
    input: Option<InputReport>,
    /// The size of the file's own graph, even with `complement`. It is null if the file is refused.
    graph: Option<GraphSize>,
    question: Question,
    /// What was odd about the input.
    warnings: Vec<String>,
    /// The same warnings, as data. It is absent if there are none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    diagnostics: Vec<Diagnostic>,
    /// Why the file is refused, if it is.
    refusal: Option<Diagnostic>,
}

/// What a file seems to ask.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
enum Question {
    #[default]
    Cover,
    Colouring,
    Letters,
}

impl Preview {
    /// Fails only for a fault in ktcover. Whatever is wrong with the request is the preview's `refusal`.
    pub fn of(request: Request<'_>) -> Result<Self, Error> {
        let mut options = Options::default();
        let read = Instance::from_request_with(request, &[], |gathered, _| {
            options.clone_from(gathered);
            Ok(())
        });
        let mut preview = Self::default();
        match read {
            Ok((instance, ())) => {
                let size = instance.size();
                preview.graph = Some(if instance.options.complement { size.complement() } else { size });
                preview.input = instance.input;
                preview.warnings = diagnostic::texts(&instance.warnings);
                preview.diagnostics = instance.warnings;
            }
            Err(error @ Error::Internal(_)) => return Err(error),
            Err(error) => preview.refusal = Some(error.diagnostic().clone()),
        }
        preview.question = preview.question(&options, request.name);
        // Whatever fails from here on is the refusal already.
        if let Ok(mut source) = Source::open(request.body, request.name, request.max_expanded_bytes) {
            preview.sheets = source.sheet_names();
            if choose_sheet(&mut source, &options).is_ok() {
                preview.rows = source.first_rows(options.file_format().unwrap_or_default(), SHOWN_ROWS);
            }
        }
        Ok(preview)
    }

    fn question(&self, options: &Options, name: Option<&str>) -> Question {
        let lacks_alpha = self.refusal.as_ref().is_some_and(|refusal| refusal.code == "p_values_without_alpha");
        if options.alpha.is_some() || lacks_alpha {
            Question::Letters
        } else if (options.t == 1 && options.complement) || self.is_colouring_file(name) {
            Question::Colouring
        } else {
            Question::Cover
        }
    }

    /// DIMACS has one syntax for several questions, and the name tells them apart: `.col` from `.clq`.
    fn is_colouring_file(&self, name: Option<&str>) -> bool {
        let Some(input) = &self.input else { return false };
        let ends_in_col = |name: &str| name.split('.').skip(1).any(|ending| ending.eq_ignore_ascii_case("col"));
        input.format.as_deref() == Some("dimacs") && input.member.as_deref().or(name).is_none_or(ends_in_col)
    }
}
