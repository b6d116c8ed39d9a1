//! The order in which the techniques work on a remainder whose rows are listed.

use std::sync::Arc;

use super::board::Board;
use super::bounds::Bounds;
use super::kernel::Kernel;
use super::remainder::Remainder;
use super::sat::{Assignment, Bisection};
use super::schedule::{self, TURN, Tasks};
use super::unlisted::{self, DearRows, Diver, GraphPacker, GraphSearch, Regrow};
use super::{Method, certify, colouring, part};
use crate::certificate::Cover;
use crate::problem::Goal;

/// What there is to work on, and with.
pub struct Plan<'a> {
    pub board: &'a Board<'a>,
    pub remainder: &'a Arc<Remainder>,
    /// The most entries in a listing of columns.
    pub budget: usize,
    /// The threads for the steps before the search.
    pub threads: usize,
}

impl<'a> Plan<'a> {
    /// Leaves the best answer on the board. `None` if it was stopped before it had a cover.
    pub fn run(&self) -> Option<()> {
        let (board, remainder, settings) = (self.board, &**self.remainder, self.board.settings);
        if remainder.rows.len() == 0 {
            board.offer_cover(Cover::default());
            return Some(());
        }
        board.note("greedy");
        let mut regrow = Regrow::new(remainder, board.problem.t, settings.seed);
        let seeds = regrow.greedy(&board.stop.with_grace())?;
        regrow.offer(board);
        let packer = GraphPacker::new(remainder, seeds, board);
        let dear_rows = Arc::clone(&packer.dear_rows);
        let searches = self.early_searches(&mut regrow);
        let start = regrow.into_cover();
        // With `reduce` off, a named method is promised the problem even if the bounds have met.
        if board.is_over() && (settings.reduce || !settings.method.is_named()) {
            return Some(());
        }
        board.set_phase("listing");
        let kernel = self.kernel();
        let mut tasks: Tasks<'_> = Vec::new();
        if let Some(kernel) = &kernel {
            board.adopt(kernel);
            board.set_phase("bounding");
            tasks = part::open(board, kernel, settings.threads);
        }
        if !board.is_over() {
            let searches = || {
                let mut searches = searches.or_else(|| self.colour()).unwrap_or_else(|| self.graph_searches(&start));
                searches.extend(self.divers(&start, &dear_rows));
                searches
            };
            let Bounds { cover, floor, .. } = board.bounds();
            if !kernel.as_ref().is_some_and(|kernel| kernel.complete) {
                tasks.extend(self.without_columns(searches(), packer));
            } else if !settings.method.is_named() && (self.is_colouring() || cover - floor > cover / 12) {
                // With so wide a gap, the linear program says little about which cliques to take.
                tasks.extend(searches());
            }
        }
        schedule::finish(board, tasks);
        kernel.inspect(|kernel| certify::certify(board, kernel));
        Some(())
    }

    /// Searches on the graph itself where a listing would be slow, so that a short time limit still gets a good cover.
    fn early_searches(&self, regrow: &mut Regrow<'_>) -> Option<Tasks<'a>> {
        let (board, rows) = (self.board, self.remainder.rows.len());
        // For a packing, the clique search would close the gap before a listing could supply a proof.
        if board.is_over() || board.settings.goal == Goal::Packing {
            return None;
        }
        let named = board.settings.method.is_named();
        board.set_phase("searching");
        // Unequal weights make the graph of conflicts large, so there the linear program goes first.
        if self.is_plain_colouring() && !named {
            return self.colour();
        }
        if rows > 20_000 {
            regrow.improve(board, TURN);
        }
        // So wide a gap means a dense graph, whose listing may come to nothing.
        let Bounds { cover, packing, .. } = board.bounds();
        let budget = (100_000 * rows as u64).min(10 * TURN);
        (!named && rows > 3000 && packing < cover / 8 * 5 && !board.is_over())
            .then(|| schedule::run(board, self.graph_searches(&regrow.cover), board.settings.threads, budget))
    }

    fn graph_searches(&self, start: &Cover) -> Tasks<'a> {
        let (settings, t) = (self.board.settings, self.board.problem.t);
        let copies = if self.remainder.rows.len() < 2_000_000 { settings.threads.min(8) as u64 } else { 1 };
        let search = |copy| GraphSearch::new(self.remainder, t, start.clone(), settings.seed.wrapping_add(copy));
        (1..=copies).map(|copy| Box::new(search(copy)) as _).collect()
    }

    fn divers(&self, start: &Cover, dear_rows: &DearRows) -> Tasks<'a> {
        let settings = self.board.settings;
        if settings.goal == Goal::Packing || settings.method == Method::Sat || self.is_plain_colouring() {
            return Vec::new();
        }
        let divers = Diver::team(self.board, self.remainder, start, dear_rows);
        divers.into_iter().map(|diver| Box::new(diver) as _).collect()
    }

    /// The tasks for a remainder whose maximal cliques are too many.
    fn without_columns(&self, mut searches: Tasks<'a>, packer: GraphPacker<'a>) -> Tasks<'a> {
        let settings = self.board.settings;
        if settings.method == Method::Sat && settings.goal == Goal::Cover {
            let assignment = Assignment { remainder: Arc::clone(self.remainder), packing: packer.packing().to_vec() };
            return vec![Box::new(Bisection::new(assignment, searches.pop()))];
        }
        if settings.method.is_named() {
            self.board.warn("the maximal cliques were too many for the chosen method, and local search ran instead");
        }
        searches.push(Box::new(packer));
        searches
    }

    /// Whether t = 1, on a graph dense enough for its complement to be about as small.
    fn is_colouring(&self) -> bool {
        let graph = &self.remainder.ordered.graph;
        self.board.problem.t == 1
            && graph.vertex_count() >= 20
            && graph.complement_edge_count() <= 12 * graph.edge_count() as u64
    }

    /// Whether it is a colouring with equal weights, which tabu search does best.
    fn is_plain_colouring(&self) -> bool {
        let demands = &self.remainder.rows.demands;
        self.is_colouring() && demands.iter().all(|&demand| demand == demands[0])
    }

    /// Has a first go at colouring the complement, and gives the tasks that carry on.
    fn colour(&self) -> Option<Tasks<'a>> {
        let Remainder { ordered, rows } = &**self.remainder;
        let conflicts = self.is_colouring().then(|| ordered.graph.complement())?;
        let tasks = colouring::start(self.board, &conflicts, &ordered.original, &rows.demands)?;
        Some(schedule::run(self.board, tasks, self.threads, (2000 * rows.len().pow(2) as u64).min(4 * TURN)))
    }

    /// The reduced listing of the remainder or, if its cliques are too many, of a sample of it.
    fn kernel(&self) -> Option<Arc<Kernel>> {
        let (board, remainder) = (self.board, &**self.remainder);
        let threads = if remainder.rows.len() < 500 { 1 } else { self.threads };
        match remainder.list_columns(self.budget, threads, board.stop) {
            Some(listing) => {
                Kernel::new(remainder, listing, board.settings.reduce, true, threads, board.stop).map(Arc::new)
            }
            None => unlisted::sampled_kernel(remainder, self.budget, board, threads),
        }
    }
}
