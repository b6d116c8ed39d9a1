//! Checks an elimination ordering.

use super::Checker;
use super::fault::{Evidence, Fault};
use super::view::{each_vertex, visit_neighbours};
use crate::graph::{CompactGraph, Graph, Vertex};

impl Checker<'_> {
    /// Checks that `ordering` has each vertex once, and that the neighbours that come after any vertex form a disjoint
    /// union of cliques, or at t = 1 a single clique.
    pub fn check_ordering(self, ordering: &[Vertex]) -> Result<(), Fault> {
        let (problem, t, within) = (self.problem, self.problem.t, Evidence::Ordering);
        let conflicts = problem.conflicts.as_ref().map(CompactGraph::lists);
        let graph = conflicts.as_deref().unwrap_or(&problem.graph);
        let mut turns = vec![None; graph.vertex_count()];
        for (turn, &vertex) in ordering.iter().enumerate() {
            if turns.get_mut(vertex as usize).ok_or(Fault::NoSuchVertex { within, vertex })?.replace(turn).is_some() {
                return Err(Fault::RepeatedVertex { within, set: ordering.to_vec(), vertex });
            }
        }
        if let Some(vertex) = graph.vertices().find(|&v| turns[v as usize].is_none()) {
            return Err(Fault::NotOrdered { vertex });
        }
        let after = |v: Vertex| -> Vec<Vertex> {
            graph.neighbours(v).iter().copied().filter(|&u| turns[u as usize] > turns[v as usize]).collect()
        };
        if conflicts.is_some() {
            return self.check_complement(graph, ordering, after);
        }
        // For each vertex, the last neighbourhood that it was in, and its component there, named by its least vertex.
        let state = || vec![(Vertex::MAX, 0); graph.vertex_count()];
        each_vertex(self, state, |marks, v| {
            self.poll()?;
            let neighbours = after(v);
            neighbours.iter().for_each(|&u| marks[u as usize] = (v, Vertex::MAX));
            for &leader in &neighbours {
                if marks[leader as usize].1 != Vertex::MAX {
                    continue;
                }
                let mut component = vec![leader];
                visit_neighbours(graph, leader, &neighbours, |u| {
                    component.extend((marks[u as usize].0 == v).then_some(u))
                });
                component.iter().for_each(|&u| marks[u as usize].1 = leader);
                let is_adjacent_to_just_the_rest = |&u: &Vertex| {
                    let (mut inside, mut all) = (1, 1);
                    visit_neighbours(graph, u, &neighbours, |w| {
                        all += usize::from(marks[w as usize].0 == v);
                        inside += usize::from(marks[w as usize] == (v, leader));
                    });
                    inside == component.len() && all == inside
                };
                if !component[1..].iter().all(is_adjacent_to_just_the_rest)
                    || t == 1 && component.len() < neighbours.len()
                {
                    return Err(Fault::NotEliminable { vertex: v, t });
                }
            }
            Ok(())
        })
    }

    /// In the complement, the neighbours after a vertex are a clique when its stored neighbours touch every stored edge
    /// that comes after it.
    fn check_complement(
        self,
        graph: &Graph,
        ordering: &[Vertex],
        after: impl Fn(Vertex) -> Vec<Vertex>,
    ) -> Result<(), Fault> {
        let (mut degrees, mut marks) = (vec![0; graph.vertex_count()], vec![Vertex::MAX; graph.vertex_count()]);
        let mut edges = 0;
        for &v in ordering.iter().rev() {
            self.poll()?;
            let neighbours = after(v);
            let mut touched = 0;
            for &u in &neighbours {
                touched += degrees[u as usize];
                visit_neighbours(graph, u, &neighbours, |w| touched -= usize::from(marks[w as usize] == v));
                marks[u as usize] = v;
                degrees[u as usize] += 1;
            }
            if touched < edges {
                return Err(Fault::NotEliminable { vertex: v, t: 1 });
            }
            degrees[v as usize] = neighbours.len();
            edges += neighbours.len();
        }
        Ok(())
    }
}
