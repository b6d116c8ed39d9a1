//! A lone vertex, or an edge that meets no other, may be a title, a header, a note or the start of a second table.

use std::collections::HashSet;

use super::findings::{Findings, doubt};
use super::labels::place_of;
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::grid::Separator;
use crate::formats::layout::cells::{is_number, plain, series};
use crate::formats::layout::headings::is_heading;
use crate::formats::layout::{Edges, Layout, header_in_doubt};
use crate::formats::words::quoted;
use crate::graph::{Label, Vertex};

/// Up to so many lone labels above the first edge may be titles. More are a list of the vertices.
const MAX_TITLES: usize = 3;

/// What sentences and other tables hold, and a lone vertex only if the ends of edges do too.
const NOTE_MARKS: [char; 9] = ['#', '%', ':', ';', ',', '|', '(', '=', '\t'];

/// Words that head, count or end the parts of a file.
const SECTIONS: [&str; 8] = ["nodes", "vertices", "edges", "links", "arcs", "rows", "end", "eof"];

struct Strays<'a, 't> {
    builder: &'a Builder<'t>,
    layout: &'a Layout<'t>,
    edges: &'a Edges,
    /// The user said that the table has no header.
    is_first_an_edge: bool,
    /// How many rows have each vertex as an end, up to 255.
    degrees: Vec<u8>,
}

/// `header` is the option of that name.
pub fn check<'t>(
    builder: &Builder<'t>,
    layout: &Layout<'t>,
    edges: &Edges,
    findings: &Findings<'_>,
    header: Option<bool>,
) -> Result<(), Error> {
    if builder.labels().iter().all(|label| matches!(label, Label::Integer(_))) {
        return Ok(());
    }
    let mut degrees = vec![0u8; builder.labels().len()];
    for end in builder.edges().iter().flat_map(|&(u, v)| [u, v]) {
        degrees[end as usize] = degrees[end as usize].saturating_add(1);
    }
    let strays = Strays { builder, layout, edges, is_first_an_edge: header == Some(false), degrees };
    if header.is_none() && edges.header.names.is_none() && edges.counts.is_none() {
        strays.check_top(findings)?;
    }
    strays.check_edges(findings)?;
    strays.check_lone(findings)
}

impl Strays<'_, '_> {
    fn text(&self, v: Vertex) -> String {
        self.builder.labels()[v as usize].to_string()
    }

    fn is_stray(&self, ends: [Vertex; 2]) -> bool {
        self.builder.edges().len() > 1 && ends.iter().all(|&end| self.degrees[end as usize] == 1)
    }

    fn ends(&self) -> impl Iterator<Item = Vertex> {
        (0..self.degrees.len() as Vertex).filter(|&v| self.degrees[v as usize] > 0)
    }

    /// Whether each of these labels is of a series with an end of another edge.
    fn are_in_series(&self, own: &[Vertex]) -> bool {
        let others = || self.ends().filter(|v| !own.contains(v)).filter_map(|v| series(&self.text(v)));
        own.iter().all(|&v| series(&self.text(v)).is_some_and(|own| others().any(|other| other == own)))
    }

    fn refuse(&self, [u, v]: [Vertex; 2], what: &str, refusal: impl FnOnce(String) -> Diagnostic) -> Error {
        let (u, v) = (self.text(u), self.text(v));
        let cause = format!("{} and {} are in no other row, so this may be {what}", quoted(&u), quoted(&v));
        self.builder.fault(place_of(self.layout, self.edges, &u), refusal(cause))
    }

    fn check_top(&self, findings: &Findings<'_>) -> Result<(), Error> {
        let first_edge: [Vertex; 2] = self.builder.edges()[0].into();
        let is_title = self.degrees[0] == 0 && findings.listed <= MAX_TITLES && !self.are_in_series(&[0]);
        if let Some(&(_, at)) = findings.lone.first().filter(|_| is_title) {
            let cause = format!(
                "{} may be a title or a lone vertex; remove a title, or put # before it",
                quoted(&self.text(0))
            );
            let doubt = Diagnostic::new("header_in_doubt", cause).give("if it is a vertex", "header", false);
            return Err(self.builder.fault(at, doubt));
        } else if self.is_stray(first_edge) && !self.are_in_series(&first_edge) {
            return Err(self.refuse(first_edge, "a header", header_in_doubt));
        }
        Ok(())
    }

    fn check_edges(&self, findings: &Findings<'_>) -> Result<(), Error> {
        let all = || self.builder.edges().iter().map(|&(u, v)| [u, v]);
        let is_numbered = |v: Vertex| match &self.builder.labels()[v as usize] {
            Label::Integer(_) => true,
            Label::Text(text) => is_number(text),
        };
        let mut joined = all().filter(|&ends| !self.is_stray(ends)).flatten().peekable();
        let is_of_numbers = joined.peek().is_some() && joined.all(is_numbered);
        // In a typed list, an empty line only sets the graph's parts apart.
        let is_typed =
            self.edges.header.names.is_none() && self.layout.data.grid.separator() == Some(Separator::Blanks);
        let after_gaps: HashSet<&[Vertex; 2]> = findings.after_gaps.iter().filter(|_| !is_typed).collect();
        let is_odd = |ends: &[Vertex; 2]| {
            let headings = ends.iter().filter(|&&end| is_heading(&self.text(end))).count();
            let may_start_table = after_gaps.contains(ends) && (headings > 0 || !self.are_in_series(ends));
            let is_count = is_numbered(ends[0]) && SECTIONS.contains(&self.text(ends[1]).as_str());
            headings == 2 || is_count || may_start_table || (is_of_numbers && !ends.iter().all(|&end| is_numbered(end)))
        };
        match all().skip(usize::from(self.is_first_an_edge)).filter(|&ends| self.is_stray(ends)).find(is_odd) {
            Some(ends) => {
                Err(self.refuse(ends, "a note or the header of a second table", |cause| doubt("stray_row", cause)))
            }
            None => Ok(()),
        }
    }

    fn check_lone(&self, findings: &Findings<'_>) -> Result<(), Error> {
        let is_section = |v: Vertex| self.degrees[v as usize] == 0 && SECTIONS.contains(&plain(&self.text(v)).as_str());
        if let Some(&(v, at)) = findings.lone.iter().find(|&&(v, _)| is_section(v)) {
            let cause =
                format!("{} may head or end a part of the file; remove it, or put # before it", quoted(&self.text(v)));
            return Err(self.builder.fault(at, doubt("stray_row", cause)));
        }
        // Those above the first edge are a list of the vertices.
        let mut lone =
            findings.lone[findings.listed..].iter().filter(|&&(v, _)| self.degrees[v as usize] == 0).peekable();
        if lone.peek().is_none() {
            return Ok(());
        }
        let ends: Vec<String> = self.ends().map(|v| self.text(v)).collect();
        let words = |label: &str| label.split_whitespace().count();
        let most_words = ends.iter().map(|label| words(label)).max().unwrap_or(0);
        let unseen: Vec<char> =
            NOTE_MARKS.into_iter().filter(|&mark| !ends.iter().any(|label| label.contains(mark))).collect();
        let has_kind = [false, true].map(|kind| ends.iter().any(|label| is_number(label) == kind));
        for &(v, at) in lone {
            let label = self.text(v);
            let is_prose = words(&label) > most_words || label.contains(&unseen[..]);
            if is_prose || is_heading(&label) || !has_kind[usize::from(is_number(&label))] {
                let cause = format!(
                    "{} has no second end, and is unlike the labels of the edges; remove a note, or put # before it",
                    quoted(&label)
                );
                return Err(self.builder.fault(at, doubt("stray_row", cause)));
            }
        }
        Ok(())
    }
}
