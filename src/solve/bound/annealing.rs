//! Local search for packings, by simulated annealing: a row enters, and those in its way leave.

use fastrand::Rng;

use crate::graph::Places;

/// Knows which packed rows stand in a row's way.
pub trait Conflicts {
    /// Calls `visit` with each packed row that shares a clique with `row`, perhaps repeatedly, while it returns true.
    /// Gives the work done.
    fn blockers(&mut self, row: u32, visit: impl FnMut(u32) -> bool) -> u64;

    fn set_packed(&mut self, row: u32, packed: bool);
}

/// A packing that is being improved.
pub struct PackingAnnealer<'a, C> {
    conflicts: C,
    worth: &'a [u64],
    packed: Places,
    leaving: Vec<u32>,
    work: u64,
}

impl<'a, C: Conflicts> PackingAnnealer<'a, C> {
    /// Starts from `packing`; `conflicts` must know of no packed row yet.
    pub fn new(mut conflicts: C, worth: &'a [u64], packing: &[u32]) -> Self {
        packing.iter().for_each(|&row| conflicts.set_packed(row, true));
        Self { conflicts, worth, packed: Places::of(worth.len(), packing), leaving: Vec::new(), work: 0 }
    }

    pub fn packing(&self) -> &[u32] {
        self.packed.members()
    }

    /// Packs `row` if those in its way are worth at most `allowance` together.
    fn try_row(&mut self, row: u32, allowance: u64) {
        self.work += 20;
        if self.packed.contains(row) {
            return;
        }
        self.leaving.clear();
        let mut lost = 0;
        self.work += self.conflicts.blockers(row, |blocker| {
            if !self.leaving.contains(&blocker) {
                self.leaving.push(blocker);
                lost += self.worth[blocker as usize];
            }
            lost <= allowance
        });
        if lost <= allowance {
            for &blocker in &self.leaving {
                self.packed.remove(blocker);
                self.conflicts.set_packed(blocker, false);
            }
            self.packed.insert(row);
            self.conflicts.set_packed(row, true);
        }
    }

    /// Cools from `heat`, a fraction of a row's worth, to nothing over `work`, drawing on `rows`.
    pub fn anneal(&mut self, rows: &[u32], heat: f64, work: u64, rng: &mut Rng, interrupted: &dyn Fn() -> bool) {
        let end = self.work + work;
        while self.work < end && !interrupted() {
            let temperature = heat * ((end - self.work) as f64 / work as f64 - 0.1).max(0.0).sqrt();
            for _ in 0..64 {
                let row = rows[rng.usize(..rows.len())];
                let worth = self.worth[row as usize];
                self.try_row(row, worth.saturating_add((-temperature * rng.f64().ln() * worth as f64) as u64));
            }
        }
    }
}
