//! LEDA's native format, which igraph writes: a header, the vertices' names in `|{…}|`, and numbered edges.

use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::number::natural;
use crate::formats::words::content_lines;
use crate::graph::Vertex;

pub fn recognises(start: &str) -> bool {
    content_lines(start, &['#']).next() == Some("LEDA.GRAPH")
}

pub fn read(builder: &mut Builder<'_>) -> Result<(), Error> {
    // The header goes on with the types of the vertices' and the edges' values.
    let mut lines = content_lines(builder.text, &['#']).skip(3).peekable();
    let is_directed = lines.next_if(|line| matches!(*line, "-1" | "-2")) != Some("-2");
    let mut next =
        |builder: &Builder<'_>| lines.next().ok_or_else(|| builder.fault_at_end("the LEDA file is cut short"));
    let count =
        |builder: &Builder<'_>, line: &str| natural(line).ok_or_else(|| builder.fault_in(line, "expected a count"));
    let line = next(builder)?;
    let n = count(builder, line)?;
    builder.number_vertices(n, 1, builder.at(line))?;
    for v in 0..n as Vertex {
        let line = next(builder)?;
        let name = value(line).ok_or_else(|| builder.fault_in(line, "expected a vertex, as `|{name}|`"))?;
        builder.name(v, name);
    }
    for _ in 0..count(builder, next(builder)?)? {
        let line = next(builder)?;
        let mut words = line.split_ascii_whitespace();
        let (Some(u), Some(v), Some(weight)) = (words.next(), words.next(), value(line)) else {
            return Err(builder.fault_in(line, "expected an edge, as `U V 0 |{value}|`"));
        };
        let (u, v) = (builder.numbered(u)?, builder.numbered(v)?);
        builder.directed += usize::from(is_directed);
        builder.valued_edge(u, v, Some(weight).filter(|weight| !weight.is_empty()), builder.at(line))?;
    }
    lines.next().map_or(Ok(()), |line| Err(builder.fault_in(line, "the file has more edges than it declares")))
}

fn value(line: &str) -> Option<&str> {
    line.split_once("|{")?.1.strip_suffix("}|")
}
