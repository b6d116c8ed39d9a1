//! What is left of the graph once the steps that can be seen on the graph itself have been taken.

mod columns;
pub mod edges;
pub mod open;
mod private;
mod rows;

use std::sync::atomic::{AtomicUsize, Ordering};

pub use columns::{Columns, Listing};
use open::{Finder, Subproblem};
pub use rows::Rows;

use super::forced::Forced;
use super::stop::Stop;
use super::taken::Taken;
use super::walk::Next;
use crate::graph::arcs::Arcs;
use crate::graph::degeneracy::Ordered;
use crate::graph::{Lists, Places, Vertex};
use crate::parallel;
use crate::problem::Problem;

/// The most vertices that the listed t-cliques may hold in all, for t > 2.
pub const MAX_ROW_ENTRIES: usize = 36_000_000;

/// Open t-cliques, and the subgraph on their vertices.
pub struct Remainder {
    pub ordered: Ordered,
    pub rows: Rows,
}

/// What is left.
pub enum Left<'a> {
    /// All the open t-cliques.
    Listed(Remainder),
    /// They are too many to list: a subgraph that holds them, and what has been taken in it.
    Unlisted(Subproblem<'a>, Taken),
}

/// How to find what is left.
pub struct Effort<'a> {
    /// Whether to look for more forced steps.
    pub reduce: bool,
    pub max_row_entries: usize,
    pub threads: usize,
    pub stop: &'a Stop,
}

/// What `forced` leaves of the subgraph on `vertices`, given in increasing order. It may add steps.
pub fn what_is_left<'a>(
    problem: &'a Problem,
    vertices: &[Vertex],
    forced: &mut Forced,
    effort: &Effort<'_>,
) -> Left<'a> {
    match problem.t {
        1 => Left::Listed(open_vertices(problem, vertices, forced)),
        2 => Left::Listed(open_edges(problem, vertices, forced, effort)),
        _ => open_cliques(problem, vertices, forced, effort),
    }
}

fn open_vertices(problem: &Problem, vertices: &[Vertex], forced: &Forced) -> Remainder {
    let mut left: Vec<u64> = problem.graph.vertices().map(|v| problem.weights.get(&[v])).collect();
    for (clique, times) in forced.cliques.iter() {
        clique.iter().for_each(|&v| left[v as usize] = left[v as usize].saturating_sub(times));
    }
    let open: Vec<Vertex> = vertices.iter().copied().filter(|&v| left[v as usize] > 0).collect();
    let ordered = Ordered::new(&problem.graph, &open);
    let demands = ordered.original.iter().map(|&v| left[v as usize]).collect();
    Remainder { rows: Rows::new(open.len(), ordered.graph.vertices().map(|v| [v]).collect(), demands), ordered }
}

fn open_edges(problem: &Problem, vertices: &[Vertex], forced: &mut Forced, effort: &Effort<'_>) -> Remainder {
    let graph = problem.graph.induced(vertices);
    let mut weights = Vec::with_capacity(2 * graph.edge_count());
    if problem.weights.is_uniform() {
        weights.resize(2 * graph.edge_count(), problem.weights.default_weight());
    }
    for (u, &first) in graph.vertices().zip(vertices).filter(|_| !problem.weights.is_uniform()) {
        let others = graph.neighbours(u).iter().map(|&v| vertices[v as usize]);
        weights.extend(others.map(|second| problem.weights.get(&[first.min(second), first.max(second)])));
    }
    let mut demands = edges::Demands::new(&graph, weights);
    let (places, mut inside) = (Places::of(problem.graph.vertex_count(), vertices), Vec::new());
    for (clique, times) in forced.cliques.iter().filter(|(clique, _)| clique.len() > 2) {
        inside.clear();
        inside.extend(places.among(clique));
        inside.sort_unstable();
        demands.take(&inside, times);
    }
    if effort.reduce {
        edges::force(&mut demands, vertices, forced, effort.stop);
    }
    let open: Vec<Vertex> = graph.vertices().filter(|&v| demands.has_open(v)).collect();
    let mut ordered = Ordered::new(&graph, &open);
    let (mut cliques, mut left) = (Lists::default(), Vec::new());
    for (u, v) in ordered.graph.edges() {
        let arc = demands.arcs.find(ordered.original[u as usize], ordered.original[v as usize]);
        if let Some(arc) = arc.filter(|&arc| demands.is_open(arc)) {
            cliques.push(&[u, v]);
            left.push(demands.left[arc]);
        }
    }
    ordered.original.iter_mut().for_each(|v| *v = vertices[*v as usize]);
    Remainder { rows: Rows::new(open.len(), cliques, left), ordered }
}

fn open_cliques<'a>(problem: &'a Problem, vertices: &[Vertex], forced: &mut Forced, effort: &Effort<'_>) -> Left<'a> {
    let subproblem = Subproblem::new(problem, Ordered::new(&problem.graph, vertices));
    let places = Places::of(problem.graph.vertex_count(), &subproblem.ordered.original);
    let mut taken = Taken::within(&forced.cliques, &places, problem.t);
    if effort.reduce && problem.t < vertices.len() && problem.weights.default_weight() > 0 {
        private::force(&subproblem, &mut taken, forced, effort.stop);
    }
    match list_rows(&subproblem, &taken, effort) {
        Some((cliques, demands)) => Left::Listed(Remainder::around(&subproblem.ordered, cliques, demands)),
        None => Left::Unlisted(subproblem, taken),
    }
}

/// The open t-cliques in lexicographic order, with their demands.
fn list_rows(subproblem: &Subproblem<'_>, taken: &Taken, effort: &Effort<'_>) -> Option<(Lists, Vec<u64>)> {
    let (ordered, spent) = (&subproblem.ordered, AtomicUsize::new(0));
    let stop = effort.stop.with_grace();
    let list_block = |finder: &mut Finder<'_>, roots: std::ops::Range<usize>| {
        let (mut cliques, mut demands) = (Lists::default(), Vec::new());
        for root in roots.map(|root| root as Vertex) {
            let (later, before) = (ordered.later(root), cliques.items().len());
            let room = effort.max_row_entries.checked_sub(spent.load(Ordering::Relaxed))?;
            let flow = finder.visit(root, taken, &stop, &mut |found, need| {
                cliques.push_iter(found.members.iter().map(|&place| later[place as usize]).chain([root]));
                demands.push(need);
                if cliques.items().len() - before > room { Next::Stop } else { Next::Continue }
            });
            let cost = if flow.is_break() { effort.max_row_entries + 1 } else { cliques.items().len() - before };
            spent.fetch_add(cost, Ordering::Relaxed);
        }
        Some((cliques, demands))
    };
    let blocks = parallel::blocks(effort.threads, ordered.original.len(), 16, || Finder::new(subproblem), list_block);
    let blocks =
        blocks.into_iter().collect::<Option<Vec<_>>>().filter(|_| spent.into_inner() <= effort.max_row_entries)?;
    let sorted = parallel::blocks(
        effort.threads,
        blocks.len(),
        1,
        || (),
        |(), block| (!stop.is_due()).then(|| sort_rows(blocks[block.start].0.clone(), &blocks[block.start].1)),
    );
    let (mut cliques, mut demands) = (Lists::default(), Vec::new());
    for block in sorted {
        let (more, needs) = block?;
        cliques.append(&more);
        demands.extend(needs);
    }
    Some((cliques, demands))
}

/// Sorts each t-clique, and then all of them, with their demands. Repeats are dropped.
pub fn sort_rows(mut cliques: Lists, demands: &[u64]) -> (Lists, Vec<u64>) {
    cliques.sort_and_dedup();
    let mut order: Vec<(&[Vertex], u64)> = cliques.iter().zip(demands.iter().copied()).collect();
    order.sort();
    order.dedup_by_key(|&mut (clique, _)| clique);
    (order.iter().map(|&(clique, _)| clique).collect(), order.iter().map(|&(_, demand)| demand).collect())
}

impl Remainder {
    /// These rows of `ordered`, which are sorted and in lexicographic order, on just the vertices that they hold.
    pub fn around(ordered: &Ordered, mut cliques: Lists, demands: Vec<u64>) -> Self {
        let mut numbers = vec![0; ordered.original.len()];
        cliques.items().iter().for_each(|&v| numbers[v as usize] = 1);
        let vertices: Vec<Vertex> = ordered.graph.vertices().filter(|&v| numbers[v as usize] == 1).collect();
        vertices.iter().zip(0..).for_each(|(&v, number)| numbers[v as usize] = number);
        (0..cliques.len()).for_each(|row| cliques.get_mut(row).iter_mut().for_each(|v| *v = numbers[*v as usize]));
        Self { ordered: ordered.restricted(&vertices), rows: Rows::new(vertices.len(), cliques, demands) }
    }

    /// At t = 2, the row of each arc that has one.
    pub fn arc_rows(&self) -> Vec<Option<u32>> {
        let graph = &self.ordered.graph;
        let (arcs, mut rows) = (Arcs::new(graph), vec![None; 2 * graph.edge_count()]);
        for (ends, row) in self.rows.cliques.iter().zip(0..) {
            [arcs.find(ends[0], ends[1]), arcs.find(ends[1], ends[0])]
                .into_iter()
                .flatten()
                .for_each(|arc| rows[arc] = Some(row));
        }
        rows
    }

    /// The same cliques in the whole graph's numbering.
    pub fn originals<'a>(&self, cliques: impl IntoIterator<Item = &'a [Vertex]>) -> Lists {
        let mut originals = Lists::default();
        cliques.into_iter().for_each(|clique| originals.push_iter(self.ordered.originals(clique)));
        originals
    }
}
