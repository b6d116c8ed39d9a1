//! Proofs of small problems, genuine and tampered with, against brute force.

use fastrand::Rng;

use super::assemble::{PartCliques, assemble};
use super::*;
use crate::certificate::tests::{Small, check, checker, lists, vertices};
use crate::certificate::{Argument, Certificates, Cover, Fault, Proof, ProofPart};
use crate::graph::{Graph, Lists};
use crate::problem::{Problem, Weights};
use crate::solve::model::forced::Forced;

/// A random problem, or one that is likely to have a gap: two 5-cycles, or K(2,2,2,2), with a few pairs changed.
fn knotty(rng: &mut Rng) -> Small {
    let (size, t, heaviest, is_edge): (u32, _, _, fn(u32, u32) -> bool) = match rng.u8(..3) {
        0 => return Small::random(rng, 7),
        1 => (11, 1, rng.u64(1..4), |u, v| u / 5 == v / 5 && matches!(u - v, 1 | 4)),
        _ => (9, 2, 1, |u, v| u / 2 != v / 2 && (u < 8 || v < 3)),
    };
    let pairs = (0..size).flat_map(|u| (0..u).map(move |v| (u, v)));
    let edges: Vec<_> = pairs.filter(|&(u, v)| is_edge(u, v) != (rng.u8(..50) == 0)).collect();
    Small::with_random_weights(rng, size, &edges, t, heaviest)
}

/// What forcing and domination leave of a problem: open rows with their demands, and columns.
fn reduce(small: &Small, forced: &mut Forced) -> (Vec<(u32, u64)>, Vec<u32>) {
    let mut rows: Vec<(u32, u64)> = small.rows.iter().map(|&row| (row, small.weight(row))).collect();
    let mut columns = small.maximal_cliques();
    let holds = |column: u32, row: u32| column & row == row;
    loop {
        rows.retain(|&(_, demand)| demand > 0);
        columns.retain(|&column| rows.iter().any(|&(row, _)| holds(column, row)));
        let around = |row: u32| columns.iter().copied().filter(move |&column| holds(column, row));
        let is_inside = |a: u32, b: u32| a != b && rows.iter().all(|&(row, _)| !holds(a, row) || holds(b, row));
        let follows = |a: (u32, u64), b: (u32, u64)| a != b && a.1 <= b.1 && around(b.0).all(|c| holds(c, a.0));
        if let Some(&(row, demand)) = rows.iter().find(|&&(row, _)| around(row).count() == 1) {
            let column = around(row).next().unwrap();
            forced.rows.push(&vertices(row));
            forced.cliques.push(&vertices(column), demand);
            rows.iter_mut().filter(|row| holds(column, row.0)).for_each(|row| row.1 = row.1.saturating_sub(demand));
        } else if let Some(index) = columns.iter().position(|&a| columns.iter().any(|&b| is_inside(a, b))) {
            columns.remove(index);
        } else if let Some(index) = rows.iter().position(|&a| rows.iter().any(|&b| follows(a, b))) {
            rows.remove(index);
        } else {
            return (rows, columns);
        }
    }
}

fn matrix_of(rows: &[(u32, u64)], columns: &[u32]) -> Matrix {
    let inside =
        |column: u32| (0..).zip(rows).filter(|(_, row)| column & row.0 == row.0).map(|(index, _)| index).collect();
    Matrix::new(columns.iter().copied().map::<Vec<u32>, _>(inside).collect(), rows.iter().map(|row| row.1).collect())
}

/// A proof of the optimum, after asserting that nothing more can be proved.
fn proof_of(small: &Small, goal: Goal, optimum: u64) -> Proof {
    let mut forced = Forced::default();
    let (rows, columns) = reduce(small, &mut forced);
    if rows.is_empty() {
        return assemble(goal, &forced, &[]);
    }
    let (matrix, target) = (matrix_of(&rows, &columns), optimum - forced.cliques.cost());
    let too_good = if goal == Goal::Cover { target + 1 } else { target - 1 };
    let Err(Unproved::Better(solution)) = prove_part(goal, &matrix, too_good, &Stop::default()) else {
        panic!("no counterexample to {too_good} in {matrix:?}");
    };
    let worth = |(index, times): (usize, &u64)| if goal == Goal::Cover { *times } else { times * rows[index].1 };
    assert_eq!(solution.iter().enumerate().map(worth).sum::<u64>(), target);
    let tree = prove_part(goal, &matrix, target, &Stop::default()).unwrap();
    let (row_cliques, column_cliques) = (&lists(&rows.iter().map(|row| row.0).collect::<Vec<_>>()), &lists(&columns));
    assemble(goal, &forced, &[(PartCliques { row_cliques, column_cliques }, &tree)])
}

fn bound_of(small: &Small, goal: Goal, proof: &Proof) -> Result<u64, Fault> {
    let cliques = lists(&small.maximal_cliques());
    let cover = Cover { multiplicities: vec![9; cliques.len()], cliques };
    let certificates = Certificates { cover, proof: Some(proof.clone()), ..Certificates::default() };
    Ok(check(&small.problem, goal, &certificates)?.proof_bound.unwrap())
}

fn tamper_with_sets(rng: &mut Rng, small: &Small, sets: &mut Lists) {
    let mut all: Vec<Vec<u32>> = sets.iter().map(<[u32]>::to_vec).collect();
    let other =
        vertices(rng.choice(if rng.clone().bool() { &small.rows } else { &small.cliques }).map_or(1, |&set| set));
    match (rng.choice(0..all.len()), rng.u8(..5)) {
        (Some(index), 0) => drop(all.remove(index)),
        (Some(index), 1) => all[index] = other,
        (Some(index), 2) => drop(all[index].pop()),
        (Some(_), 3) => rng.shuffle(&mut all),
        _ => all.push(other),
    }
    *sets = all.iter().collect();
}

fn tamper_with_steps(rng: &mut Rng, steps: &mut Vec<Step>) {
    let Some(index) = rng.choice(0..steps.len()) else { return };
    let nudge =
        |rng: &mut Rng, number: u64| [number.saturating_add(1), number.saturating_sub(1), u64::MAX][rng.usize(..3)];
    match (rng.u8(..8), &mut steps[index]) {
        (0, _) => drop(steps.remove(index)),
        (1, step) => {
            let step = step.clone();
            steps
                .splice(index..index, [Step::Branch { at_most: rng.u64(..2), variables: vec![rng.u32(..4); 2] }, step]);
        }
        (_, Step::Branch { at_most, .. }) => *at_most = nudge(rng, *at_most),
        (kind, Step::Cut(sum) | Step::Leaf(sum)) => match (kind, rng.choice(0..sum.terms.len())) {
            (2 | 3, Some(term)) => sum.terms[term].1 = nudge(rng, sum.terms[term].1),
            (4, Some(term)) => drop(sum.terms.remove(term)),
            (5, _) => sum.denominator = nudge(rng, sum.denominator),
            _ => sum.terms.push((rng.u32(..12), rng.u64(1..3))),
        },
    }
}

fn steps_of(part: &mut ProofPart) -> &mut Vec<Step> {
    let Argument::Tree(tree) = &mut part.argument else { panic!("branch and cut made no tree") };
    &mut tree.steps
}

fn tamper(rng: &mut Rng, small: &Small, proof: &mut Proof) {
    match (rng.choice(0..proof.parts.len()), rng.u8(..10)) {
        (Some(part), 0) => tamper_with_sets(rng, small, &mut proof.parts[part].rows),
        (Some(part), 1 | 2) => tamper_with_sets(rng, small, &mut proof.parts[part].columns),
        (Some(part), 3..=5) => tamper_with_steps(rng, steps_of(&mut proof.parts[part])),
        (Some(part), 6) => drop(proof.parts.remove(part)),
        (_, 7) => {
            let (mut rows, columns) = (Lists::default(), Lists::default());
            tamper_with_sets(rng, small, &mut rows);
            proof.parts.push(ProofPart { rows, columns, argument: Argument::Tree(Tree::leaf(1, &[1])) });
        }
        _ if proof.taken.cliques.is_empty() => tamper_with_sets(rng, small, &mut proof.peeled),
        _ => {
            tamper_with_sets(rng, small, &mut proof.taken.cliques);
            proof.taken.multiplicities.resize(proof.taken.cliques.len(), 1);
        }
    }
}

#[test]
fn proofs_reach_the_optimum_and_no_tampering_gets_past_it() {
    let (mut with_trees, mut accepted, mut rejected) = (0, 0, 0);
    for seed in 0..160 {
        let rng = &mut Rng::with_seed(seed);
        let small = knotty(rng);
        for goal in [Goal::Cover, Goal::Packing] {
            let optimum = small.optimum(goal);
            let proof = proof_of(&small, goal, optimum);
            assert_eq!(bound_of(&small, goal, &proof), Ok(optimum), "seed {seed}");
            with_trees += usize::from(proof.clone().parts.iter_mut().any(|part| steps_of(part).len() > 1));
            for _ in 0..if proof.parts.is_empty() { 10 } else { 100 } {
                let mut proof = proof.clone();
                (0..rng.u8(1..4)).for_each(|_| tamper(rng, &small, &mut proof));
                let Ok(bound) = bound_of(&small, goal, &proof) else {
                    rejected += 1;
                    continue;
                };
                accepted += 1;
                assert!(
                    if goal == Goal::Cover { bound <= optimum } else { bound >= optimum },
                    "seed {seed}: {proof:?}"
                );
            }
        }
    }
    assert!(with_trees > 8 && accepted > 1000 && rejected > 1000, "{with_trees} {accepted} {rejected}");
}

/// Disjoint 5-cycles at t = 1, as one matrix: branching alone would need a leaf for each combination of their cases.
#[test]
fn many_odd_cycles_take_one_cut_each_however_large_the_weights() {
    let edges = (0..500).map(|v| [v.min(v / 5 * 5 + (v + 1) % 5), v.max(v / 5 * 5 + (v + 1) % 5)]);
    for weight in [1u64, 1_000_001] {
        let matrix = Matrix::new(edges.clone().collect(), vec![weight; 500]);
        let target = 100 * (5 * weight).div_ceil(2);
        let tree = prove_part(Goal::Cover, &matrix, target, &Stop::default()).unwrap();
        assert!(tree.steps.len() <= 101);
        let graph = Graph::from_edges(500, &edges.clone().map(|[u, v]| (u, v)).collect::<Vec<_>>());
        let problem = Problem::new(graph, 1, Weights::uniform(weight));
        let rows = (0..500).map(|v| [v]).collect();
        let part = ProofPart { rows, columns: matrix.columns, argument: Argument::Tree(tree) };
        assert_eq!(
            checker(&problem).proof_bound(Goal::Cover, &Proof { parts: vec![part], ..Proof::default() }),
            Ok(target)
        );
    }
}

#[test]
fn a_part_past_the_size_limit_is_not_tried() {
    let matrix = Matrix::new(
        [(0..=MAX_PART_ENTRIES as u32).collect::<Vec<_>>()].iter().collect(),
        vec![1; MAX_PART_ENTRIES + 1],
    );
    assert_eq!(prove_part(Goal::Cover, &matrix, 1, &Stop::default()), Err(Unproved::SizeLimit));
}
