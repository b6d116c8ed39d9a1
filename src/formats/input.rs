//! What a result says of how its file was read.

use serde::{Deserialize, Serialize};

use super::words::{quoted, shown};
use crate::graph::Label;

/// How the file was read, with what applies of these fields.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct InputReport {
    /// The format, as the option `format` names it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub format: Option<String>,
    /// The member of the archive.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub member: Option<String>,
    /// The sheet of the workbook.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// The encoding of the text, if it is not UTF-8.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub encoding: Option<String>,
    /// Whether the table has a header.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub header: Option<bool>,
    /// The columns that hold the ends: their headings, or else their numbers from 1.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub columns: Vec<Label>,
    /// Whether the two ends of an edge are different kinds of thing.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub two_mode: bool,
    /// The names of those two kinds, if each label has the name of its kind and a blank in front.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sides: Vec<String>,
    /// The file's first few edges.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub first_edges: Vec<Vec<Label>>,
    /// Whatever else was decided by rule, such as the rows that were titles.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
}

impl InputReport {
    /// For a summary: one line on the file, and one for each note.
    pub(crate) fn lines(&self) -> Vec<String> {
        let pair = |labels: &[Label], between| labels.iter().map(shown).collect::<Vec<_>>().join(between);
        let columns = if self.columns.len() == 1 { "column" } else { "columns" };
        let parts = [
            self.format.clone(),
            self.encoding.clone(),
            self.member.as_ref().map(|member| format!("member {}", quoted(member))),
            self.sheet.as_ref().map(|sheet| format!("sheet {}", quoted(sheet))),
            (self.header == Some(false)).then(|| "no header".to_owned()),
            (!self.columns.is_empty()).then(|| format!("{columns} {}", pair(&self.columns, " and "))),
            self.two_mode.then(|| "two-mode".to_owned()),
            self.first_edges.first().map(|edge| format!("first edge {}", pair(edge, " – "))),
        ];
        let file = parts.into_iter().flatten().collect::<Vec<_>>().join(", ");
        [file].into_iter().chain(self.notes.iter().cloned()).filter(|line| !line.is_empty()).collect()
    }
}
