//! Steps that some best cover is known to take, and how packings are lifted back through them.

use rustc_hash::FxHashMap;

use super::dual::gcd;
use crate::certificate::{Cover, FractionalPacking, Proof};
use crate::graph::{Holders, Lists, Vertex};
use crate::problem::{Goal, Problem};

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

    /// What is still needed of `cover`, on a graph of so many vertices, once the steps are taken. Each step stands in for
    /// as many copies of the cliques that hold its row. So a whole cover still is one, and is cheaper by the steps' cost.
    pub fn left_of(&self, cover: &Cover, vertices: usize) -> Cover {
        let holders = Holders::new(&cover.cliques, vertices).of_rows(&self.rows);
        let mut times = cover.multiplicities.clone();
        for (holders, &taken) in holders.iter().zip(&self.cliques.multiplicities) {
            let mut spare = taken;
            for clique in holders.iter().map(|&clique| clique as usize) {
                let saved = spare.min(times[clique]);
                (times[clique], spare) = (times[clique] - saved, spare - saved);
            }
        }
        let mut left = Cover::default();
        cover
            .cliques
            .iter()
            .zip(times)
            .filter(|&(_, times)| times > 0)
            .for_each(|(clique, times)| left.push(clique, times));
        left
    }

    /// The proof of the steps' cost, to which the parts that they leave can be added.
    pub fn proof(&self, goal: Goal) -> Proof {
        match goal {
            Goal::Cover => Proof { peeled: self.rows.clone(), ..Proof::default() },
            Goal::Packing => Proof { taken: self.cliques.clone(), ..Proof::default() },
        }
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
    problem: &'a Problem,
}

impl<'a> Lifter<'a> {
    pub fn new(forced: &'a Forced, problem: &'a Problem) -> Self {
        Self { forced, problem }
    }

    pub fn lift_packing(&self, mut packing: Lists) -> Lists {
        let mut shares = vec![1; packing.len()];
        self.lift(&mut packing, &mut shares, 1);
        packing
    }

    /// The lifted fractional packing, in lowest terms.
    pub fn lift_shares(&self, mut packing: FractionalPacking) -> FractionalPacking {
        self.lift(&mut packing.cliques, &mut packing.numerators, packing.denominator);
        let common = packing.numerators.iter().copied().fold(packing.denominator, gcd);
        packing.numerators.iter_mut().for_each(|share| *share /= common);
        packing.denominator /= common;
        packing
    }

    /// Undoes the steps backwards, giving each forced row `whole` minus what its clique already carries.
    fn lift(&self, cliques: &mut Lists, shares: &mut Vec<u64>, whole: u64) {
        let rows = &self.forced.rows;
        // Under uniform weights a step closes all of its clique, so that no later row can lie in it.
        if self.problem.weights.is_uniform() {
            cliques.append(rows);
            return shares.resize(cliques.len(), whole);
        }
        let mut holders = Holders::new(&self.forced.cliques.cliques, self.problem.graph.vertex_count());
        let mut loads = vec![0; rows.len()];
        let carry = |loads: &mut [u64], steps: &[u32], share: u64| {
            steps.iter().for_each(|&step| loads[step as usize] += share);
        };
        for (steps, &share) in holders.of_rows(cliques).iter().zip(shares.iter()) {
            carry(&mut loads, steps, share);
        }
        let holders = holders.of_rows(rows);
        for (step, row) in rows.iter().enumerate().rev() {
            let share = whole.saturating_sub(loads[step]);
            if share > 0 {
                cliques.push(row);
                shares.push(share);
                carry(&mut loads, &holders[step], share);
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
