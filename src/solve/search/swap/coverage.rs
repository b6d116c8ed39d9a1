//! Cliques that change one vertex at a time, with how often they hold each row and what each member is needed for.

use rustc_hash::FxHashMap;

use super::slots::{Signature, Slot, Slots};
use crate::graph::Vertex;
use crate::solve::model::remainder::Remainder;
use crate::solve::model::rows::Rows;
use crate::solve::model::rows::window::Window;
use crate::solve::run::stop::Stop;

#[derive(Clone, Copy)]
struct Row {
    /// The demand minus the coverage.
    short: i32,
    /// The exclusive or of the cliques that hold it. It names the clique when there is only one.
    holder: u32,
    weight: u32,
}

/// The rows that are short of coverage.
#[derive(Default)]
pub struct ShortRows {
    pub rows: Vec<u32>,
    /// The sorted vertices of each, end to end.
    vertices: Vec<Vertex>,
    places: FxHashMap<u32, u32>,
}

impl ShortRows {
    fn insert(&mut self, row: u32, vertices: impl Iterator<Item = Vertex>) {
        self.places.insert(row, self.rows.len() as u32);
        self.rows.push(row);
        self.vertices.extend(vertices);
    }

    fn remove(&mut self, row: u32, t: usize) {
        let place = self.places.remove(&row).expect("the row is short") as usize;
        self.rows.swap_remove(place);
        self.vertices.copy_within(t * self.rows.len().., t * place);
        self.vertices.truncate(t * self.rows.len());
        self.rows.get(place).inspect(|&&moved| _ = self.places.insert(moved, place as u32));
    }

    /// The vertices of the row at `place`.
    #[inline]
    pub fn clique(&self, place: usize, t: usize) -> &[Vertex] {
        &self.vertices[t * place..][..t]
    }
}

/// The state of a swap search.
pub struct Coverage<'a> {
    rows: &'a Rows,
    states: Vec<Row>,
    pub cliques: Slots,
    pub short: ShortRows,
    window: Window,
    /// The rows whose standing a move has changed: each with its shortfall without the moved vertex, and its vertices.
    changed: Vec<(u32, i32)>,
    changed_vertices: Vec<Vertex>,
    pub work: u64,
}

impl<'a> Coverage<'a> {
    /// Starts from a cover with a sorted clique in each slot, and the same weight on each row. `None` if stopped.
    pub fn new(remainder: &'a Remainder, cliques: &[&[Vertex]], weight: u32, stop: &Stop) -> Option<Self> {
        let rows = &remainder.rows;
        let mut states: Vec<Row> =
            (0..rows.len() as u32).map(|row| Row { short: rows.demand(row) as i32, holder: 0, weight }).collect();
        let slot = |clique: &&[Vertex]| Slot { members: clique.to_vec(), losses: vec![0; clique.len()], loss: 0 };
        let mut slots = Slots {
            slots: cliques.iter().map(slot).collect(),
            needed: vec![Signature::default(); cliques.len()],
            holding: vec![Vec::new(); remainder.ordered.original.len()],
        };
        let (mut window, mut entries) = (Window::new(rows), 0);
        for (&clique, slot) in cliques.iter().zip(0..) {
            clique.iter().for_each(|&v| slots.holding[v as usize].push(slot));
            window.set(clique);
            rows.each_word_inside(
                &mut window,
                #[inline(always)]
                |word| {
                    entries += u64::from(word.bits.count_ones());
                    word.each_row(|bit, _| {
                        let state = &mut states[rows.row_at(word.index, bit) as usize];
                        (state.short, state.holder) = (state.short - 1, state.holder ^ slot);
                    })
                },
            );
            (slot % 64 > 0 || !stop.is_due()).then_some(())?;
        }
        let mut work = 4 * entries + 10 * rows.len() as u64;
        for root in remainder.ordered.graph.vertices() {
            rows.each_word_at(
                root,
                #[inline(always)]
                |word| {
                    word.each_row(|bit, last| {
                        let row = rows.row_at(word.index, bit);
                        match (states[row as usize], rows.demand(row)) {
                            (Row { short: 0, holder, .. }, 1) => {
                                slots.charge(holder, word.vertices(last), weight.into())
                            }
                            (Row { short: 0, .. }, demand) => {
                                work += slots.charge_holders(
                                    &word.vertices(last).collect::<Vec<_>>(),
                                    demand as i64,
                                    u32::MAX,
                                    weight.into(),
                                );
                            }
                            _ => {}
                        }
                    })
                },
            );
            (!stop.is_due()).then_some(())?;
        }
        let (short, changed, changed_vertices) = Default::default();
        Some(Self { rows, states, cliques: slots, short, window, changed, changed_vertices, work })
    }

    #[inline]
    pub fn weight(&self, row: u32) -> i64 {
        self.states[row as usize].weight.into()
    }

    /// Adds `v` to a clique whose members are all its neighbours.
    pub fn enter(&mut self, slot: u32, v: Vertex) {
        let Slot { members, losses, .. } = &mut self.cliques.slots[slot as usize];
        let place = members.partition_point(|&member| member < v);
        members.insert(place, v);
        losses.insert(place, 0);
        self.cliques.holding[v as usize].push(slot);
        self.shift::<true>(slot, v);
    }

    /// Takes the member at `place` out of a clique.
    pub fn leave(&mut self, slot: u32, place: usize) {
        let v = self.cliques.slots[slot as usize].members[place];
        self.shift::<false>(slot, v);
        let Slot { members, losses, .. } = &mut self.cliques.slots[slot as usize];
        members.remove(place);
        losses.remove(place);
        let holding = &mut self.cliques.holding[v as usize];
        holding.iter().rposition(|&held| held == slot).inspect(|&place| _ = holding.swap_remove(place));
    }

    /// Tells the rows of member `v` in a clique that it has entered, or is about to leave.
    fn shift<const ENTERS: bool>(&mut self, slot: u32, v: Vertex) {
        let (rows, sign, mut entries) = (self.rows, if ENTERS { 1 } else { -1 }, 0);
        let Self { states, changed, changed_vertices, .. } = self;
        changed.clear();
        changed_vertices.clear();
        self.window.set(&self.cliques.slots[slot as usize].members);
        rows.each_word_through(
            &mut self.window,
            v,
            #[inline(always)]
            |word| {
                entries += u64::from(word.bits.count_ones());
                word.each_row(|bit, last| {
                    let row = rows.row_at(word.index, bit);
                    let state = &mut states[row as usize];
                    let without = state.short + i32::from(!ENTERS);
                    (state.short, state.holder) = (state.short - sign, state.holder ^ slot);
                    if without >= 0 {
                        changed.push((row, without));
                        changed_vertices.extend(word.vertices(last));
                    }
                })
            },
        );
        self.work += 50 + 3 * entries + 40 * changed.len() as u64 + std::mem::take(&mut self.window.work);
        for (&(row, without), clique) in changed.iter().zip(changed_vertices.chunks(rows.t())) {
            let (Row { holder, weight, .. }, vertices) = (states[row as usize], clique.iter().copied());
            let change = i64::from(sign) * i64::from(weight);
            match (without, rows.demand(row)) {
                (0, 1) => self.cliques.charge(if ENTERS { holder ^ slot } else { holder }, vertices.clone(), -change),
                (0, demand) => self.work += self.cliques.charge_holders(clique, demand as i64, slot, -change),
                _ => self.cliques.charge(slot, vertices.clone(), change),
            }
            match (without, ENTERS) {
                (1, true) => self.short.remove(row, rows.t()),
                (1, false) => self.short.insert(row, vertices),
                _ => {}
            }
        }
    }

    /// Adds 1 to the weight of the short row at `place`.
    pub fn raise(&mut self, place: usize) {
        let row = self.short.rows[place];
        let state = &mut self.states[row as usize];
        let holders = self.rows.demand(row) as i64 - i64::from(state.short);
        if state.weight < u32::MAX {
            state.weight += 1;
            if holders > 0 {
                self.work += self.cliques.charge_holders(self.short.clique(place, self.rows.t()), holders, u32::MAX, 1);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::graph::degeneracy::Ordered;
    use crate::graph::{Graph, Lists};

    #[test]
    fn losses_and_short_rows_agree_with_a_recount_after_any_moves() {
        let (mut rng, all) = (Rng::with_seed(1), Vec::from_iter(0..9));
        let complete = Graph::from_edges(9, &[]).complement();
        for (t, heaviest) in [(1, 3), (2, 1), (2, 3), (3, 1), (3, 2), (4, 2)] {
            let sets = (0u32..1 << 9)
                .filter(|set| set.count_ones() == t)
                .map(|set| Vec::from_iter((0..9).filter(|v| set >> v & 1 == 1)));
            let listed: Lists = std::collections::BTreeSet::from_iter(sets).iter().collect();
            let demands: Vec<u64> = (0..listed.len()).map(|_| rng.u64(1..=heaviest)).collect();
            let remainder = Remainder::new(
                Ordered::new(&complete, &all),
                Rows::new(9, t as usize, listed.clone(), demands.clone()),
            );
            let mut coverage = Coverage::new(&remainder, &[&all[..]; 3], 2, &Stop::default()).unwrap();
            for _ in 0..200 {
                let (slot, v) = (rng.u32(..3), rng.u32(..9));
                match coverage.cliques.slots[slot as usize].members.binary_search(&v) {
                    Ok(place) => coverage.leave(slot, place),
                    Err(_) => coverage.enter(slot, v),
                }
                rng.choice(0..coverage.short.rows.len()).inspect(|&place| coverage.raise(place));
                let (slots, mut losses) = (&coverage.cliques.slots, [[0; 9]; 3]);
                for (clique, row) in listed.iter().zip(0..) {
                    let holders =
                        Vec::from_iter((0..3).filter(|&slot| clique.iter().all(|v| slots[slot].members.contains(v))));
                    let short = coverage
                        .short
                        .rows
                        .iter()
                        .position(|&short| short == row)
                        .map(|place| coverage.short.clique(place, t as usize));
                    assert_eq!(short, ((holders.len() as u64) < demands[row as usize]).then_some(clique));
                    for &slot in holders.iter().filter(|_| holders.len() as u64 <= demands[row as usize]) {
                        clique.iter().for_each(|&v| losses[slot][v as usize] += coverage.weight(row));
                    }
                }
                for (slot, losses) in slots.iter().zip(losses) {
                    assert!(slot.members.iter().map(|&v| &losses[v as usize]).eq(&slot.losses));
                    assert_eq!(slot.loss, losses.iter().sum::<i64>());
                }
            }
        }
    }
}
