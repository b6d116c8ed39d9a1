//! The search for ever fewer colours, one at a time, by techniques that take turns.
//!
//! No technique is best everywhere: HEAD leads on random graphs, PartialCol where a colouring is hidden in one, and
//! the conflict optimizer where large cliques decide the answer. So each has a share of the work, and that share grows
//! when it saves a colour, the more so the longer that colour took. The gain fades while the next colour holds out.

use std::sync::Arc;

use fastrand::Rng;

use super::kernel;
use super::member::{Kind, Member};
use super::moves::MoveTable;
use super::technique::Instance;
use crate::graph::Graph;
use crate::solve::model::conflicts::colour_count;

/// What all the credit adds to the shares, whose bases sum to 1: a sole winner gets about four fifths of the work.
const CREDIT_SHARE: f64 = 3.0;
/// Credit that no technique holds, as work. Colours that fall sooner than this say little about the graph.
const NEUTRAL_CREDIT: u64 = 5_000_000;

/// What came of a call to [`ColouringSearch::run`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The colouring has fewer colours, after this much work in this call.
    Improved { work: u64 },
    /// The work ran out, or the search was interrupted.
    Searching,
    /// There is no colour to spare.
    Impossible,
}

/// Improves a proper colouring of a graph.
pub struct ColouringSearch {
    graph: Arc<Graph>,
    cores: Arc<[u32]>,
    colours: Vec<u32>,
    /// The problem with one colour fewer, once the members have started on it.
    instance: Option<Arc<Instance>>,
    members: Vec<Member>,
    rng: Rng,
}

impl ColouringSearch {
    /// `graph` is numbered in degeneracy order, `cores` has each vertex's core number, and `colours` is proper.
    /// Parallel copies may share a `seed`: `copy` gives each its own random numbers and its own first technique.
    pub fn new(graph: Arc<Graph>, cores: Arc<[u32]>, colours: Vec<u32>, copy: usize, seed: u64) -> Self {
        let mut kinds = [Kind::ConflictOptimizer, Kind::Head, Kind::PartialCol];
        let first = copy % kinds.len();
        kinds.rotate_left(first);
        let members = kinds.map(Member::new).into();
        let rng = Rng::with_seed(Rng::with_seed(seed).u64(..).wrapping_add(copy as u64));
        Self { graph, cores, colours, instance: None, members, rng }
    }

    /// The best proper colouring.
    pub fn colours(&self) -> &[u32] {
        &self.colours
    }

    /// Goes on from a proper colouring that another copy found, unless it has no fewer colours.
    pub fn adopt(&mut self, colours: &[u32]) {
        if colour_count(colours) < colour_count(&self.colours) {
            self.start_from(colours.to_vec());
        }
    }

    /// Searches for about `work`, in nanoseconds as counted, for a colouring with fewer colours.
    ///
    /// It asks `interrupted` between turns. Setting up a search, which is linear in the graph's size, is one turn.
    pub fn run(&mut self, work: u64, interrupted: &dyn Fn() -> bool) -> Outcome {
        let palette = colour_count(&self.colours).saturating_sub(1);
        if palette == 0 || palette == 1 && self.graph.edge_count() > 0 {
            return Outcome::Impossible;
        }
        let mut done = 0;
        while done < work && !interrupted() {
            let Some(instance) = &self.instance else {
                let instance = kernel::restrict(&self.graph, &self.cores, &self.colours, palette);
                if !MoveTable::fits(&instance.graph, palette) {
                    // The core only grows as colours are saved, so the tables are not tried again.
                    self.members.retain(|member| member.kind == Kind::ConflictOptimizer);
                }
                done += instance.setup_work();
                self.instance = Some(Arc::new(instance));
                continue;
            };
            let next = self.next_member(instance);
            let member = &mut self.members[next];
            done += member.turn(instance, &mut self.rng);
            if let Some(solution) = member.solution() {
                let colours = kernel::extend(&self.graph, solution);
                self.members[next].credit += self.members.iter().map(|member| member.spent).sum::<u64>();
                self.start_from(colours);
                return Outcome::Improved { work: done };
            }
        }
        Outcome::Searching
    }

    /// The member that is furthest behind its share.
    fn next_member(&self, instance: &Instance) -> usize {
        let all_work = NEUTRAL_CREDIT + self.members.iter().map(|member| member.credit + member.spent).sum::<u64>();
        let used = |place: &usize| {
            let member = &self.members[*place];
            let earned = CREDIT_SHARE * member.credit as f64 / all_work as f64;
            member.spent as f64 / (member.kind.base_share(instance) + earned)
        };
        (0..self.members.len()).min_by(|one, other| used(one).total_cmp(&used(other))).unwrap_or(0)
    }

    fn start_from(&mut self, colours: Vec<u32>) {
        (self.colours, self.instance) = (colours, None);
        self.members.iter_mut().for_each(Member::reset);
    }
}

#[cfg(test)]
mod tests {
    use super::super::technique::tests::{clashes, planted};
    use super::*;
    use crate::graph::degeneracy::{Degeneracy, Ordered};

    /// A search that starts with a colour for each vertex.
    fn search(graph: &Graph, copy: usize) -> ColouringSearch {
        let graph = Ordered::new(graph, &graph.vertices().collect::<Vec<_>>()).graph;
        let (cores, colours) = (Degeneracy::of(&graph).cores, graph.vertices().collect());
        ColouringSearch::new(Arc::new(graph), cores.into(), colours, copy, 1)
    }

    fn descend(mut search: ColouringSearch, palette: usize) -> ColouringSearch {
        while colour_count(search.colours()) > palette {
            assert!(matches!(search.run(10_000_000, &|| false), Outcome::Improved { .. }));
            assert!(
                search.colours().len() == search.graph.vertex_count() && clashes(&search.graph, search.colours()) == 0
            );
        }
        search
    }

    #[test]
    fn each_copy_reaches_a_planted_colouring_and_repeats_exactly() {
        let mut edges: Vec<_> = planted(40, 5, &mut Rng::with_seed(1)).graph.edges().collect();
        // These vertices lie outside the core.
        edges.extend((40..50).flat_map(|v| [(v, v - 1), (v, v - 20), (v, v - 40)]));
        let graph = Graph::from_edges(50, &edges);
        for copy in 0..3 {
            assert_eq!(descend(search(&graph, copy), 5).colours(), descend(search(&graph, copy), 5).colours());
        }
    }

    #[test]
    fn it_adopts_only_a_better_colouring() {
        let graph = planted(30, 4, &mut Rng::with_seed(2)).graph;
        let (mut behind, mut ahead) = (search(&graph, 0), descend(search(&graph, 1), 6));
        assert_eq!(behind.run(u64::MAX, &|| true), Outcome::Searching);
        ahead.adopt(behind.colours());
        behind.adopt(ahead.colours());
        assert!(colour_count(behind.colours()) <= 6);
        descend(behind, 4);
    }

    #[test]
    fn an_edge_needs_two_colours_and_a_vertex_one() {
        for (vertices, edges, palette) in [(0, &[][..], 0), (3, &[], 1), (4, &[(0, 1), (1, 2)], 2)] {
            let mut search = descend(search(&Graph::from_edges(vertices, edges), 1), palette);
            assert_eq!(search.run(1, &|| false), Outcome::Impossible);
        }
    }
}
