//! Local search for packings, by simulated annealing: a row enters, and those in its way leave.

use fastrand::Rng;

use crate::graph::Places;

/// The rows that are tried between two looks at the clock.
const TRIES_PER_LOOK: usize = 256;
/// The last share of a run takes no worse packing, so that it ends at a local optimum.
const COLD_SHARE: f64 = 0.1;

/// Knows which packed rows stand in a row's way.
pub trait Conflicts {
    /// At most what the packed rows in the way of `row` are worth, if that is known at a glance.
    fn least_loss(&self, _row: u32) -> u64 {
        0
    }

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

    pub fn holds(&self, row: u32) -> bool {
        self.packed.contains(row)
    }

    /// Packs `row` if those in its way are worth at most `allowance` together.
    fn try_row(&mut self, row: u32, allowance: u64) {
        self.work += 12;
        if self.conflicts.least_loss(row) > allowance || self.packed.contains(row) {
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
            let temperature = heat * ((end - self.work) as f64 / work as f64 - COLD_SHARE).max(0.0).sqrt();
            for _ in 0..TRIES_PER_LOOK {
                let row = rows[rng.usize(..rows.len())];
                let worth = self.worth[row as usize];
                self.try_row(row, worth.saturating_add((temperature * luck(rng) * worth as f64) as u64));
            }
        }
    }
}

/// About an exponential variate, from the position of a random number's first bit: a logarithm would cost more than a try.
#[inline(always)]
fn luck(rng: &mut Rng) -> f64 {
    let bits = (rng.u32(1..) as f32).to_bits();
    (159.0 - f64::from(bits) / f64::from(1 << 23)) * std::f64::consts::LN_2
}
