//! Labels that show that a table was split wrongly: lists, code, rows of numbers, and two spellings of one number.

use std::collections::HashSet;

use super::audit::doubt;
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::grid::{Kind, Row, Separator};
use crate::formats::layout::cells::is_number;
use crate::formats::layout::{Edges, Layout};
use crate::formats::number::natural;
use crate::formats::words::quoted;
use crate::graph::{Label, Spelling};

/// What may stand between the labels of a list.
const LIST_MARKS: [char; 4] = [',', ';', '|', '\t'];

pub fn comment_in_doubt(cell: &str) -> Diagnostic {
    let cause = format!(
        "{} may be a label or start a comment; put labels that start with # or % in quotes, and `# ` before a comment",
        quoted(cell)
    );
    Diagnostic::new("comment_in_doubt", cause)
}

/// The first row that has this label as an end, and the column in which it stands.
fn row_of<'t>(layout: &Layout<'t>, edges: &Edges, label: &str) -> Option<(Row<'t>, usize)> {
    let (mut rows, mut row) = (layout.data, Row::default());
    while rows.next(&mut row).ok()? {
        if let Some(column) = edges.ends.into_iter().find(|&end| row.cell(end) == label) {
            return Some((row, column));
        }
    }
    None
}

pub fn place_of(layout: &Layout<'_>, edges: &Edges, label: &str) -> usize {
    row_of(layout, edges, label).map_or(layout.top, |(row, _)| row.at)
}

pub fn check(builder: &Builder<'_>, layout: &Layout<'_>, edges: &Edges) -> Result<(), Error> {
    let is_vertex = |label: &str| builder.find(Spelling::of(label)).is_some();
    let mut listed_parts = HashSet::new();
    for label in builder.labels() {
        let Label::Text(label) = label else { continue };
        // Most labels are one word, which is none of these things.
        if label.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
            continue;
        }
        let unquoted_place = || row_of(layout, edges, label).filter(|(row, column)| row.kind(*column) == Kind::Bare);
        let refusal = if is_list(label, is_vertex) || has_listed_part(label, &mut listed_parts) {
            doubt(
                "label_is_list",
                format!("{} looks like a list of labels; give each edge a row of its own", quoted(label)),
            )
        } else if let Some(whole) =
            label.strip_suffix(".0").filter(|whole| natural(whole).is_some() && is_vertex(whole))
        {
            doubt("label_in_two_forms", format!("{label} and {whole} may be one vertex; write them alike"))
        } else if edges.header.names.is_none()
            && is_code(label, layout.data.grid.separator())
            && unquoted_place().is_some()
        {
            doubt(
                "label_is_code",
                format!("{} looks like code, so the file is in no format that ktcover knows", quoted(label)),
            )
        } else if label.strip_prefix(['#', '%']).is_some_and(|rest| is_vertex(rest.trim_start()))
            && unquoted_place().is_some_and(|(_, column)| column == 0)
        {
            comment_in_doubt(label)
        } else {
            continue;
        };
        return Err(builder.fault(place_of(layout, edges, label), refusal));
    }
    Ok(())
}

/// Whether a label is several others, or several numbers, or stands in the brackets of a list.
fn is_list(label: &str, is_vertex: impl Fn(&str) -> bool) -> bool {
    let is_bracketed = [("[", "]"), ("{", "}"), ("c(", ")")].iter().any(|(open, close)| {
        let inside = label.strip_prefix(open).and_then(|rest| rest.strip_suffix(close));
        inside.is_some_and(|inside| inside.is_empty() || inside.contains([',', '\'', '"']) || is_vertex(inside))
    });
    let parts = || label.split(LIST_MARKS).map(str::trim).filter(|part| !part.is_empty());
    let is_listing = label.contains(LIST_MARKS) && !is_number(label) && parts().count() > 1 && parts().all(&is_vertex);
    let words = || label.split([' ', ',', ';', '\t']).filter(|word| !word.is_empty());
    let is_series = label.contains(' ') && (words().all(is_number) || (words().count() > 2 && words().all(&is_vertex)));
    is_bracketed
        || is_listing
        || is_series
        || (label.contains(',') && words().all(|word| natural(word).is_some() && is_vertex(word)))
}

/// Whether a label has semicolons, and a part between them that an earlier such label had too.
fn has_listed_part<'l>(label: &'l str, earlier: &mut HashSet<&'l str>) -> bool {
    let parts = || label.split(';').map(str::trim).filter(|part| !part.is_empty());
    label.contains(';') && parts().count() > 2 && !parts().all(|part| earlier.insert(part))
}

/// Whether a label has a bracket that it does not close, is two words with an arrow between, or ends as a statement does.
fn is_code(label: &str, separator: Option<Separator>) -> bool {
    let is_unbalanced = [('(', ')'), ('[', ']'), ('{', '}')]
        .iter()
        .any(|&(open, close)| label.matches(open).count() != label.matches(close).count());
    let is_statement =
        separator == Some(Separator::Blanks) && (label.ends_with([';', ',', ':']) || label.contains('='));
    let is_word = |end: &str| !end.is_empty() && end.chars().all(char::is_alphanumeric);
    let is_edge =
        ["--", "->"].iter().filter_map(|arrow| label.split_once(arrow)).any(|(u, v)| is_word(u) && is_word(v));
    is_unbalanced || is_statement || is_edge
}
