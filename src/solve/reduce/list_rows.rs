//! t > 2: builds the trie of the open t-cliques straight from the graph, a word of them at a time.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::indexed_cover::IndexedCover;
use super::leftover::ReduceSettings;
use super::open_rows::Subproblem;
use crate::graph::bits::{self, Sets};
use crate::graph::cliques::load_neighbourhood;
use crate::graph::{Lists, Places, Vertex, select};
use crate::parallel;
use crate::solve::model::rows::Rows;
use crate::solve::model::rows::build::RowsBuilder;
use crate::solve::model::rows::window::Window;
use crate::solve::run::stop::Stop;

/// A trie may have a word for this many of the rows that it may have, so that sparse words do not exhaust memory.
const ROWS_PER_WORD: usize = 16;
/// The search may visit this many nodes for each word that the trie may have. At large t most can come to nothing.
const NODES_PER_WORD: usize = 4;
/// With unequal weights each row needs a number of its own, and there may be only one in this many.
const WEIGHTED_ROWS: usize = 12;
/// The roots that a thread takes at a time.
const BLOCK: usize = 16;

/// The t-cliques of `subproblem` that `taken` leaves open. `None` if they are too many, or if stopped.
pub fn open_rows(subproblem: &Subproblem<'_>, taken: &IndexedCover, settings: &ReduceSettings<'_>) -> Option<Rows> {
    let (problem, ordered) = (subproblem.problem, &subproblem.ordered);
    let (default, vertices) = (problem.weights.default_weight(), ordered.original.len());
    if ordered.graph.vertices().all(|v| ordered.later(v).len() < problem.t - 1) {
        // The trie has a level for each of a row's vertices, and t may be any number at all.
        return Some(Rows::new(vertices, 1, Lists::default(), Vec::new()));
    }
    let most = settings.max_rows / if problem.weights.is_uniform() { 1 } else { WEIGHTED_ROWS };
    let words = settings.max_rows.div_ceil(ROWS_PER_WORD).max(most.min(1 << 20));
    let budget = Budget {
        most: [most, words, NODES_PER_WORD * words],
        spent: Default::default(),
        stop: settings.stop.with_grace(),
    };
    let scratch = || RootLister::new(subproblem, &budget);
    let blocks = parallel::blocks(settings.threads, vertices, BLOCK, scratch, |lister, mut roots| {
        lister.spend()?;
        roots.try_for_each(|root| lister.list(root as Vertex, taken))?;
        lister.spend()?;
        lister.reported = [0; 3];
        lister.nodes = 0;
        Some(std::mem::replace(&mut lister.builder, RowsBuilder::new(problem.t)))
    });
    let mut builder = RowsBuilder::new(problem.t);
    blocks.into_iter().try_for_each(|block| block.map(|block| builder.append(&block)))?;
    let rows = builder.finish(default);
    if problem.weights.is_uniform() {
        return Some(rows);
    }
    let (places, mut clique) = (Places::of(problem.graph.vertex_count(), &ordered.original), Vec::new());
    let (mut left, mut window, mut inside) = (rows.demands(), Window::new(&rows), Vec::new());
    for (listed, weight) in problem.weights.listed() {
        clique.clear();
        clique.extend(places.among(listed));
        clique.sort_unstable();
        if let Some(row) = (clique.len() == problem.t).then(|| rows.find(&clique)).flatten() {
            left[row as usize] = weight;
        }
    }
    for (clique, times) in taken.cover.iter() {
        rows.inside(clique, &mut window, &mut inside);
        inside.iter().for_each(|&row| left[row as usize] = left[row as usize].saturating_sub(times));
    }
    Some(rows.with_left(left))
}

/// The rows, words and nodes that all threads may have together.
struct Budget {
    most: [usize; 3],
    spent: [AtomicUsize; 3],
    stop: Stop,
}

/// Lists the rows of one root after another.
struct RootLister<'a> {
    subproblem: &'a Subproblem<'a>,
    budget: &'a Budget,
    builder: RowsBuilder,
    nodes: usize,
    /// What the budget has been told of the builder's rows and words, and of the nodes.
    reported: [usize; 3],
    later: Places,
    adjacency: Sets,
    /// The places of each clique at the root that was taken as often as the default weight.
    closed: Sets,
    path: Vec<u32>,
    /// For each depth, the places that can come next, and the sets of `closed` that hold the path.
    spare: Vec<(Vec<u64>, Vec<u32>)>,
}

impl<'a> RootLister<'a> {
    fn new(subproblem: &'a Subproblem<'a>, budget: &'a Budget) -> Self {
        let (builder, later) = (RowsBuilder::new(subproblem.problem.t), Places::new(subproblem.ordered.original.len()));
        let (nodes, reported, adjacency, closed, path, spare) = Default::default();
        Self { subproblem, budget, builder, nodes, reported, later, adjacency, closed, path, spare }
    }

    /// `None` once the budget or the time is used up.
    fn spend(&mut self) -> Option<()> {
        let now = [self.builder.rows, self.builder.words(), self.nodes];
        let before = std::mem::replace(&mut self.reported, now);
        let fits = |kind: usize| {
            let more = now[kind] - before[kind];
            self.budget.spent[kind].fetch_add(more, Relaxed) + more <= self.budget.most[kind]
        };
        ((0..3).all(fits) && !self.budget.stop.is_due()).then_some(())
    }

    fn list(&mut self, root: Vertex, taken: &IndexedCover) -> Option<()> {
        let Subproblem { problem, ordered, .. } = self.subproblem;
        let (later, default) = (ordered.later(root), problem.weights.default_weight());
        self.builder.next_root(later);
        if later.len() + 1 < problem.t {
            return Some(());
        }
        let mut candidates = vec![0; later.len().div_ceil(64)];
        self.closed.reset(0, later.len());
        if default > 0 {
            load_neighbourhood(ordered, root, &mut self.later, &mut self.adjacency);
            bits::fill(&mut candidates, later.len());
            for (clique, _) in taken.holding(root).filter(|&(_, times)| times >= default) {
                self.closed.push(self.later.among(clique).map(|place| place as usize), problem.t - 1);
            }
        } else {
            self.later.set(later);
            self.adjacency.reset(later.len(), later.len());
        }
        let places: Vec<u32> = self.subproblem.heavy_at(root).flat_map(|row| self.later.among(row)).collect();
        let mut heavy: Vec<&[u32]> = places.chunks(problem.t - 1).collect();
        heavy.sort_unstable();
        self.extend(&mut candidates, &(0..self.closed.len() as u32).collect::<Vec<_>>(), &heavy)
    }

    /// Adds the rows that go on from the path: those among `candidates` that none of the sets `closed` holds, and the
    /// `heavy` ones, which weigh more than the default.
    fn extend(&mut self, candidates: &mut [u64], closed: &[u32], mut heavy: &[&[u32]]) -> Option<()> {
        self.nodes += 1;
        if self.nodes.is_multiple_of(4096) {
            self.spend()?;
        }
        let (depth, sets) = (self.path.len(), || closed.iter().map(|&set| self.closed.get(set as usize)));
        let missing = self.subproblem.problem.t - 1 - depth;
        if missing == 1 {
            sets().for_each(|set| bits::subtract(candidates, set));
        } else if bits::count(candidates) < missing
            || sets().any(|set| candidates.iter().zip(set).all(|(own, set)| own & !set == 0))
        {
            candidates.fill(0);
        }
        heavy.iter().for_each(|row| bits::insert(candidates, row[depth] as usize));
        if missing == 1 {
            let words = candidates.iter().enumerate().filter(|&(_, &word)| word != 0);
            words.for_each(|(number, &word)| self.builder.push(&self.path, number, word));
            return Some(());
        }
        let (mut next, mut still_closed) = self.spare.pop().unwrap_or_default();
        for number in 0..candidates.len() {
            for place in bits::word_members(candidates[number], 64 * number) {
                bits::remove(candidates, place);
                next.clear();
                next.extend(candidates.iter().zip(self.adjacency.get(place)).map(|(own, adjacent)| own & adjacent));
                select(closed, &mut still_closed, |set| bits::contains(self.closed.get(set as usize), place));
                let own;
                (own, heavy) = heavy.split_at(heavy.partition_point(|row| row[depth] as usize == place));
                self.path.push(place as u32);
                self.extend(&mut next, &still_closed, own)?;
                self.path.pop();
            }
        }
        self.spare.push((next, still_closed));
        Some(())
    }
}
