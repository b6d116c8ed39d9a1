//! The choice between listing cliques and working on the graph, and the techniques that work on the graph.

use std::sync::Arc;

use super::Priority;
use super::features::GraphFeatures;
use crate::certificate::Cover;
use crate::graph::Vertex;
use crate::method::Method;
use crate::problem::Goal;
use crate::solve::bound::conflict_clique::ConflictCliqueSearch;
use crate::solve::bound::graph_packing::{DualSupport, GraphPackingSearch};
use crate::solve::exact::assignment_formula::AssignmentDecision;
use crate::solve::exact::binary_search::BinarySearch;
use crate::solve::greedy::dsatur;
use crate::solve::kernel::{self, LISTING, sample};
use crate::solve::model::conflict_graph::ConflictGraph;
use crate::solve::model::forced::Forced;
use crate::solve::model::kernel::Kernel;
use crate::solve::model::remainder::Remainder;
use crate::solve::reduce;
use crate::solve::run::context::Context;
use crate::solve::run::error::SolveError;
use crate::solve::run::schedule::{TURN, Tasks};
use crate::solve::search::colouring::Recolouring;
use crate::solve::search::diving::{DIVING, Diving};
use crate::solve::search::graph_search::GraphSearch;
use crate::solve::search::regrow::Regrow;

/// Decides for a remainder.
pub struct GraphStrategy<'a> {
    context: &'a Context,
    remainder: &'a Arc<Remainder>,
    /// What the searches start from, in the remainder's numbering.
    cover: Cover,
    packing: Vec<u32>,
    /// The searches that began before the listing.
    begun: Option<Tasks<'a>>,
}

impl<'a> GraphStrategy<'a> {
    pub fn new(context: &'a Context, remainder: &'a Arc<Remainder>, cover: Cover, packing: Vec<u32>) -> Self {
        Self { context, remainder, cover, packing, begun: None }
    }

    fn features(&self) -> GraphFeatures {
        GraphFeatures::of(self.context, self.remainder)
    }

    /// Searches on the graph where a listing would be slow, so that a short time limit still gets a good cover.
    pub fn search_before_listing(&mut self) {
        let (context, settings) = (self.context, &self.context.settings);
        // For a packing, the clique search would close the gap before a listing could supply a proof.
        if context.is_over() || settings.goal == Goal::Packing {
            return;
        }
        context.set_phase("searching");
        if self.features().is_plain_colouring() && !settings.method.is_named() {
            self.begun = self.begin_colouring();
            return;
        }
        if self.features().is_slow_to_list() {
            let mut regrow =
                Regrow::new(self.remainder, context.problem.t, std::mem::take(&mut self.cover), settings.seed);
            regrow.improve(context, TURN);
            self.cover = regrow.cover;
        }
        let features = self.features();
        if features.is_dense() && !settings.method.is_named() && !context.is_over() {
            self.begun = Some(self.cover_searches().run(context, settings.threads, features.early_search_work()));
        }
    }

    /// The kernel of the remainder or, if its maximal cliques are too many, of a sample of it.
    pub fn kernel(&self) -> Option<Arc<Kernel>> {
        let (context, remainder) = (self.context, self.remainder);
        context.set_phase("listing");
        let budget = self.features().listing_budget().min(context.limits.column_entries);
        kernel::build(context, remainder, budget, true).or_else(|| sample::sampled_kernel(remainder, budget, context))
    }

    /// The tasks that work on the graph, beside those on the parts of `kernel`.
    pub fn tasks(mut self, kernel: Option<&Kernel>) -> Tasks<'a> {
        let (context, settings, features) = (self.context, &self.context.settings, self.features());
        let (is_listed, mut tasks) = (kernel.is_some_and(|kernel| kernel.complete), Tasks::default());
        if context.is_over() || (is_listed && settings.method.is_named()) {
            return tasks;
        } else if is_listed && !features.is_colouring() && !features.has_wide_gap() {
            context.log.skipped(DIVING, "the gap is narrow, so the searches on the matrix do better");
            return tasks;
        } else if settings.method == Method::Sat && settings.goal == Goal::Cover {
            let fallback = GraphSearch::new(self.remainder, context.problem.t, self.cover, settings.seed);
            let decision = AssignmentDecision { remainder: Arc::clone(self.remainder), packing: self.packing };
            tasks.add(Priority::EVEN.of(context), [BinarySearch::new(decision, Some(Box::new(fallback)))]);
            return tasks;
        } else if settings.method.is_named() {
            context.warn("the maximal cliques were too many for the chosen method, and local search ran instead");
        }
        let support = DualSupport::default();
        tasks = self.begun.take().or_else(|| self.begin_colouring()).unwrap_or_else(|| self.cover_searches());
        if settings.goal == Goal::Cover && !features.is_plain_colouring() {
            let copies = settings.threads.min(super::MAX_COPIES);
            tasks.add(
                Priority::GRAPH_COVER.of(context),
                Diving::copies(context, self.remainder, &self.cover, &support, copies),
            );
        }
        if !is_listed {
            tasks.add(
                Priority::GRAPH_PACKING.of(context),
                [GraphPackingSearch::new(context, self.remainder, &self.packing, &support)],
            );
        }
        tasks
    }

    fn cover_searches(&self) -> Tasks<'a> {
        let (context, mut tasks) = (self.context, Tasks::default());
        let seeds = super::seeds(context, context.settings.seed, self.features().affords_copies());
        let search = |seed| GraphSearch::new(self.remainder, context.problem.t, self.cover.clone(), seed);
        tasks.add(Priority::GRAPH_COVER.of(context), seeds.map(search));
        tasks
    }

    /// If the problem is a colouring, has a first go at it, and gives the tasks that carry on.
    fn begin_colouring(&self) -> Option<Tasks<'a>> {
        let (context, features, Remainder { ordered, rows }) = (self.context, self.features(), &**self.remainder);
        let conflicts = features.is_colouring().then(|| ordered.graph.complement())?;
        let tasks = colouring_tasks(context, ConflictGraph::new(&conflicts, &ordered.original, &rows.demands))?;
        Some(tasks.run(context, context.setup_threads(), features.early_colouring_work()))
    }
}

/// Solves t = 1 on a complement that was too large to build.
pub fn colour_unbuilt_complement(context: &Context) -> Result<(), SolveError> {
    let (problem, method) = (&context.problem, context.settings.method);
    if method == Method::Optpair {
        return Err(SolveError::TooLarge("the complement is too large for method optpair; use method auto".to_owned()));
    } else if method.is_named() {
        context.warn("the complement was too large for the chosen method, and got tabu search instead");
    }
    context.log.skipped(LISTING, "the complement is too large to build, so the graph itself is coloured");
    reduce::keep(context, Forced::default());
    let vertices: Vec<Vertex> = problem.graph.vertices().collect();
    let demands: Vec<u64> = vertices.iter().map(|&v| problem.weights.get(&[v])).collect();
    let conflicts = ConflictGraph::new(&problem.graph, &vertices, &demands);
    colouring_tasks(context, conflicts).ok_or_else(|| context.no_cover())?.finish(context);
    Ok(())
}

/// Offers a first colouring and a first clique of conflicts, and gives the tasks that improve them. `None` if stopped.
fn colouring_tasks(context: &Context, conflicts: ConflictGraph) -> Option<Tasks<'static>> {
    let (conflicts, mut tasks) = (Arc::new(conflicts), Tasks::default());
    let (colours, seeds) = (dsatur::first(context, &conflicts)?, super::seeds(context, context.settings.seed, true));
    tasks.add(Priority::CONFLICT_CLIQUE.of(context), ConflictCliqueSearch::start(context, &conflicts));
    tasks.add(Priority::COLOURING.of(context), seeds.map(|seed| Recolouring::new(&conflicts, &colours, seed)));
    Some(tasks)
}
