//! A first line that counts the vertices and edges of a plain edge list. It is known by adding up.

use super::rows::Row;
use super::sample::Sample;
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::number::natural;
use crate::formats::words::counted;
use crate::graph::{Label, Spelling};

/// With at most this many edges, a first edge adds up by chance too often.
const FEW_EDGES: u64 = 3;

/// What a table's first rows would say as counts.
#[derive(Clone, Copy, Debug)]
pub struct Counts {
    vertices: u64,
    edges: Option<u64>,
    /// How many rows they take.
    pub rows: usize,
    at: usize,
    /// They are as wide as the edges below, and no loop.
    may_be_edge: bool,
    /// The edges below are in rising order, which the first row would break.
    is_out_of_order: bool,
}

/// The counts `n m`, `n n m`, `n` or `n` above `m`, unless the file's start or its length rules them out.
pub fn candidate(text: &str, sample: &Sample<'_>) -> Option<Counts> {
    let numbers = |row: &Row<'_>| row.cells.iter().take(4).map(|cell| natural(cell)).collect::<Option<Vec<u64>>>();
    let (first, second) = (numbers(&sample.rows[0])?, sample.rows.get(1)?);
    let (vertices, edges, rows) = match (&first[..], numbers(second).as_deref()) {
        (&[n], Some(&[m])) => (n, Some(m), 2),
        (&[n], _) => (n, None, 1),
        (&[n, m], _) => (n, Some(m), 1),
        (&[n, again, m], _) if n == again => (n, Some(m), 1),
        _ => return None,
    };
    let data = sample.rows.get(rows..).filter(|data| !data.is_empty())?;
    let ends = |row: &Row<'_>| natural(row.cell(0)).zip(natural(row.cell(1)));
    let fits = |row: &Row<'_>| row.cells.len() > 1 && ends(row).is_none_or(|(u, v)| u.max(v) <= vertices);
    let has_lines = |m: u64| match sample.is_whole {
        true => m == data.len() as u64,
        false => (m..=m.saturating_mul(2)).contains(&(memchr::memchr_iter(b'\n', text.as_bytes()).count() as u64)),
    };
    let may_be_edge = first.len() == 2 && second.cells.len() == 2 && second.attributes.is_none();
    let may_be_edge = may_be_edge && data.iter().any(|row| ends(row).is_some());
    // A path that is listed from its far end starts with `n n-1`, and has n - 1 edges more.
    let falls = sample.rows.iter().all(|row| ends(row).is_some_and(|(u, v)| u > v))
        && sample.rows.is_sorted_by(|a, b| ends(a) > ends(b));
    let is_out_of_order = data.iter().all(|row| ends(row).is_some_and(|(u, v)| u < v)) && data.is_sorted_by_key(ends);
    let counts = Counts { vertices, edges, rows, at: sample.rows[0].at, may_be_edge, is_out_of_order };
    (data.iter().all(fits) && !(may_be_edge && falls) && edges.is_none_or(has_lines)).then_some(counts)
}

impl Counts {
    /// Whether the counts fit the graph that was read from the rows below. If so, adds the vertices that have no edge.
    pub fn settle(&self, builder: &mut Builder<'_>) -> Result<bool, Error> {
        let (n, listed, edges) = (self.vertices, builder.labels().len() as u64, builder.edges().len() as u64);
        let are_within = |first: u64| {
            let is_within = |number: i64| u64::try_from(number).is_ok_and(|v| v >= first && v - first < n);
            builder.labels().iter().all(|label| matches!(label, Label::Integer(number) if is_within(*number)))
        };
        let first = [1, 0].into_iter().find(|&first| are_within(first));
        let adds_up = self.edges.map_or(listed == n, |m| m == edges && (listed == n || first.is_some()));
        let is_too_large = n > builder.limits.vertices as u64;
        if !adds_up || (is_too_large && self.may_be_edge) {
            return Ok(false);
        }
        let is_weak = (edges <= n && 2 * listed < n) || (edges <= FEW_EDGES && !self.is_out_of_order);
        let what = match self.edges {
            Some(m) => format!("{} and {}", counted(n, "vertex"), counted(m, "edge")),
            None => counted(n, "vertex"),
        };
        if self.may_be_edge && is_weak {
            let advice = "give header=false to read it as an edge, or header=true to skip it";
            return Err(builder.fault(self.at, format!("this may be an edge, or count {what}; {advice}")));
        } else if is_too_large {
            return Err(builder.limits.too_many_vertices(builder.place(self.at), n));
        }
        for number in first.into_iter().flat_map(|first| first..first + n) {
            builder.vertex(Spelling::Integer(number as i64))?;
        }
        let place = builder.place(self.at);
        builder.warn(format!("took {place} to count {what}; if it is part of the graph, give header=false"));
        Ok(true)
    }
}
