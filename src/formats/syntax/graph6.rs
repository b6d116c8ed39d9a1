//! nauty's graph6, sparse6 and digraph6: one graph on a line, six bits in each character from `?` to `~`.

use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::limits::Limits;
use crate::formats::words::{content_lines, counted};
use crate::graph::bits::Sets;
use crate::graph::{BitGraph, CompactGraph, Graph, Vertex};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Dense,
    Sparse,
    Directed,
}

/// A line whose characters and length are right.
struct Line<'a> {
    kind: Kind,
    vertices: u64,
    data: &'a [u8],
}

pub const HEADERS: [&[u8]; 3] = [b">>graph6<<", b">>sparse6<<", b">>digraph6<<"];

impl<'a> Line<'a> {
    fn parse(line: &'a [u8]) -> Result<Self, Error> {
        let line = line.trim_ascii();
        let (kind, name, rest) = match HEADERS.iter().find_map(|header| line.strip_prefix(*header)).unwrap_or(line) {
            [b':', rest @ ..] => (Kind::Sparse, "sparse6", rest),
            [b'&', rest @ ..] => (Kind::Directed, "digraph6", rest),
            [b';', ..] => {
                return Err(Error::input("incremental sparse6 is not supported; convert it with copyg"));
            }
            rest => (Kind::Dense, "graph6", rest),
        };
        if let Some(byte) = rest.iter().find(|byte| !(63..=126).contains(*byte)) {
            return Err(Error::input(format!("'{}' is not a {name} character", byte.escape_ascii())));
        }
        let split = match rest {
            [126, 126, rest @ ..] => rest.split_at_checked(6),
            [126, rest @ ..] => rest.split_at_checked(3),
            _ => rest.split_at_checked(1),
        };
        let (size, data) =
            split.ok_or_else(|| Error::input(format!("the {name} line ends before its vertex count")))?;
        let vertices = size.iter().fold(0, |sum, byte| sum << 6 | u64::from(byte - 63));
        let n = u128::from(vertices);
        let needed = if kind == Kind::Dense { n * n.saturating_sub(1) / 2 } else { n * n }.div_ceil(6);
        if kind != Kind::Sparse && needed != data.len() as u128 {
            let (vertices, found) = (counted(vertices, "vertex"), data.len());
            return Err(Error::input(format!(
                "{name} with {vertices} needs {needed} characters of edges, not {found}"
            )));
        }
        Ok(Self { kind, vertices, data })
    }

    /// The graph of a graph6 line, which is a matrix of bits already. A list of its edges could take 64 times the room.
    fn bits(&self) -> BitGraph {
        let count = self.vertices as usize;
        let mut rows = Sets::default();
        rows.reset(count, count);
        let mut characters = self.data.iter();
        // The bits that are read but not yet placed, with the earliest lowest, and how many they are.
        let mut waiting = 0u128;
        let mut held = 0;
        for v in 0..count {
            for (word, first) in rows.get_mut(v).iter_mut().zip((0..v).step_by(64)) {
                let wanted = (v - first).min(64);
                while held < wanted {
                    let character = characters.next().expect("the line's length was checked");
                    waiting |= u128::from((character - 63).reverse_bits() >> 2) << held;
                    held += 6;
                }
                *word = (waiting & ((1 << wanted) - 1)) as u64;
                waiting >>= wanted;
                held -= wanted;
            }
        }
        BitGraph::from_lesser_neighbours(rows)
    }

    /// The edges of a sparse6 or digraph6 line.
    fn for_each_edge(&self, mut edge: impl FnMut(Vertex, Vertex) -> Result<(), Error>) -> Result<(), Error> {
        let n = self.vertices;
        let mut bits =
            self.data.iter().flat_map(|byte| (0..6).rev().map(move |place| u64::from((byte - 63) >> place & 1)));
        if self.kind == Kind::Sparse {
            let width = u64::BITS - n.saturating_sub(1).leading_zeros();
            let mut v = 0;
            while let Some(step) = bits.next() {
                let Some(u) = (0..width).try_fold(0, |sum, _| Some(sum << 1 | bits.next()?)) else { break };
                v += step;
                if u >= n || v >= n {
                    break;
                } else if u > v {
                    v = u;
                } else {
                    edge(u as Vertex, v as Vertex)?;
                }
            }
            return Ok(());
        }
        for v in 0..n as Vertex {
            for u in 0..n as Vertex {
                if bits.next() == Some(1) {
                    edge(v, u)?;
                }
            }
        }
        Ok(())
    }
}

/// Decodes one line of graph6, sparse6 or digraph6, with or without its header and line end.
/// Direction, self-loops and repeated edges are dropped.
pub fn decode_line(line: &[u8]) -> Result<CompactGraph, Error> {
    let (limits, line) = (Limits::new(line.len(), None), Line::parse(line)?);
    if line.vertices > limits.vertices as u64 {
        return Err(limits.too_many_vertices(Default::default(), line.vertices));
    }
    if line.kind == Kind::Dense {
        let graph = line.bits();
        return if graph.edge_count() > limits.edges {
            Err(limits.too_many_edges())
        } else {
            Ok(CompactGraph::Bits(graph))
        };
    }
    let mut edges = Vec::new();
    line.for_each_edge(|u, v| {
        edges.push((u, v));
        if edges.len() > limits.edges { Err(limits.too_many_edges()) } else { Ok(()) }
    })?;
    Ok(CompactGraph::Lists(Graph::from_edges(line.vertices as usize, &edges)))
}

/// Whether a line has the characters and the length of a graph.
pub fn is_graph(line: &[u8]) -> bool {
    Line::parse(line).is_ok()
}

/// Whether a text has one of the headers, or starts with lines that are all graphs.
pub fn recognises(text: &str) -> bool {
    let mut lines = content_lines(text, &[]).take(4).map(str::as_bytes).peekable();
    lines.peek().is_some_and(|first| HEADERS.iter().any(|header| first.starts_with(header))) || lines.all(is_graph)
}

pub fn read(builder: &mut Builder<'_>) -> Result<(), Error> {
    let mut lines = content_lines(builder.text, &[]).filter(|line| !HEADERS.contains(&line.as_bytes()));
    let first = lines.next().ok_or_else(|| Error::input("the file is empty but for its header"))?;
    let at = builder.at(first);
    let line = Line::parse(first.as_bytes()).map_err(|error| error.within(&builder.place(at).to_string()))?;
    if let Some(second) = lines.next() {
        let message =
            format!("the file holds {} graphs, one on each line; give one graph at a time", 2 + lines.count());
        return Err(builder.fault_in(second, message));
    }
    builder.number_vertices(line.vertices, 0, at)?;
    if line.kind == Kind::Dense {
        return builder.set_edges(line.bits());
    }
    line.for_each_edge(|u, v| builder.edge(u, v))?;
    if line.kind == Kind::Directed {
        builder.directed = builder.edges().len();
    }
    Ok(())
}
