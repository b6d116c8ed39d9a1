//! The forward pass of optpair (Dau, Milenkovic and Puleo); [`Lifter`](crate::solve::model::forced::Lifter) is its backward pass.
//!
//! When v is eliminated, each clique Q around it is the only place where the t-cliques of v and Q can be covered, so
//! v and Q are taken as often as the neediest of them still needs. At t = 1 the cliques around v share the 1-clique
//! {v}, which breaks that argument, so there v goes only when one clique surrounds it.

use std::sync::mpsc;

use super::batch::{Batch, Eliminated};
use super::uncovered::{Next, UncoveredSearch};
use crate::graph::cache::{CACHED_EDGES, Sieve, fetch};
use crate::graph::elimination::{self, Elimination, Rule};
use crate::graph::{Graph, Lists, Places, Vertex};
use crate::parallel;
use crate::problem::Problem;
use crate::solve::model::forced::Forced;
use crate::solve::run::stop::Stop;
use crate::solve::run::technique::Technique;

pub const OPTPAIR: Technique = Technique::new("optpair", "optpair");
/// At t = 1 and 2, eliminated vertices go to the pass in batches with about this many neighbours in all: enough to be
/// worth waking a thread for. In unit tests they are few, so that small graphs have several batches.
const BATCH: usize = if cfg!(test) { 12 } else { 4096 };
/// At t > 2, one vertex can take the pass a long time, and it cannot be stopped until its batch is done.
const SLOW_BATCH: usize = if cfg!(test) { 12 } else { 128 };
/// With fewer edges than this, the pass is over before another thread has taken it up.
const SERIAL_EDGES: usize = 2 * BATCH;

/// Eliminates what can be eliminated. The forced steps cover every t-clique that holds an eliminated vertex.
/// `None` if `stop` interrupted the search at a vertex that had already been eliminated.
pub fn optpair(problem: &Problem, threads: usize, stop: &Stop) -> Option<(Forced, Elimination)> {
    let rule = if problem.t == 1 { Rule::Simplicial } else { Rule::Semichordal };
    let eliminate = |deliver: &mut dyn FnMut(&Batch)| {
        let (mut batch, most) = (Batch::default(), if problem.t > 2 { SLOW_BATCH } else { BATCH });
        let visit = |v: Vertex, parts: &Lists| {
            batch.push(v, parts);
            if batch.size() >= most {
                deliver(&batch);
                batch.clear();
            }
        };
        let elimination = elimination::eliminate(&problem.graph, rule, || stop.is_due(), visit);
        deliver(&batch);
        elimination
    };
    let (elimination, pass) = if threads > 1 && problem.t <= 2 && problem.graph.edge_count() >= SERIAL_EDGES {
        let (sender, receiver) = mpsc::channel();
        let follow = move || {
            let mut pass = Pass::new(problem, stop);
            receiver.iter().for_each(|batch| pass.cover_all(&batch));
            pass
        };
        parallel::both(true, move || eliminate(&mut |batch| _ = sender.send(batch.clone())), follow)
    } else {
        let mut pass = Pass::new(problem, stop);
        (eliminate(&mut |batch| pass.cover_all(batch)), pass)
    };
    pass.complete.then_some((pass.forced, elimination))
}

/// The steps whose cliques hold each vertex. Each came from a different neighbour, so they fit in the space of its arcs.
struct StepsAt {
    steps: Vec<u32>,
    /// Where each vertex's steps start and end.
    ranges: Vec<(usize, usize)>,
}

impl StepsAt {
    fn new(graph: &Graph) -> Self {
        let ranges = graph.vertices().map(|v| graph.arcs(v).start).map(|start| (start, start)).collect();
        Self { steps: vec![0; 2 * graph.edge_count()], ranges }
    }

    fn add(&mut self, step: usize, vertices: &[Vertex]) {
        for &v in vertices {
            let (_, end) = &mut self.ranges[v as usize];
            self.steps[*end] = step as u32;
            *end += 1;
        }
    }

    /// The latest first.
    fn of(&self, v: Vertex) -> impl Iterator<Item = usize> {
        let (start, end) = self.ranges[v as usize];
        self.steps[start..end].iter().rev().map(|&step| step as usize)
    }
}

struct Pass<'a> {
    problem: &'a Problem,
    stop: Stop,
    forced: Forced,
    holders: StepsAt,
    around: Places,
    /// At t = 2, it lets `around` through.
    sieve: Sieve,
    loads: Vec<u64>,
    /// At t = 2 under uniform weights, whether a later step holds all that remains of each step's clique.
    is_superseded: Vec<bool>,
    /// For t > 2, the t-cliques that weigh more than the default, and those of them at each vertex.
    heavy: Lists,
    heavy_at: Lists,
    uncovered: UncoveredSearch,
    complete: bool,
}

impl<'a> Pass<'a> {
    fn new(problem: &'a Problem, stop: &Stop) -> Self {
        let vertices = problem.graph.vertex_count();
        let heavy: Lists = problem.weights.heavy().filter(|_| problem.t > 2).map(|(clique, _)| clique).collect();
        Self {
            problem,
            stop: stop.with_grace(),
            forced: Forced::default(),
            holders: StepsAt::new(&problem.graph),
            around: Places::new(vertices),
            sieve: Sieve::new(false),
            loads: Vec::new(),
            is_superseded: Vec::new(),
            heavy_at: heavy.transposed(if heavy.is_empty() { 0 } else { vertices }),
            heavy,
            uncovered: UncoveredSearch::default(),
            complete: true,
        }
    }

    fn cover_all(&mut self, batch: &Batch) {
        let is_large = self.problem.graph.edge_count() > CACHED_EDGES;
        for index in 0..batch.len() {
            if is_large && index + 4 < batch.len() {
                self.look_ahead([1, 2, 3, 4].map(|ahead| batch.get(index + ahead)));
            }
            let eliminated = batch.get(index);
            match self.problem.t {
                1 => self.cover_vertex(eliminated),
                2 => self.cover_edges(eliminated),
                _ => self.cover_cliques(eliminated),
            }
        }
    }

    /// Asks the cache for what the coming vertices will read, one step deeper for each that is nearer.
    fn look_ahead(&self, coming: [Eliminated<'_>; 4]) {
        let (holders, cliques) = (&self.holders, &self.forced.cliques.cliques);
        for &u in coming[3].neighbours.iter().chain([&coming[3].vertex]) {
            fetch(&holders.ranges, u as usize);
            self.around.fetch(u);
        }
        coming[2].neighbours.iter().for_each(|&u| fetch(&holders.steps, holders.ranges[u as usize].1));
        fetch(&holders.steps, holders.ranges[coming[2].vertex as usize].0);
        holders.of(coming[1].vertex).take(64).for_each(|step| cliques.fetch_range(step as u32));
        holders.of(coming[0].vertex).take(64).for_each(|step| cliques.fetch(step as u32));
    }

    fn take(&mut self, v: Vertex, others: &[Vertex], part: &[Vertex], times: u64) {
        if times > 0 {
            if part.len() >= self.problem.t {
                self.holders.add(self.forced.rows.len(), part);
            }
            self.forced.push(
                [v].into_iter().chain(others.iter().copied()),
                [v].into_iter().chain(part.iter().copied()),
                times,
            );
        }
    }

    fn cover_vertex(&mut self, Eliminated { vertex: v, neighbours, .. }: Eliminated<'_>) {
        let covered = self.holders.of(v).map(|step| self.forced.cliques.multiplicities[step]).sum();
        self.take(v, &[], neighbours, self.problem.weights.get(&[v]).saturating_sub(covered));
    }

    fn cover_edges(&mut self, eliminated: Eliminated<'_>) {
        let (weights, Eliminated { vertex: v, neighbours, .. }) = (&self.problem.weights, eliminated);
        if weights.is_uniform() && self.holders.of(v).next().is_none() {
            return eliminated.parts().for_each(|part| self.take(v, &part[..1], part, weights.default_weight()));
        }
        self.loads.clear();
        let spare = neighbours.len();
        self.loads.resize(spare, 0);
        self.loads.push(1);
        if self.holders.of(v).next().is_some() {
            self.sieve.set(self.around.members(), false);
            self.around.set(neighbours);
            self.sieve.set(neighbours, true);
        }
        let (mut bare, steps) = (spare, self.forced.rows.len());
        self.is_superseded.resize(steps, false);
        for step in self.holders.of(v).filter(|&step| !self.is_superseded[step]) {
            let times =
                if weights.is_uniform() { weights.default_weight() } else { self.forced.cliques.multiplicities[step] };
            // Those that are gone all load one spare place.
            for &u in &self.forced.cliques.cliques[step] {
                let place = self.around.get(self.sieve.pass(u, v));
                let load = &mut self.loads[place.map_or(spare, |place| place as usize)];
                bare -= usize::from(*load == 0);
                *load = load.saturating_add(times);
            }
            if bare == 0 && weights.is_uniform() {
                return;
            }
        }
        let mut start = 0;
        for part in eliminated.parts() {
            let need = |(&u, &load): (&Vertex, &u64)| (weights.get(&[u.min(v), u.max(v)]).saturating_sub(load), u);
            if let Some((times, u)) = part.iter().zip(&self.loads[start..]).map(need).max() {
                self.take(v, &[u], part, times);
            }
            start += part.len();
        }
        // What remains of an earlier clique at v lies within one part.
        if weights.is_uniform() && self.forced.rows.len() == steps + eliminated.parts().len() {
            self.holders.of(v).for_each(|step| self.is_superseded[step] = true);
        }
    }

    fn cover_cliques(&mut self, eliminated: Eliminated<'_>) {
        let (size, Eliminated { vertex: v, neighbours, .. }) = (self.problem.t - 1, eliminated);
        if eliminated.parts().all(|part| part.len() < size) {
            return;
        }
        // What remains of an earlier clique, or of a t-clique, at v lies within one part.
        self.around.set(neighbours);
        let part_at: Vec<u32> =
            eliminated.parts().zip(0..).flat_map(|(part, index)| part.iter().map(move |_| index)).collect();
        let part_of = |clique: &[Vertex]| self.around.among(clique).next().map(|place| part_at[place as usize]);
        let steps =
            self.holders.of(v).filter_map(|step| Some((part_of(&self.forced.cliques.cliques[step])?, step as u32)));
        let steps = Lists::grouped(eliminated.parts().len(), steps.collect::<Vec<_>>().into_iter());
        let heavy = if self.heavy.is_empty() { &[] } else { &self.heavy_at[v as usize] };
        let heavy = heavy.iter().filter(|&&row| self.around.among(&self.heavy[row as usize]).count() == size);
        let heavy = Lists::grouped(
            eliminated.parts().len(),
            heavy.filter_map(|&row| Some((part_of(&self.heavy[row as usize])?, row))),
        );
        for (index, part) in eliminated.parts().enumerate().filter(|(_, part)| part.len() >= size) {
            self.around.set(part);
            let (times, places) = self.neediest(v, &steps[index], &heavy[index]);
            let others: Vec<Vertex> = places.iter().map(|&place| part[place as usize]).collect();
            self.take(v, &others, part, times);
        }
    }

    /// The most that a t-clique of `v` and `around` still needs, and the places of its other vertices.
    fn neediest(&mut self, v: Vertex, steps: &[u32], heavy: &[u32]) -> (u64, Vec<u32>) {
        let (weights, part) = (&self.problem.weights, self.around.members());
        self.uncovered.reset(part.len(), self.problem.t - 1, true);
        for &step in steps {
            let cover = &self.forced.cliques;
            self.uncovered.add(self.around.among(&cover.cliques[step as usize]), cover.multiplicities[step as usize]);
        }
        let mut best = (0, Vec::new());
        for row in heavy.iter().map(|&row| &self.heavy[row as usize]) {
            let places: Vec<u32> = self.around.among(row).collect();
            best = best.max((weights.get(row).saturating_sub(self.uncovered.covered(&places)), places));
        }
        let default = weights.default_weight();
        let flow = self.uncovered.run(default.saturating_sub(best.0), &|_| self.stop.is_due(), &mut |found| {
            let weight = weights.of(found.members.iter().map(|&place| part[place as usize]).chain([v]));
            if weight.saturating_sub(found.covered) <= best.0 {
                return Next::Continue;
            }
            best = (weight - found.covered, found.members.to_vec());
            Next::Ceiling(default.saturating_sub(best.0))
        });
        self.complete &= flow.is_continue();
        best
    }
}
