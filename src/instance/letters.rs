//! The compact letter display: two vertices share a letter exactly if an edge joins them.

use super::{Instance, PValues};
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::graph::{Graph, Lists, Vertex};
use crate::problem::Goal;
use crate::report::{ComparisonsReport, GroupLetters};

const ALPHABET: &[u8; 52] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

impl Instance {
    /// Refuses an instance whose letters would mislead.
    pub(crate) fn check_letters(&self) -> Result<(), Error> {
        let (problem, weights) = (&self.problem, &self.problem.weights);
        let refusal = |why: &str| format!("letters show which pairs belong together, and so need {why}");
        let diagnostic = if let PValues::Suspected(sign) = &self.p_values {
            Diagnostic::new("p_values_without_alpha", sign.describe()).give("for its letters", "alpha", 0.05).give(
                "to take each row as an edge",
                "format",
                "edgelist",
            )
        } else if problem.t != 2 {
            Diagnostic::from(refusal(&format!("t = 2, not {}", problem.t))).give("at other t", "output", "csv")
        } else if weights.listed().any(|(_, weight)| weight == 0)
            || (weights.default_weight() == 0 && weights.listed().len() < problem.graph.edge_count())
        {
            refusal("every pair to be covered, but some have weight 0").into()
        } else {
            return Ok(());
        };
        Err(Error::input(diagnostic.at(Place::option("output"))))
    }

    /// Whether a smallest answer to `goal` makes a display with the fewest letters.
    pub(crate) fn minimises_letters(&self, goal: Goal) -> bool {
        let weights = &self.problem.weights;
        goal == Goal::Cover && weights.is_uniform() && weights.default_weight() == 1 && self.check_letters().is_ok()
    }

    /// Each vertex's letters, from the cliques of a cover.
    pub(crate) fn letters(&self, cover: &Lists) -> Result<Vec<GroupLetters>, Error> {
        let graph = &self.problem.graph;
        let members =
            assign(graph, cover).ok_or_else(|| Error::internal("the result is not an answer for this graph"))?;
        let row = |(own, v): (&[Vertex], Vertex)| GroupLetters {
            group: self.labels.get(v).clone(),
            letters: own.iter().map(|&letter| name(letter as usize)).collect(),
        };
        Ok(members.transposed(graph.vertex_count()).iter().zip(0..).map(row).collect())
    }

    /// What a result says of a table of p-values. The letters are checked, as the rest of the result is.
    pub(super) fn comparisons(&self, goal: Goal, cover: &Lists) -> Result<Option<ComparisonsReport>, Error> {
        let (PValues::Read(origin), Some(alpha)) = (&self.p_values, self.options.alpha) else { return Ok(None) };
        let letters = self.minimises_letters(goal).then(|| self.letters(cover)).transpose()?;
        let report =
            ComparisonsReport { alpha, column: origin.column.clone(), ordered_by: origin.ordered_by.clone(), letters };
        let wrong = |fault| Error::internal(format!("the letters failed their check: {fault}"));
        self.verify_comparisons(&report).map_err(wrong).map(|()| Some(report))
    }
}

/// The vertices that have each letter. None unless the cliques cover the edges.
fn assign(graph: &Graph, cover: &Lists) -> Option<Lists> {
    let mut shared = SharedLetters::count(graph, cover)?;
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
        kept.sort_unstable();
        letters.extend((!kept.is_empty()).then_some(kept));
    }
    letters.sort_unstable();
    Some(letters.iter().collect())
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

/// a to z, A to Z, then aa, ab and so on.
fn name(letter: usize) -> String {
    let mut name = (letter / ALPHABET.len()).checked_sub(1).map(name).unwrap_or_default();
    name.push(ALPHABET[letter % ALPHABET.len()].into());
    name
}
