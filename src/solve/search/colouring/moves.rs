//! The table from which both tabu searches choose a move: a vertex and the colour that it takes.
//!
//! For each vertex and colour it holds how many neighbours have that colour, and until
//! when the move is tabu. Entries have 16 bits, so that one vector instruction looks at 16 moves.

use fastrand::Rng;
use multiversion::multiversion;

use crate::graph::{Graph, Vertex};

/// The entries in a 256-bit vector. Rows are padded to a multiple of it.
const LANES: usize = 16;
/// The most entries in a table, which then takes 64 MB. Each parallel copy has two.
const MAX_ENTRIES: usize = 16_000_000;
/// The most vertices whose moves one step compares, so that steps stay cheap on large graphs.
const MAX_CANDIDATES: usize = 256;
/// The clock is set back when it reaches this, and no tenure is longer, so that their sum fits in an entry.
const EPOCH: i16 = 16_000;
/// As a count, that of a move that is not allowed. As a time, one that never comes.
const NEVER: i16 = i16::MAX;
/// The low bits of a key, which hold a place or a colour. `MAX_ENTRIES` keeps the palette far below it.
const PLACE: u32 = 0xffff;
/// An odd number with well-mixed bits, to stir the noise that breaks ties.
const MULTIPLIER: u32 = 0x915f_77f5;

/// The random part of a tenure is at most this, to break cycles (Galinier and Hao).
const RANDOM_TENURE: usize = 10;
/// The steps of tenure for 100 vertices that can move: the more moves, the more must be tabu (Galinier and Hao).
const TENURE_PERCENT: usize = 60;

/// A tenure for a step that chose among the moves of so many `vertices`.
#[inline(always)]
pub fn tenure(vertices: usize, rng: &mut Rng) -> usize {
    rng.usize(1..=RANDOM_TENURE) + vertices * TENURE_PERCENT / 100
}

/// Neighbour counts and tabu times, a row for each vertex.
pub struct MoveTable {
    palette: usize,
    stride: usize,
    counts: Vec<i16>,
    tabu_until: Vec<i16>,
    clock: i16,
}

impl MoveTable {
    /// Whether the table would be small enough, and its counts fit in their entries.
    pub fn fits(graph: &Graph, palette: usize) -> bool {
        graph.vertex_count() * palette.next_multiple_of(LANES) <= MAX_ENTRIES
            && graph.vertices().all(|v| graph.degree(v) < NEVER as usize)
    }

    /// The table of a graph in which no vertex has a colour.
    pub fn new(vertices: usize, palette: usize) -> Self {
        let stride = palette.next_multiple_of(LANES);
        let mut row = vec![0; palette];
        row.resize(stride, NEVER);
        Self { palette, stride, counts: row.repeat(vertices), tabu_until: row.repeat(vertices), clock: 0 }
    }

    /// How many neighbours of `v` have `colour`.
    #[inline(always)]
    pub fn count(&self, v: Vertex, colour: u32) -> i32 {
        self.counts[v as usize * self.stride + colour as usize].into()
    }

    /// Notes that `change` more neighbours of each of `vertices` have `colour`.
    #[inline(always)]
    pub fn add(&mut self, vertices: &[Vertex], colour: u32, change: i16) {
        let (column, stride) = (&mut self.counts[colour as usize..], self.stride);
        vertices.iter().for_each(|&v| column[v as usize * stride] += change);
    }

    /// Notes that a neighbour of each of `vertices` went from colour `old` to `new`, and shows each to `visit`.
    #[inline(always)]
    pub fn shift(&mut self, vertices: &[Vertex], old: u32, new: u32, mut visit: impl FnMut(Vertex)) {
        let (counts, stride) = (&mut self.counts[..], self.stride);
        for &v in vertices {
            counts[v as usize * stride + old as usize] -= 1;
            counts[v as usize * stride + new as usize] += 1;
            visit(v);
        }
    }

    /// Makes it tabu for `v` to take `colour` in the next `tenure` steps.
    #[inline(always)]
    pub fn forbid(&mut self, v: Vertex, colour: u32, tenure: usize) {
        self.tabu_until[v as usize * self.stride + colour as usize] =
            self.clock + 1 + tenure.min(EPOCH as usize) as i16;
    }

    /// Makes it tabu for `v` to take `colour` until `forbid` says otherwise.
    #[inline(always)]
    pub fn exclude(&mut self, v: Vertex, colour: u32) {
        self.tabu_until[v as usize * self.stride + colour as usize] = NEVER;
    }

    /// The colour that the fewest neighbours of `v` have, tabu or not.
    pub fn rarest_colour(&self, v: Vertex, rng: &mut Rng) -> u32 {
        let (palette, first) = (self.palette as u32, rng.u32(..self.palette as u32));
        (first..palette).chain(0..first).min_by_key(|&colour| self.count(v, colour)).unwrap_or(first)
    }

    /// Panics unless the counts are those of `colours`.
    #[cfg(test)]
    pub fn assert_counts(&self, graph: &Graph, colours: &[u32]) {
        for (v, colour) in graph.vertices().flat_map(|v| (0..self.palette as u32).map(move |colour| (v, colour))) {
            let count = graph.neighbours(v).iter().filter(|&&u| colours[u as usize] == colour).count();
            assert_eq!(self.count(v, colour), count as i32);
        }
    }

    /// The work of `best_move` among so many vertices.
    pub fn work(&self, vertices: usize) -> u64 {
        (60 + self.stride + vertices.min(MAX_CANDIDATES) * (4 + 2 * self.stride / LANES)) as u64
    }

    /// Starts a step, and gives a move of one of `vertices` that costs least, with ties broken at random.
    ///
    /// A move costs its count less its vertex's `saving`. It may be tabu only if it costs less than `aspiration`.
    #[inline(always)]
    pub fn best_move(
        &mut self,
        mut vertices: &[Vertex],
        saving: impl Fn(&Self, Vertex) -> i32,
        aspiration: i32,
        rng: &mut Rng,
    ) -> Option<(Vertex, u32)> {
        self.clock += 1;
        if self.clock == EPOCH {
            self.tabu_until
                .iter_mut()
                .for_each(|time| *time = if *time == NEVER { NEVER } else { (*time - EPOCH).max(0) });
            self.clock = 0;
        }
        if vertices.len() > MAX_CANDIDATES {
            vertices = vertices.chunks(MAX_CANDIDATES).nth(rng.usize(..vertices.len()) / MAX_CANDIDATES)?;
        }
        best_move(self, vertices, saving, aspiration, rng)
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn best_move<F: Fn(&MoveTable, Vertex) -> i32>(
    table: &MoveTable,
    vertices: &[Vertex],
    saving: F,
    aspiration: i32,
    rng: &mut Rng,
) -> Option<(Vertex, u32)> {
    let (stride, clock) = (table.stride, table.clock);
    let row = |v: Vertex| {
        (&table.counts[v as usize * stride..][..stride], &table.tabu_until[v as usize * stride..][..stride])
    };
    let limit = |saving: i32| (saving + aspiration).max(0) as i16;
    let allowed =
        |count: i16, until: i16, limit: i16| count | if (until > clock) & (count >= limit) { NEVER } else { 0 };
    // A cost, a random number and a place in one word: the least word is a random best move, found without branches.
    let (mut best, mut noise) = (i64::MAX, rng.u32(..) | 1);
    for (&v, place) in vertices.iter().zip(0..) {
        let ((counts, until), saving) = (row(v), saving(table, v));
        let (mut least, limit) = ([NEVER; LANES], limit(saving));
        for (counts, until) in counts.as_chunks::<LANES>().0.iter().zip(until.as_chunks::<LANES>().0) {
            least = std::array::from_fn(|lane| least[lane].min(allowed(counts[lane], until[lane], limit)));
        }
        let least = least.into_iter().fold(NEVER, i16::min);
        noise = noise.wrapping_mul(MULTIPLIER);
        best = best.min(i64::from(i32::from(least) - saving) << 32 | i64::from(noise & !PLACE | place));
    }
    let v = *vertices.get((best as u32 & PLACE) as usize)?;
    let ((counts, until), saving) = (row(v), saving(table, v));
    let (least, limit) = (((best >> 32) as i32 + saving) as i16, limit(saving));
    if least == NEVER {
        return None;
    }
    // Likewise for the colour, with the top bit set so that any best move beats the others' 0.
    let mut best = 0;
    for (colour, (&count, &until)) in (0..stride as u32).zip(counts.iter().zip(until)) {
        let key = scramble(noise.wrapping_add(colour)) & !PLACE | !(u32::MAX >> 1) | colour;
        best = best.max(if allowed(count, until, limit) == least { key } else { 0 });
    }
    Some((v, best & PLACE))
}

/// A cheap hash, whose high bits are good enough to break ties.
#[inline(always)]
fn scramble(number: u32) -> u32 {
    let number = number.wrapping_mul(MULTIPLIER);
    (number ^ number >> 15).wrapping_mul(MULTIPLIER)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_move_is_tabu_for_its_tenure_even_when_the_clock_is_set_back() {
        let (mut table, mut rng) = (MoveTable::new(1, 2), Rng::with_seed(1));
        table.exclude(0, 0);
        table.clock = EPOCH - 3;
        table.forbid(0, 1, 5);
        let moves: Vec<_> = (0..6).map(|_| table.best_move(&[0], |_, _| 0, 0, &mut rng)).collect();
        assert_eq!(moves, [None, None, None, None, None, Some((0, 1))]);
    }

    #[test]
    fn a_tabu_move_is_taken_only_if_it_is_good_enough() {
        let (mut table, mut rng) = (MoveTable::new(2, 20), Rng::with_seed(1));
        (0..20).for_each(|colour| table.add(&[0, 1], colour, 3));
        table.add(&[0], 2, -1);
        table.add(&[1], 17, -2);
        table.forbid(1, 17, 9);
        assert_eq!(table.best_move(&[0, 1], |_, _| 3, -2, &mut rng), Some((0, 2)));
        assert_eq!(table.best_move(&[0, 1], |_, _| 3, -1, &mut rng), Some((1, 17)));
    }
}
