//! Sets of vertices, and how often they hold a t-clique.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::Checker;
use super::fault::{Evidence, Fault};
use crate::graph::{Lists, Vertex};
use crate::problem::Problem;

/// How often a t-clique is held. Of some cliques only the best counts; all others add up.
#[derive(Clone, Copy, Debug, Default)]
pub struct Held {
    pub sum: u64,
    pub best: u64,
}

impl Held {
    /// Sums saturate, which can only understate them.
    #[inline]
    pub fn and(self, other: Self) -> Self {
        Self { sum: self.sum.saturating_add(other.sum), best: self.best.max(other.best) }
    }

    #[inline]
    pub fn total(self) -> u64 {
        self.sum.saturating_add(self.best)
    }
}

/// How often each set counts.
#[derive(Clone, Copy, Debug)]
pub struct Worths<'a> {
    pub counts: &'a [u64],
    /// This many sets, from the first, add up. Of the rest only the best counts.
    pub added: usize,
}

impl Worths<'_> {
    #[inline]
    pub fn of(self, set: usize) -> Held {
        let count = self.counts[set];
        if set < self.added { Held { sum: count, best: 0 } } else { Held { sum: 0, best: count } }
    }
}

/// The same sets, each in increasing order, if they name only vertices of the graph and none twice.
pub fn sorted_sets<'a>(problem: &Problem, sets: &'a Lists, within: Evidence) -> Result<Cow<'a, Lists>, Fault> {
    if let Some(&vertex) = sets.items().iter().find(|&&v| v as usize >= problem.graph.vertex_count()) {
        return Err(Fault::NoSuchVertex { within, vertex });
    }
    if sets.iter().all(|set| set.is_sorted_by(|u, v| u < v)) {
        return Ok(Cow::Borrowed(sets));
    }
    let mut sorted = sets.clone();
    sorted.sort_and_dedup();
    let Some((set, _)) = sets.iter().zip(sorted.iter()).find(|(set, sorted)| set.len() != sorted.len()) else {
        return Ok(Cow::Owned(sorted));
    };
    let mut seen = vec![false; problem.graph.vertex_count()];
    let repeated = set.iter().find(|&&v| std::mem::replace(&mut seen[v as usize], true));
    Err(Fault::RepeatedVertex { within, set: set.to_vec(), vertex: *repeated.expect("sorting removed a vertex") })
}

/// Sets of vertices, indexed by vertex.
pub struct Sets<'a> {
    pub checker: Checker<'a>,
    pub problem: &'a Problem,
    pub within: Evidence,
    /// The sets, each in increasing order.
    pub sets: Cow<'a, Lists>,
    holding: OnceLock<Lists>,
}

impl<'a> Sets<'a> {
    pub fn new(checker: Checker<'a>, sets: &'a Lists, within: Evidence) -> Result<Self, Fault> {
        let problem = checker.problem;
        Ok(Self { checker, problem, within, sets: sorted_sets(problem, sets, within)?, holding: OnceLock::new() })
    }

    /// The sets that hold `v`, in increasing order.
    pub fn holding(&self, v: Vertex) -> &[u32] {
        &self.holding.get_or_init(|| self.sets.transposed(self.problem.graph.vertex_count()))[v as usize]
    }

    /// The sets that hold all of a t-clique, in increasing order.
    pub fn around(&self, clique: &[Vertex]) -> impl Iterator<Item = usize> {
        let fewest = clique.iter().map(|&v| self.holding(v)).min_by_key(|sets| sets.len());
        let sets = fewest.unwrap_or_default().iter().map(|&set| set as usize);
        sets.filter(move |&set| clique.len() == 1 || clique.iter().all(|v| self.sets[set].binary_search(v).is_ok()))
    }

    /// Fails if a sorted t-clique weighs more than it is held.
    #[inline]
    pub fn require(&self, clique: &[Vertex], held: Held) -> Result<(), Fault> {
        let (held, weight) = (held.total(), self.problem.weights.get(clique));
        if held < weight {
            return Err(Fault::Uncovered { within: self.within, clique: clique.to_vec(), held, weight });
        }
        Ok(())
    }
}
