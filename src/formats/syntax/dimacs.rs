//! DIMACS: `p edge n m`, then `e u v` for each edge. Also its flow files with `a` lines, and PACE's with bare pairs.

use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::number::{natural, real};
use crate::formats::words::{content_lines, counted};

fn is_comment(line: &str) -> bool {
    line.starts_with(['c', 'C'])
}

/// Whether a text starts as DIMACS does: after comments, with the `p` line, or with edges that lack it.
pub fn recognises(start: &str) -> bool {
    let mut lines = content_lines(start, &['%', '#']).filter(|line| !is_comment(line)).take(8).peekable();
    let numbers_after = |line: &str, letter: &str, skip: usize| {
        let mut words = line.split_ascii_whitespace();
        words.next().is_some_and(|first| first.eq_ignore_ascii_case(letter))
            && words.skip(skip).take(2).filter_map(natural).count() == 2
    };
    let is_problem =
        |line: &&str| numbers_after(line, "p", 1) && line[1..].trim_start().starts_with(char::is_alphabetic);
    lines.peek().is_some_and(is_problem) || (lines.clone().count() > 1 && lines.all(|line| numbers_after(line, "e", 0)))
}

pub fn read(builder: &mut Builder<'_>) -> Result<(), Error> {
    let mut lines = content_lines(builder.text, &['%', '#']).filter(|line| !is_comment(line));
    let header = lines.next().unwrap_or(builder.text);
    let words: Vec<&str> = header.split_ascii_whitespace().take(4).collect();
    let counts = match words[..] {
        ["p" | "P", "cnf" | "wcnf", ..] => {
            return Err(builder.fault_in(header, "this is a SAT formula in the DIMACS CNF format, not a graph"));
        }
        ["p" | "P", "hs", ..] => return Err(builder.fault_in(header, "this is a hypergraph, not a graph")),
        ["p" | "P", _, vertices, edges] => natural(vertices).zip(natural(edges)),
        _ => None,
    };
    let (vertices, declared) =
        counts.ok_or_else(|| builder.fault_in(header, "a DIMACS file starts with the line `p edge VERTICES EDGES`"))?;
    builder.number_vertices(vertices, 1, builder.at(header))?;
    for line in lines {
        let mut words = line.split_ascii_whitespace().peekable();
        let kind = words.next_if(|word| !word.starts_with(|first: char| first.is_ascii_digit())).unwrap_or("e");
        match (kind, words.next(), words.next()) {
            ("e" | "E" | "a" | "A", Some(u), Some(v)) => {
                let (u, v) = (builder.numbered(u)?, builder.numbered(v)?);
                let value = words.next();
                let is_arc = matches!(kind, "a" | "A");
                // Only a flow's arc has several numbers. A word after the weight starts a comment.
                if !is_arc && words.next().is_some_and(|word| real(word).is_some()) {
                    return Err(builder.expected("one edge and its weight", line));
                }
                builder.directed += usize::from(is_arc);
                builder.valued_edge(u, v, value, builder.at(line))?;
            }
            ("n" | "N", Some(v), Some(weight)) => {
                let v = builder.numbered(v)?;
                if !matches!(weight, "s" | "t") && builder.is_unnamed_weight(Holder::Vertex) {
                    builder.weigh(v, v, weight, builder.at(line))?;
                }
            }
            // Coordinates, and the parameters of a generator.
            ("v" | "d" | "x", Some(_), _) => {}
            ("p" | "P", ..) => return Err(builder.fault_in(line, "a second `p` line; give one graph at a time")),
            _ => return Err(builder.expected("a DIMACS edge `e U V`", line)),
        }
    }
    check_count(builder, header, declared)
}

/// Refuses a file that lacks edges. Some published files list each edge twice, and some count each twice in the header.
fn check_count(builder: &mut Builder<'_>, header: &str, declared: u64) -> Result<(), Error> {
    let found = builder.edges().len() as u64;
    if found == declared || found == declared.saturating_mul(2) {
        return Ok(());
    }
    let mut edges: Vec<_> = builder.edges().iter().map(|&(u, v)| (u.min(v), u.max(v))).collect();
    edges.sort_unstable();
    edges.dedup();
    let distinct = edges.len() as u64;
    let counts = format!("the header declares {}, and the file lists {distinct}", counted(declared, "edge"));
    if distinct < declared && (distinct, 2 * distinct) != (found, declared) {
        let cause = format!("{counts}, so it is cut short; if no edges are missing, correct the header");
        return Err(builder.fault_in(header, Diagnostic::new("cut_short", cause)));
    }
    builder.note(counts);
    Ok(())
}
