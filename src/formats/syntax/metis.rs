//! METIS: a header `n m [fmt [ncon]]`, then one line for each vertex, with its neighbours.
//!
//! Nothing marks the format, so a file is known by adding up: n lines, which list m edges from both ends.

use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::number::natural;
use crate::formats::words::{counted, quoted};
use crate::graph::Vertex;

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
fn split(text: &str) -> Option<(Header<'_>, impl Iterator<Item = &str>)> {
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

/// Whether the text has a header that some graph could have.
pub fn has_header(text: &str) -> bool {
    split(text).is_some_and(|(Header { vertices: n, edges: m, .. }, _)| n > 0 && m <= n.saturating_mul(n - 1) / 2)
}

/// Whether the header promises weights, which some programs write as fractions.
pub fn has_weights(text: &str) -> bool {
    split(text).is_some_and(|(header, _)| header.has_edge_weights || header.vertex_weights > 0)
}

/// Whether the whole text adds up. Another format fails within a few lines, or at the latest after n of them.
pub fn adds_up(text: &str) -> bool {
    let Some((header, lines)) = split(text) else { return false };
    let (mut arcs, mut balance, mut count) = (0, 0u64, 0);
    for (line, u) in lines.zip(1u64..) {
        let mut words = line.split_ascii_whitespace().peekable();
        if u > header.vertices && words.peek().is_some() {
            return false;
        }
        let neighbours = words.skip(usize::from(header.has_sizes) + header.vertex_weights);
        for word in neighbours.step_by(1 + usize::from(header.has_edge_weights)) {
            let Some(v) = natural(word).filter(|&v| v != u && (1..=header.vertices).contains(&v)) else { return false };
            // An edge's two listings cancel.
            let mixed = (u.min(v) << 32 ^ u.max(v)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let mixed = (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            balance = if u < v { balance.wrapping_add(mixed) } else { balance.wrapping_sub(mixed) };
            arcs += 1;
        }
        count = u;
    }
    balance == 0 && arcs == header.edges.saturating_mul(2) && (arcs > 0 || (count > 0 && count == header.vertices))
}

pub fn read(builder: &mut Builder<'_>) -> Result<(), Error> {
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
        let message = format!(
            "the METIS header declares {vertices} and {edges}, each listed from both ends, but {ends} follow on {lines}"
        );
        return Err(builder.fault_in(header.line, message));
    }
    // Editors strip the blank lines of isolated vertices at the end.
    if count + 1 < header.vertices {
        let missing = counted(header.vertices - count, "vertex");
        builder.warn(format!("the file has no lines for its last {missing}, which were kept"));
    }
    Ok(())
}
