//! The reductions of a colouring. They take off the vertices that are sure to find colours, and split what is left.

use std::collections::VecDeque;

use crate::graph::{BitGraph, CompactGraph, Graph, Lists, Vertex, bits};
use crate::solve::model::conflicts::Conflicts;
use crate::solve::model::peeling::{Ease, Peeling};
use crate::solve::run::stop::Stop;
use crate::solve::run::technique::Technique;

pub const PEELING: Technique = Technique::new("peeling", "reductions");
/// The search for dominated vertices ends after this many steps, and this many more for each vertex. Without a limit it
/// would be quadratic around hubs.
const DOMINATION_STEPS: (usize, usize) = (100_000_000, 200);
/// A test for an edge in sorted lists counts as this many steps.
const STEPS_PER_TEST: usize = 10;
/// In a dense graph, few vertices are in conflict with all of this many neighbours, and only those are compared in full.
const SIFTING_NEIGHBOURS: usize = 16;
/// The vertices that are looked at between two looks at the clock.
const VERTICES_PER_LOOK: usize = 256;

/// Takes apart a graph for so many colours. If it is stopped, it leaves more than it need.
pub fn peel(conflicts: &Conflicts, colours: u64, stop: &Stop) -> Peeling {
    let mut peeler = Peeler::new(conflicts, colours);
    let most_steps = DOMINATION_STEPS.0 + DOMINATION_STEPS.1 * conflicts.len();
    for turn in 0usize.. {
        if turn.is_multiple_of(VERTICES_PER_LOOK) && stop.is_due() {
            break;
        } else if let Some(v) = peeler.light.pop() {
            peeler.remove(v, Ease::Slack(colours - peeler.loads[v as usize]));
        } else if peeler.steps < most_steps
            && let Some(v) = peeler.doubtful.pop_front()
        {
            peeler.remove_if_dominated(v);
        } else {
            break;
        }
    }
    Peeling { colours, pieces: components(&conflicts.graph, peeler.left), removed: peeler.removed }
}

struct Peeler<'a> {
    conflicts: &'a Conflicts,
    colours: u64,
    /// The set of the vertices that are left.
    left: Vec<u64>,
    /// For each vertex, the colours that it and the neighbours that are left need between them.
    loads: Vec<u64>,
    /// The vertices that are left and whose load is at most `colours`.
    light: Vec<Vertex>,
    /// The vertices that may be dominated, and for each whether it is among them.
    doubtful: VecDeque<Vertex>,
    is_doubtful: Vec<bool>,
    removed: Vec<(Vertex, Ease)>,
    steps: usize,
}

impl<'a> Peeler<'a> {
    fn new(conflicts: &'a Conflicts, colours: u64) -> Self {
        let Conflicts { graph, demands, .. } = conflicts;
        let equal_demand = conflicts.equal_demand();
        let load = |v: Vertex| match equal_demand {
            Some(demand) => demand * (1 + graph.degree(v) as u64),
            None => demands[v as usize] + graph.neighbours(v).map(|u| demands[u as usize]).sum::<u64>(),
        };
        let loads: Vec<u64> = graph.vertices().map(load).collect();
        let light = graph.vertices().filter(|&v| loads[v as usize] <= colours).collect();
        let mut left = Vec::new();
        bits::fill(&mut left, conflicts.len());
        let doubtful = graph.vertices().collect();
        let is_doubtful = vec![true; conflicts.len()];
        Self { conflicts, colours, left, loads, light, doubtful, is_doubtful, removed: Vec::new(), steps: 0 }
    }

    fn is_left(&self, v: Vertex) -> bool {
        bits::contains(&self.left, v as usize)
    }

    fn remove(&mut self, v: Vertex, ease: Ease) {
        bits::remove(&mut self.left, v as usize);
        self.removed.push((v, ease));
        let demand = self.conflicts.demands[v as usize];
        self.conflicts.graph.neighbours(v).for_each(|u| {
            if !self.is_left(u) {
                return;
            }
            let load = &mut self.loads[u as usize];
            if *load > self.colours && *load - demand <= self.colours {
                self.light.push(u);
            }
            *load -= demand;
            if !std::mem::replace(&mut self.is_doubtful[u as usize], true) {
                self.doubtful.push_back(u);
            }
        });
    }

    fn remove_if_dominated(&mut self, v: Vertex) {
        self.is_doubtful[v as usize] = false;
        if !self.is_left(v) {
            return;
        }
        let dominator = match &self.conflicts.graph {
            CompactGraph::Lists(graph) => self.dominator_in_lists(graph, v),
            CompactGraph::Bits(graph) => self.dominator_in_bits(graph, v),
        };
        if let Some(other) = dominator {
            self.remove(v, Ease::DominatedBy(other));
        }
    }

    /// Whether the numbers allow `other` to dominate `v`.
    fn outweighs(&self, other: Vertex, v: Vertex) -> bool {
        let demand = |v: Vertex| self.conflicts.demands[v as usize];
        let around = |v: Vertex| self.loads[v as usize] - demand(v);
        other != v && self.is_left(other) && demand(other) >= demand(v) && around(other) >= around(v)
    }

    fn dominator_in_lists(&mut self, graph: &Graph, v: Vertex) -> Option<Vertex> {
        let neighbours: Vec<Vertex> = graph.neighbours(v).iter().copied().filter(|&u| self.is_left(u)).collect();
        let rarest = *neighbours.iter().min_by_key(|&&u| graph.degree(u))?;
        self.steps += graph.degree(v);
        for &other in graph.neighbours(rarest) {
            self.steps += 1;
            if self.outweighs(other, v) {
                let shared = neighbours.iter().take_while(|&&u| graph.has_edge(other, u)).count();
                self.steps += STEPS_PER_TEST * (1 + shared);
                if shared == neighbours.len() {
                    return Some(other);
                }
            }
        }
        None
    }

    fn dominator_in_bits(&mut self, graph: &BitGraph, v: Vertex) -> Option<Vertex> {
        let mut neighbours = graph.row(v).to_vec();
        bits::intersect(&mut neighbours, &self.left);
        let mut others = self.left.clone();
        bits::subtract(&mut others, &neighbours);
        for u in bits::members(&neighbours).take(SIFTING_NEIGHBOURS) {
            bits::intersect(&mut others, graph.row(u as Vertex));
        }
        self.steps += SIFTING_NEIGHBOURS * neighbours.len() / 2;
        for other in bits::members(&others).map(|other| other as Vertex) {
            if self.outweighs(other, v) {
                let shared = neighbours.iter().zip(graph.row(other)).take_while(|&(own, its)| own & !its == 0).count();
                self.steps += STEPS_PER_TEST + shared;
                if shared == neighbours.len() {
                    return Some(other);
                }
            }
        }
        None
    }
}

/// The connected components among a set of vertices, each sorted, and the smallest first.
fn components(graph: &CompactGraph, mut unseen: Vec<u64>) -> Lists {
    let mut unseen_count = bits::count(&unseen);
    let mut found = Lists::default();
    let mut component = Vec::new();
    for seed in graph.vertices() {
        if !bits::contains(&unseen, seed as usize) {
            continue;
        }
        bits::remove(&mut unseen, seed as usize);
        component.clear();
        component.push(seed);
        let mut next = 0;
        while next < component.len() && component.len() < unseen_count {
            for u in graph.neighbours(component[next]) {
                if bits::contains(&unseen, u as usize) {
                    bits::remove(&mut unseen, u as usize);
                    component.push(u);
                }
            }
            next += 1;
        }
        unseen_count -= component.len();
        component.sort_unstable();
        found.push(&component);
    }
    let mut components: Vec<&[Vertex]> = found.iter().collect();
    components.sort_by_key(|component| component.len());
    components.into_iter().collect()
}
