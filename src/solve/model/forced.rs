//! Steps that some best cover is known to take, and how packings are lifted back through them.

use rustc_hash::FxHashMap;

use crate::certificate::Cover;
use crate::graph::{Lists, Vertex};

/// Forced steps, in order. At step i, every open t-clique that shared a clique with `rows[i]` lay inside `cliques[i]`,
/// which was taken as often as that row still needed.
#[derive(Clone, Debug, Default)]
pub struct Forced {
    pub rows: Lists,
    pub cliques: Cover,
}

impl Forced {
    pub fn push(
        &mut self,
        row: impl IntoIterator<Item = Vertex>,
        clique: impl IntoIterator<Item = Vertex>,
        times: u64,
    ) {
        self.rows.push_iter(row);
        self.cliques.cliques.push_iter(clique);
        self.cliques.multiplicities.push(times);
    }

    pub fn append(&mut self, later: &Self) {
        self.rows.append(&later.rows);
        self.cliques.cliques.append(&later.cliques.cliques);
        self.cliques.multiplicities.extend(&later.cliques.multiplicities);
    }
}

/// Lifts packings of what the forced steps left to packings of the whole graph, worth the steps' cost more.
pub struct Lifter<'a> {
    forced: &'a Forced,
    /// The steps whose clique holds each vertex. Under uniform weights a step closes all of its clique, so that no
    /// later row can lie in it, and this is not needed.
    holding: Option<Lists>,
}

impl<'a> Lifter<'a> {
    pub fn new(forced: &'a Forced, vertices: usize, uniform: bool) -> Self {
        Self { forced, holding: (!uniform).then(|| forced.cliques.cliques.transposed(vertices)) }
    }

    /// Undoes the steps backwards, giving each forced row `whole` minus what its clique already carries.
    pub fn lift(&self, cliques: &mut Lists, shares: &mut Vec<u64>, whole: u64) {
        let rows = &self.forced.rows;
        let Some(holding) = &self.holding else {
            cliques.append(rows);
            return shares.resize(cliques.len(), whole);
        };
        let mut loads = vec![0; rows.len()];
        let carry = |loads: &mut [u64], row: &[Vertex], share: u64| {
            let steps = row.iter().map(|&v| &holding[v as usize]).min_by_key(|steps| steps.len()).unwrap_or_default();
            for step in steps.iter().filter(|step| row.iter().all(|&v| holding[v as usize].binary_search(step).is_ok()))
            {
                loads[*step as usize] += share;
            }
        };
        cliques.iter().zip(shares.iter()).for_each(|(row, &share)| carry(&mut loads, row, share));
        for (step, row) in rows.iter().enumerate().rev() {
            let share = whole.saturating_sub(loads[step]);
            if share > 0 {
                cliques.push(row);
                shares.push(share);
                carry(&mut loads, row, share);
            }
        }
    }
}

/// The same cover with each clique listed once. The cliques must be sorted.
pub fn merge_repeats(cover: &Cover) -> Cover {
    let (mut merged, mut places) = (Cover::default(), FxHashMap::default());
    for (clique, times) in cover.iter() {
        let place = *places.entry(clique).or_insert_with(|| {
            merged.push(clique, 0);
            merged.multiplicities.len() - 1
        });
        merged.multiplicities[place] += times;
    }
    merged
}
