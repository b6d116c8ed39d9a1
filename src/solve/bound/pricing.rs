//! Pricing on the graph: a tabu search for cliques whose rows carry much of a dual solution.

use fastrand::Rng;

use crate::graph::{Graph, Lists, Places, Vertex};

/// The share that stands for 1.
pub const ONE: i64 = 1 << 20;
/// A vertex that moved stays where it is for up to this many steps.
const TENURE: u64 = 7;

#[derive(Clone, Copy, Default)]
struct VertexState {
    /// The shares of its rows whose other vertices are all in the clique.
    worth: i64,
    /// How many members are its neighbours, and their exclusive or.
    adjacent: u32,
    neighbours: Vertex,
    /// The step from which it may move again.
    free: u64,
}

/// A row that has a share.
struct Row {
    share: i64,
    /// How many of its vertices are outside the clique, and their exclusive or.
    outside: u32,
    missing: Vertex,
}

/// Searches under one dual solution.
pub struct Pricer<'a> {
    graph: &'a Graph,
    rows: Vec<Row>,
    row_vertices: Lists,
    rows_at: Lists,
    states: Vec<VertexState>,
    clique: Places,
    /// The exclusive or of the clique's members.
    members: Vertex,
    load: i64,
    steps: u64,
    pub work: u64,
}

impl<'a> Pricer<'a> {
    /// A pricer for these rows and their shares.
    pub fn new<'r>(graph: &'a Graph, dual: impl Iterator<Item = (&'r [Vertex], f64)>) -> Self {
        let mut states = vec![VertexState::default(); graph.vertex_count()];
        let (mut rows, mut row_vertices) = (Vec::new(), Lists::default());
        let shares = dual.map(|(vertices, share)| (vertices, (share.min(2.0) * ONE as f64) as i64));
        for (vertices, share) in shares.filter(|&(_, share)| share > 0) {
            rows.push(Row {
                share,
                outside: vertices.len() as u32,
                missing: vertices.iter().fold(0, |all, v| all ^ v),
            });
            row_vertices.push(vertices);
            if let &[v] = vertices {
                states[v as usize].worth = share;
            }
        }
        let (rows_at, clique) = (row_vertices.transposed(states.len()), Places::new(states.len()));
        let work = 20 * (rows.len() + states.len()) as u64;
        Self { graph, rows, row_vertices, rows_at, states, clique, members: 0, load: 0, steps: 0, work }
    }

    /// Makes `best` the maximal clique with the most load that is met on a walk from the clique `start`, and gives its load.
    pub fn search(&mut self, start: &[Vertex], rng: &mut Rng, best: &mut Vec<Vertex>) -> i64 {
        while let Some(&v) = self.clique.members().last() {
            self.leave(v);
        }
        start.iter().for_each(|&v| self.enter(v));
        self.steps += 2 * TENURE;
        let (mut most, mut end) = (-1, 0);
        loop {
            self.steps += 1;
            let (addition, swap) = self.best_moves(rng);
            if addition.is_none() && self.load > most {
                // Many short walks find more than a few long ones, but a large clique is dear to set up.
                (most, end) = (self.load, self.steps + 2 + self.clique.members().len() as u64 / 4);
                self.clique.members().clone_into(best);
            }
            let Some(v) = addition.or(swap.filter(|_| self.steps < end)) else { break };
            if addition.is_none() {
                let foreign = self.members ^ self.states[v as usize].neighbours;
                self.leave(foreign);
                self.states[foreign as usize].free = self.steps + 2 + rng.u64(..TENURE);
            }
            self.enter(v);
        }
        best.sort_unstable();
        most
    }

    /// The best vertex to add, and the best to swap for the one member that is not its neighbour.
    fn best_moves(&mut self, rng: &mut Rng) -> (Option<Vertex>, Option<Vertex>) {
        let members = self.clique.members();
        let (mut addition, mut swap) = (None, None);
        // Whatever is adjacent to all members but one is a neighbour of one of any two.
        let first = rng.usize(..members.len());
        for &v in [members[first], members[(first + 1) % members.len()]].iter().flat_map(|&u| self.graph.neighbours(u))
        {
            let VertexState { worth, adjacent, neighbours, free } = self.states[v as usize];
            self.work += 2;
            if adjacent as usize == members.len() {
                addition = addition.max(Some((worth, rng.u32(..), v)));
            } else if adjacent as usize + 1 == members.len() && free <= self.steps && !self.clique.contains(v) {
                let loss = self.states[(self.members ^ neighbours) as usize].worth;
                swap = swap.max(Some((worth - loss, rng.u32(..), v)));
            }
        }
        (addition.map(|best| best.2), swap.map(|best| best.2))
    }

    fn enter(&mut self, v: Vertex) {
        self.load += self.states[v as usize].worth;
        self.clique.insert(v);
        self.shift::<true>(v);
    }

    fn leave(&mut self, v: Vertex) {
        self.load -= self.states[v as usize].worth;
        self.clique.remove(v);
        self.shift::<false>(v);
    }

    /// Tells the other vertices that `v` has entered, or left.
    fn shift<const ENTERS: bool>(&mut self, v: Vertex) {
        let sign = if ENTERS { 1 } else { -1 };
        self.members ^= v;
        for &u in self.graph.neighbours(v) {
            let state = &mut self.states[u as usize];
            (state.adjacent, state.neighbours) = (state.adjacent.wrapping_add_signed(sign), state.neighbours ^ v);
        }
        for &index in &self.rows_at[v as usize] {
            let row = &mut self.rows[index as usize];
            // What the row lacks apart from `v`.
            let (outside, missing) =
                if ENTERS { (row.outside - 1, row.missing ^ v) } else { (row.outside, row.missing) };
            (row.outside, row.missing) = (row.outside.wrapping_add_signed(-sign), row.missing ^ v);
            let change = i64::from(sign) * row.share;
            match outside {
                0 => {
                    let others = self.row_vertices[index as usize].iter().filter(|&&u| u != v);
                    others.for_each(|&u| self.states[u as usize].worth += change);
                }
                1 => self.states[missing as usize].worth += change,
                _ => {}
            }
        }
        self.work += (2 * self.graph.degree(v) + 5 * self.rows_at[v as usize].len()) as u64;
    }
}
