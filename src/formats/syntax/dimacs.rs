//! DIMACS: `p edge n m`, then `e u v` for each edge. Also its flow files with `a` lines, and PACE's with bare pairs.

use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::number::natural;
use crate::formats::words::{content_lines, counted, quoted};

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
        ["p" | "P", "cnf" | "wcnf", ..] => return Err(builder.fault_in(header, "this is a SAT formula, not a graph")),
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
                let weight = words.next().filter(|_| builder.is_unnamed_weight(Holder::Edge));
                builder.directed += usize::from(matches!(kind, "a" | "A"));
                builder.weighted_edge(u, v, weight, builder.at(line))?;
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
            _ => return Err(builder.fault_in(line, format!("expected a DIMACS edge `e U V`, found {}", quoted(line)))),
        }
    }
    // Some published files count each edge twice in the header, and some list each twice.
    let found = builder.edges().len() as u64;
    if found != declared && 2 * found != declared && found != declared.saturating_mul(2) {
        let doubt = if found < declared { "; it may be cut short" } else { "" };
        builder.warn(format!("the header declares {}, but the file lists {found}{doubt}", counted(declared, "edge")));
    }
    Ok(())
}
