//! Looks at a whole edge table once it is read, for signs that a row was taken for what it is not.

use std::collections::HashSet;

use super::findings::{Findings, doubt};
use super::{labels, strays};
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::grid::Row;
use crate::formats::layout::cells::{Entry, is_number};
use crate::formats::layout::headings::{Role, is_count, is_verdict, role};
use crate::formats::layout::{Choices, Counts, Edges, Layout, Line, header_in_doubt, is_tag};
use crate::formats::number::real;
use crate::formats::words::{counted, quoted};
use crate::graph::{Label, Spelling};

struct Audit<'a, 't> {
    builder: &'a Builder<'t>,
    layout: &'a Layout<'t>,
    edges: &'a Edges,
    findings: &'a Findings<'t>,
}

pub fn check<'t>(
    builder: &mut Builder<'t>,
    layout: &Layout<'t>,
    edges: &Edges,
    choices: &Choices<'_>,
    findings: &Findings<'t>,
) -> Result<(), Error> {
    if !choices.is_literal() && !builder.edges().is_empty() {
        let audit = Audit { builder, layout, edges, findings };
        audit.check_entries()?;
        audit.check_end_mark()?;
        audit.check_rows_set_aside()?;
        labels::check(builder, layout, edges)?;
        strays::check(builder, layout, edges, findings, choices.header)?;
        audit.check_verdicts()?;
    }
    edges.counts.map_or(Ok(()), |counts| settle_counts(builder, counts))
}

impl Audit<'_, '_> {
    fn is_vertex(&self, cell: &str) -> bool {
        self.builder.find(Spelling::of(cell)).is_some()
    }

    /// Many rows on the vertices 0 and 1 alone are a matrix.
    fn check_entries(&self) -> Result<(), Error> {
        let is_entry = |label: &Label| matches!(Entry::value(&label.to_string()), Some(0.0 | 1.0));
        if self.builder.edges().len() <= 2 || !self.builder.labels().iter().all(is_entry) {
            return Ok(());
        }
        let refusal = doubt("not_a_matrix", "the ends are all 0 or 1, as the entries of a matrix are".into());
        Err(Error::input(refusal.give("for a matrix of people by events", "format", "two-mode")))
    }

    /// Programs that read until they meet `0 0` or `-1 -1` have their files end so.
    fn check_end_mark(&self) -> Result<(), Error> {
        let Some((&(u, v), others)) = self.builder.edges().split_last() else { return Ok(()) };
        let label = &self.builder.labels()[u as usize];
        let is_mark = self.builder.is_loop(u, v) && matches!(label, Label::Integer(0 | -1));
        if !is_mark || others.iter().any(|&(a, b)| a == u || b == u) {
            return Ok(());
        }
        let cause =
            format!("{label} is in no other row, so this may only mark the end of the edges; remove such a mark");
        Err(self
            .builder
            .fault(labels::place_of(self.layout, self.edges, &label.to_string()), doubt("stray_row", cause)))
    }

    /// What was taken for a header, totals or a comment must not hold the graph's labels.
    fn check_rows_set_aside(&self) -> Result<(), Error> {
        let (builder, ends) = (self.builder, self.edges.ends);
        let mut headings =
            ends.iter().filter_map(|&end| self.edges.heading(end)).filter(|_| self.edges.header.is_inferred);
        if let Some(name) = headings.find(|name| !is_number(name) && self.is_vertex(name)) {
            let cause = format!("{} heads a column, and is also a vertex", quoted(name));
            return Err(builder.fault(self.layout.top, header_in_doubt(cause)));
        }
        let totals = &self.findings.totals;
        let names_vertex = |row: &&Row<'_>| row.texts().any(|cell| !is_number(cell) && self.is_vertex(cell));
        if let Some(row) = totals.get(1).or(totals.iter().find(names_vertex)) {
            return Err(
                builder.fault(row.at, doubt("totals", "this may be an edge or a row of totals; remove totals".into()))
            );
        }
        let (mut above, mut row) = (self.layout.data.from(0), Row::default());
        let mut comments = Findings::default();
        while above.grid.at < self.layout.data.grid.at && above.grid.next_line(&mut row)? {
            if above.line(&row) == Line::Comment && self.edges.header.names.is_none() {
                comments.add_comment(&row);
            }
        }
        match comments.comments.iter().chain(&self.findings.comments).find(|row| self.may_be_edge(row)) {
            Some(row) => Err(builder.fault(row.at, labels::comment_in_doubt(row.cell(0)))),
            None => Ok(()),
        }
    }

    /// Whether a comment may be an edge whose first label starts with `#` or `%`, and is not one that was struck out.
    fn may_be_edge(&self, comment: &Row<'_>) -> bool {
        let (first, unmarked) = (comment.cell(0), comment.cell(0)[1..].trim_start());
        let is_struck_out = is_number(unmarked) || self.is_vertex(unmarked);
        let has_shape = self.edges.fits(comment);
        let other_end = comment.cell(self.edges.ends[1]);
        has_shape
            && (self.is_vertex(first)
                || (is_tag(first) && !is_struck_out && self.is_vertex(other_end) && !is_number(other_end)))
    }

    /// A column may say that some rows are no edges: if it is headed so, or if the table lists every pair.
    fn check_verdicts(&self) -> Result<(), Error> {
        if !self.findings.has_unused_columns {
            return Ok(());
        }
        let (builder, edges) = (self.builder, self.edges);
        let headed = edges.header.names.iter().flatten().position(|name| is_verdict(name) || is_count(name));
        let is_counted = headed.and_then(|column| edges.heading(column)).is_some_and(is_count);
        let lists_all = lists_all_pairs(builder);
        if headed.is_none() && !lists_all {
            return Ok(());
        }
        let has_index = edges.heading(0).is_none_or(|name| role(name) == Some(Role::Id));
        let is_judge =
            |column: usize| (column > 0 || !has_index) && !edges.ends.contains(&column) && edges.weight != Some(column);
        let is_measure =
            |cell: &str| builder.labels().len() > 3 && real(cell).is_some_and(|value| value.fract() != 0.0);
        let (mut rows, mut row, mut denial) = (self.layout.data, Row::default(), None);
        while rows.next(&mut row)? {
            let is_loop = row.cell(edges.ends[0]) == row.cell(edges.ends[1]) && edges.sides.is_none();
            for (column, cell) in row.texts().enumerate().filter(|&(column, _)| is_judge(column) && !is_loop) {
                let is_decisive = lists_all || (is_counted && headed == Some(column));
                if (is_decisive && Entry::denies(cell)) || (lists_all && is_measure(cell)) {
                    return Err(self.verdict_in_doubt(row.at, column, cell));
                } else if headed == Some(column) && !is_decisive && !Entry::is_binary(cell) {
                    return Ok(());
                } else if headed == Some(column) && denial.is_none() && Entry::denies(cell) {
                    denial = Some(self.verdict_in_doubt(row.at, column, cell));
                }
            }
        }
        denial.map_or(Ok(()), Err)
    }

    fn verdict_in_doubt(&self, at: usize, column: usize, cell: &str) -> Error {
        let name = self.edges.column_name(column);
        let cause =
            format!("{name} has {} here, so this pair may be no edge; remove the rows that are none", quoted(cell));
        self.builder.fault(at, doubt("all_pairs", cause))
    }
}

/// Whether the rows are as many as the pairs of vertices, or as the pairs of a first end and a second.
fn lists_all_pairs(builder: &Builder<'_>) -> bool {
    let (vertices, rows) = (builder.labels().len(), builder.edges().len());
    // The smallest such table has two vertices on one side, and all the others on the other.
    if vertices < 3 || rows < (2 * (vertices - 2)).max(3) {
        return false;
    }
    let mut sides = vec![[false; 2]; vertices];
    for &(u, v) in builder.edges() {
        (sides[u as usize][0], sides[v as usize][1]) = (true, true);
    }
    let [firsts, seconds] = [0, 1].map(|side| sides.iter().filter(|sides| sides[side]).count());
    let pairs = (vertices * (vertices - 1) / 2).min(firsts * seconds);
    rows >= pairs && builder.edges().iter().collect::<HashSet<_>>().len() >= pairs
}

/// Refuses counts that do not fit the graph below them. If they do, adds the vertices that have no edge.
fn settle_counts(builder: &mut Builder<'_>, counts: Counts) -> Result<(), Error> {
    let (n, listed) = (counts.vertices, builder.labels().len() as u64);
    let are_within = |first: u64| {
        let is_within = |number: i64| u64::try_from(number).is_ok_and(|v| v >= first && v - first < n);
        builder.labels().iter().all(|label| matches!(label, Label::Integer(number) if is_within(*number)))
    };
    let first = [1, 0].into_iter().find(|&first| are_within(first));
    if !counts.add_up || !(listed == n || (counts.has_edges && first.is_some())) {
        let (vertices, edges) = (counted(listed, "vertex"), counted(builder.edges().len(), "edge"));
        let cause = format!(
            "this may count the vertices and edges, or be part of the graph; the rows below have {vertices} and {edges}"
        );
        return Err(builder.fault(counts.at, header_in_doubt(cause)));
    } else if n > builder.limits.vertices as u64 {
        return Err(builder.limits.too_many_vertices(builder.place(counts.at), n));
    }
    for number in first.into_iter().flat_map(|first| first..first + n) {
        builder.vertex(Spelling::Integer(number as i64))?;
    }
    builder.note(format!("{} counts the graph's {}", builder.place(counts.at), counted(n, "vertex")));
    Ok(())
}
