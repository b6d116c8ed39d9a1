//! The order in which the techniques run.

use std::sync::{Arc, OnceLock};

use super::board::Board;
use super::bounds::Bounds;
use super::forced::Forced;
use super::kernel::Kernel;
use super::optpair::optpair;
use super::remainder::{self, Effort, Left, Remainder};
use super::sat::{Assignment, Bisection};
use super::schedule::{self, TURN, Tasks};
use super::stop::Stop;
use super::unlisted::{self, GraphPacker, GraphSearch, Regrow};
use super::{Method, Settings, SolveError, StoppedBy, certify, colouring, part};
use crate::certificate::Cover;
use crate::graph::Vertex;
use crate::problem::{Goal, Problem};

/// Below this many edges, threads cost more than they save until a part needs searching.
const SERIAL_EDGES: usize = 2000;
/// With more edges than this left, a first cover cannot be made in the grace after a stop.
const GRACE_EDGES: usize = 1_500_000;

/// One solve.
pub struct Pipeline<'a> {
    pub problem: &'a Problem,
    pub settings: &'a Settings,
    pub stop: &'a Stop,
    /// The most vertices that listed t-cliques may hold, and the most entries in a listing of columns, if not the usual.
    pub budgets: Option<(usize, usize)>,
    /// Filled once the forced steps on the graph are known.
    pub board: OnceLock<Board<'a>>,
}

impl<'a> Pipeline<'a> {
    /// Leaves the best answer on the board. Gives the elimination ordering, if optpair solved the whole graph.
    pub fn run(&self) -> Result<Option<Vec<Vertex>>, SolveError> {
        let (problem, settings) = (self.problem, self.settings);
        self.stop.control().set_phase("reducing");
        if problem.implicit_complement {
            return self.colour_complement().map(|()| None);
        }
        let (mut forced, mut vertices) = (Forced::default(), None);
        if settings.reduce || matches!(settings.method, Method::Auto | Method::Optpair) {
            let (steps, elimination) = optpair(problem, self.stop).ok_or_else(|| self.no_cover())?;
            let Some(&stuck) = elimination.stuck.first() else {
                let board = self.open_board(steps);
                board.note("optpair");
                board.offer_cover(Cover::default());
                return Ok(Some(elimination.ordering));
            };
            let left: usize = elimination.stuck.iter().map(|&v| problem.graph.degree(v)).sum();
            if self.stop.is_due() && (settings.method == Method::Optpair || left > 2 * GRACE_EDGES) {
                return Err(self.no_cover());
            } else if settings.method == Method::Optpair {
                return Err(SolveError::NoOrdering(stuck));
            } else if settings.reduce {
                (forced, vertices) = (steps, Some(elimination.stuck));
            }
        }
        let eliminated = !forced.rows.is_empty();
        let vertices = vertices.unwrap_or_else(|| problem.graph.vertices().collect());
        let max_row_entries = self.budgets.map_or(remainder::MAX_ROW_ENTRIES, |budgets| budgets.0);
        let effort = Effort { reduce: settings.reduce, max_row_entries, threads: self.threads(), stop: self.stop };
        let left = remainder::what_is_left(problem, &vertices, &mut forced, &effort).ok_or_else(|| self.no_cover())?;
        let board = self.open_board(forced);
        [(eliminated, "optpair"), (settings.reduce, "reductions")]
            .iter()
            .filter(|ran| ran.0)
            .for_each(|ran| board.note(ran.1));
        match left {
            Left::Listed(remainder) => self.solve_remainder(board, &Arc::new(remainder))?,
            Left::Unlisted(subproblem, taken) => unlisted::implicit::solve(board, &subproblem, &taken)?,
        }
        Ok(None)
    }

    fn threads(&self) -> usize {
        if self.problem.graph.edge_count() < SERIAL_EDGES { 1 } else { self.settings.threads }
    }

    fn open_board(&self, forced: Forced) -> &Board<'a> {
        self.board.get_or_init(|| Board::new(self.problem, self.settings, self.stop, forced))
    }

    fn no_cover(&self) -> SolveError {
        SolveError::NoCover(self.stop.reason().unwrap_or(StoppedBy::Exhausted))
    }

    /// t = 1 on a complement that was too large to build.
    fn colour_complement(&self) -> Result<(), SolveError> {
        if self.settings.method == Method::Optpair {
            return Err(SolveError::TooLarge(
                "the complement is too large for method optpair; use method auto".to_owned(),
            ));
        }
        let (board, problem) = (self.open_board(Forced::default()), self.problem);
        if matches!(self.settings.method, Method::Ilp | Method::Sat) {
            board.warn("the complement was too large for the chosen method, and got tabu search instead");
        }
        let vertices: Vec<Vertex> = problem.graph.vertices().collect();
        let demands: Vec<u64> = vertices.iter().map(|&v| problem.weights.get(&[v])).collect();
        let tasks = colouring::start(board, &problem.graph, &vertices, &demands).ok_or_else(|| self.no_cover())?;
        self.search(board, tasks);
        Ok(())
    }

    fn search(&self, board: &Board<'_>, tasks: Tasks<'_>) {
        if !board.is_over() {
            board.set_phase("searching");
            schedule::run(board, tasks, self.settings.threads, u64::MAX);
        }
    }

    fn solve_remainder(&self, board: &Board<'_>, shared: &Arc<Remainder>) -> Result<(), SolveError> {
        let (remainder, settings, t): (&Remainder, _, _) = (shared, self.settings, self.problem.t);
        if remainder.rows.len() == 0 {
            board.offer_cover(Cover::default());
            return Ok(());
        }
        board.note("greedy");
        let mut regrow = Regrow::new(remainder, t, settings.seed);
        let seeds = regrow.greedy(&self.stop.with_grace()).ok_or_else(|| self.no_cover())?;
        regrow.offer(board);
        let packer = GraphPacker::new(remainder, seeds, board);
        board.set_phase("listing");
        let named = matches!(settings.method, Method::Ilp | Method::Sat);
        if board.is_over() && (settings.reduce || !named) {
            return Ok(());
        }
        // For a packing, the clique search would close the gap before a listing could supply a proof.
        let mut searches = if named || settings.goal == Goal::Packing { None } else { self.colour(board, remainder) };
        if remainder.rows.len() > 20_000 && searches.is_none() {
            // Listing and bounding will take a while, and a short time limit should still get a good cover.
            regrow.improve(board, TURN);
        }
        let start = regrow.into_cover();
        let new_searches = || -> Tasks<'_> {
            let copies = if remainder.rows.len() < 2_000_000 { settings.threads.min(8) as u64 } else { 1 };
            let search = |copy| GraphSearch::new(remainder, t, start.clone(), settings.seed.wrapping_add(copy));
            (1..=copies).map(|copy| Box::new(search(copy)) as _).collect()
        };
        let Bounds { cover, packing, .. } = board.bounds();
        if !named && searches.is_none() && remainder.rows.len() > 3000 && packing < cover / 8 * 5 {
            // So wide a gap means a dense graph, whose listing is slow and may come to nothing.
            let budget = (100_000 * remainder.rows.len() as u64).min(10 * TURN);
            searches = Some(schedule::run(board, new_searches(), settings.threads, budget));
        }
        let mut graph_searches =
            || searches.take().or_else(|| self.colour(board, remainder)).unwrap_or_else(new_searches);
        let kernel = self.kernel(board, remainder, named);
        let mut tasks: Tasks<'_> = Vec::new();
        if let Some(kernel) = &kernel {
            board.adopt(kernel);
            board.set_phase("bounding");
            tasks = part::open(board, kernel, settings.threads);
        }
        let complete = kernel.as_ref().is_some_and(|kernel| kernel.complete);
        if !board.is_over() {
            if !complete && settings.method == Method::Sat && settings.goal == Goal::Cover {
                let assignment = Assignment { remainder: Arc::clone(shared), packing: packer.packing().to_vec() };
                tasks.push(Box::new(Bisection::new(assignment, graph_searches().pop())));
            } else if !complete {
                if named {
                    board.warn("the maximal cliques were too many for the chosen method, and local search ran instead");
                }
                tasks.extend(graph_searches());
                tasks.push(Box::new(packer));
            } else if !named && (t == 1 || is_dense(board.bounds())) {
                tasks.extend(graph_searches());
            }
        }
        self.search(board, tasks);
        if let Some(kernel) = &kernel {
            certify::certify(board, kernel);
        }
        Ok(())
    }

    /// At t = 1, on a graph dense enough for its complement to be about as small: a first go at colouring that.
    fn colour(&self, board: &Board<'_>, remainder: &Remainder) -> Option<Tasks<'static>> {
        let graph = &remainder.ordered.graph;
        if self.problem.t != 1
            || graph.vertex_count() < 20
            || graph.complement_edge_count() > 12 * graph.edge_count() as u64
        {
            return None;
        }
        let tasks = colouring::start(board, &graph.complement(), &remainder.ordered.original, &remainder.rows.demands)?;
        let budget = (2000 * graph.vertex_count().pow(2) as u64).min(4 * TURN);
        Some(schedule::run(board, tasks, self.threads(), budget))
    }

    /// The reduced listing of the remainder or, if its cliques are too many, of a sample of it.
    fn kernel(&self, board: &Board<'_>, remainder: &Remainder, named: bool) -> Option<Arc<Kernel>> {
        let budget = self.budgets.map_or_else(|| remainder.listing_budget(), |budgets| budgets.1);
        let threads = if remainder.rows.len() < 500 { 1 } else { self.threads() };
        if board.is_over() && !named {
            return None;
        }
        match remainder.list_columns(budget, threads, self.stop) {
            Some(listing) => {
                Kernel::new(remainder, listing, self.settings.reduce, true, threads, self.stop).map(Arc::new)
            }
            None => unlisted::sampled_kernel(remainder, budget, board, threads),
        }
    }
}

/// Whether the gap is so wide that the linear program says little about which cliques to take.
fn is_dense(bounds: Bounds) -> bool {
    bounds.gap(Goal::Cover) > bounds.cover / 12
}
