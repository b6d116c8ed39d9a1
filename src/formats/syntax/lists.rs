//! Lists of neighbours: networkx's adjlist and multiline adjlist, and LGL, which igraph writes.

use super::python::attribute;
use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::format::Format;
use crate::formats::number::{natural, real};
use crate::formats::table::{Row, Rows};
use crate::formats::words::{content_lines, counted, quoted};
use crate::graph::Spelling;

/// Which of the three formats a text starts as, if any.
pub fn recognise(builder: &mut Builder<'_>, start: &str, hint: Option<Format>) -> Option<Format> {
    let lines: Vec<&str> = content_lines(start, &[]).take(200).collect();
    let is_networkx = lines.first()?.starts_with('#') && lines.get(1).is_some_and(|line| line.starts_with("# GMT "));
    let data = || lines.iter().filter(|line| !line.starts_with('#'));
    if is_networkx || matches!(hint, Some(Format::AdjacencyList | Format::MultilineList)) {
        let is_multiline =
            data().any(|line| line.ends_with('}')) || data().all(|line| degree(line).is_some_and(|(_, k)| k == 0));
        return Some(if is_multiline { Format::MultilineList } else { Format::AdjacencyList });
    }
    if has_colons(start) {
        return Some(Format::AdjacencyList);
    }
    // LGL's vertex lines look like comments, and its weighted neighbours like edges.
    let heads: Vec<&str> = lines.iter().filter_map(|line| line.strip_prefix('#')).map(str::trim_ascii).collect();
    let is_word = |text: &str| !text.is_empty() && !text.contains([' ', '\t', ',', ';']);
    let neighbours = data()
        .map(|line| line.split_once(' ').filter(|(_, weight)| real(weight).is_some()).map_or(*line, |(name, _)| name));
    if !lines[0].starts_with("# ") || !heads.iter().all(|head| is_word(head)) || !neighbours.clone().all(is_word) {
        return None;
    } else if hint == Some(Format::Lgl) {
        return Some(Format::Lgl);
    }
    let has_weights = data().any(|line| !is_word(line));
    let has_heads_between = lines.iter().skip_while(|line| line.starts_with('#')).any(|line| line.starts_with('#'));
    let is_linked = has_heads_between && neighbours.clone().any(|name| heads.contains(&name));
    let is_lgl = is_linked || (!has_weights && data().next().is_some());
    if is_lgl && (has_weights || !is_linked) {
        builder.warn(
            "read as LGL, where `# a` starts the neighbours of a; if such lines are comments, give format=edgelist",
        );
    } else if !is_lgl && has_heads_between {
        builder.warn("took lines such as `# a` as comments; if they start the neighbours of a, give format=lgl");
    }
    is_lgl.then_some(Format::Lgl)
}

/// Whether the first lines are all like `a: b c` or `a: b, c`.
fn has_colons(text: &str) -> bool {
    let is_list = |line: &str| {
        line.split(' ')
            .next()
            .is_some_and(|word| word.len() > 1 && word.ends_with(':') && !word.contains([',', ';', '\t', '"']))
    };
    let lines = content_lines(text, &['#']).take(200);
    lines.clone().count() > 1 && lines.into_iter().all(is_list)
}

fn read_with_colons(builder: &mut Builder<'_>) -> Result<(), Error> {
    for line in content_lines(builder.text, &['#']) {
        let (name, neighbours) = line
            .split_once(": ")
            .or(line.strip_suffix(':').map(|name| (name, "")))
            .ok_or_else(|| builder.fault_in(line, "expected `VERTEX: NEIGHBOURS`"))?;
        let u = builder.vertex(Spelling::of(name))?;
        for neighbour in neighbours.split([' ', '\t', ',']).filter(|word| !word.is_empty()) {
            let v = builder.vertex(Spelling::of(neighbour))?;
            builder.edge(u, v)?;
        }
    }
    Ok(())
}

/// A vertex and its neighbours on each line.
pub fn read_adjacency_list(builder: &mut Builder<'_>) -> Result<(), Error> {
    builder.mirrored = true;
    if has_colons(builder.text) {
        return read_with_colons(builder);
    }
    let (mut rows, mut row) = (Rows::new(builder.text, Format::Table, builder.places), Row::default());
    // The lines give the order of the vertices.
    let mut heads = rows.clone();
    while heads.next(&mut row)? {
        if row.cell(0).is_empty() {
            return Err(builder.fault(row.at, "the row has neighbours, but no vertex before them"));
        }
        builder.vertex(Spelling::of(row.cell(0)))?;
    }
    while rows.next(&mut row)? {
        let u = builder.vertex(Spelling::of(row.cell(0)))?;
        for cell in row.cells[1..].iter().filter(|cell| !cell.is_empty()) {
            let v = builder.vertex(Spelling::of(cell))?;
            builder.edge(u, v)?;
        }
    }
    Ok(())
}

fn degree(line: &str) -> Option<(&str, u64)> {
    let (name, degree) = line.rsplit_once([' ', '\t', ',', ';'])?;
    Some((name.trim_ascii(), natural(degree)?))
}

/// A line with a vertex and its degree, then one line for each neighbour, with the edge's attributes.
pub fn read_multiline_list(builder: &mut Builder<'_>) -> Result<(), Error> {
    let mut lines = content_lines(builder.text, &['#']);
    builder.mirrored = true;
    while let Some(head) = lines.next() {
        let (name, degree) = degree(head).ok_or_else(|| {
            builder.fault_in(head, format!("expected a vertex and its degree, found {}", quoted(head)))
        })?;
        let u = builder.vertex(Spelling::of(name))?;
        for _ in 0..degree {
            let line = lines.next().ok_or_else(|| {
                builder.fault_in(head, format!("the file ends before its {}", counted(degree, "neighbour")))
            })?;
            let (name, attributes) =
                line.split_at(line.find('{').filter(|_| line.ends_with('}')).unwrap_or(line.len()));
            let weight = if attributes.is_empty() { None } else { attribute(builder, attributes)? };
            let v = builder.vertex(Spelling::of(name.trim_end_matches([' ', '\t', ',', ';'])))?;
            builder.weighted_edge(u, v, weight, builder.at(line))?;
        }
    }
    Ok(())
}

/// A line `# vertex`, then one line for each neighbour, perhaps with a weight.
pub fn read_lgl(builder: &mut Builder<'_>) -> Result<(), Error> {
    let mut head = None;
    for line in content_lines(builder.text, &[]) {
        let mut words = line.split_ascii_whitespace();
        match (words.next(), words.next(), words.next(), head) {
            (Some("#"), Some(name), None, _) => head = Some(builder.vertex(Spelling::of(name))?),
            (Some(name), weight, None, Some(u)) if name != "#" => {
                let v = builder.vertex(Spelling::of(name))?;
                let weight = weight.filter(|_| builder.is_unnamed_weight(Holder::Edge));
                builder.weighted_edge(u, v, weight, builder.at(line))?;
            }
            _ => {
                return Err(builder.fault_in(
                    line,
                    format!("expected LGL's `# VERTEX` or `NEIGHBOUR [WEIGHT]`, found {}", quoted(line)),
                ));
            }
        }
    }
    Ok(())
}
