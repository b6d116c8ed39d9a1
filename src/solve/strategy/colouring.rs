//! The techniques for a colouring: those that work on the conflicts, and for small pieces those that need cliques.

use super::Priority;
use super::features::ColouringFeatures;
use super::graph::GraphStrategy;
use crate::method::Method;
use crate::problem::{Goal, SMALL_COMPLEMENT_EDGES};
use crate::solve::bound::conflict_clique::ConflictCliqueSearch;
use crate::solve::exact::colouring_decision::ColouringDecision;
use crate::solve::exact::sat_search::{End, SatSearch};
use crate::solve::greedy;
use crate::solve::kernel::{self, LISTING};
use crate::solve::model::kernel::Extent;
use crate::solve::model::pieces::Pieces;
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;
use crate::solve::run::schedule::Tasks;
use crate::solve::search::colouring::{IteratedGreedy, Recolouring};

/// No further piece is listed once the listings have taken this many entries: a few seconds, and 100 MB.
const MAX_LISTED_ENTRIES: usize = 6_000_000;

/// A piece with its complement.
pub struct Complemented {
    piece: usize,
    pub remainder: Remainder,
}

/// Decides for the pieces of a colouring.
pub struct ColouringStrategy<'a> {
    context: &'a Context,
    pieces: &'a Pieces,
    /// The tasks that work on the conflicts.
    tasks: Tasks<'a>,
    /// The entries that listings have taken so far, failed ones included.
    listed_entries: usize,
}

impl<'a> ColouringStrategy<'a> {
    pub fn new(context: &'a Context, pieces: &'a Pieces, clique_search: ConflictCliqueSearch) -> Self {
        let settings = &context.settings;
        let mut strategy = Self { context, pieces, tasks: Tasks::default(), listed_entries: 0 };
        let sat = |end| SatSearch::new(ColouringDecision::new(pieces), end);
        match (settings.method, settings.goal) {
            (Method::Auto, Goal::Cover) => strategy.tasks.add(Priority::EVEN.of(context), [sat(End::Bound)]),
            (Method::Sat, Goal::Cover) => {
                let from_bound = sat(End::Bound).or_else(Recolouring::new(pieces, 0, settings.seed));
                strategy.tasks.add(Priority::EVEN.of(context), [sat(End::Value), from_bound]);
            }
            _ => {}
        }
        if !settings.method.is_named() {
            strategy.add_searches();
        }
        strategy.tasks.add(Priority::CONFLICT_CLIQUE.of(context), [clique_search]);
        strategy
    }

    fn add_searches(&mut self) {
        let (context, pieces) = (self.context, self.pieces);
        let seeds = super::seeds(context, context.settings.seed, usize::MAX);
        let searches = seeds.enumerate().map(|(copy, seed)| Recolouring::new(pieces, copy, seed));
        self.tasks.add(Priority::COLOURING.of(context), searches);
        self.tasks.add(Priority::COLOURING.of(context), [IteratedGreedy::new(pieces, context.settings.seed)]);
    }

    /// Has a first go on the conflicts, which settles most colourings before a complement could be listed.
    pub fn search_before_listing(&mut self) {
        let (context, settings) = (self.context, &self.context.settings);
        // For a packing, the clique search would close the gap before a listing could supply a proof.
        if context.is_over() || settings.goal == Goal::Packing || settings.method == Method::Ilp {
            return;
        }
        let Some(piece) = self.pieces.dearest() else { return };
        let features = ColouringFeatures::of(context, &self.pieces.graph(piece));
        context.set_phase("searching");
        let threads = if features.is_tiny() { 1 } else { settings.threads };
        self.tasks = std::mem::take(&mut self.tasks).run(context, threads, features.early_work());
    }

    /// The complement of the dearest piece, if it is small.
    pub fn complement_dearest(&self) -> Option<Complemented> {
        self.complement(self.pieces.dearest()?)
    }

    fn complement(&self, piece: usize) -> Option<Complemented> {
        let conflicts = self.pieces.graph(piece);
        let most = SMALL_COMPLEMENT_EDGES.max(self.context.problem.graph.edge_count() as u64);
        if conflicts.graph.complement_edge_count() > most {
            self.context.log.skipped(LISTING, format_args!("the complement of a piece has more than {most} edges"));
            return None;
        }
        Some(Complemented { piece, remainder: conflicts.complemented() })
    }

    /// Lists and opens the pieces that are small, the dearest first, and gives all the tasks that carry on.
    pub fn tasks(mut self, dearest: Option<&'a Complemented>) -> Tasks<'a> {
        let context = self.context;
        let is_listed = dearest.is_some_and(|dearest| self.open(dearest));
        let are_others_listed = self.open_others(dearest.map(|dearest| dearest.piece));
        if context.is_over() {
            return self.tasks;
        }
        // SAT has no need of a listing, unless the goal is a packing.
        let is_stranded = match context.settings.method {
            Method::Ilp => !is_listed || !are_others_listed,
            Method::Sat => dearest.is_none() && context.settings.goal == Goal::Packing,
            _ => false,
        };
        if is_stranded {
            context.warn(super::TOO_MANY_CLIQUES);
            self.add_searches();
        }
        if let Some(Complemented { remainder, .. }) = dearest
            && let Some(first) = greedy::first_answers(context, remainder)
        {
            self.tasks.append(GraphStrategy::new(context, remainder, first).colouring_tasks(is_listed));
        }
        self.tasks
    }

    /// Lists a piece and opens its parts. Says whether it did, which it cannot if the columns are too many.
    fn open(&mut self, Complemented { piece, remainder }: &Complemented) -> bool {
        let context = self.context;
        let extent = if self.pieces.is_whole(*piece) { Extent::Whole } else { Extent::Piece };
        let Some(mut budget) = super::listing_budget(context, remainder) else { return false };
        if context.settings.goal == Goal::Cover && !context.settings.method.is_named() {
            budget = budget.min(ColouringFeatures::of(context, &self.pieces.graph(*piece)).listing_budget());
        }
        let Some(kernel) = kernel::build(context, remainder, budget, extent) else {
            self.listed_entries += budget;
            return false;
        };
        self.tasks.append(super::open_kernel(context, remainder, Some(&kernel)));
        self.listed_entries += kernel.parts.iter().map(|part| part.matrix.entries()).sum::<usize>();
        true
    }

    /// Does the same for each other piece that costs more than the bound, while there is room. Says whether it did for all.
    fn open_others(&mut self, tried: Option<usize>) -> bool {
        let mut are_all_listed = true;
        for (cost, piece) in self.pieces.ranking().into_iter().filter(|&(_, piece)| Some(piece) != tried) {
            if self.context.is_over() || cost <= self.context.bounds().cover_bound {
                break;
            } else if self.listed_entries > MAX_LISTED_ENTRIES {
                return false;
            }
            are_all_listed &= self.complement(piece).is_some_and(|complemented| self.open(&complemented));
        }
        are_all_listed
    }
}
