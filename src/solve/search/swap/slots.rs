//! The cliques of a swap search, with what each member is needed for.

use crate::graph::{Vertex, bits};

/// One clique.
#[derive(Clone, Default)]
pub struct Slot {
    /// In increasing order.
    pub members: Vec<Vertex>,
    /// For each member, the weight of its rows here that have no coverage to spare.
    pub losses: Vec<i64>,
    /// The sum of those, in which each such row counts t times.
    pub loss: i64,
}

/// Some vertices, each as one of 256 bits. The vertices of a dense core have close numbers, so few share a bit.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Signature([u64; 4]);

impl Signature {
    pub fn of(vertices: impl Iterator<Item = Vertex>) -> Self {
        let mut signature = Self::default();
        vertices.for_each(|v| bits::insert(&mut signature.0, v as usize % 256));
        signature
    }

    /// At most the number of its vertices that `other` lacks.
    #[inline(always)]
    pub fn outside(&self, other: &Self) -> u32 {
        self.0.iter().zip(other.0).map(|(own, other)| (own & !other).count_ones()).sum()
    }
}

/// The cliques, and who holds which vertex.
pub struct Slots {
    pub slots: Vec<Slot>,
    /// For each clique, the members that have a loss.
    pub needed: Vec<Signature>,
    pub holding: Vec<Vec<u32>>,
}

impl Slots {
    /// Charges a row with these vertices to one clique.
    #[inline]
    pub fn charge(&mut self, slot: u32, vertices: impl Iterator<Item = Vertex>, change: i64) {
        let Slot { members, losses, loss } = &mut self.slots[slot as usize];
        let mut is_changed = false;
        for v in vertices {
            let own = &mut losses[members.partition_point(|&member| member < v)];
            is_changed |= *own == 0 || *own == -change;
            *own += change;
            *loss += change;
        }
        if is_changed {
            self.needed[slot as usize] =
                Signature::of(members.iter().zip(&*losses).filter(|&(_, &loss)| loss > 0).map(|(&v, _)| v));
        }
    }

    /// Charges a row to the `count` cliques that hold it, `except` aside. Gives the work done.
    pub fn charge_holders(&mut self, clique: &[Vertex], count: i64, except: u32, change: i64) -> u64 {
        let rarest = clique.iter().map(|&v| v as usize).min_by_key(|&v| self.holding[v].len()).unwrap_or_default();
        let (mut left, mut read) = (count, 0);
        while left > 0 {
            let slot = self.holding[rarest][read];
            let holds =
                |v: &Vertex| *v as usize == rarest || self.slots[slot as usize].members.binary_search(v).is_ok();
            if slot != except && clique.iter().all(holds) {
                self.charge(slot, clique.iter().copied(), change);
                left -= 1;
            }
            read += 1;
        }
        12 * read as u64
    }
}
