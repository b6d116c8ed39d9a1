//! The open t-cliques, kept in a trie so that those inside a set of vertices are quick to find.

use crate::graph::{Lists, Places, Vertex};

/// The t-cliques that still need covering, numbered in lexicographic order.
#[derive(Debug, Default)]
pub struct Rows {
    /// Each is sorted.
    pub cliques: Lists,
    pub demands: Vec<u64>,
    /// For each vertex, the node of the first level that stands for it.
    roots: Vec<Option<u32>>,
    /// One level for each of the t vertices. The nodes of the last level are the rows.
    levels: Vec<Level>,
}

#[derive(Clone, Debug, Default)]
struct Level {
    vertices: Vec<Vertex>,
    /// Where each node's children start in the next level, and then where the last one's end.
    children: Vec<u32>,
}

impl Rows {
    /// Indexes sorted `cliques`, which come in lexicographic order.
    pub fn new(vertices: usize, cliques: Lists, demands: Vec<u64>) -> Self {
        let t = cliques.iter().next().map_or(0, <[Vertex]>::len);
        let (mut levels, mut roots) = (vec![Level::default(); t], vec![None; vertices]);
        let mut before: &[Vertex] = &[];
        for clique in cliques.iter() {
            let shared = clique.iter().zip(before).take_while(|(a, b)| a == b).count();
            roots[clique[0] as usize].get_or_insert(levels[0].vertices.len() as u32);
            for depth in shared..t {
                levels[depth].vertices.push(clique[depth]);
                if let [level, next, ..] = &mut levels[depth..] {
                    level.children.push(next.vertices.len() as u32);
                }
            }
            before = clique;
        }
        for depth in 1..t {
            let end = levels[depth].vertices.len() as u32;
            levels[depth - 1].children.push(end);
        }
        Self { cliques, demands, roots, levels }
    }

    pub fn len(&self) -> usize {
        self.demands.len()
    }

    /// Fills `found` with the rows that lie inside `vertices`: in increasing order, if the vertices are.
    pub fn inside(&self, vertices: &Places, found: &mut Vec<u32>) {
        found.clear();
        for root in vertices.members().iter().filter_map(|&v| self.roots[v as usize]) {
            if self.levels.len() == 1 { found.push(root) } else { self.descend(0, root as usize, vertices, found) }
        }
    }

    fn descend(&self, depth: usize, node: usize, vertices: &Places, found: &mut Vec<u32>) {
        let (from, to) = (self.levels[depth].children[node], self.levels[depth].children[node + 1]);
        let children = self.levels[depth + 1].vertices[from as usize..to as usize].iter().zip(from..);
        if depth + 2 < self.levels.len() {
            for (_, child) in children.filter(|&(&v, _)| vertices.contains(v)) {
                self.descend(depth + 1, child as usize, vertices, found);
            }
            return;
        }
        // The innermost loop of all listing: it has no branch on membership.
        let mut count = found.len();
        found.resize(count + (to - from) as usize, 0);
        for (&v, row) in children {
            found[count] = row;
            count += usize::from(vertices.contains(v));
        }
        found.truncate(count);
    }
}
