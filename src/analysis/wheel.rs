//! Finding an induced 3-wheel: a chordless cycle, and a centre that is adjacent to three consecutive vertices of it.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Deadline, Unknown};
use crate::graph::bits::{self, Sets};
use crate::graph::cliques::load_neighbourhood;
use crate::graph::degeneracy::Ordered;
use crate::graph::{Graph, Lists, Places, Subset, Vertex};

/// A 3-wheel. The centre is adjacent to the first three vertices of the rim.
#[derive(Clone, Debug)]
pub struct Found {
    pub centre: Vertex,
    pub rim: Vec<Vertex>,
}

/// A 3-wheel whose rim is a triangle, that is a K4.
pub fn with_triangle_rim(ordered: &Ordered, deadline: &Deadline) -> Result<Option<Found>, Unknown> {
    let (mut places, mut adjacency) = (Places::new(ordered.graph.vertex_count()), Sets::default());
    for centre in ordered.graph.vertices().filter(|&v| ordered.later(v).len() >= 3) {
        deadline.check()?;
        load_neighbourhood(ordered, centre, &mut places, &mut adjacency);
        let later = ordered.later(centre);
        for a in 0..later.len() {
            let close = |b: usize| {
                let shared = adjacency.get(a).iter().zip(adjacency.get(b)).map(|(a, b)| a & b);
                shared.enumerate().find_map(|(word, set)| bits::word_members(set, 64 * word).next()).map(|c| [a, b, c])
            };
            if let Some(rim) = bits::members(adjacency.get(a)).find_map(close) {
                let rim = ordered.originals(&rim.map(|place| later[place])).collect();
                return Ok(Some(Found { centre: ordered.original[centre as usize], rim }));
            }
        }
    }
    Ok(None)
}

/// A 3-wheel whose rim has at least four vertices. `core` holds every chordless cycle of that length.
///
/// Let x, y, z be the consecutive vertices. Then x, the centre and z are an induced path in the neighbourhood of y,
/// and the rest of the rim joins x to z outside that neighbourhood. Conversely, a shortest such path closes a chordless
/// cycle. So for each y, look for such an x and z that touch one component of the core without y and its neighbours.
pub fn with_long_rim(graph: &Graph, core: &[Vertex], deadline: &Deadline) -> Result<Option<Found>, Unknown> {
    let mut in_core = vec![false; graph.vertex_count()];
    core.iter().for_each(|&v| in_core[v as usize] = true);
    let marks = vec![Mark::default(); graph.vertex_count()];
    let mut search = Search { graph, in_core, marks, y: 0, neighbours: Subset::new(graph) };
    let mut middles = core.to_vec();
    middles.sort_by_key(|&y| graph.degree(y));
    for y in middles {
        if let Some(found) = search.around(y, deadline)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// Where a vertex stands as seen from y. A mark left by another y counts as none.
#[derive(Clone, Copy, Default, PartialEq)]
enum Mark {
    #[default]
    None,
    Neighbour {
        y: Vertex,
        place: u32,
    },
    Outside {
        y: Vertex,
        component: Vertex,
    },
}

struct Search<'a> {
    graph: &'a Graph,
    in_core: Vec<bool>,
    marks: Vec<Mark>,
    y: Vertex,
    neighbours: Subset<'a>,
}

impl Search<'_> {
    fn around(&mut self, y: Vertex, deadline: &Deadline) -> Result<Option<Found>, Unknown> {
        self.y = y;
        let neighbours = self.graph.neighbours(y);
        let links = self.links(deadline)?;
        let in_clique = in_complete_component(&links);
        // The last x for which each neighbour was dealt with.
        let mut met = vec![usize::MAX; neighbours.len()];
        for (place, &x) in neighbours.iter().enumerate() {
            if in_clique[place] || !self.in_core[x as usize] {
                continue;
            }
            deadline.check()?;
            let touched: FxHashSet<Vertex> =
                self.graph.neighbours(x).iter().filter_map(|&u| self.component(u)).collect();
            if touched.is_empty() {
                continue;
            }
            links[place].iter().for_each(|&other| met[other as usize] = place);
            for &centre in &links[place] {
                for other in links[centre as usize].iter().map(|&other| other as usize).filter(|&other| other > place) {
                    let z = neighbours[other];
                    if std::mem::replace(&mut met[other], place) != place
                        && self.in_core[z as usize]
                        && self
                            .graph
                            .neighbours(z)
                            .iter()
                            .any(|&u| self.component(u).is_some_and(|c| touched.contains(&c)))
                    {
                        return Ok(Some(Found { centre: neighbours[centre as usize], rim: self.rim(x, z) }));
                    }
                }
            }
        }
        Ok(None)
    }

    /// Marks the neighbours of y, and returns the subgraph on them, numbered by their place.
    fn links(&mut self, deadline: &Deadline) -> Result<Lists, Unknown> {
        deadline.check()?;
        let (y, neighbours) = (self.y, self.graph.neighbours(self.y));
        neighbours.iter().zip(0..).for_each(|(&u, place)| self.marks[u as usize] = Mark::Neighbour { y, place });
        self.neighbours.set(neighbours);
        let (mut links, mut shared) = (Lists::default(), Vec::new());
        for &u in neighbours {
            self.neighbours.neighbours(u, neighbours, |w| self.place(w).is_some(), &mut shared);
            links.push_iter(shared.iter().filter_map(|&w| self.place(w)));
        }
        Ok(links)
    }

    fn place(&self, v: Vertex) -> Option<u32> {
        match self.marks[v as usize] {
            Mark::Neighbour { y, place } if y == self.y => Some(place),
            _ => None,
        }
    }

    fn is_outside(&self, v: Vertex) -> bool {
        self.in_core[v as usize] && v != self.y && self.place(v).is_none()
    }

    /// The component of `v` in the core without y and its neighbours, named by one of its vertices.
    fn component(&mut self, v: Vertex) -> Option<Vertex> {
        match self.marks[v as usize] {
            Mark::Outside { y, component } if y == self.y => return Some(component),
            _ if !self.is_outside(v) => return None,
            _ => {}
        }
        let mark = Mark::Outside { y: self.y, component: v };
        self.marks[v as usize] = mark;
        let mut stack = vec![v];
        while let Some(u) = stack.pop() {
            for &w in self.graph.neighbours(u) {
                if self.marks[w as usize] != mark && self.is_outside(w) {
                    self.marks[w as usize] = mark;
                    stack.push(w);
                }
            }
        }
        Some(v)
    }

    /// x, y, z, and a shortest way back to x outside the neighbourhood of y.
    fn rim(&self, x: Vertex, z: Vertex) -> Vec<Vertex> {
        let mut towards_x = FxHashMap::default();
        let mut queue = VecDeque::from([x]);
        while let Some(u) = queue.pop_front().filter(|_| !towards_x.contains_key(&z)) {
            for &w in self.graph.neighbours(u).iter().filter(|&&w| w == z || self.is_outside(w)) {
                towards_x.entry(w).or_insert_with(|| {
                    queue.push_back(w);
                    u
                });
            }
        }
        let back = std::iter::successors(Some(z), |v| towards_x.get(v).copied().filter(|&next| next != x));
        [x, self.y].into_iter().chain(back).collect()
    }
}

/// For each vertex of a graph with sorted lists, whether its component is complete, and so has no induced path of three.
fn in_complete_component(links: &Lists) -> Vec<bool> {
    let least = |a: u32| links[a as usize].first().map_or(a, |&first| first.min(a));
    // The component is complete if all of the least vertex's neighbours have its degree, and none looks elsewhere.
    let agrees = |a: u32, root: u32| {
        links[a as usize].len() == links[root as usize].len() && links[a as usize].iter().all(|&b| least(b) == root)
    };
    let mut complete = vec![false; links.len()];
    for root in (0..links.len() as u32).filter(|&root| least(root) == root) {
        let component = || links[root as usize].iter().copied().chain([root]);
        if component().all(|a| agrees(a, root)) {
            component().for_each(|a| complete[a as usize] = true);
        }
    }
    complete
}
