//! On random certificates, valid or not, the checker says what the definitions say.

use fastrand::Rng;

use super::checker;
use super::small::{Small, lists, vertices};
use crate::certificate::{Cover, Fault, FractionalPacking};

const ROUNDS: usize = 3000;

fn mask(set: &[u32]) -> u32 {
    set.iter().map(|v| 1 << v).sum()
}

/// Runs a trial that says whether its certificate was valid, and asserts that both outcomes are common.
fn trials(seed: u64, trial: impl Fn(&mut Rng, &Small) -> bool) {
    let mut rng = Rng::with_seed(seed);
    let valid = (0..ROUNDS).filter(|_| trial(&mut rng.fork(), &Small::random(&mut rng, 8))).count();
    assert!((ROUNDS / 10..ROUNDS * 9 / 10).contains(&valid), "{valid} of {ROUNDS} were valid");
}

#[test]
fn a_cover_passes_exactly_when_it_holds_every_t_clique_often_enough() {
    trials(1, |rng, small| {
        let mut chosen: Vec<(u32, u64)> = Vec::new();
        let held = |chosen: &[(u32, u64)], row: u32| -> u64 {
            chosen.iter().filter(|(set, _)| set & row == row).map(|(_, times)| times).sum()
        };
        for &row in &small.rows {
            let around: Vec<u32> = small.cliques.iter().copied().filter(|set| set & row == row).collect();
            while held(&chosen, row) < small.weight(row) {
                chosen.push((around[rng.usize(..around.len())], rng.u64(1..3)));
            }
        }
        if !chosen.is_empty() && rng.u8(..4) > 0 {
            let index = rng.usize(..chosen.len());
            chosen[index].0 ^= 1 << rng.u32(..small.size);
        }
        let mut cover = Cover::default();
        for &(set, times) in &chosen {
            let mut set = vertices(set);
            rng.shuffle(&mut set);
            cover.push(&set, times);
        }
        let outcome = checker(&small.problem).cover_cost(&cover);
        match &outcome {
            Ok(cost) => {
                assert_eq!(*cost, cover.cost());
                assert!(chosen.iter().all(|&(set, _)| set == 0 || small.is_clique(set)));
                assert!(small.rows.iter().all(|&row| held(&chosen, row) >= small.weight(row)));
            }
            Err(Fault::NotAClique { set, pair, .. }) => {
                assert!(!small.is_clique(mask(pair)) && mask(set) & mask(pair) == mask(pair));
            }
            Err(Fault::Uncovered { clique, held: said, weight, .. }) => {
                assert!(small.rows.contains(&mask(clique)) && said < weight);
                assert_eq!((*said, *weight), (held(&chosen, mask(clique)), small.weight(mask(clique))));
            }
            Err(fault) => panic!("{fault:?}"),
        }
        outcome.is_ok()
    });
}

#[test]
fn a_packing_passes_exactly_when_no_two_t_cliques_share_a_clique() {
    trials(2, |rng, small| {
        let packed = rng.choose_multiple(small.rows.iter().copied(), 3);
        let outcome = checker(&small.problem).packing_value(&lists(&packed));
        match &outcome {
            Ok(value) => {
                assert_eq!(*value, packed.iter().map(|&row| small.weight(row)).sum::<u64>());
                assert!(packed.iter().all(|a| packed.iter().all(|b| a == b || !small.is_clique(a | b))));
            }
            Err(Fault::SharedClique { first, second, .. }) => {
                assert!(first != second && small.is_clique(mask(first) | mask(second)));
            }
            Err(fault) => panic!("{fault:?}"),
        }
        outcome.is_ok()
    });
}

#[test]
fn a_fractional_packing_passes_up_to_its_heaviest_clique_and_each_group_is_rounded_up() {
    trials(3, |rng, small| {
        let share = rng.f64();
        let support: Vec<u32> = small.rows.iter().copied().filter(|_| rng.f64() < share).collect();
        let numerators: Vec<u64> = support.iter().map(|_| rng.u64(1..6)).collect();
        let load = |set: u32| -> u64 {
            support.iter().zip(&numerators).filter(|&(&row, _)| set & row == row).map(|(_, share)| share).sum()
        };
        let heaviest = small.cliques.iter().map(|&set| load(set)).max().unwrap();
        let denominator = heaviest.saturating_sub(rng.u64(..2)).max(1);
        let packing = FractionalPacking { denominator, cliques: lists(&support), numerators: numerators.clone() };
        let outcome = checker(&small.problem).fractional_bound(&packing);
        assert_eq!(outcome.is_ok(), heaviest <= denominator);
        if let Err(Fault::Overloaded { clique, load: said, .. }) = &outcome {
            assert!(small.is_clique(mask(clique)) && *said == load(mask(clique)).into() && *said > denominator.into());
            return false;
        }
        let mut groups: Vec<usize> = (0..support.len()).collect();
        for (a, b) in (0..support.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if small.is_clique(support[a] | support[b]) {
                let (old, new) = (groups[a], groups[b]);
                groups.iter_mut().filter(|group| **group == old).for_each(|group| *group = new);
            }
        }
        let mut values = vec![0u64; support.len()];
        (0..support.len()).for_each(|row| values[groups[row]] += small.weight(support[row]) * numerators[row]);
        assert_eq!(outcome, Ok(values.iter().map(|value| value.div_ceil(denominator)).sum()));
        true
    });
}

#[test]
fn an_ordering_passes_exactly_when_each_vertex_can_be_eliminated_in_turn() {
    trials(4, |rng, small| {
        let problem = &small.problem;
        let mut ordering: Vec<u32> = problem.graph.vertices().collect();
        rng.shuffle(&mut ordering);
        let is_stuck = |turn: usize| {
            let near = || ordering[turn..].iter().copied().filter(|&u| problem.adjacent(u, ordering[turn]));
            let is_bridged = |a, b| near().any(|c| problem.adjacent(a, c) && problem.adjacent(b, c));
            near().any(|a| near().any(|b| a != b && !problem.adjacent(a, b) && (problem.t == 1 || is_bridged(a, b))))
        };
        let stuck: Vec<u32> = (0..ordering.len()).filter(|&turn| is_stuck(turn)).map(|turn| ordering[turn]).collect();
        match checker(problem).check_ordering(&ordering) {
            Ok(()) => assert!(stuck.is_empty()),
            Err(Fault::NotEliminable { vertex, .. }) => assert!(stuck.contains(&vertex)),
            Err(fault) => panic!("{fault:?}"),
        }
        stuck.is_empty()
    });
}
