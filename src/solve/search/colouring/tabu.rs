//! Hertz and de Werra's tabu search for a colouring with a given number of colours, with Galinier and Hao's tenure.

use fastrand::Rng;

use crate::graph::{Graph, Places, Vertex};

/// An attempt to rid a colouring of its clashes.
pub struct Tabu {
    graph: Graph,
    palette: usize,
    pub colours: Vec<u32>,
    /// For each vertex and colour, how many neighbours have that colour.
    seen: Vec<i32>,
    /// For each vertex and colour, the step until which the vertex may not take it again.
    banned: Vec<u64>,
    clashing: Places,
    clashes: i64,
    fewest: i64,
    steps: u64,
}

impl Tabu {
    /// Starts from `colours`; a vertex whose colour is past the palette takes the one that clashes least.
    pub fn new(graph: Graph, palette: usize, mut colours: Vec<u32>, rng: &mut Rng) -> Self {
        let mut seen = vec![0; graph.vertex_count() * palette];
        let mut order: Vec<Vertex> = graph.vertices().collect();
        order.sort_by_key(|&v| colours[v as usize] as usize >= palette);
        for v in order {
            if colours[v as usize] as usize >= palette {
                let least = (0..palette).min_by_key(|&colour| (seen[v as usize * palette + colour], rng.u32(..)));
                colours[v as usize] = least.unwrap_or(0) as u32;
            }
            graph.neighbours(v).iter().for_each(|&u| seen[u as usize * palette + colours[v as usize] as usize] += 1);
        }
        let own = |v: Vertex| seen[v as usize * palette + colours[v as usize] as usize];
        let clashing = Places::of(graph.vertex_count(), &graph.vertices().filter(|&v| own(v) > 0).collect::<Vec<_>>());
        let clashes = graph.vertices().map(|v| i64::from(own(v))).sum::<i64>() / 2;
        Self {
            banned: vec![0; seen.len()],
            graph,
            palette,
            colours,
            seen,
            clashing,
            clashes,
            fewest: clashes,
            steps: 0,
        }
    }

    /// Searches for about `work`, and says whether the colouring is proper.
    pub fn run(&mut self, work: u64, rng: &mut Rng, interrupted: &dyn Fn() -> bool) -> bool {
        let mut done = 0;
        while self.clashes > 0 && done < work && !(self.steps.is_multiple_of(256) && interrupted()) {
            self.steps += 1;
            done += 50 + 2 * (self.clashing.members().len() * self.palette) as u64;
            if let Some((v, colour)) = self.best_move(rng) {
                // Now and then a far longer ban, which frees the search when few vertices clash.
                let spread = if (self.steps >> 12).is_multiple_of(4) { 60 } else { 10 };
                let tenure = rng.u64(1..=spread) + 6 * self.clashing.members().len() as u64 / 10;
                self.banned[v as usize * self.palette + self.colours[v as usize] as usize] = self.steps + tenure;
                self.recolour(v, colour);
                done += 3 * self.graph.degree(v) as u64;
            }
        }
        self.clashes == 0
    }

    fn best_move(&self, rng: &mut Rng) -> Option<(Vertex, usize)> {
        let (mut best, mut least, mut ties) = (None, i32::MAX, 0);
        for &v in self.clashing.members() {
            let (start, own) = (v as usize * self.palette, self.colours[v as usize] as usize);
            let seen = &self.seen[start..][..self.palette];
            for (colour, &count) in seen.iter().enumerate() {
                let change = count - seen[own];
                if change <= least
                    && colour != own
                    && (self.banned[start + colour] < self.steps || self.clashes + i64::from(change) < self.fewest)
                {
                    ties = if change < least { 1 } else { ties + 1 };
                    least = change;
                    if ties == 1 || rng.u32(..ties) == 0 {
                        best = Some((v, colour));
                    }
                }
            }
        }
        best
    }

    fn recolour(&mut self, v: Vertex, new: usize) {
        let old = std::mem::replace(&mut self.colours[v as usize], new as u32) as usize;
        let start = v as usize * self.palette;
        self.clashes += i64::from(self.seen[start + new] - self.seen[start + old]);
        self.fewest = self.fewest.min(self.clashes);
        if self.seen[start + new] == 0 {
            self.clashing.remove(v);
        }
        for &u in self.graph.neighbours(v) {
            let (seen, colour) =
                (&mut self.seen[u as usize * self.palette..][..self.palette], self.colours[u as usize] as usize);
            seen[old] -= 1;
            seen[new] += 1;
            if colour == new {
                self.clashing.insert(u);
            } else if colour == old && seen[old] == 0 {
                self.clashing.remove(u);
            }
        }
    }
}
