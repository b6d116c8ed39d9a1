//! Labels that start with `#`, as hashtags do, in a table that has no header to tell them from comments.

use super::rows::Rows;
use super::sample::Sample;
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::words::{content_lines, prefix, quoted};

/// Refuses a table whose comments look like its edges, and not like edges that were struck out.
pub fn check(builder: &Builder<'_>, table: &Rows<'_>, sample: &Sample<'_>) -> Result<(), Error> {
    let start = prefix(builder.text, sample.start_of(sample.rows.len()).min(64 << 10));
    let is_tag = |cell: &str| cell.strip_prefix('#').is_some_and(|word| word.starts_with(char::is_alphabetic));
    let width = sample.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0).max(2);
    let (mut tagged, mut struck_out, mut has_tagged_end) = (Vec::new(), 0, false);
    for line in content_lines(start, &[]).filter(|line| line.contains('#')).take(200) {
        let cells: Vec<&str> = match table.mark {
            Some(mark) => line.split(char::from(mark)).map(str::trim).collect(),
            None => line.split_ascii_whitespace().collect(),
        };
        has_tagged_end |= cells.len() == width && is_tag(cells[1]) && !cells[0].starts_with(['#', '%']);
        if cells.len() != width || !is_tag(cells[0]) || sample.has(cells[0]) {
            continue;
        } else if sample.has(&cells[0][1..]) {
            struck_out += 1;
        } else if sample.has(cells[1]) || is_tag(cells[1]) {
            tagged.push(cells[0]);
        }
    }
    match tagged.first().filter(|_| tagged.len() + usize::from(has_tagged_end) > struck_out + 1) {
        Some(label) => Err(builder.fault_in(
            label,
            format!(
                "{} may be a label or start a comment; put labels that start with # in quotes, \
                 or a blank after the # of a comment",
                quoted(label)
            ),
        )),
        None => Ok(()),
    }
}
