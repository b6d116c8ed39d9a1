//! A growing list of cliques that knows which of them hold each vertex.

use crate::certificate::Cover;
use crate::graph::{Places, Vertex};

const END: usize = usize::MAX;

/// For each vertex, a linked list of the numbers of the cliques that hold it.
#[derive(Clone, Debug)]
pub struct Holders {
    latest: Vec<usize>,
    links: Vec<(u32, usize)>,
}

impl Holders {
    pub fn new(vertices: usize) -> Self {
        Self { latest: vec![END; vertices], links: Vec::new() }
    }

    /// Records that `clique` holds `vertices`.
    pub fn add(&mut self, clique: usize, vertices: &[Vertex]) {
        for &v in vertices {
            let before = std::mem::replace(&mut self.latest[v as usize], self.links.len());
            self.links.push((clique as u32, before));
        }
    }

    /// The cliques that hold `v`, latest first.
    pub fn of(&self, v: Vertex) -> impl Iterator<Item = usize> {
        let first = self.links.get(self.latest[v as usize]);
        std::iter::successors(first, |&&(_, before)| self.links.get(before)).map(|&(clique, _)| clique as usize)
    }
}

/// Cliques that have been taken so far.
#[derive(Clone, Debug)]
pub struct Taken {
    pub cover: Cover,
    holders: Holders,
}

impl Taken {
    pub fn new(vertices: usize) -> Self {
        Self { cover: Cover::default(), holders: Holders::new(vertices) }
    }

    /// What `cover` holds of the subgraph on `vertices`, in its numbering. Cliques with no t-clique there are left out.
    pub fn within(cover: &Cover, vertices: &Places, t: usize) -> Self {
        let (mut taken, mut inside) = (Self::new(vertices.members().len()), Vec::new());
        for (clique, times) in cover.iter() {
            inside.clear();
            inside.extend(vertices.among(clique));
            if inside.len() >= t {
                taken.push(&inside, times);
            }
        }
        taken
    }

    pub fn push(&mut self, clique: &[Vertex], times: u64) {
        self.holders.add(self.cover.cliques.len(), clique);
        self.cover.push(clique, times);
    }

    /// The cliques that hold `v`, with their multiplicities.
    pub fn holding(&self, v: Vertex) -> impl Iterator<Item = (&[Vertex], u64)> {
        self.holders.of(v).map(|index| (&self.cover.cliques[index], self.cover.multiplicities[index]))
    }
}
