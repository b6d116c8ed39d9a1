//! Growing a clique by whichever vertex covers the most open rows.

use fastrand::Rng;

use crate::graph::arcs::Arcs;
use crate::graph::{Places, Vertex, retain};
use crate::solve::model::remainder::Remainder;
use crate::solve::reduce::edge_forcing::EdgeDemands;
use crate::solve::run::stop::Stop;

/// The work between two looks at the clock.
const WORK_PER_LOOK: u64 = 1 << 17;

/// Keeps what each row still needs while cliques are taken. All cliques are sorted.
pub trait Grower: Send {
    /// Opens all rows again.
    fn reset(&mut self);
    fn left(&self, row: usize) -> u64;
    /// Shrinks `clique` to the vertices of its open rows, and gives the most that one of those needs.
    fn keep(&mut self, clique: &mut Vec<Vertex>) -> u64;
    /// Extends `clique` to a maximal one, and gives the work done.
    fn grow(&mut self, clique: &mut Vec<Vertex>, rng: &mut Rng) -> u64;
    fn take(&mut self, clique: &[Vertex], times: u64);

    /// Grows `clique` and takes it, adding to `work`. `None` if stopped.
    fn place(
        &mut self,
        clique: &mut Vec<Vertex>,
        times: u64,
        rng: &mut Rng,
        work: &mut u64,
        stop: &Stop,
    ) -> Option<()> {
        let before = *work;
        *work += self.grow(clique, rng);
        self.take(clique, times);
        (before / WORK_PER_LOOK == *work / WORK_PER_LOOK || !stop.is_due()).then_some(())
    }
}

/// The grower that suits t.
pub fn grower(remainder: &Remainder, t: usize) -> Box<dyn Grower + '_> {
    if t == 2 { Box::new(EdgeGrower::new(remainder)) } else { Box::new(RowGrower::new(remainder)) }
}

/// The place of the largest gain; ties are broken at random.
fn best_place(gains: &[u32], rng: &mut Rng) -> Option<usize> {
    let (most, start) = (*gains.iter().max()?, rng.usize(..gains.len()));
    gains[start..]
        .iter()
        .position(|&gain| gain == most)
        .map(|place| start + place)
        .or_else(|| gains.iter().position(|&gain| gain == most))
}

/// For t = 2, where a vertex's gain is its number of open edges to the clique.
pub struct EdgeGrower<'a> {
    demands: EdgeDemands<'a>,
    initial: Vec<u64>,
    row_arcs: Vec<usize>,
    candidates: Vec<Vertex>,
    gains: Vec<u32>,
    found: Vec<(u32, usize)>,
}

impl<'a> EdgeGrower<'a> {
    pub fn new(remainder: &'a Remainder) -> Self {
        let graph = &remainder.ordered.graph;
        let (mut initial, mut row_arcs) = (vec![0; 2 * graph.edge_count()], vec![0; remainder.rows.len()]);
        for (arc, row) in
            remainder.arc_rows().into_iter().enumerate().filter_map(|(arc, row)| Some((arc, row? as usize)))
        {
            (initial[arc], row_arcs[row]) = (remainder.rows.demands[row], arc);
        }
        let (candidates, gains, found) = Default::default();
        Self { demands: EdgeDemands::new(graph, initial.clone()), initial, row_arcs, candidates, gains, found }
    }

    /// Keeps the candidates that are adjacent to `v`, which has joined the clique.
    fn narrow(&mut self, v: Vertex) {
        self.demands.arcs.among(v, &self.candidates, &mut self.found);
        for (index, &(place, arc)) in self.found.iter().enumerate() {
            self.candidates[index] = self.candidates[place as usize];
            self.gains[index] = self.gains[place as usize] + u32::from(self.demands.is_open(arc));
        }
        self.candidates.truncate(self.found.len());
        self.gains.truncate(self.found.len());
    }
}

impl Grower for EdgeGrower<'_> {
    fn reset(&mut self) {
        self.demands.reset(&self.initial);
    }

    fn left(&self, row: usize) -> u64 {
        self.demands.left[self.row_arcs[row]]
    }

    fn keep(&mut self, clique: &mut Vec<Vertex>) -> u64 {
        let mut most = 0;
        self.candidates.clone_from(clique);
        clique.retain(|&v| {
            self.demands.arcs.among(v, &self.candidates, &mut self.found);
            let open = self.found.iter().filter(|&&(_, arc)| self.demands.is_open(arc));
            let need = open.map(|&(_, arc)| self.demands.left[arc]).max().unwrap_or(0);
            most = most.max(need);
            need > 0
        });
        most
    }

    fn grow(&mut self, clique: &mut Vec<Vertex>, rng: &mut Rng) -> u64 {
        let graph = self.demands.graph;
        clique.sort_unstable_by_key(|&v| graph.degree(v));
        graph.neighbours(clique[0]).clone_into(&mut self.candidates);
        self.gains.clear();
        self.gains.extend(graph.arcs(clique[0]).map(|arc| u32::from(self.demands.is_open(arc))));
        clique[1..].iter().for_each(|&v| self.narrow(v));
        while let Some(place) = best_place(&self.gains, rng) {
            clique.push(self.candidates[place]);
            self.narrow(self.candidates[place]);
        }
        let work = 100 + 12 * graph.degree(clique[0]) + 12 * clique.len().pow(2);
        clique.sort_unstable();
        work as u64
    }

    fn take(&mut self, clique: &[Vertex], times: u64) {
        self.demands.take(clique, times);
    }
}

/// For any t. It gathers the open rows that the clique could come to hold, and counts those that lack one vertex.
pub struct RowGrower<'a> {
    remainder: &'a Remainder,
    arcs: Arcs<'a>,
    left: Vec<u64>,
    /// The clique, and after it the candidates.
    reach: Places,
    candidates: Vec<Vertex>,
    rows: Vec<u32>,
    /// The places in `reach` of the open rows' vertices, t for each row.
    open: Vec<u32>,
    /// For each place in `reach`: 0 in the clique, 1 for a candidate, or [`OUT`].
    lacks: Vec<u64>,
    gains: Vec<u32>,
    found: Vec<(u32, usize)>,
}

/// More than any number of candidates in a row.
const OUT: u64 = 1 << 32;

impl<'a> RowGrower<'a> {
    pub fn new(remainder: &'a Remainder) -> Self {
        let (graph, (candidates, rows, open, lacks, gains, found)) = (&remainder.ordered.graph, Default::default());
        let (left, reach) = (remainder.rows.demands.clone(), Places::new(graph.vertex_count()));
        Self { remainder, arcs: Arcs::new(graph), left, reach, candidates, rows, open, lacks, gains, found }
    }

    fn gather_open_rows(&mut self) {
        self.remainder.rows.inside(&self.reach, &mut self.rows);
        retain(&mut self.rows, |row| self.left[row as usize] > 0);
    }

    /// Finds the open rows among the clique and its candidates.
    fn survey(&mut self, clique: &[Vertex]) {
        self.reach.set(clique);
        self.candidates.iter().for_each(|&v| _ = self.reach.insert(v));
        self.gather_open_rows();
        self.open.clear();
        for &row in &self.rows {
            let vertices = self.remainder.rows.cliques[row as usize].iter();
            self.open.extend(vertices.map(|&v| self.reach.get(v).unwrap_or_default()));
        }
    }

    /// Gives each candidate its gain, and drops the rows that are inside the clique or out of its reach.
    fn weigh(&mut self, clique: &[Vertex]) {
        let (t, size) = (self.remainder.rows.cliques[0].len(), self.reach.members().len());
        self.lacks.clear();
        self.lacks.resize(size, OUT);
        self.reach.among(clique).for_each(|place| self.lacks[place as usize] = 0);
        self.reach.among(&self.candidates).for_each(|place| self.lacks[place as usize] = 1);
        self.gains.clear();
        self.gains.resize(size, 0);
        let (open, lacks, gains, mut kept) = (&mut self.open[..], &self.lacks[..], &mut self.gains[..], 0);
        for start in (0..open.len()).step_by(t) {
            let missing: u64 = open[start..start + t].iter().map(|&place| lacks[place as usize]).sum();
            // A row that lacks more vertices counts for less, which breaks ties towards where the open rows are.
            let worth = [0, 1 << 10, 1 << 4, 1][missing.min(3) as usize] * u32::from(missing < OUT);
            for index in 0..t {
                let place = open[start + index];
                gains[place as usize] = gains[place as usize].saturating_add(worth);
                open[kept + index] = place;
            }
            kept += t * usize::from(worth > 0);
        }
        self.open.truncate(kept);
        // Places only grow along the candidates, so no gain is overwritten before it has moved.
        self.reach.among(&self.candidates).enumerate().for_each(|(index, place)| gains[index] = gains[place as usize]);
        self.gains.truncate(self.candidates.len());
    }
}

impl Grower for RowGrower<'_> {
    fn reset(&mut self) {
        self.left.clone_from(&self.remainder.rows.demands);
    }

    fn left(&self, row: usize) -> u64 {
        self.left[row]
    }

    fn keep(&mut self, clique: &mut Vec<Vertex>) -> u64 {
        self.reach.set(clique);
        self.gather_open_rows();
        self.reach.set(&[]);
        self.rows
            .iter()
            .flat_map(|&row| &self.remainder.rows.cliques[row as usize])
            .for_each(|&v| _ = self.reach.insert(v));
        clique.retain(|&v| self.reach.contains(v));
        self.rows.iter().map(|&row| self.left[row as usize]).max().unwrap_or(0)
    }

    fn grow(&mut self, clique: &mut Vec<Vertex>, rng: &mut Rng) -> u64 {
        self.remainder.ordered.graph.common_neighbours(clique, &mut self.candidates);
        let mut work = 500 + 200 * clique.len().pow(2);
        if !self.candidates.is_empty() {
            self.survey(clique);
        }
        while !self.candidates.is_empty() {
            work += 5 * self.open.len() + 20 * self.candidates.len();
            self.weigh(clique);
            let Some(place) = best_place(&self.gains, rng) else { break };
            clique.push(self.candidates[place]);
            self.arcs.among(self.candidates[place], &self.candidates, &mut self.found);
            self.found
                .iter()
                .enumerate()
                .for_each(|(index, &(place, _))| self.candidates[index] = self.candidates[place as usize]);
            self.candidates.truncate(self.found.len());
        }
        clique.sort_unstable();
        work as u64
    }

    fn take(&mut self, clique: &[Vertex], times: u64) {
        self.reach.set(clique);
        self.remainder.rows.inside(&self.reach, &mut self.rows);
        self.rows.iter().for_each(|&row| self.left[row as usize] = self.left[row as usize].saturating_sub(times));
    }
}
