//! Ranks the rows for a packing. A row with few common neighbours conflicts with few others, so it goes first.

use multiversion::multiversion;

use crate::graph::bits::{self, Sets};
use crate::graph::{Places, Vertex};
use crate::parallel;
use crate::solve::model::remainder::Remainder;
use crate::solve::run::stop::Stop;

/// A key grows by this much when the common neighbours double, so that a byte tells apart 5% and reaches far enough.
const STEPS_PER_DOUBLING: f32 = 14.0;
/// A row's conflicts grow about as the square of its common neighbours, so twice the weight makes up for half a doubling.
const STEPS_PER_WEIGHT_DOUBLING: f32 = STEPS_PER_DOUBLING / 2.0;
/// Where a root has a neighbour for this many vertices, whole rows of adjacency cost less than cutting them down to it.
const SPARSEST_WHOLE_ROWS: usize = 8;
/// The roots that a thread takes at a time.
const BLOCK: usize = 16;

/// A key for each row, the lower the better. `None` if stopped.
pub fn keys(remainder: &Remainder, threads: usize, stop: &Stop) -> Option<Vec<u8>> {
    let (graph, rows) = (&remainder.ordered.graph, &remainder.rows);
    let most = graph.vertices().map(|v| graph.degree(v)).max().unwrap_or(0);
    let key_of: Vec<u8> = (0..=most).map(|common| (STEPS_PER_DOUBLING * (1.0 + common as f32).log2()) as u8).collect();
    let scratch = || (Places::new(graph.vertex_count()), Sets::default());
    let blocks = parallel::blocks(threads, graph.vertex_count(), BLOCK, scratch, |(around, sets), roots| {
        let mut keys = Vec::new();
        for root in roots {
            count_at(remainder, root as Vertex, around, sets, |common| keys.push(key_of[common]));
        }
        (!stop.is_due()).then_some(keys)
    });
    let mut keys = Vec::with_capacity(rows.len());
    blocks.into_iter().try_for_each(|block| block.map(|block| keys.extend(block)))?;
    if rows.equal_demand().is_none() {
        let heaviest = (0..rows.len() as u32).map(|row| rows.demand(row)).max().unwrap_or(1) as f32;
        for (key, row) in keys.iter_mut().zip(0..) {
            *key = key.saturating_add((STEPS_PER_WEIGHT_DOUBLING * (heaviest / rows.demand(row) as f32).log2()) as u8);
        }
    }
    Some(keys)
}

/// Calls `visit` with the number of common neighbours of each row of `root`, in order.
fn count_at(remainder: &Remainder, root: Vertex, around: &mut Places, sets: &mut Sets, mut visit: impl FnMut(usize)) {
    let (graph, rows, adjacency) = (&remainder.ordered.graph, &remainder.rows, remainder.adjacency());
    let mut common = Vec::new();
    if rows.t() <= 2 {
        // Each later vertex is used once, so nothing is worth preparing.
        return rows.each_word_at(
            root,
            #[inline(always)]
            |word| {
                word.each_row(|_, last| match (adjacency.row(root), adjacency.row(last)) {
                    _ if last == root => visit(graph.degree(root)),
                    (Some(own), Some(other)) if own.len() <= graph.degree(root) => visit(count_common(own, other)),
                    _ => {
                        remainder.common_neighbours(&[root, last], &mut common);
                        visit(common.len());
                    }
                })
            },
        );
    }
    let (neighbours, later) = (graph.neighbours(root), remainder.ordered.later(root));
    let is_whole = SPARSEST_WHOLE_ROWS * neighbours.len() >= graph.vertex_count()
        && later.iter().chain([&root]).all(|&v| adjacency.row(v).is_some());
    let first_later = neighbours.len() - later.len();
    around.set(neighbours);
    sets.reset(if is_whole { 0 } else { later.len() }, neighbours.len());
    for (set, &v) in later.iter().enumerate().take(sets.len()) {
        match adjacency.row(v) {
            Some(row) => sets.assign(set, neighbours.iter().map(|&u| bits::contains(row, u as usize))),
            None => around.among(graph.neighbours(v)).for_each(|place| sets.insert(set, place as usize)),
        }
    }
    let set_of = |v: Vertex| match is_whole {
        true => adjacency.row(v).unwrap_or_default(),
        false => sets.get(around.get(v).unwrap_or_default() as usize - first_later),
    };
    let mut shared = Vec::new();
    rows.each_word_at(
        root,
        #[inline(always)]
        |word| {
            set_of(word.prefix[1]).clone_into(&mut shared);
            word.prefix[2..]
                .iter()
                .chain(is_whole.then_some(&root))
                .for_each(|&v| bits::intersect(&mut shared, set_of(v)));
            word.each_row(|_, last| visit(count_common(&shared, set_of(last))));
        },
    );
}

#[multiversion(targets("x86_64+avx2+popcnt", "x86_64+popcnt"))]
fn count_common(set: &[u64], other: &[u64]) -> usize {
    set.iter().zip(other).map(|(word, other)| (word & other).count_ones() as usize).sum()
}
