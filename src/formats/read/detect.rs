//! Tells a file's format from its start. The name only decides between readings that the content allows.

use super::draft::{Draft, Places};
use super::format::Format;
use super::number::natural;
use super::words::{content_lines, prefix};
use super::{dimacs, graph6, metis};
use crate::error::Error;

/// How much of a file is looked at.
const START_BYTES: usize = 64 << 10;

pub fn is_json(text: &str, hint: Option<Format>) -> bool {
    let start = prefix(text.trim_start(), START_BYTES);
    let first = content_lines(start, &['/']).next().unwrap_or_default();
    let Some(rest) = first.strip_prefix(['{', '[']) else { return false };
    // A table's first label may be in brackets, and graph6 starts so for 28 and 60 vertices.
    let is_table =
        matches!(hint, Some(Format::Csv | Format::Tsv | Format::EdgeList)) && rest.starts_with(char::is_alphanumeric);
    !is_table && !graph6::recognises(text)
}

pub fn detect(draft: &mut Draft<'_>, hint: Option<Format>) -> Result<Format, Error> {
    let (text, start) = (draft.text, prefix(draft.text.trim_start(), START_BYTES));
    if draft.places == Places::Rows {
        Ok(Format::Table)
    } else if is_json(text, hint) {
        Ok(Format::Json)
    } else if dimacs::recognises(start) {
        Ok(Format::Dimacs)
    } else if graph6::recognises(text) || (hint == Some(Format::Graph6) && !start.trim_end().contains([' ', '\t', ',']))
    {
        Ok(Format::Graph6)
    } else if is_metis(draft, start, hint) {
        Ok(Format::Metis)
    } else {
        Ok(Format::Table)
    }
}

/// A file that adds up is METIS. So is one that is too ragged for a table of numbers: its reader will name the fault.
fn is_metis(draft: &mut Draft<'_>, start: &str, hint: Option<Format>) -> bool {
    if !metis::has_header(draft.text) {
        return false;
    }
    let lines = content_lines(start, &['%']).take(200);
    let widths = lines
        .map(|line| line.split_ascii_whitespace().try_fold(0usize, |width, word| natural(word).map(|_| width + 1)));
    let Some(mut widths) = widths.collect::<Option<Vec<usize>>>() else { return false };
    widths.sort_unstable();
    widths.dedup();
    if metis::adds_up(draft.text) {
        let is_named_otherwise = matches!(hint, Some(Format::EdgeList | Format::Tsv | Format::Matrix));
        if widths.len() == 1 && is_named_otherwise {
            return false;
        } else if widths.len() == 1 && hint != Some(Format::Metis) {
            draft.warn("read as METIS, though it could be an edge list; for that, give format=edgelist".into());
        }
        return true;
    }
    widths.len() > 2 || (widths.len() == 2 && (widths[1] > 3 || (widths[1] == 3 && hint == Some(Format::Metis))))
}
