//! A growing list of cliques that knows which of them hold each vertex.

use crate::certificate::Cover;
use crate::graph::{Places, Vertex};

const END: usize = usize::MAX;

/// Cliques that have been taken so far.
#[derive(Clone, Debug)]
pub struct IndexedCover {
    pub cover: Cover,
    /// For each vertex, the last link of a list of the cliques that hold it.
    latest: Vec<usize>,
    /// A clique, and the link before.
    links: Vec<(u32, usize)>,
}

impl IndexedCover {
    fn new(vertices: usize) -> Self {
        Self { cover: Cover::default(), latest: vec![END; vertices], links: Vec::new() }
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
        for &v in clique {
            let before = std::mem::replace(&mut self.latest[v as usize], self.links.len());
            self.links.push((self.cover.cliques.len() as u32, before));
        }
        self.cover.push(clique, times);
    }

    /// The cliques that hold `v`, with their multiplicities.
    pub fn holding(&self, v: Vertex) -> impl Iterator<Item = (&[Vertex], u64)> {
        let links =
            std::iter::successors(self.links.get(self.latest[v as usize]), |&&(_, before)| self.links.get(before));
        links.map(|&(index, _)| (&self.cover.cliques[index as usize], self.cover.multiplicities[index as usize]))
    }
}
