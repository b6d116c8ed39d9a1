//! Pajek: `*Vertices n` with optional labels, then sections of edges, arcs, neighbour lists or a matrix.

use super::draft::{Draft, Holder};
use super::entities::unescaped;
use super::number::{natural, real};
use super::words::{after, content_lines, quoted};
use crate::error::Error;
use crate::graph::{Spelling, Vertex};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    /// Before `*Vertices`.
    Start,
    Vertices,
    Pairs {
        directed: bool,
    },
    Lists {
        directed: bool,
    },
    Matrix {
        entries: u64,
    },
    /// A project file's partitions and vectors, each with a `*Vertices` line of its own.
    Other,
}

pub fn recognises(start: &str) -> bool {
    let first = content_lines(start, &['%', '#']).next().unwrap_or_default();
    ["*vertices", "*network"].iter().any(|keyword| after(first, keyword).is_some())
}

pub fn read(draft: &mut Draft<'_>) -> Result<(), Error> {
    let (mut section, mut n, mut has_graph) = (Section::Start, 0, false);
    for line in content_lines(draft.text, &['%', '#']) {
        let (at, mut words) = (draft.at(line), line.split_ascii_whitespace());
        let first = words.next().unwrap_or_default();
        if first.starts_with('*') {
            check_matrix(draft, section, n, at)?;
            section = match first.to_ascii_lowercase().as_str() {
                "*network" if !has_graph => Section::Start,
                "*partition" | "*vector" | "*permutation" | "*cluster" | "*hierarchy" => Section::Other,
                "*vertices" if section == Section::Other => Section::Other,
                "*network" | "*vertices" if has_graph => {
                    return Err(draft.fault(at, "a second network; give one graph at a time"));
                }
                "*vertices" => {
                    n = words.next().and_then(natural).ok_or_else(|| draft.fault(at, "expected `*Vertices COUNT`"))?;
                    draft.number_vertices(n, 1, at)?;
                    has_graph = true;
                    Section::Vertices
                }
                _ if !has_graph => return Err(draft.fault(at, "expected `*Vertices COUNT` first")),
                keyword @ ("*edges" | "*arcs") => Section::Pairs { directed: keyword == "*arcs" },
                keyword @ ("*edgeslist" | "*arcslist") => Section::Lists { directed: keyword == "*arcslist" },
                "*matrix" => Section::Matrix { entries: 0 },
                _ => return Err(draft.fault(at, format!("Pajek has no section {}", quoted(first)))),
            };
            continue;
        }
        match &mut section {
            Section::Start => return Err(draft.fault(at, "expected `*Vertices COUNT` first")),
            Section::Other => {}
            Section::Vertices => vertex(draft, first, line[first.len()..].trim_ascii_start())?,
            Section::Pairs { directed } => {
                let second = words.next().ok_or_else(|| draft.fault(at, "expected two vertex numbers"))?;
                let (u, v) = (draft.numbered(first)?, draft.numbered(second)?);
                let weight = words.next().filter(|word| real(word).is_some() && draft.is_unnamed_weight(Holder::Edge));
                draft.directed += usize::from(*directed);
                draft.weighted_edge(u, v, weight, at)?;
            }
            Section::Lists { directed } => {
                let u = draft.numbered(first)?;
                for word in words {
                    draft.directed += usize::from(*directed);
                    draft.edge(u, draft.numbered(word)?)?;
                }
            }
            Section::Matrix { entries } => matrix_entries(draft, line, n, entries)?,
        }
    }
    if !has_graph {
        return Err(draft.fault(0, "expected `*Vertices COUNT` first"));
    }
    check_matrix(draft, section, n, draft.text.trim_end().len())
}

/// Reads a vertex's line: its number, its label, and then coordinates and attributes.
fn vertex(draft: &mut Draft<'_>, number: &str, rest: &str) -> Result<(), Error> {
    let v = draft.numbered(number)?;
    let (label, rest) = match rest.strip_prefix('"') {
        Some(inside) => {
            // networkx leaves quotes within a label as they are.
            let is_last = |&(at, _): &(usize, &str)| inside.as_bytes().get(at + 1).is_none_or(u8::is_ascii_whitespace);
            let (close, _) = inside
                .match_indices('"')
                .find(is_last)
                .ok_or_else(|| draft.fault_in(rest, "a quote is opened and never closed"))?;
            (&inside[..close], &inside[close + 1..])
        }
        None => rest.split_once([' ', '\t']).unwrap_or((rest, "")),
    };
    if !label.is_empty() {
        draft.name(v, Spelling::of(&unescaped(label)).to_label());
    }
    if let Some((name, Holder::Vertex)) = draft.wanted() {
        let mut words = rest.split_ascii_whitespace().skip_while(|word| !word.eq_ignore_ascii_case(name));
        words.nth(1).map_or(Ok(()), |weight| draft.weigh(v, v, weight, draft.at(number)))?;
    }
    Ok(())
}

/// Reads a line of a matrix, whose rows may wrap.
fn matrix_entries(draft: &mut Draft<'_>, line: &str, n: u64, entries: &mut u64) -> Result<(), Error> {
    draft.mirrored = true;
    for word in line.split_ascii_whitespace() {
        let value =
            real(word).ok_or_else(|| draft.fault_in(word, format!("the entry {} is not a number", quoted(word))))?;
        if *entries == n * n {
            return Err(draft.fault_in(word, format!("the matrix has more than {n} × {n} entries")));
        } else if value != 0.0 {
            let weight = Some(word).filter(|_| draft.is_unnamed_weight(Holder::Edge));
            draft.weighted_edge((*entries / n) as Vertex, (*entries % n) as Vertex, weight, draft.at(word))?;
        }
        *entries += 1;
    }
    Ok(())
}

fn check_matrix(draft: &Draft<'_>, section: Section, n: u64, at: usize) -> Result<(), Error> {
    match section {
        Section::Matrix { entries } if entries != n * n => {
            Err(draft.fault(at, format!("the matrix ends before its {n} × {n} entries")))
        }
        _ => Ok(()),
    }
}
