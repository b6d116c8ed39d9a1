//! t = 1 as colouring: the cliques of a graph are the colour classes of its complement, the graph of conflicts.
//!
//! A vertex of weight w stands for w vertices in conflict with each other. A clique of conflicts is a packing.

mod clique;
mod dsatur;
mod tabu;

use std::sync::Arc;

use dsatur::{BLANK, dsatur};
use fastrand::Rng;
use rustc_hash::FxHashMap;
use tabu::Tabu;

use super::board::Board;
use super::schedule::{TURN, Task, Tasks, Turn};
use super::{Method, gcd};
use crate::certificate::Cover;
use crate::graph::degeneracy::{Degeneracy, Ordered};
use crate::graph::{Graph, Lists, Vertex};
use crate::problem::Goal;

/// Copying vertices for their weights may make this many conflicts; past it, weights are rounded up to a larger unit.
const MAX_COPIED_CONFLICTS: u128 = 4_000_000;
/// The most pairs of a vertex and a colour that the tabu search keeps tables for.
const MAX_TABLE: usize = 30_000_000;

/// The graph of conflicts between copies of the open vertices.
struct Conflicts {
    ordered: Ordered,
    cores: Vec<u32>,
    /// For each copy, its vertex in the whole graph, and that vertex's demand.
    owners: Vec<(Vertex, u64)>,
    /// How much of its vertex's demand a copy stands for.
    unit: u64,
}

impl Conflicts {
    fn new(graph: &Graph, original: &[Vertex], demands: &[u64]) -> Self {
        let mut unit = demands.iter().copied().fold(0, gcd).max(1);
        let copies = |v: Vertex, unit: u64| demands[v as usize].div_ceil(unit);
        let size = |unit: u64| {
            let pairs = graph.edges().chain(graph.vertices().map(|v| (v, v)));
            pairs.fold(0, |size: u128, (u, v)| {
                size.saturating_add(u128::from(copies(u, unit)) * u128::from(copies(v, unit)))
            })
        };
        while demands.iter().any(|&demand| demand > unit) && size(unit) > MAX_COPIED_CONFLICTS {
            unit = unit.saturating_mul(2);
        }
        let (mut numbers, mut owners) = (Lists::default(), Vec::new());
        for v in graph.vertices() {
            numbers.push_iter((owners.len() as u32..).take(copies(v, unit) as usize));
            owners.extend((0..copies(v, unit)).map(|_| (original[v as usize], demands[v as usize])));
        }
        let pairs = graph
            .edges()
            .chain(graph.vertices().map(|v| (v, v)))
            .map(|(u, v)| (&numbers[u as usize], &numbers[v as usize]));
        let edges: Vec<_> =
            pairs.flat_map(|(us, vs)| us.iter().flat_map(move |&u| vs.iter().map(move |&v| (u, v)))).collect();
        let copied = Graph::from_edges(owners.len(), &edges);
        let ordered = Ordered::new(&copied, &copied.vertices().collect::<Vec<_>>());
        let owners = ordered.original.iter().map(|&copy| owners[copy as usize]).collect();
        Self { cores: Degeneracy::of(&ordered.graph).cores, ordered, owners, unit }
    }

    fn offer_colouring(&self, board: &Board<'_>, colours: &[u32]) {
        let members = colours.iter().zip(&self.owners).map(|(&colour, &(owner, _))| (colour, owner));
        let cliques = Lists::grouped(palette(colours), members);
        let mut cover = Cover::default();
        // Copies were rounded up to whole units, so a class is taken only as often as some member still needs.
        let mut left: FxHashMap<Vertex, u64> = self.owners.iter().copied().collect();
        for clique in cliques.iter() {
            let mut take =
                |v: &Vertex| left.get_mut(v).map_or(0, |left| std::mem::replace(left, left.saturating_sub(self.unit)));
            let times = clique.iter().map(&mut take).max().unwrap_or(0).min(self.unit);
            if times > 0 {
                cover.push(clique, times);
            }
        }
        board.offer_cover(cover);
    }
}

fn palette(colours: &[u32]) -> usize {
    colours.iter().max().map_or(0, |&last| last as usize + 1)
}

/// Offers a first colouring and a first clique of the conflicts `graph`, and gives the tasks that improve them.
/// `original` and `demands` give each vertex's number in the whole graph, and what it needs. `None` if stopped.
pub fn start(board: &Board<'_>, graph: &Graph, original: &[Vertex], demands: &[u64]) -> Option<Tasks<'static>> {
    board.note("dsatur");
    let conflicts = Arc::new(Conflicts::new(graph, original, demands));
    let colours = dsatur(&conflicts.ordered.graph, &board.stop.with_grace())?;
    conflicts.offer_colouring(board, &colours);
    let mut cliques = Cliques { conflicts: Arc::clone(&conflicts), best: Vec::new(), work: TURN / 2 };
    let mut tasks: Tasks<'static> = Vec::new();
    if let Turn::Worked { .. } = cliques.turn(board) {
        tasks.push(Box::new(cliques));
    }
    for seed in (0..board.settings.threads.min(8) as u64).map(|copy| board.settings.seed.wrapping_add(copy)) {
        let (conflicts, colours) = (Arc::clone(&conflicts), colours.clone());
        tasks.push(Box::new(Colours {
            conflicts,
            colours,
            attempt: None,
            rng: Rng::with_seed(seed),
            idle: 0,
            patience: TURN,
        }));
    }
    Some(tasks)
}

/// Looks for a larger clique of conflicts, for longer each time.
struct Cliques {
    conflicts: Arc<Conflicts>,
    best: Vec<Vertex>,
    work: u64,
}

impl Task for Cliques {
    fn turn(&mut self, board: &Board<'_>) -> Turn {
        board.note("clique_search");
        let Conflicts { ordered, owners, unit, .. } = &*self.conflicts;
        let largest = clique::improve(ordered, &mut self.best, self.work, &|| board.stop.is_due());
        let mut packed: Vec<(Vertex, u64)> = self.best.iter().map(|&copy| owners[copy as usize]).collect();
        packed.sort_unstable();
        packed.dedup();
        board.offer_packing(packed.iter().map(|&(v, _)| [v]).collect(), packed.iter().map(|&(_, demand)| demand).sum());
        if largest {
            if board.settings.goal == Goal::Packing {
                board.offer_bound(unit.saturating_mul(self.best.len() as u64));
            }
            return Turn::Done;
        }
        if board.settings.method == Method::Heuristic && self.work > 50 * TURN {
            return Turn::Done;
        }
        self.work = self.work.saturating_mul(4);
        let share = if board.settings.goal == Goal::Packing { 8.0 } else { 0.2 };
        Turn::Worked { work: self.work / 2, share: share * super::unlisted::share(board) }
    }
}

/// Looks for a colouring with one colour fewer.
struct Colours {
    conflicts: Arc<Conflicts>,
    colours: Vec<u32>,
    /// The search on the core, and the core's vertices. The others have so few conflicts that a colour is always free.
    attempt: Option<(Tabu, Vec<Vertex>)>,
    rng: Rng,
    /// The work of the present attempt, and how much it may do before it starts afresh.
    idle: u64,
    patience: u64,
}

impl Colours {
    fn attempt(&mut self, palette: usize, afresh: bool) -> Option<(Tabu, Vec<Vertex>)> {
        let graph = &self.conflicts.ordered.graph;
        let core: Vec<Vertex> =
            graph.vertices().filter(|&v| self.conflicts.cores[v as usize] as usize >= palette).collect();
        let colours = core.iter().map(|&v| if afresh { BLANK } else { self.colours[v as usize] }).collect();
        (palette > 0 && core.len() * palette <= MAX_TABLE)
            .then(|| (Tabu::new(graph.induced(&core), palette, colours, &mut self.rng), core))
    }

    /// Takes the core's colours, and gives each other vertex, from last to first, the least colour that is free.
    fn extend(&mut self, tabu: &Tabu, core: &[Vertex]) {
        let graph = &self.conflicts.ordered.graph;
        self.colours.fill(BLANK);
        core.iter().zip(&tabu.colours).for_each(|(&v, &colour)| self.colours[v as usize] = colour);
        let mut seen_by = vec![BLANK; graph.vertex_count() + 1];
        for v in graph.vertices().rev() {
            if self.colours[v as usize] == BLANK {
                let seen =
                    graph.neighbours(v).iter().map(|&u| self.colours[u as usize]).filter(|&colour| colour != BLANK);
                seen.for_each(|colour| seen_by[colour as usize] = v);
                self.colours[v as usize] = seen_by.iter().position(|&by| by != v).unwrap_or(0) as u32;
            }
        }
    }
}

impl Task for Colours {
    fn turn(&mut self, board: &Board<'_>) -> Turn {
        board.note("tabu");
        let work = (20_000 * self.colours.len() as u64).min(TURN);
        let attempt =
            self.attempt.take().or_else(|| self.attempt(palette(&self.colours).saturating_sub(1), self.idle > 0));
        let Some((mut tabu, core)) = attempt else { return Turn::Done };
        if tabu.run(work, &mut self.rng, &|| board.is_over()) {
            self.extend(&tabu, &core);
            self.conflicts.offer_colouring(board, &self.colours);
            self.idle = 0;
            return Turn::Worked { work: work / 16, share: super::unlisted::share(board) };
        }
        self.idle += work;
        if self.idle < self.patience {
            self.attempt = Some((tabu, core));
        } else if board.settings.method == Method::Heuristic && self.idle > 100_000 * (core.len() as u64).pow(2) {
            return Turn::Done;
        } else {
            self.patience += self.patience / 2;
        }
        Turn::Worked { work, share: 2.0 * super::unlisted::share(board) }
    }
}
