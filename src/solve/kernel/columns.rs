//! Listing the columns: the maximal cliques, and the open rows inside each.

use std::hash::BuildHasher;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::graph::cliques::{Lister, NODES_PER_LOOK};
use crate::graph::{Lists, Vertex};
use crate::parallel;
use crate::solve::model::matrix::Matrix;
use crate::solve::model::remainder::Remainder;
use crate::solve::model::rows::window::Window;
use crate::solve::run::stop::Stop;

/// The entries that a thread lists between two looks at the budget and the clock.
const ENTRIES_PER_LOOK: usize = 1 << 16;

/// A matrix whose rows are the remainder's, with the clique behind each column.
pub struct Listing {
    pub matrix: Matrix,
    /// In the remainder's numbering.
    pub cliques: Lists,
}

/// Columns as they are gathered. Of cliques that hold the same rows, one is enough.
#[derive(Default)]
pub struct Columns {
    pub rows: Lists,
    pub cliques: Lists,
    /// The first column with each hash of its rows.
    seen: FxHashMap<u64, u32>,
}

impl Columns {
    /// Adds a clique with its rows, unless they are none or a column has them already. Says whether it did.
    #[inline]
    pub fn add(&mut self, rows: &[u32], clique: &[Vertex]) -> bool {
        let count = self.rows.len();
        let is_new = !rows.is_empty() && {
            let twin = *self.seen.entry(FxBuildHasher.hash_one(rows)).or_insert(count as u32) as usize;
            twin == count || self.rows[twin] != *rows
        };
        if is_new {
            self.rows.push(rows);
            self.cliques.push(clique);
        }
        is_new
    }
}

/// What a listing may spend: so many entries, and as many nodes of its search. The nodes run out first only on a very
/// dense graph, where the search can go on for minutes without meeting a clique that is maximal.
pub struct Budget<'a> {
    most: usize,
    entries: AtomicUsize,
    nodes: AtomicUsize,
    stop: &'a Stop,
}

impl<'a> Budget<'a> {
    pub fn new(most: usize, stop: &'a Stop) -> Self {
        Self { most, entries: AtomicUsize::new(0), nodes: AtomicUsize::new(0), stop }
    }

    fn is_spent(&self) -> bool {
        let spent = self.entries.load(Ordering::Relaxed).max(self.nodes.load(Ordering::Relaxed));
        spent > self.most || self.stop.is_due()
    }

    fn spend_entries(&self, entries: usize) {
        self.entries.fetch_add(entries, Ordering::Relaxed);
    }

    /// Counts the nodes since a lister last asked, and tells it whether to break off.
    pub fn interrupts_lister(&self) -> bool {
        self.nodes.fetch_add(NODES_PER_LOOK, Ordering::Relaxed);
        self.is_spent()
    }
}

/// Every maximal clique that holds a row, or `None` past a `Budget` of this size or when stopped.
pub fn list(remainder: &Remainder, budget: usize, threads: usize, stop: &Stop) -> Option<Listing> {
    let vertices = remainder.ordered.original.len();
    let budget = Budget::new(budget, stop);
    let scratch = || (Lister::new(&remainder.ordered, remainder.rows.t()), Window::new(&remainder.rows));
    // The last roots have the most cliques, so they go first: a listing that will fail fails early.
    let blocks =
        parallel::blocks(threads, vertices, (vertices / 512).clamp(1, 64), scratch, |(lister, window), block| {
            list_block(remainder, vertices - block.end..vertices - block.start, lister, window, &budget)
        });
    let (mut columns, mut cliques) = (Lists::default(), Lists::default());
    for block in blocks.into_iter().collect::<Option<Vec<_>>>()?.into_iter().rev() {
        columns.append(&block.0);
        cliques.append(&block.1);
    }
    (!budget.is_spent()).then(|| Listing { matrix: Matrix::new(columns, remainder.rows.demands()), cliques })
}

fn list_block(
    remainder: &Remainder,
    roots: Range<usize>,
    lister: &mut Lister<'_>,
    window: &mut Window,
    budget: &Budget<'_>,
) -> Option<(Lists, Lists)> {
    let (mut columns, mut sorted, mut rows) = (Columns::default(), Vec::new(), Vec::new());
    let mut entries = 0;
    let mut add = |clique: &[Vertex]| {
        clique.clone_into(&mut sorted);
        sorted.sort_unstable();
        remainder.rows.inside(&sorted, window, &mut rows);
        entries += clique.len();
        if columns.add(&rows, &sorted) {
            entries += rows.len();
        }
        if entries > ENTRIES_PER_LOOK {
            budget.spend_entries(std::mem::take(&mut entries));
            if budget.is_spent() {
                return ControlFlow::Break(());
            }
        }
        ControlFlow::Continue(())
    };
    if budget.is_spent() {
        return None;
    }
    let interrupted = || budget.interrupts_lister();
    roots.into_iter().try_for_each(|root| lister.list(root as Vertex, &interrupted, &mut add)).continue_value()?;
    budget.spend_entries(entries);
    Some((columns.rows, columns.cliques))
}
