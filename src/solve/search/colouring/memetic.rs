//! HEAD, the hybrid evolutionary algorithm in duet (Moalic and Gondran).
//!
//! The population is two colourings with clashes. In each generation they are crossed both ways, and TabuCol improves
//! the two children, which replace them. A cycle is a few generations. After each, the best colouring of the cycle
//! before it, the elite, replaces a parent: it is good, and old enough to differ. When the parents have grown
//! alike all the same, the search starts afresh and gives each child more steps.

use std::ops::RangeInclusive;
use std::sync::Arc;

use fastrand::Rng;

use super::crossover::{distance, greedy_partition};
use super::tabu::TabuCol;
use super::technique::{Instance, Technique};

/// The tabu steps that a child gets at first. Few steps converge soonest; it is drawn so that parallel copies differ.
const FIRST_STEPS_PER_VERTEX: RangeInclusive<u64> = 2..=4;
/// Each restart multiplies those steps by this, since longer searches keep the parents apart for longer.
const RESTART_GROWTH: u64 = 2;
/// The generations in a cycle, as Moalic and Gondran have it.
const CYCLE: u32 = 10;
/// Colourings are alike if at most this percentage of vertices differs. On sparse graphs a few always drift freely.
const ALIKE_PERCENT: usize = 5;

/// A memetic search with two individuals.
pub struct Head {
    instance: Arc<Instance>,
    /// The search that improves the present child, and how many steps each child gets.
    tabu: TabuCol,
    steps_per_child: u64,
    /// `None` in the first generation, whose individuals are made greedily.
    parents: Option<[Vec<u32>; 2]>,
    first_child: Option<Vec<u32>>,
    generation: u32,
    /// The best colouring of this cycle with its clashes, and the best of the cycle before.
    elite: Option<(i64, Vec<u32>)>,
    old_elite: Option<Vec<u32>>,
}

impl Head {
    /// The first individual comes from `start`, a colouring of some of the vertices.
    pub fn new(instance: &Arc<Instance>, start: Vec<u32>, rng: &mut Rng) -> Self {
        Self {
            instance: Arc::clone(instance),
            tabu: TabuCol::new(instance, start, rng),
            steps_per_child: rng.u64(FIRST_STEPS_PER_VERTEX) * instance.start.len() as u64,
            parents: None,
            first_child: None,
            generation: 0,
            elite: None,
            old_elite: None,
        }
    }

    /// Keeps the child that TabuCol has finished with.
    fn keep_child(&mut self, rng: &mut Rng) {
        let (clashes, child) = self.tabu.best();
        if self.elite.as_ref().is_none_or(|elite| clashes <= elite.0) {
            self.elite = Some((clashes, child.to_vec()));
        }
        let Some(first) = self.first_child.take() else {
            self.first_child = Some(child.to_vec());
            return;
        };
        let mut parents = [first, child.to_vec()];
        let alike =
            |one: &[u32], other: &[u32]| distance(one, other, self.instance.palette) * 100 <= one.len() * ALIKE_PERCENT;
        self.generation += 1;
        if self.generation.is_multiple_of(CYCLE) {
            let elite = self.elite.take().map(|(_, colours)| colours);
            if let Some(elite) = std::mem::replace(&mut self.old_elite, elite) {
                let place = rng.usize(..2);
                let place = if alike(&elite, &parents[1 - place]) { 1 - place } else { place };
                parents[place] = elite;
            }
        }
        if alike(&parents[0], &parents[1]) {
            (self.parents, self.elite, self.old_elite, self.generation) = (None, None, None, 0);
            self.steps_per_child *= RESTART_GROWTH;
        } else {
            self.parents = Some(parents);
        }
    }
}

impl Technique for Head {
    fn step(&mut self, rng: &mut Rng) -> u64 {
        if self.tabu.steps() < self.steps_per_child {
            return self.tabu.step(rng);
        }
        self.keep_child(rng);
        let palette = self.instance.palette;
        let child = match &self.parents {
            Some([one, other]) if self.first_child.is_none() => greedy_partition([one, other], palette, rng),
            Some([one, other]) => greedy_partition([other, one], palette, rng),
            None => self.instance.blank(),
        };
        self.tabu = TabuCol::new(&self.instance, child, rng);
        self.instance.setup_work()
    }

    fn solution(&self) -> Option<&[u32]> {
        self.tabu.solution()
    }
}

#[cfg(test)]
mod tests {
    use super::super::technique::tests::{assert_solves, planted};
    use super::*;

    #[test]
    fn crossing_finds_a_planted_colouring() {
        let mut rng = Rng::with_seed(1);
        let instance = Arc::new(planted(80, 8, &mut rng));
        let mut search = Head { steps_per_child: 40, ..Head::new(&instance, instance.blank(), &mut rng) };
        assert_solves(&mut search, &instance, &mut rng);
        assert!(search.generation > 0);
    }

    #[test]
    fn parents_that_are_alike_restart_with_longer_searches() {
        let mut rng = Rng::with_seed(2);
        let instance = Arc::new(Instance { palette: 2, ..planted(12, 12, &mut rng) });
        let mut search = Head::new(&instance, instance.blank(), &mut rng);
        let steps = search.steps_per_child;
        search.run(500_000, &mut rng);
        assert!(search.solution().is_none() && search.steps_per_child > steps);
    }
}
