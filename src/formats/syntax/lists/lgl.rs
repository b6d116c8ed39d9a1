//! LGL, which igraph writes: a line `# vertex`, then one line for each neighbour, perhaps with a weight.
//!
//! Its vertices look like comments, and its weighted neighbours like edges.

use super::SAMPLE_LINES;
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::format::Format;
use crate::formats::number::{natural, real};
use crate::formats::syntax::Fit;
use crate::formats::words::content_lines;
use crate::graph::Spelling;

/// With fewer numbered comments than these, an edge list may have no source twice below one of them by chance.
const LISTS_IN_ORDER: usize = 3;
const LISTS_IN_ANY_ORDER: usize = 8;

enum Line<'t> {
    Head(&'t str),
    Neighbour(&'t str, Option<&'t str>),
}

fn parse(line: &str) -> Option<Line<'_>> {
    let mut words = line.split_ascii_whitespace();
    match (words.next()?, words.next(), words.next()) {
        ("#", name, None) => name.map(Line::Head),
        (name, weight, None) => Some(Line::Neighbour(name, weight)),
        _ => None,
    }
}

/// A text is certainly LGL if some neighbour has a `#` line of its own, and its lines are not pairs of numbers. If they
/// are, it must have many lists, or a few with each edge below the earlier of its ends, as igraph writes them.
pub fn fit(start: &str, hint: Option<Format>) -> Fit {
    let (mut heads, mut neighbours) = (Vec::new(), Vec::new());
    for line in content_lines(start, &[]).take(SAMPLE_LINES) {
        match (parse(line), heads.last()) {
            _ if line.contains([',', ';']) => return Fit::No,
            (Some(Line::Head(name)), _) => heads.push(name),
            (Some(Line::Neighbour(name, weight)), Some(&head)) if weight.is_none_or(|it| real(it).is_some()) => {
                neighbours.push((head, name, weight));
            }
            _ => return Fit::No,
        }
    }
    let is_linked = neighbours.iter().any(|(head, name, _)| name != head && heads.contains(name));
    let are_numbers = neighbours.iter().all(|(_, name, _)| natural(name).is_some());
    let has_weights = neighbours.iter().any(|(.., weight)| weight.is_some());
    let has_several_lists = neighbours.iter().any(|(head, ..)| *head != neighbours[0].0);
    let has_numbered_lists = has_several_lists && heads.iter().all(|head| natural(head).is_some());
    // In an edge list, a vertex starts several lines, or a comment names the source of the lines below it.
    let is_repeat = |(at, &(head, name, _)): (usize, &(&str, &str, _))| {
        head == name || neighbours[..at].iter().any(|earlier| (earlier.0, earlier.1) == (head, name))
    };
    let are_edges = has_weights
        && (hint.is_some() || (are_numbers && !has_numbered_lists) || neighbours.iter().enumerate().any(is_repeat));
    let place = |name: &str| heads.iter().position(|head| *head == name).unwrap_or(usize::MAX);
    let is_in_order = neighbours.iter().all(|(head, name, _)| place(head) < place(name));
    let is_as_igraph_writes =
        !are_edges && heads.len() >= if is_in_order { LISTS_IN_ORDER } else { LISTS_IN_ANY_ORDER };
    if hint == Some(Format::Lgl) || (is_linked && (!has_weights || !are_numbers || is_as_igraph_writes)) {
        Fit::Certain
    } else if are_edges || neighbours.is_empty() {
        Fit::No
    } else {
        Fit::Possible
    }
}

pub fn doubt() -> Diagnostic {
    Diagnostic::new("ambiguous_format", "a line such as `# a` could be a comment, or start the neighbours of a")
        .give("if it starts them, as in LGL", "format", "lgl")
        .give("if it is a comment", "format", "edgelist")
}

pub fn read(builder: &mut Builder<'_>) -> Result<(), Error> {
    let mut head = None;
    for line in content_lines(builder.text, &[]) {
        match (parse(line), head) {
            (Some(Line::Head(name)), _) => head = Some(builder.vertex(Spelling::of(name))?),
            (Some(Line::Neighbour(name, weight)), Some(u)) if weight.is_none_or(|it| real(it).is_some()) => {
                let v = builder.vertex(Spelling::of(name))?;
                builder.valued_edge(u, v, weight, builder.at(line))?;
            }
            _ => return Err(builder.expected("LGL's `# VERTEX` or `NEIGHBOUR [WEIGHT]`", line)),
        }
    }
    Ok(())
}
