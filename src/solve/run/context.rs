//! What every technique is given: the problem and the settings, and a place to offer what it finds.

use std::sync::{Arc, Mutex, OnceLock};

use super::checked::Checked;
use super::error::SolveError;
use super::incumbent::Incumbent;
use super::log::{Log, Timer};
use super::settings::{ListingLimits, Settings};
use super::steering::START;
use super::stop::Stop;
use super::technique::Technique;
use crate::certificate::{Cover, Fault};
use crate::diagnostic::Diagnostic;
use crate::graph::{Graph, Lists};
use crate::parallel::lock;
use crate::problem::{Goal, Problem};
use crate::progress::StoppedBy;
use crate::solve::model::bounds::Bounds;
use crate::solve::model::forced::Forced;
use crate::solve::model::kernel::{Extent, Kernel};
use crate::solve::model::pieces::Pieces;

/// Below this many edges, threads cost more than they save until a part needs searching.
pub const SERIAL_EDGES: usize = 4000;

/// One solve. Everything offered to it is for the remainder, in the whole graph's numbering.
pub struct Context {
    pub problem: Arc<Problem>,
    pub settings: Settings,
    pub limits: ListingLimits,
    pub stop: Stop,
    pub log: Log,
    /// The steps that the reductions on the graph forced, and their cost.
    pub forced: OnceLock<(Forced, u64)>,
    /// The option `start`.
    pub begun_from: Option<Arc<Checked>>,
    /// The best certificates that have passed the checker, for the whole graph.
    pub checked: Mutex<Checked>,
    /// In a colouring, what peeling has left of the remainder.
    pub pieces: OnceLock<Pieces>,
    /// Each attempt of the SAT solver holds a clone of this, so that they can be counted.
    pub sat_tickets: Arc<()>,
    incumbent: Mutex<Incumbent>,
}

impl Context {
    pub fn new(problem: Arc<Problem>, settings: Settings, stop: Stop) -> Self {
        Self {
            problem,
            settings,
            limits: ListingLimits::default(),
            stop,
            log: Log::new(settings.goal),
            forced: OnceLock::new(),
            begun_from: None,
            checked: Mutex::new(Checked::nothing(settings.goal)),
            pieces: OnceLock::new(),
            sat_tickets: Arc::default(),
            incumbent: Mutex::default(),
        }
    }

    pub fn beginning_from(self, start: Option<Arc<Checked>>) -> Self {
        if let Some(start) = &start {
            lock(&self.checked).clone_from(start);
        }
        Self { begun_from: start, ..self }
    }

    /// The threads for the steps before the search, on the whole graph.
    pub fn setup_threads(&self) -> usize {
        self.setup_threads_for(&self.problem.graph)
    }

    /// The same on a subgraph.
    pub fn setup_threads_for(&self, graph: &Graph) -> usize {
        if graph.edge_count() < SERIAL_EDGES { 1 } else { self.settings.threads }
    }

    /// Records that `technique` runs on this thread until the timer is dropped.
    pub fn start(&self, technique: Technique) -> Timer<'_> {
        self.list_method(technique);
        self.log.time(technique)
    }

    /// Names `technique` in the result's `methods`.
    pub fn list_method(&self, technique: Technique) {
        let methods = &mut lock(&self.incumbent).methods;
        methods.extend(technique.method.filter(|method| !methods.contains(method)));
    }

    pub fn incumbent(&self) -> Incumbent {
        lock(&self.incumbent).clone()
    }

    /// What is known of the remainder.
    pub fn bounds(&self) -> Bounds {
        let incumbent = lock(&self.incumbent);
        incumbent.bounds.best(incumbent.kernel_bounds())
    }

    pub fn has_cover(&self) -> bool {
        self.bounds().cover < u64::MAX
    }

    /// Whether the searches should end: the bounds have met, or the solve was stopped.
    pub fn is_over(&self) -> bool {
        self.stop.is_due() || self.bounds().gap(self.settings.goal) == 0
    }

    /// The claim on the threads of a search that works on the whole remainder: its gap, which weights must not inflate
    /// until every turn, long or short, counts as nothing.
    pub fn share(&self) -> f64 {
        let graph = &self.problem.graph;
        self.bounds().gap(self.settings.goal).min((graph.vertex_count() + graph.edge_count()) as u64).max(1) as f64
    }

    /// The error for a solve that was stopped before it had a cover.
    pub fn no_cover(&self) -> SolveError {
        SolveError::NoCover(self.stop.reason().unwrap_or(StoppedBy::Exhausted))
    }

    fn update(&self, change: impl FnOnce(&mut Incumbent)) {
        change(&mut lock(&self.incumbent));
        self.publish();
    }

    /// Keeps `cover` if it is the best found on the graph itself. In a colouring it may cover just some of the pieces.
    pub fn offer_cover(&self, cover: Cover) {
        if let Some(pieces) = self.pieces.get() {
            return self.offer_bounds(Bounds { cover: pieces.offer(&cover), ..Bounds::NONE });
        }
        let cost = cover.cost();
        self.update(|incumbent| {
            if cost < incumbent.bounds.cover {
                (incumbent.cover, incumbent.bounds.cover) = (Arc::new(cover), cost);
            }
        });
    }

    /// Lets `pieces` keep the cover from now on, beginning with the best so far.
    pub fn work_on(&self, pieces: Pieces) -> &Pieces {
        let cover = pieces.offer(&self.best_cover());
        let pieces = self.pieces.get_or_init(|| pieces);
        self.offer_bounds(Bounds { cover, ..Bounds::NONE });
        pieces
    }

    /// The best cover that has been offered.
    pub fn best_cover(&self) -> Arc<Cover> {
        match self.pieces.get() {
            Some(pieces) => Arc::new(pieces.cover()),
            None => Arc::clone(&lock(&self.incumbent).cover),
        }
    }

    /// Keeps `packing`, which is worth `value`, if it is the best found on the graph itself.
    pub fn offer_packing(&self, packing: Lists, value: u64) {
        self.update(|incumbent| {
            if value > incumbent.bounds.packing {
                (incumbent.packing, incumbent.bounds.packing) = (Arc::new(packing), value);
            }
        });
    }

    /// Takes a solver's word that the goal cannot be better than `bound`.
    pub fn offer_bound(&self, bound: u64) {
        self.offer_bounds(Bounds::limit(self.settings.goal, bound));
    }

    pub(super) fn offer_bounds(&self, news: Bounds) {
        self.update(|incumbent| incumbent.bounds = incumbent.bounds.best(news));
    }

    /// Draws on `kernel` from now on, unless the present one bounds covers better.
    pub fn adopt(&self, kernel: &Arc<Kernel>) {
        if kernel.extent == Extent::Piece {
            return self.hear_from_piece(kernel);
        }
        self.update(|incumbent| {
            if kernel.bounds().cover_bound >= incumbent.kernel_bounds().cover_bound {
                incumbent.kernel = Some(Arc::clone(kernel));
            }
        });
    }

    /// Takes the cover and the bound of a piece's kernel. Many are worked on side by side, and the answer draws on the one
    /// whose certificates prove the most.
    pub(super) fn hear_from_piece(&self, kernel: &Arc<Kernel>) {
        self.offer_cover(kernel.cover());
        let certified = kernel.certified_bound(Goal::Cover);
        let bound = kernel.bounds().cover_bound;
        self.update(|incumbent| {
            if certified > incumbent.certified_by_piece {
                incumbent.certified_by_piece = certified;
                incumbent.kernel = Some(Arc::clone(kernel));
            }
            if bound > incumbent.bounds.cover_bound {
                incumbent.bounds.cover_bound = bound;
                incumbent.piece_to_prove = Some(Arc::clone(kernel));
            }
        });
    }

    /// Records that the certificate of a bound on the goal, for the whole graph, could not be checked in time.
    pub fn note_dropped(&self, bound: u64) {
        let dropped = &mut lock(&self.incumbent).dropped;
        *dropped = Some(dropped.map_or(bound, |earlier| self.settings.goal.tighter(earlier, bound)));
    }

    /// Ends the solve, because one of its certificates is wrong.
    pub(super) fn fail(&self, fault: Fault) {
        lock(&self.incumbent).fault = Some(fault);
        self.stop.settle(StoppedBy::Exhausted);
    }

    /// Adds a warning to the result.
    pub fn warn(&self, warning: impl Into<Diagnostic>) {
        let warning = warning.into();
        let warnings = &mut lock(&self.incumbent).warnings;
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    /// The goal's value and bound for the whole graph, as far as they are known.
    pub(super) fn known(&self) -> [Option<u64>; 2] {
        let ((value, bound), forced) = (self.bounds().of(self.settings.goal), self.forced.get());
        let own = [value, bound].map(|known| forced.filter(|_| known < u64::MAX).map(|(_, cost)| known + cost));
        self.begun_from.as_ref().map_or(own, |start| start.improve(self.settings.goal, own))
    }

    /// Tells the log, and whoever watches the solve, how far it has come.
    pub fn publish(&self) {
        self.log.improvements(|| self.known());
        self.stop.control().set_bounds(|| self.known());
        self.stop_if_good_enough();
    }

    /// Sets the word that `progress` shows for what the solver is doing.
    pub fn set_phase(&self, phase: &str) {
        self.stop.control().set_phase(phase);
    }

    pub fn log_start(&self) {
        let (problem, Settings { goal, method, time_limit, threads, seed, .. }) = (&self.problem, &self.settings);
        let (vertices, edges, t) = (problem.graph.vertex_count(), problem.edge_count(), problem.t);
        let goal = if *goal == Goal::Cover { "cover" } else { "packing" };
        let weights = if problem.weights.is_uniform() { "equal" } else { "unequal" };
        self.log
            .step("problem", format_args!("{goal} at t = {t}, {vertices} vertices, {edges} edges, {weights} weights"));
        let (method, seconds) = (method.name(), time_limit.as_secs_f64());
        self.log
            .step("settings", format_args!("method {method}, time limit {seconds} s, threads {threads}, seed {seed}"));
        if self.begun_from.is_some() {
            let _timer = self.start(START);
            self.publish();
        }
    }

    pub fn log_end(&self) {
        self.log.close(match self.stop.reason() {
            _ if self.bounds().gap(self.settings.goal) == 0 => "the value meets the bound",
            Some(StoppedBy::TimeLimit) => "the time for searching is up; what is left of the limit is for the check",
            Some(StoppedBy::Gap) => "the gap is as small as was asked",
            Some(StoppedBy::Target) => "the target is reached, or proved to be out of reach",
            Some(StoppedBy::Cancel) => "cancelled",
            Some(StoppedBy::MemoryLimit) => "the memory limit is near",
            Some(StoppedBy::Exhausted) | None => "the method has nothing left to try",
        });
    }
}
