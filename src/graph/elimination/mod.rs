//! Elimination orderings: recognising chordal and semichordal graphs.
//!
//! Both classes are hereditary, so removing any vertex that may be removed never loses an ordering.

mod few;

use std::collections::VecDeque;

use few::Few;

use super::cache::{CACHED_EDGES, fetch};
use super::{Graph, Lists, Subset, Vertex, select};

/// After a clique of more vertices than this has lost one, its vertex of least degree is tested out of turn. That one is the
/// likeliest to go next, and while such a run lasts, the others are not tested again and again.
const LARGE_PART: usize = if cfg!(test) { 3 } else { 64 };

/// When a vertex may be eliminated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// Its neighbours are one clique. This takes apart exactly the chordal graphs.
    Simplicial,
    /// Its neighbours are a disjoint union of cliques.
    Semichordal,
}

/// How far elimination came.
#[derive(Clone, Debug)]
pub struct Elimination {
    /// The eliminated vertices, in order.
    pub ordering: Vec<Vertex>,
    /// The others, in increasing order. None can be eliminated from the subgraph that they induce.
    pub stuck: Vec<Vertex>,
}

/// Eliminates vertices for as long as the rule allows, calling `visit` with each and the cliques that its remaining
/// neighbours form. Once `interrupted` holds, the remaining vertices count as stuck.
pub fn eliminate(
    graph: &Graph,
    rule: Rule,
    interrupted: impl Fn() -> bool,
    mut visit: impl FnMut(Vertex, &Lists),
) -> Elimination {
    let mut test = Test::new(graph, rule, graph.edge_count() > CACHED_EDGES);
    // Low degrees go first, so that a hub is not tested again for each neighbour that it loses.
    let mut queues: [VecDeque<Vertex>; 33] = std::array::from_fn(|_| VecDeque::new());
    let queue_of = |degree: u32| (u32::BITS - degree.leading_zeros()) as usize;
    graph.vertices().for_each(|v| queues[queue_of(graph.degree(v) as u32)].push_back(v));
    let (mut ordering, mut work) = (Vec::new(), 0);
    while let Some((v, queue)) = queues.iter_mut().find_map(|queue| Some((queue.pop_front()?, &*queue))) {
        if test.marks[v as usize] == Mark::GONE {
            continue;
        }
        test.look_ahead(queue);
        work += 1 + graph.degree(v);
        if work > 1024 {
            work = 0;
            if interrupted() {
                break;
            }
        }
        test.states[v as usize].waiting = false;
        if !test.passes(v) {
            continue;
        }
        test.marks[v as usize] = Mark::GONE;
        ordering.push(v);
        for part in test.parts.iter() {
            test.cliques += 1;
            for &u in part {
                let state = &mut test.states[u as usize];
                state.degree -= 1;
                if part.len() > 1 {
                    state.clique = test.cliques;
                }
                if !std::mem::replace(&mut state.waiting, true) {
                    queues[queue_of(state.degree)].push_back(u);
                }
            }
            if part.len() > LARGE_PART {
                let likeliest = part.iter().copied().min_by_key(|&u| test.states[u as usize].degree);
                queues[0].extend(likeliest);
            }
        }
        visit(v, &test.parts);
    }
    Elimination { ordering, stuck: graph.vertices().filter(|&v| test.marks[v as usize] != Mark::GONE).collect() }
}

#[derive(Clone, Copy)]
struct State {
    /// Its remaining neighbours.
    degree: u32,
    /// The latest clique that it was seen in, or 0. Vertices that agree on this are adjacent.
    clique: u32,
    waiting: bool,
}

/// What a vertex is to the one under test.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
struct Mark(u8);

impl Mark {
    const GONE: Self = Self(0);
    const ALIVE: Self = Self(1);
    /// A neighbour that is in no part yet.
    const LOOSE: Self = Self(2);
    /// A neighbour in a finished part.
    const PLACED: Self = Self(3);
    /// A neighbour in the part being checked.
    const CURRENT: Self = Self(4);
}

struct Test<'a> {
    graph: &'a Graph,
    rule: Rule,
    states: Vec<State>,
    marks: Vec<Mark>,
    cliques: u32,
    around: Vec<Vertex>,
    /// The same vertices, while they are being split.
    subset: Subset<'a>,
    part: Vec<Vertex>,
    found: Vec<Vertex>,
    parts: Lists,
    few: Option<Few>,
}

impl<'a> Test<'a> {
    fn new(graph: &'a Graph, rule: Rule, is_large: bool) -> Self {
        let states =
            graph.vertices().map(|v| State { degree: graph.degree(v) as u32, clique: 0, waiting: true }).collect();
        let marks = vec![Mark::ALIVE; graph.vertex_count()];
        let (around, part, found, parts) = Default::default();
        Self {
            graph,
            rule,
            states,
            marks,
            cliques: 0,
            around,
            subset: Subset::new(graph),
            part,
            found,
            parts,
            few: is_large.then(|| Few::new(graph)),
        }
    }

    /// On a large graph, asks the cache for what the tests of the coming vertices will read, one step deeper for each
    /// that is nearer.
    fn look_ahead(&self, coming: &VecDeque<Vertex>) {
        let Some(few) = &self.few else { return };
        let near = |place: usize| {
            let neighbours = coming.get(place).map_or(&[][..], |&v| self.graph.neighbours(v));
            &neighbours[..neighbours.len().min(2 * few::MOST)]
        };
        if let Some((&far, &next)) = coming.get(6).zip(coming.get(4)) {
            self.graph.lists().fetch_range(far);
            self.graph.lists().fetch(next);
            fetch(&self.states, next as usize);
        }
        for &u in near(2) {
            fetch(&self.marks, u as usize);
            fetch(&self.states, u as usize);
            few.higher.fetch_range(u);
        }
        near(0).iter().for_each(|&u| few.higher.fetch(u));
    }

    /// Whether `v` may be eliminated. If so, `parts` holds the cliques around it.
    fn passes(&mut self, v: Vertex) -> bool {
        select(self.graph.neighbours(v), &mut self.around, |u| self.marks[u as usize] != Mark::GONE);
        let degree = self.states[v as usize].degree;
        if self.rule == Rule::Simplicial && self.around.iter().any(|&u| self.states[u as usize].degree < degree) {
            return false;
        }
        self.parts.clear();
        let passes = if self.around.len() <= 1 {
            self.around.chunks(1).for_each(|alone| self.parts.push(alone));
            true
        } else if let Some(few) = self.few.as_mut().filter(|_| self.around.len() <= few::MOST)
            && let Some(passes) = few.split(&self.around, &mut self.parts)
        {
            passes
        } else {
            let passes = self.split(v);
            self.around.iter().for_each(|&u| self.marks[u as usize] = Mark::ALIVE);
            passes
        };
        passes && (self.rule == Rule::Semichordal || self.parts.len() <= 1)
    }

    /// Splits the neighbours into cliques with no edge between them, if that can be done.
    fn split(&mut self, v: Vertex) -> bool {
        // The neighbour lists of one known clique need not be read: every other pair has an end outside it.
        let clique = self.states[v as usize].clique;
        let (mut shared, mut busiest) = (0, 0);
        for &u in &self.around {
            let state = self.states[u as usize];
            self.marks[u as usize] = Mark::LOOSE;
            shared += usize::from((clique != 0) & (state.clique == clique));
            busiest = busiest.max(u64::from(state.degree) << 32 | u64::from(u));
        }
        let hub = busiest as Vertex;
        if shared == self.around.len() {
            self.parts.push(&self.around);
            return true;
        }
        self.subset.set(&self.around);
        let known =
            |states: &[State], u: Vertex| if shared > 1 { states[u as usize].clique == clique } else { u == hub };
        for index in 0..self.around.len() {
            let first = self.around[index];
            if self.marks[first as usize] != Mark::LOOSE || known(&self.states, first) {
                continue;
            }
            self.find_neighbours(first);
            if self.rule == Rule::Simplicial && self.found.len() + 1 < self.around.len() {
                return false;
            }
            if self.found.is_empty() {
                self.marks[first as usize] = Mark::PLACED;
                self.parts.push_iter([first]);
                continue;
            }
            std::mem::swap(&mut self.part, &mut self.found);
            let held = self.part.iter().filter(|&&u| known(&self.states, u)).count();
            if (held != 0 && held != shared.max(1)) || self.part.iter().any(|&u| self.marks[u as usize] != Mark::LOOSE)
            {
                return false;
            }
            self.part.push(first);
            self.part.iter().for_each(|&u| self.marks[u as usize] = Mark::CURRENT);
            for place in 0..self.part.len() - 1 {
                if !known(&self.states, self.part[place]) {
                    self.find_neighbours(self.part[place]);
                    let inside = self.found.iter().all(|&u| self.marks[u as usize] == Mark::CURRENT);
                    if !inside || self.found.len() + 1 != self.part.len() {
                        return false;
                    }
                }
            }
            self.part.iter().for_each(|&u| self.marks[u as usize] = Mark::PLACED);
            self.parts.push(&self.part);
        }
        let mut rest = self.around.iter().copied().filter(|&u| self.marks[u as usize] == Mark::LOOSE).peekable();
        if rest.peek().is_some() {
            self.parts.push_iter(rest);
        }
        true
    }

    /// Fills `found` with the neighbours that `u` shares with the vertex under test.
    fn find_neighbours(&mut self, u: Vertex) {
        let marks = &self.marks[..];
        self.subset.neighbours(u, &self.around, |w| marks[w as usize] >= Mark::LOOSE, &mut self.found);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_tests_split_a_neighbourhood_alike() {
        let (mut rng, mut passed, mut failed) = (fastrand::Rng::with_seed(1), 0, 0);
        for _ in 0..300 {
            let (size, density) = (rng.u32(1..20), rng.f64());
            let pairs = (0..size).flat_map(|u| (0..u).map(move |v| (u, v)));
            let graph = Graph::from_edges(size as usize, &pairs.filter(|_| rng.f64() < density).collect::<Vec<_>>());
            for v in graph.vertices() {
                let [plain, few] = [false, true].map(|is_large| {
                    let mut test = Test::new(&graph, Rule::Semichordal, is_large);
                    test.passes(v).then(|| {
                        test.parts.sort_and_dedup();
                        test.parts.iter().map(<[Vertex]>::to_vec).collect::<std::collections::BTreeSet<_>>()
                    })
                });
                assert_eq!(plain, few, "{graph:?} at {v}");
                *if plain.is_some() { &mut passed } else { &mut failed } += 1;
            }
        }
        assert!(passed > 500 && failed > 500, "{passed} {failed}");
    }
}
