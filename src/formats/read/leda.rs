//! LEDA's native format, which igraph writes: a header, the vertices' names in `|{…}|`, and numbered edges.

use super::draft::{Draft, Holder};
use super::number::natural;
use super::words::content_lines;
use crate::error::Error;
use crate::graph::{Spelling, Vertex};

pub fn recognises(start: &str) -> bool {
    content_lines(start, &['#']).next() == Some("LEDA.GRAPH")
}

pub fn read(draft: &mut Draft<'_>) -> Result<(), Error> {
    // The header goes on with the types of the vertices' and the edges' values.
    let mut lines = content_lines(draft.text, &['#']).skip(3).peekable();
    let is_directed = lines.next_if(|line| matches!(*line, "-1" | "-2")) != Some("-2");
    let mut next = |draft: &Draft<'_>| {
        lines.next().ok_or_else(|| draft.fault(draft.text.trim_end().len(), "the LEDA file is cut short"))
    };
    let count = |draft: &Draft<'_>, line: &str| natural(line).ok_or_else(|| draft.fault_in(line, "expected a count"));
    let line = next(draft)?;
    let n = count(draft, line)?;
    draft.number_vertices(n, 1, draft.at(line))?;
    for v in 0..n as Vertex {
        let line = next(draft)?;
        let name = value(line).ok_or_else(|| draft.fault_in(line, "expected a vertex, as `|{name}|`"))?;
        if !name.is_empty() {
            draft.name(v, Spelling::of(name).to_label());
        }
    }
    for _ in 0..count(draft, next(draft)?)? {
        let line = next(draft)?;
        let mut words = line.split_ascii_whitespace();
        let (Some(u), Some(v), Some(weight)) = (words.next(), words.next(), value(line)) else {
            return Err(draft.fault_in(line, "expected an edge, as `U V 0 |{value}|`"));
        };
        let (u, v) = (draft.numbered(u)?, draft.numbered(v)?);
        let weight = Some(weight).filter(|weight| !weight.is_empty() && draft.is_unnamed_weight(Holder::Edge));
        draft.directed += usize::from(is_directed);
        draft.weighted_edge(u, v, weight, draft.at(line))?;
    }
    lines.next().map_or(Ok(()), |line| Err(draft.fault_in(line, "the file has more edges than it declares")))
}

fn value(line: &str) -> Option<&str> {
    line.split_once("|{")?.1.strip_suffix("}|")
}
