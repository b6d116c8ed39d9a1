//! The steps on the graph itself, which decide what kind of search follows.

use std::sync::{Arc, OnceLock};

use super::board::{Board, Record};
use super::forced::Forced;
use super::optpair::optpair;
use super::plan::Plan;
use super::remainder::{self, Effort, Left};
use super::stop::Stop;
use super::{Method, Settings, SolveError, StoppedBy, colouring, schedule, unlisted};
use crate::certificate::Cover;
use crate::graph::Vertex;
use crate::problem::Problem;

/// Below this many edges, threads cost more than they save until a part needs searching.
pub const SERIAL_EDGES: usize = 2000;

/// The elimination ordering, if optpair solved the whole graph. The answer itself is left in the record.
pub type Outcome = Result<Option<Vec<Vertex>>, SolveError>;

/// One solve.
pub struct Pipeline<'a> {
    pub problem: &'a Problem,
    pub settings: &'a Settings,
    pub stop: &'a Stop,
    /// The most vertices that listed t-cliques may hold, and the most entries in a listing of columns, if not the usual.
    pub budgets: Option<(usize, usize)>,
    /// Filled once the forced steps on the graph are known.
    pub record: &'a OnceLock<Arc<Record>>,
}

impl<'a> Pipeline<'a> {
    pub fn run(&self) -> Outcome {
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
            if self.stop.is_due() && settings.method == Method::Optpair {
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
        let left = remainder::what_is_left(problem, &vertices, &mut forced, &effort);
        let board = &self.open_board(forced);
        if eliminated {
            board.note("optpair");
        }
        if settings.reduce {
            board.note("reductions");
        }
        match left {
            Left::Listed(remainder) => {
                let budget = self.budgets.map_or_else(|| remainder.listing_budget(), |budgets| budgets.1);
                let plan = Plan { board, remainder: &Arc::new(remainder), budget, threads: self.threads() };
                plan.run().ok_or_else(|| self.no_cover())?;
            }
            Left::Unlisted(subproblem, taken) => unlisted::implicit::solve(board, &subproblem, &taken)?,
        }
        Ok(None)
    }

    fn threads(&self) -> usize {
        if self.problem.graph.edge_count() < SERIAL_EDGES { 1 } else { self.settings.threads }
    }

    fn open_board(&self, forced: Forced) -> Board<'a> {
        let record = Arc::clone(self.record.get_or_init(|| Arc::new(Record::new(forced))));
        Board { problem: self.problem, settings: self.settings, stop: self.stop, record }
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
        let (board, problem) = (&self.open_board(Forced::default()), self.problem);
        if self.settings.method.is_named() {
            board.warn("the complement was too large for the chosen method, and got tabu search instead");
        }
        let vertices: Vec<Vertex> = problem.graph.vertices().collect();
        let demands: Vec<u64> = vertices.iter().map(|&v| problem.weights.get(&[v])).collect();
        let tasks = colouring::start(board, &problem.graph, &vertices, &demands).ok_or_else(|| self.no_cover())?;
        schedule::finish(board, tasks);
        Ok(())
    }
}
