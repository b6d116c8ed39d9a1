//! METIS: a header `n m [fmt [ncon]]`, then one line for each vertex, with its neighbours.
//!
//! Nothing marks the format, so a file is known by adding up: n lines, which list m edges from both ends.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::number::natural;
use crate::formats::words::{counted, quoted};
use crate::graph::Vertex;

/// How many lines are looked at in a file that does not add up.
const SAMPLE_LINES: usize = 200;

/// Fewer lines of an edge list than this may list each other by chance.
const TELLING_LINES: usize = 4;

/// What the header says.
struct Header<'t> {
    line: &'t str,
    vertices: u64,
    edges: u64,
    has_sizes: bool,
    vertex_weights: usize,
    has_edge_weights: bool,
}

/// The header, and the lines after it that are not comments.
fn split(text: &str) -> Option<(Header<'_>, impl Iterator<Item = &str> + Clone)> {
    let mut lines = text.lines().filter(|line| !line.trim_ascii_start().starts_with('%'));
    let line = lines.find(|line| !line.trim_ascii().is_empty())?;
    let numbers: Vec<u64> = line.split_ascii_whitespace().take(5).map(natural).collect::<Option<_>>()?;
    let (vertices, edges, flags, weights) = match numbers[..] {
        [n, m] => (n, m, 0, 1),
        [n, m, flags] => (n, m, flags, 1),
        [n, m, flags, weights @ 0..=64] => (n, m, flags, weights.max(1) as usize),
        _ => return None,
    };
    let vertex_weights = if flags / 10 % 10 == 1 { weights } else { 0 };
    let header =
        Header { line, vertices, edges, has_sizes: flags >= 100, vertex_weights, has_edge_weights: flags % 10 == 1 };
    matches!(flags, 0 | 1 | 10 | 11 | 100 | 101 | 110 | 111).then_some((header, lines))
}

/// A number for an edge as `u` lists it, which cancels with that of its other listing.
fn listing(u: u64, v: u64) -> u64 {
    let mixed = (u.min(v) << 32 ^ u.max(v)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mixed = (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    match u.cmp(&v) {
        Ordering::Less => mixed,
        Ordering::Equal => 0,
        Ordering::Greater => mixed.wrapping_neg(),
    }
}

impl Header<'_> {
    /// Whether some graph could have these counts.
    fn is_possible(&self) -> bool {
        self.vertices > 0 && self.edges <= self.vertices.saturating_mul(self.vertices - 1) / 2
    }

    /// How many neighbours up to `last` these lines list, if each lists the vertex in turn and none is out of range.
    fn mutual_listings<'t>(&self, lines: impl Iterator<Item = &'t str>, last: u64) -> Option<u64> {
        let (mut listings, mut balance) = (0, 0u64);
        for (line, u) in lines.zip(1u64..) {
            if u > self.vertices && !line.trim_ascii().is_empty() {
                return None;
            }
            let neighbours = line.split_ascii_whitespace().skip(usize::from(self.has_sizes) + self.vertex_weights);
            for word in neighbours.step_by(1 + usize::from(self.has_edge_weights)) {
                let v = natural(word).filter(|&v| v != u && (1..=self.vertices).contains(&v))?;
                if v <= last {
                    balance = balance.wrapping_add(listing(u, v));
                    listings += 1;
                }
            }
        }
        (balance == 0).then_some(listings)
    }
}

/// Whether the whole text adds up. Another format fails within a few lines, or at the latest after n of them.
pub fn adds_up(text: &str) -> bool {
    let Some((header, lines)) = split(text).filter(|(header, _)| header.is_possible()) else { return false };
    header.mutual_listings(lines.clone(), header.vertices) == Some(header.edges.saturating_mul(2))
        && (header.edges > 0 || lines.count() as u64 == header.vertices)
}

/// Whether a text that does not add up was meant to. Its first lines list each other as METIS's do, so it is cut short;
/// or they are whole numbers, and too ragged for a table.
pub fn is_broken(start: &str, is_named: bool) -> bool {
    let Some((header, lines)) = split(start).filter(|(header, _)| header.is_possible()) else { return false };
    let lines: Vec<&str> = lines.take(SAMPLE_LINES).collect();
    let widths: BTreeSet<usize> =
        lines.iter().map(|line| line.split_ascii_whitespace().count()).filter(|&width| width > 0).collect();
    let count = lines.len() as u64;
    let is_telling = count < header.vertices && (is_named || widths.len() > 1 || lines.len() >= TELLING_LINES);
    let is_cut_short = is_telling && header.mutual_listings(lines.iter().copied(), count).is_some_and(|it| it > 0);
    let is_whole = lines.iter().flat_map(|line| line.split_ascii_whitespace()).all(|word| natural(word).is_some());
    // An edge list may have lone vertices, or a weight on some lines.
    let widest = if is_named { 2 } else { 3 };
    is_cut_short || (is_whole && (widths.len() > 2 || (widths.len() == 2 && widths.last() > Some(&widest))))
}

pub fn read(builder: &mut Builder<'_>) -> Result<(), Error> {
    let other_reading = "if the file is not METIS, and each line lists a vertex and its neighbours";
    match read_lines(builder) {
        Err(Error::Input(fault)) if !adds_up(builder.text) => {
            Err(Error::input(fault.give(other_reading, "format", "adjlist")))
        }
        outcome => outcome,
    }
}

fn read_lines(builder: &mut Builder<'_>) -> Result<(), Error> {
    let (header, lines) = split(builder.text)
        .ok_or_else(|| builder.fault(0, "a METIS file starts with the line `VERTICES EDGES [FLAGS [WEIGHTS]]`"))?;
    builder.number_vertices(header.vertices, 1, builder.at(header.line))?;
    builder.mirrored = true;
    let weighs_edges = header.has_edge_weights && builder.is_unnamed_weight(Holder::Edge);
    let weighs_vertices = header.vertex_weights > 0 && builder.is_unnamed_weight(Holder::Vertex);
    let mut count = 0;
    for line in lines {
        let (at, mut words) = (builder.at(line), line.split_ascii_whitespace());
        if count == header.vertices {
            if words.next().is_some() {
                return Err(builder.fault(at, format!("the METIS header declares only {}", counted(count, "vertex"))));
            }
            continue;
        }
        let u = count as Vertex;
        count += 1;
        for place in 0..usize::from(header.has_sizes) + header.vertex_weights {
            let word = words
                .next()
                .ok_or_else(|| builder.fault(at, "the vertex lacks the weight that the METIS header promises"))?;
            if weighs_vertices && place == usize::from(header.has_sizes) {
                builder.weigh(u, u, word, at)?;
            }
        }
        while let Some(word) = words.next() {
            let v = builder.numbered(word)?;
            let lacking = || {
                builder.fault(at, format!("neighbour {} lacks the weight that the METIS header promises", quoted(word)))
            };
            let weight = header.has_edge_weights.then(|| words.next().ok_or_else(lacking)).transpose()?;
            builder.weighted_edge(u, v, weight.filter(|_| weighs_edges), at)?;
        }
    }
    let arcs = builder.edges().len() as u64;
    if arcs != header.edges.saturating_mul(2) {
        let (vertices, edges) = (counted(header.vertices, "vertex"), counted(header.edges, "edge"));
        let (lines, ends) = (counted(count, "line"), counted(arcs, "neighbour"));
        let cut = if count < header.vertices { ", so it may be cut short" } else { "" };
        let message = format!(
            "the METIS header declares {vertices} and {edges}, each listed from both ends, but {ends} follow on {lines}{cut}"
        );
        return Err(builder.fault_in(header.line, message));
    }
    let listings = builder.edges().iter().map(|&(u, v)| listing(u.into(), v.into()));
    if listings.fold(0, u64::wrapping_add) != 0 {
        return Err(
            builder.fault_in(header.line, "METIS lists each edge from both of its ends, and this file does not")
        );
    }
    // Editors strip the blank lines of isolated vertices at the end.
    if count + 1 < header.vertices {
        let missing = counted(header.vertices - count, "vertex");
        builder.note(format!("the file has no lines for its last {missing}, which were kept"));
    }
    Ok(())
}
