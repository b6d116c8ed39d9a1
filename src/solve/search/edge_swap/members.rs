//! A vertex enters or leaves a clique, and the edges' counts and the members' losses follow.

use multiversion::multiversion;

use super::{Edge, EdgeSwapSearch, Member};
use crate::graph::Vertex;
use crate::graph::arcs::Arcs;
use crate::graph::cache::fetch;

impl EdgeSwapSearch<'_> {
    /// Fills `found` with the row of the edge from `vertex` to each member of a clique.
    fn find_rows(&mut self, index: u32, vertex: Vertex) {
        self.found.clear();
        find_rows(&self.arcs, &self.arc_rows, vertex, &self.cliques[index as usize].members, &mut self.found);
        self.found.iter().for_each(|&row| fetch(&self.edges, row as usize));
    }

    pub(super) fn enter(&mut self, index: u32, vertex: Vertex) {
        let mut own = 0;
        self.find_rows(index, vertex);
        for place in 0..self.found.len() {
            let row = self.found[place];
            let Edge { count, holder, weight } = self.edges[row as usize];
            self.edges[row as usize] = Edge { count: count + 1, holder: holder ^ index, weight };
            let member = &mut self.cliques[index as usize].members[place];
            if count == 0 {
                self.uncovered.remove(row);
                member.loss += i64::from(weight);
                own += i64::from(weight);
            } else if count == 1 {
                let ends = [vertex, member.vertex];
                self.change_loss(holder, ends, -i64::from(weight));
            }
        }
        self.cliques[index as usize].members.push(Member { vertex, loss: own });
        self.losses[index as usize] += 2 * own;
        self.holding[vertex as usize].push(index);
        self.touch(index);
    }

    pub(super) fn leave(&mut self, index: u32, place: usize) {
        let Member { vertex, loss } = self.cliques[index as usize].members.swap_remove(place);
        self.losses[index as usize] -= 2 * loss;
        self.find_rows(index, vertex);
        for place in 0..self.found.len() {
            let row = self.found[place];
            let Edge { count, holder, weight } = self.edges[row as usize];
            self.edges[row as usize] = Edge { count: count - 1, holder: holder ^ index, weight };
            let member = &mut self.cliques[index as usize].members[place];
            if count == 1 {
                self.uncovered.insert(row);
                member.loss -= i64::from(weight);
            } else if count == 2 {
                let ends = [vertex, member.vertex];
                self.change_loss(holder ^ index, ends, weight.into());
            }
        }
        let holding = &mut self.holding[vertex as usize];
        self.work += holding.len() as u64 / 8;
        // Whole chunks are compared at once, which the compiler does with vector instructions.
        let chunk =
            holding.chunks(32).rposition(|chunk| chunk.iter().fold(false, |found, &held| found | (held == index)));
        if let Some(place) = chunk.and_then(|chunk| (32 * chunk..holding.len()).find(|&place| holding[place] == index))
        {
            holding.swap_remove(place);
        }
        self.touch(index);
    }

    fn change_loss(&mut self, index: u32, ends: [Vertex; 2], change: i64) {
        let clique = &mut self.cliques[index as usize];
        clique.members.iter_mut().for_each(|member| {
            member.loss += change * i64::from((member.vertex == ends[0]) | (member.vertex == ends[1]))
        });
        self.losses[index as usize] += 2 * change;
    }

    fn touch(&mut self, index: u32) {
        self.cliques[index as usize].changed = self.steps;
        self.journal.insert(index);
        self.work += 20 * self.cliques[index as usize].members.len() as u64;
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt", "x86_64+popcnt"))]
fn find_rows<'a>(arcs: &Arcs<'a>, arc_rows: &[u32], vertex: Vertex, members: &[Member], found: &mut Vec<u32>) {
    for member in members {
        found.push(arc_rows[arcs.find(vertex, member.vertex).expect("the members are its neighbours")]);
    }
}
