//! Listing the columns: the maximal cliques, and the open rows inside each.

use std::hash::BuildHasher;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::graph::cliques::Lister;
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

/// Every maximal clique that holds a row, or `None` past `budget` entries or when stopped.
pub fn list(remainder: &Remainder, budget: usize, threads: usize, stop: &Stop) -> Option<Listing> {
    let (vertices, spent) = (remainder.ordered.original.len(), AtomicUsize::new(0));
    let interrupted = || spent.load(Ordering::Relaxed) > budget || stop.is_due();
    let scratch = || (Lister::new(&remainder.ordered, remainder.rows.t()), Window::new(&remainder.rows));
    // The last roots have the most cliques, so they go first: a listing that will fail fails early.
    let blocks =
        parallel::blocks(threads, vertices, (vertices / 512).clamp(1, 64), scratch, |(lister, window), block| {
            list_block(remainder, vertices - block.end..vertices - block.start, lister, window, &spent, &interrupted)
        });
    let (mut columns, mut cliques) = (Lists::default(), Lists::default());
    for block in blocks.into_iter().collect::<Option<Vec<_>>>()?.into_iter().rev() {
        columns.append(&block.0);
        cliques.append(&block.1);
    }
    (!interrupted()).then(|| Listing { matrix: Matrix::new(columns, remainder.rows.demands()), cliques })
}

fn list_block(
    remainder: &Remainder,
    roots: Range<usize>,
    lister: &mut Lister<'_>,
    window: &mut Window,
    spent: &AtomicUsize,
    interrupted: &dyn Fn() -> bool,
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
            spent.fetch_add(std::mem::take(&mut entries), Ordering::Relaxed);
            if interrupted() {
                return ControlFlow::Break(());
            }
        }
        ControlFlow::Continue(())
    };
    if interrupted() {
        return None;
    }
    roots.into_iter().try_for_each(|root| lister.list(root as Vertex, interrupted, &mut add)).continue_value()?;
    spent.fetch_add(entries, Ordering::Relaxed);
    Some((columns.rows, columns.cliques))
}
