//! A largest clique, by branch and bound with greedy colouring bounds on bitsets (Tomita; San Segundo).

use crate::graph::bits::{self, Sets};
use crate::graph::cliques::load_neighbourhood;
use crate::graph::degeneracy::Ordered;
use crate::graph::{Places, Vertex};

/// One root gets at most one part in this many of the work, so that a hard root does not hide the others.
const ROOTS: u64 = 16;

struct MaxCliqueSearch<'a> {
    best: &'a mut Vec<Vertex>,
    later: Places,
    adjacency: Sets,
    clique: Vec<Vertex>,
    work: u64,
    /// The work at which the present root is given up.
    limit: u64,
    interrupted: &'a dyn Fn() -> bool,
}

/// Improves `best` for about `work`, and says whether it is now known to be a largest clique.
pub fn improve(ordered: &Ordered, best: &mut Vec<Vertex>, work: u64, interrupted: &dyn Fn() -> bool) -> bool {
    if best.is_empty() {
        // Without a good clique to beat, each root of a large clique would be searched for the sake of one more vertex.
        for v in ordered.graph.vertices().rev() {
            if best.iter().all(|&u| ordered.graph.has_edge(u, v)) {
                best.push(v);
            }
        }
    }
    let later = Places::new(ordered.original.len());
    let mut search =
        MaxCliqueSearch { best, later, adjacency: Sets::default(), clique: Vec::new(), work: 0, limit: 0, interrupted };
    let (mut complete, mut candidates) = (true, Vec::new());
    for root in ordered.graph.vertices().rev() {
        if ordered.later(root).len() < search.best.len() {
            continue;
        }
        if search.work > work || interrupted() {
            return false;
        }
        load_neighbourhood(ordered, root, &mut search.later, &mut search.adjacency);
        bits::fill(&mut candidates, ordered.later(root).len());
        search.work += 2 * ordered.later(root).iter().map(|&v| ordered.later(v).len() as u64).sum::<u64>();
        (search.clique, search.limit) = (vec![root], search.work + work / ROOTS);
        complete &= search.expand(&mut candidates).is_some();
    }
    complete
}

impl MaxCliqueSearch<'_> {
    /// `None` if it was cut short.
    fn expand(&mut self, candidates: &mut [u64]) -> Option<()> {
        if self.clique.len() > self.best.len() {
            self.best.clone_from(&self.clique);
        }
        let before = self.work;
        let coloured = self.coloured(candidates);
        for &(place, colours) in coloured.iter().rev() {
            if self.clique.len() + colours <= self.best.len() {
                break;
            }
            // The first dive always ends, so that there is a clique to beat.
            if self.clique.len() < self.best.len()
                && (self.work > self.limit || (before >> 18 != self.work >> 18 && (self.interrupted)()))
            {
                return None;
            }
            let mut next = candidates.to_vec();
            bits::intersect(&mut next, self.adjacency.get(place));
            self.clique.push(self.later.members()[place]);
            self.expand(&mut next)?;
            self.clique.pop();
            bits::remove(candidates, place);
        }
        Some(())
    }

    /// The candidates, each with the number of colours that it and those before it need.
    fn coloured(&mut self, candidates: &[u64]) -> Vec<(usize, usize)> {
        let (mut blank, mut free, mut coloured) = (candidates.to_vec(), Vec::new(), Vec::new());
        for colour in 1.. {
            free.clone_from(&blank);
            let before = coloured.len();
            // The last vertices are the densest, and go first.
            while let Some(word) = free.iter().rposition(|&word| word != 0) {
                let place = 64 * word + free[word].ilog2() as usize;
                bits::remove(&mut blank, place);
                bits::remove(&mut free, place);
                bits::subtract(&mut free, self.adjacency.get(place));
                coloured.push((place, colour));
            }
            if coloured.len() == before {
                break;
            }
        }
        self.work += 100 + (coloured.len() * (8 + candidates.len())) as u64;
        coloured
    }
}
