//! Lists of neighbours with colons: `a: b c`, `a: b, c`, `a: [b, c]`, and `0 : 1 4;` as nauty's showg prints them.

use std::collections::HashSet;

use super::{Heads, SAMPLE_LINES};
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::grid::{Cell, Grid, Kind, Row, Separator};
use crate::formats::number::natural;
use crate::formats::syntax::Fit;
use crate::formats::words::{content_lines, counted, quoted};
use crate::graph::{Spelling, Vertex};

/// Words before a colon that start a part of a document, and are no vertex.
const HEADINGS: &[&str] = &["graph", "nodes", "vertices", "edges", "links", "adjacency", "directed"];

/// Where a line has a colon that ends a word.
fn spaced_colon(line: &str) -> Option<usize> {
    let ends_word = |&at: &usize| line.as_bytes().get(at + 1).is_none_or(|next| b" \t;".contains(next));
    memchr::memchr_iter(b':', line.as_bytes()).find(ends_word)
}

/// A line's vertex, and its list without the marks around it.
fn parse(line: &str) -> Option<(&str, &str)> {
    let colon = spaced_colon(line).or_else(|| line.find(':').filter(|&at| !line[at + 1..].contains(':')))?;
    let (head, list) = (line[..colon].trim_ascii(), line[colon + 1..].trim_end_matches(';').trim_ascii());
    let head = match Cell::in_quotes(head, str::is_empty) {
        Some((inside, _)) => inside,
        None if head.is_empty() || head.contains([',', ';', '\t', '"', '{', '[']) || head.contains(" #") => {
            return None;
        }
        None => head,
    };
    let inside = |(open, close)| list.trim_end_matches(',').strip_prefix(open)?.strip_suffix(close);
    Some((head, [('[', ']'), ('{', '}')].into_iter().find_map(inside).unwrap_or(list)))
}

/// Whether a line starts with one word and a colon.
pub fn is_list(line: &str) -> bool {
    spaced_colon(line).is_some() && parse(line).is_some_and(|(head, _)| !head.contains(' '))
}

/// Whether the lines are lists, and no table whose labels have colons, as `Alien: Romulus,Ann` and `10:30,a,b` are.
///
/// With no blank after the colons and as many commas on each line, they are certain only if each neighbour has a line.
pub fn fit<'t>(start: &'t str) -> Fit {
    let lines: Vec<&str> = content_lines(start, &['#']).take(SAMPLE_LINES).collect();
    let lists: Vec<(&str, &str)> = lines.iter().filter_map(|line| parse(line)).collect();
    if lists.len() < 2 || 2 * lists.len() <= lines.len() {
        return Fit::No;
    }
    let heads: HashSet<&str> = lists.iter().map(|(head, _)| *head).collect();
    let is_linked = |&(head, list): &(&str, &str)| {
        list.split(',').map(str::trim_ascii).chain(list.split(' ')).any(|word| word != head && heads.contains(word))
    };
    let are_distinct = heads.len() == lists.len();
    let marks = |list: &str| list.matches([',', '\t', ';']).count();
    let is_even = lists.iter().all(|(_, list)| marks(list) > 0 && marks(list) == marks(lists[0].1));
    if lines.iter().filter(|line| spaced_colon(line).is_some()).count() < lists.len() {
        if !are_distinct || 2 * lists.iter().filter(|list| is_linked(list)).count() < lists.len() {
            return Fit::No;
        }
        let is_closed = lists.iter().flat_map(|(_, list)| list.split(',')).all(|end| heads.contains(end.trim_ascii()));
        return if is_even && !is_closed { Fit::Possible } else { Fit::Certain };
    }
    let last_word = |head: &'t str| head.rsplit_once(' ').map(|(_, word)| word);
    // Rows have as many cells each, or all name one attribute, as `a b kind: friend` does.
    let are_rows =
        is_even || lists.iter().all(|(head, _)| last_word(head).is_some() && last_word(head) == last_word(lists[0].0));
    let are_words = are_distinct && heads.iter().all(|head| !head.contains(' '));
    let are_lists = lists.iter().any(is_linked) || (lists.len() == lines.len() && (are_words || !are_rows));
    if are_lists { Fit::Certain } else { Fit::No }
}

pub fn doubt() -> Diagnostic {
    Diagnostic::new("ambiguous_format", "a colon could start a list of neighbours, or be a part of a label")
        .give("if it starts a list", "format", "adjlist")
        .give("if each row is an edge", "format", "edgelist")
}

/// The number of vertices in showg's line `Graph 1, order 5.`
fn order(line: &str) -> Option<u64> {
    natural(line.strip_prefix("Graph ")?.split_once(", order ")?.1.strip_suffix('.')?)
}

/// Each line's vertex and list. In showg's output a list goes on up to its `;`, and its further lines have no vertex.
fn lists<'t>(builder: &Builder<'t>) -> Result<Vec<(Option<&'t str>, &'t str)>, Error> {
    let mut lines = content_lines(builder.text, &['#']).peekable();
    let title = lines.next_if(|line| order(line).is_some());
    let (mut lists, mut is_open) = (Vec::new(), false);
    for line in lines {
        lists.push(match parse(line) {
            Some((head, list)) => (Some(head), list),
            None if is_open => (None, line.trim_end_matches(';')),
            None if order(line).is_some() => {
                return Err(builder.fault_in(line, "the file holds several graphs; give one graph at a time"));
            }
            None => return Err(builder.expected("`VERTEX: NEIGHBOURS`", line)),
        });
        is_open = title.is_some() && !line.ends_with(';');
    }
    let whole = lists.iter().filter(|(head, _)| head.is_some()).count() - usize::from(is_open);
    match title.and_then(order) {
        Some(order) if order != whole as u64 => {
            let (order, found) = (counted(order, "vertex"), counted(whole, "whole list"));
            Err(builder.fault(0, format!("the graph has {order}, but the file has {found}; it may be cut short")))
        }
        _ => Ok(lists),
    }
}

pub fn read(builder: &mut Builder<'_>) -> Result<(), Error> {
    let lists = lists(builder)?;
    if let [(Some(first), ""), (Some(second), _), ..] = lists[..]
        && ((first.contains(' ') && !second.contains(' ')) || (natural(first).is_none() && natural(second).is_some()))
    {
        return Err(builder.fault_in(first, format!("{} could be a title or a vertex; remove the line", quoted(first))));
    }
    refuse_yaml(builder, &lists)?;
    let mut heads = Heads::default();
    for head in lists.iter().filter_map(|(head, _)| *head) {
        heads.add(builder.vertex(Spelling::of(head))?, builder.at(head));
    }
    let head_count = builder.labels().len() as Vertex;
    let is_head = |builder: &Builder<'_>, text: &str| builder.find(Spelling::of(text)).is_some_and(|v| v < head_count);
    // Blanks separate the neighbours only in a file that has no commas, and no blank in a vertex.
    let by_blanks = lists.iter().all(|(head, list)| !list.contains(',') && !head.is_some_and(|it| it.contains(' ')));
    let separator = if by_blanks { Separator::Words } else { Separator::Mark(",") };
    let (mut u, mut row) = (0, Row::default());
    for (head, list) in lists {
        if let Some(head) = head {
            u = builder.vertex(Spelling::of(head))?;
        }
        Grid::split_record(builder.text, list, separator, &mut row)?;
        for cell in row.cells.iter().filter(|cell| !cell.is_empty()) {
            let may_be_several = !list.contains(',') && cell.contains([' ', '\t']);
            let is_odd =
                cell.contains(['(', '[', '{', ':', ';', '=', '>']) || matches!(&**cell, "-" | "-1" | "None" | "none");
            if cell.kind == Kind::Bare && (may_be_several || is_odd) && !is_head(builder, cell) {
                let cause = format!("{} may not be one vertex; if it is, put it in quotes", quoted(cell));
                return Err(builder.fault_in(list, cause));
            }
            let v = builder.vertex(Spelling::of(cell))?;
            builder.edge(u, v)?;
        }
    }
    if heads.lines > 1 && builder.edges().len() == heads.lines && builder.labels().len() == 2 * heads.lines {
        return Err(builder.fault(0, "no two lines share a label, so they may be settings; write edges without colons"));
    }
    heads.check(builder)
}

/// Refuses a key that starts a part of a document, by its name or by the lines that are indented below it.
fn refuse_yaml(builder: &Builder<'_>, lists: &[(Option<&str>, &str)]) -> Result<(), Error> {
    let indent = |head: &str| builder.text[..builder.at(head)].bytes().rev().take_while(|&byte| byte == b' ').count();
    for (at, &(head, list)) in lists.iter().enumerate() {
        let Some(head) = head else { continue };
        let next = lists.get(at + 1).and_then(|(next, _)| *next);
        let is_parent = list.is_empty() && next.is_some_and(|next| indent(next) > indent(head));
        if is_parent || HEADINGS.iter().any(|heading| heading.eq_ignore_ascii_case(head)) {
            let cause = format!("{} starts a part of a document, such as YAML; convert that to JSON", quoted(head));
            return Err(builder.fault_in(head, cause));
        }
    }
    Ok(())
}
