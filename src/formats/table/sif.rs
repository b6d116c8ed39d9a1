//! Cytoscape's SIF: a vertex, a kind of edge, and one or more neighbours on each line. A vertex may also stand alone.

use super::header::known_header;
use super::names::{is_hardly_an_end, is_relation};
use super::rows::{Row, Rows};
use super::sample::Sample;
use super::survey::{Content, Survey};
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::format::Format;
use crate::formats::number::real;
use crate::graph::Spelling;

/// Whether a file that is named as SIF can be that. Edge lists, and tables with a header or scores, are named so too.
pub fn allows(builder: &Builder<'_>) -> bool {
    let Ok(sample) = Sample::take(Rows::new(builder.text, Format::Sif, builder.places)) else { return false };
    let is_number = |cell: &str| real(cell).is_some();
    let is_sif = |row: &Row<'_>| {
        let has_scores = row.cells.iter().skip(2).any(|cell| is_number(cell)) && !is_number(row.cell(0));
        row.cells.len() != 2 && !has_scores
    };
    let kinds: Vec<&str> = sample.rows.iter().map(|row| row.cell(1)).filter(|kind| !kind.is_empty()).collect();
    let is_label = |kind: &&str| sample.rows.iter().any(|row| row.cell(0) == *kind);
    kinds.first().is_some_and(|first| !is_hardly_an_end(first) || kinds[1..].contains(first))
        && known_header(&sample).is_none()
        && 4 * sample.rows.iter().filter(|row| !is_sif(row)).count() <= kinds.len()
        && !kinds.iter().any(is_label)
}

/// Whether the cells after the third are neighbours too, in a table whose ends are its first and third columns.
pub fn has_several_targets(survey: &Survey<'_>, is_ragged: bool) -> bool {
    let Some(fourth) = survey.columns.get(3) else { return false };
    let [cells, labels] = survey.further_labels([0, 2], 3);
    let has_relations = survey.rows.iter().any(|row| is_relation(row.cell(1)));
    let is_text = fourth.content == Content::Text;
    // A column of sources or notes repeats a few words, which name no vertex.
    let may_be_leaves = has_relations && is_text && fourth.is_unique() && survey.columns[2].is_unique();
    fourth.content == survey.columns[2].content
        && survey.rows.iter().all(|row| row.cells.len() != 2)
        && if is_ragged { labels > 0 || has_relations } else { is_text && (2 * labels > cells || may_be_leaves) }
}

pub fn read<'t>(builder: &mut Builder<'t>, mut rows: Rows<'t>) -> Result<(), Error> {
    let mut row = Row::default();
    while rows.next(&mut row)? {
        if row.cell(0).is_empty() || row.cells.len() == 2 {
            return Err(builder.fault(row.at, "expected SIF's `VERTEX KIND NEIGHBOUR…`, or a vertex alone"));
        }
        let u = builder.vertex(Spelling::of(row.cell(0)))?;
        for neighbour in row.cells.iter().skip(2).filter(|cell| !cell.is_empty()) {
            let v = builder.vertex(Spelling::of(neighbour))?;
            builder.edge(u, v)?;
        }
    }
    rows.warn_of_comments(builder);
    Ok(())
}
