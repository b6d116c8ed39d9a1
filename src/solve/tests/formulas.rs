//! The formulas against brute force, and their refutations, genuine and altered, against the checker.

use super::*;
use crate::certificate::formula::Meaning;
use crate::certificate::tests::{lists, vertices};
use crate::certificate::{Argument, Fault, Lemmas, Proof, ProofPart, Refutation};
use crate::graph::{Graph, Lists};
use crate::problem::Weights;
use crate::solve::exact::attempt::{Attempt, Reply};
use crate::solve::exact::query::{Query, RowOrder};

fn reply_to(problem: &Problem, query: &Query) -> Reply {
    let context = context_of(problem, &settings(query.goal, Method::Sat, true));
    // The work comes in small grants, as in a solve.
    let mut attempt = Attempt::new(&context, query.clone()).unwrap();
    std::iter::repeat_with(|| attempt.advance(&context, 200_000, &|| false)).flatten().next().unwrap()
}

/// The query about a whole problem, with or without its columns.
fn query_of(listed: &Listed, goal: Goal, theta: u64, has_columns: bool) -> Query {
    let Listed { matrix, row_cliques, column_cliques } = listed;
    let (packing, cover) = (greedy::matrix_packing(matrix, |_| 0.0), greedy::matrix_cover(matrix, &[], |_| 1.0));
    if has_columns {
        return column_query(goal, theta, (matrix, row_cliques, column_cliques), &packing, &cover);
    }
    Query::of_matrix(goal, theta, RowOrder::of_matrix(goal, matrix, &packing, &cover), matrix, row_cliques)
}

fn bound_of(problem: &Problem, goal: Goal, part: &ProofPart) -> Result<u64, Fault> {
    checker(problem).proof_bound(goal, &Proof { parts: vec![part.clone()], ..Proof::default() })
}

fn beyond(goal: Goal, optimum: u64) -> u64 {
    if goal == Goal::Cover { optimum - 1 } else { optimum + 1 }
}

fn refutation_of(problem: &Problem, query: &Query) -> ProofPart {
    let Reply::Refuted(Some(part)) = reply_to(problem, query) else { panic!("{query:?} is not refuted") };
    part
}

/// The value of what a model says, which must be a solution.
fn value_of(small: &Small, listed: &Listed, query: &Query, solution: &[Meaning]) -> u64 {
    let checker = checker(&small.problem);
    if query.goal == Goal::Packing {
        let packed = query.packed(solution).into_iter().map(|row| &listed.row_cliques[row as usize]).collect();
        return checker.packing_value(&packed).unwrap();
    } else if query.is_assignment() {
        return checker.cover_cost(&query.cover(solution)).unwrap();
    }
    let mut cover = crate::certificate::Cover::default();
    for meaning in solution {
        let Meaning::Taken { column, times } = *meaning else { panic!("{meaning:?} is not about columns") };
        cover.push(&listed.column_cliques[column as usize], times);
    }
    checker.cover_cost(&cover).unwrap()
}

#[test]
fn every_formula_has_a_model_at_the_optimum_and_a_checked_refutation_beyond_it() {
    let mut rng = Rng::with_seed(7);
    let mut tried = 0;
    for round in 0..300 {
        let is_heavy = round % 5 == 0;
        let small =
            if round % 3 == 0 { Small::random(&mut rng, 7) } else { stubborn(&mut rng, if is_heavy { 40 } else { 3 }) };
        let listed = list_all(&small.problem, 1 << 20, &Stop::default()).unwrap();
        if listed.row_cliques.is_empty() || is_heavy && listed.matrix.columns.len() > 6 {
            continue;
        }
        for (goal, has_columns) in
            [Goal::Cover, Goal::Packing].into_iter().flat_map(|goal| [(goal, false), (goal, true)])
        {
            // Brute force is too slow for heavy covers, so branch and cut proves their optimum.
            let optimum = match (goal, is_heavy) {
                (Goal::Cover, true) => solved(&small.problem, &settings(goal, Method::Ilp, true)).1.certified_bound,
                _ => small.optimum(goal),
            };
            let pinned = listed.matrix.value(&greedy::matrix_packing(&listed.matrix, |_| 0.0));
            if goal == Goal::Cover && !has_columns && optimum > pinned + 2 {
                continue;
            }
            let query = query_of(&listed, goal, optimum, has_columns);
            let Reply::Solved(solution) = reply_to(&small.problem, &query) else { panic!("{query:?} has no model") };
            assert_eq!(value_of(&small, &listed, &query, &solution), optimum);
            let part = refutation_of(&small.problem, &query_of(&listed, goal, beyond(goal, optimum), has_columns));
            assert_eq!(bound_of(&small.problem, goal, &part), Ok(optimum), "round {round}");
            tried += 1;
        }
    }
    assert!(tried > 600, "{tried}");
}

/// The lists with one item dropped, added or changed.
fn nudged(rng: &mut Rng, sets: &Lists, most: u32) -> Lists {
    let mut all: Vec<Vec<u32>> = sets.iter().map(<[u32]>::to_vec).collect();
    let Some(list) = rng.choice(&mut all) else { return Lists::default() };
    match (rng.choice(0..list.len()), rng.u8(..3)) {
        (Some(index), 0) => drop(list.remove(index)),
        (Some(index), 1) => list[index] = rng.u32(..most),
        _ => list.push(rng.u32(..most)),
    }
    all.iter().collect()
}

fn alter(rng: &mut Rng, small: &Small, part: &mut ProofPart) {
    let Argument::Refutation(Refutation { theta, symmetry, lemmas }) = &mut part.argument else { panic!("a tree") };
    let Lemmas { clauses, hints } = Arc::make_mut(lemmas);
    match rng.u8(..8) {
        0 => *clauses = nudged(rng, clauses, 40),
        1 => *hints = nudged(rng, hints, 60),
        2 => *theta = (*theta + rng.u64(..3)).saturating_sub(1),
        3 => symmetry.pinned = (symmetry.pinned + rng.usize(..3)).saturating_sub(1),
        4 if symmetry.blocks.len() > 1 => symmetry.blocks[0] += symmetry.blocks.remove(1),
        5 => part.columns = nudged(rng, &part.columns, small.size),
        6 => part.rows = lists(&small.rows.iter().copied().filter(|_| rng.bool()).collect::<Vec<_>>()),
        _ => {
            let mut rows: Vec<&[u32]> = part.rows.iter().collect();
            rng.shuffle(&mut rows);
            part.rows = rows.into_iter().collect();
        }
    }
}

#[test]
fn no_altered_refutation_gets_past_the_optimum() {
    let mut rng = Rng::with_seed(8);
    let (mut accepted, mut rejected) = (0, 0);
    for _ in 0..120 {
        let small = stubborn(&mut rng, 2);
        let listed = list_all(&small.problem, 1 << 20, &Stop::default()).unwrap();
        for goal in [Goal::Cover, Goal::Packing].into_iter().filter(|_| !listed.row_cliques.is_empty()) {
            let optimum = small.optimum(goal);
            let has_columns = optimum > 6 || rng.bool();
            let genuine = refutation_of(&small.problem, &query_of(&listed, goal, beyond(goal, optimum), has_columns));
            for _ in 0..40 {
                let mut part = genuine.clone();
                (0..rng.u8(1..3)).for_each(|_| alter(&mut rng, &small, &mut part));
                match bound_of(&small.problem, goal, &part) {
                    Ok(bound) if goal.is_tighter(bound, optimum) => panic!("{bound} for {optimum}: {part:?}"),
                    Ok(_) => accepted += 1,
                    Err(_) => rejected += 1,
                }
            }
        }
    }
    assert!(accepted > 200 && rejected > 2000, "{accepted}, {rejected}");
}

/// A false claim of symmetry could make a formula unsatisfiable although the problem has a solution.
#[test]
fn a_false_claim_of_symmetry_gets_no_formula() {
    // The path 0 1 2 has a cover of two cliques, and the packing {0, 2}.
    let problem = Problem::new(Graph::from_edges(3, &[(0, 1), (1, 2)]), 1, Weights::uniform(1));
    let fault_of = |goal, order: RowOrder| {
        let query = Query::new(goal, 2, order, |row| (vertices(1 << row), 1));
        checker(&problem).formula(query.question()).unwrap_err()
    };
    assert!(matches!(fault_of(Goal::Cover, RowOrder::pinning(&[0, 1, 2], 0..3)), Fault::SharedClique { .. }));
    let one_block = RowOrder::in_blocks(3, [&[0, 1, 2][..]].into_iter());
    assert_eq!(fault_of(Goal::Packing, one_block), Fault::LooseBlock { first: vec![0] });
}

#[test]
fn a_refutation_is_trimmed_to_the_rows_and_lemmas_that_it_uses() {
    // 40 pentagons to colour: any one of them needs 3 colours.
    let edges: Vec<_> = (0..200).map(|v| (v, v / 5 * 5 + (v + 1) % 5)).collect();
    let problem =
        Problem::colouring(crate::graph::CompactGraph::Lists(Graph::from_edges(200, &edges)), Weights::uniform(1));
    let part = refutation_of(&problem, &Query::new(Goal::Cover, 2, RowOrder::pinning(&[0, 1], 0..200), |v| ([v], 1)));
    assert!(part.rows.len() <= 7, "{part:?}");
    let Argument::Refutation(Refutation { lemmas, .. }) = &part.argument else { panic!("a tree") };
    let proof = Proof { parts: vec![part.clone()], ..Proof::default() };
    let first = checker(&problem).refuted_formulas(Goal::Cover, &proof).unwrap()[0].1.cnf.clauses.len();
    assert!((first..first + lemmas.clauses.len() - 1).all(|lemma| lemmas.hints.items().contains(&(lemma as u32))));
}
