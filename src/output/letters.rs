//! The compact letter display: two vertices share a letter exactly if an edge joins them.

use std::io::{self, Write};

use super::{foreign_report, printable};
use crate::error::Error;
use crate::graph::{Graph, Lists, Vertex};
use crate::instance::Instance;
use crate::problem::Problem;

const ALPHABET: &[u8; 52] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

pub fn check(problem: &Problem) -> Result<(), Error> {
    let weights = &problem.weights;
    let why = if problem.t != 2 {
        format!("t = 2, not {}; at other t, use the output csv", problem.t)
    } else if weights.listed().any(|(_, weight)| weight == 0)
        || (weights.default_weight() == 0 && weights.listed().len() < problem.graph.edge_count())
    {
        "every pair to be covered, but some have weight 0".into()
    } else {
        return Ok(());
    };
    Err(Error::Input(format!("output: letters show which pairs belong together, and so need {why}")))
}

/// The vertices that have each letter, from the sorted cliques of a cover.
pub fn assign(instance: &Instance, cover: &Lists) -> Result<Lists, Error> {
    let graph = &instance.problem.graph;
    let mut shared = SharedLetters::count(graph, cover).ok_or_else(foreign_report)?;
    let mut letters: Vec<Vec<Vertex>> = graph.vertices().filter(|&v| graph.degree(v) == 0).map(|v| vec![v]).collect();
    // Small cliques are thinned first, as they are the likeliest to vanish. One pass is enough: a vertex stays for a
    // pair that no other letter holds, and that stays so.
    let mut cliques: Vec<&[Vertex]> = cover.iter().collect();
    cliques.sort_by_key(|clique| clique.len());
    for clique in cliques {
        let mut kept = clique.to_vec();
        for &v in clique {
            let pairs = || kept.iter().filter(|&&u| u != v).filter_map(|&u| shared.slot(u, v));
            if pairs().all(|slot| shared.counts[slot] > 1) {
                pairs().collect::<Vec<_>>().into_iter().for_each(|slot| shared.counts[slot] -= 1);
                kept.retain(|&u| u != v);
            }
        }
        letters.extend((!kept.is_empty()).then_some(kept));
    }
    letters.sort_unstable();
    Ok(letters.iter().collect())
}

/// How many letters each edge's ends share.
struct SharedLetters<'a> {
    graph: &'a Graph,
    /// Where each vertex's neighbours start in `counts`.
    starts: Vec<usize>,
    counts: Vec<u32>,
}

impl<'a> SharedLetters<'a> {
    /// None unless the cliques cover the edges, and nothing else.
    fn count(graph: &'a Graph, cliques: &Lists) -> Option<Self> {
        let starts =
            graph.vertices().scan(0, |next, v| Some(std::mem::replace(next, *next + graph.degree(v)))).collect();
        let mut shared = Self { graph, starts, counts: vec![0; 2 * graph.edge_count()] };
        for clique in cliques.iter() {
            for (index, &u) in clique.iter().enumerate() {
                for &v in &clique[index + 1..] {
                    let slot = shared.slot(u, v)?;
                    shared.counts[slot] += 1;
                }
            }
        }
        (shared.counts.iter().filter(|&&count| count > 0).count() == graph.edge_count()).then_some(shared)
    }

    fn slot(&self, u: Vertex, v: Vertex) -> Option<usize> {
        Some(self.starts[u.min(v) as usize] + self.graph.neighbours(u.min(v)).binary_search(&u.max(v)).ok()?)
    }
}

/// Writes each vertex, a tab and its letters. Past Z, a letter takes several characters, and so blanks part them.
pub fn write(instance: &Instance, letters: &Lists, out: &mut impl Write) -> io::Result<()> {
    let between = if letters.len() > ALPHABET.len() { " " } else { "" };
    for (own, v) in letters.transposed(instance.problem.graph.vertex_count()).iter().zip(0..) {
        let own: Vec<String> = own.iter().map(|&letter| name(letter as usize)).collect();
        writeln!(out, "{}\t{}", printable(instance.labels.get(v)), own.join(between))?;
    }
    Ok(())
}

/// a to z, A to Z, then aa, ab and so on.
fn name(letter: usize) -> String {
    let mut name = (letter / ALPHABET.len()).checked_sub(1).map(name).unwrap_or_default();
    name.push(ALPHABET[letter % ALPHABET.len()].into());
    name
}
