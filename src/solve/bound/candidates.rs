//! Chooses the few rows, of perhaps millions, that a better packing is likely to use.
//!
//! Packed rows press on the rows that they conflict with, and the cliques of a fractional cover on the rows that they
//! hold. A row's *pressure* is the weight that presses on it, over its own. With little pressure from a packing, it is
//! a few swaps away from being packed. With less than 1 from a fractional cover, it would raise the linear program.

use fastrand::Rng;

use crate::graph::Vertex;
use crate::solve::greedy::packing::Packing;
use crate::solve::model::remainder::Remainder;
use crate::solve::model::rows::scan::{RowSet, Word};
use crate::solve::model::rows::window::Window;
use crate::solve::run::stop::Stop;

/// Pressure is counted in a byte, in which this stands for the most that a candidate may have.
const FULL: f32 = 250.0;
/// Rows are ranked by their keys, to which the most pressure adds this much: as much as three times the common neighbours.
const PRESSURE_RANK: f32 = 24.0;
/// Chance adds up to this much, so that each round tries other rows.
const CHANCE_RANK: f32 = 12.0;
/// Of a root's best rows, this many times its quota are looked at. The rest of them may be dominated.
const SHORTLIST: usize = 8;

/// The rows that may still become candidates.
pub struct Pool<'a> {
    remainder: &'a Remainder,
    rows: RowSet,
    pressures: Vec<u8>,
    most_pressure: f32,
    window: Window,
    common: Vec<Vertex>,
    dominated: Vec<Vertex>,
    work: u64,
}

impl<'a> Pool<'a> {
    /// All the rows. Each stays until its pressure passes `most_pressure`.
    pub fn new(remainder: &'a Remainder, most_pressure: f32) -> Self {
        let (rows, (common, dominated)) = (&remainder.rows, Default::default());
        let (pressures, window, work) = (vec![0; rows.len()], Window::new(rows), 2 * rows.len() as u64);
        Self { remainder, rows: RowSet::all(rows), pressures, most_pressure, window, common, dominated, work }
    }

    /// Lets each row of `packing` press with its weight. `None` if stopped.
    pub fn press_with(&mut self, packing: &Packing, rng: &mut Rng, stop: &Stop) -> Option<()> {
        for (index, (&row, clique)) in packing.rows.iter().zip(packing.cliques.iter()).enumerate() {
            (index % 64 > 0 || !stop.is_due()).then_some(())?;
            self.drop_dominated(row, clique);
            self.press_around(clique, self.remainder.rows.demand(row) as f32, rng);
        }
        Some(())
    }

    /// Presses with `weight` on the rows of a random maximal clique that holds `clique`.
    pub fn press_within(&mut self, mut clique: Vec<Vertex>, weight: f32, rng: &mut Rng) {
        self.remainder.common_neighbours(&clique, &mut self.common);
        while let Some(&v) = rng.choice(&self.common) {
            clique.push(v);
            self.remainder.keep_neighbours(v, &mut self.common);
        }
        self.press_around(&clique, weight, rng);
    }

    /// Presses on the rows among `clique` and `common`.
    fn press_around(&mut self, clique: &[Vertex], weight: f32, rng: &mut Rng) {
        let (rows, weight, dither) = (&self.remainder.rows, weight * FULL / self.most_pressure, rng.f32());
        let on = |demand: u64| (weight / demand as f32 + dither) as u8;
        let on_each = rows.equal_demand().map(on);
        self.window.set(&self.common);
        self.window.add(clique);
        self.work += 500;
        self.rows.scan(
            rows,
            &mut self.window,
            #[inline(always)]
            |word| {
                let mut pressed = 0;
                self.work += 4 * u64::from(word.bits.count_ones());
                word.each_row(|bit, _| {
                    let row = rows.row_at(word.index, bit);
                    let pressure = &mut self.pressures[row as usize];
                    *pressure = pressure.saturating_add(on_each.unwrap_or_else(|| on(rows.demand(row))));
                    pressed |= u64::from(*pressure == u8::MAX) << bit;
                });
                pressed
            },
        );
    }

    /// The rows `kept`, and at each root about `breadth` of the best for each row of `packing` there, in increasing order.
    /// It adds all the pool's work to `work`. `None` if stopped.
    pub fn choose(
        mut self,
        (packing, keys): (&Packing, &[u8]),
        mut kept: Vec<u32>,
        breadth: f32,
        work: &mut u64,
        rng: &mut Rng,
        stop: &Stop,
    ) -> Option<Packing> {
        let (rows, mut quotas) = (&self.remainder.rows, vec![breadth; self.remainder.ordered.original.len()]);
        packing.cliques.iter().for_each(|clique| quotas[clique[0] as usize] += breadth);
        kept.iter().map(|&row| rows.position(row)).for_each(|(word, bit)| self.rows.remove(word, 1 << bit));
        let (mut ranked, mut clique) = (Vec::new(), Vec::new());
        for (quota, root) in quotas.into_iter().zip(0..) {
            let mut quota = (quota + rng.f32()) as usize;
            ranked.clear();
            rows.each_word_at(root, |word| {
                Word { bits: self.rows.word(word.index), ..word }.each_row(|bit, _| {
                    let row = rows.row_at(word.index, bit) as usize;
                    let rank = f32::from(keys[row])
                        + PRESSURE_RANK / FULL * f32::from(self.pressures[row])
                        + CHANCE_RANK * rng.f32();
                    ranked.push((rank.to_bits(), word.index as u32, bit as u8));
                });
            });
            self.work += 20 * ranked.len() as u64;
            if ranked.len() > SHORTLIST * quota {
                ranked.select_nth_unstable(SHORTLIST * quota);
                ranked.truncate(SHORTLIST * quota);
            }
            ranked.sort_unstable();
            for (word, bit) in ranked.iter().map(|&(_, word, bit)| (word as usize, bit as usize)) {
                if quota > 0 && self.rows.word(word) >> bit & 1 == 1 {
                    quota -= 1;
                    rows.clique_at((word, bit), &mut clique);
                    kept.push(rows.row_at(word, bit));
                    self.drop_dominated(rows.row_at(word, bit), &clique);
                }
            }
            (ranked.is_empty() || !stop.is_due()).then_some(())?;
        }
        kept.sort_unstable();
        kept.dedup();
        *work += self.work + self.window.work + 10 * rows.word_count() as u64 + 1000 * kept.len() as u64;
        Some(Packing::of(rows, kept))
    }

    /// Drops `row`, and the rows that weigh no more and lie in all of its maximal cliques: they conflict with all that it
    /// does. Leaves its common neighbours in `common`.
    fn drop_dominated(&mut self, row: u32, clique: &[Vertex]) {
        let (remainder, rows) = (self.remainder, &self.remainder.rows);
        remainder.common_neighbours(clique, &mut self.common);
        self.dominated.clear();
        let (adjacency, graph) = (remainder.adjacency(), &remainder.ordered.graph);
        let is_in_all = |&&v: &&Vertex| self.common.iter().all(|&u| u == v || adjacency.has_edge(graph, v, u));
        self.dominated.extend(self.common.iter().filter(is_in_all));
        self.window.set(&self.dominated);
        self.window.add(clique);
        self.rows.scan(
            rows,
            &mut self.window,
            #[inline(always)]
            |word| {
                if rows.equal_demand().is_some() {
                    return word.bits;
                }
                let mut lighter = 0;
                word.each_row(|bit, _| {
                    lighter |= u64::from(rows.demand(rows.row_at(word.index, bit)) <= rows.demand(row)) << bit
                });
                lighter
            },
        );
    }
}
