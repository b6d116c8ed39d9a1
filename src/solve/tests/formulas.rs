use super::*;
use crate::solve::backend::sat::{SatOutcome, decide};
use crate::solve::exact::assignment_formula::assignment_formula;

fn model(formula: Option<Formula>) -> Option<Vec<u64>> {
    match decide(&formula.unwrap(), u64::MAX, &|| false) {
        SatOutcome::Satisfied(unknowns) => Some(unknowns),
        SatOutcome::Refuted => None,
        SatOutcome::Undecided | SatOutcome::TooLarge => panic!("no decision"),
    }
}

#[test]
fn formulas_are_satisfiable_at_the_optimum_and_not_beyond() {
    let mut rng = Rng::with_seed(7);
    for round in 0..240 {
        // Past 12, multiplicities are binary. Brute force is too slow for those, so the solver gives the optimum.
        let small = stubborn(&mut rng, if round % 4 == 0 { 40 } else { 3 });
        let Some(matrix) = matrix_of(&small).filter(|matrix| round % 4 != 0 || matrix.columns.len() <= 5) else {
            continue;
        };
        let cover = match round % 4 {
            0 => solved(&small.problem, &settings(Goal::Cover, Method::Auto, true)).1.certified_bound,
            _ => small.optimum(Goal::Cover),
        };
        let known = greedy::matrix_packing(&matrix, |_| 0.0);
        let times = model(cover_formula(&matrix, &known, cover)).unwrap();
        assert!(matrix.left_by(&(0..).zip(times.iter().copied()).collect::<Vec<_>>()).iter().all(|&left| left == 0));
        assert_eq!(times.iter().sum::<u64>(), cover);
        assert_eq!(model(cover_formula(&matrix, &known, cover - 1)), None);

        let (packing, known) = (small.optimum(Goal::Packing), greedy::matrix_cover(&matrix, &[], |_| 1.0));
        let packed = model(packing_formula(&matrix, &known, packing)).unwrap();
        let rows: Vec<u32> = (0..).zip(packed).filter(|&(_, packed)| packed == 1).map(|(row, _)| row).collect();
        assert!(matrix.is_packing(&rows) && matrix.value(&rows) == packing);
        assert_eq!(model(packing_formula(&matrix, &known, packing + 1)), None);
    }
}

#[test]
fn assigning_vertices_to_cliques_is_possible_at_the_optimum_and_not_below() {
    let mut rng = Rng::with_seed(8);
    for _ in 0..120 {
        let small = stubborn(&mut rng, 2);
        let Some(matrix) = matrix_of(&small) else { continue };
        let remainder = remainder_of(&small.problem);
        let (optimum, packing) = (small.optimum(Goal::Cover), greedy::matrix_packing(&matrix, |_| 0.0));
        assert!(model(assignment_formula(&remainder, &packing, optimum)).is_some());
        if optimum <= matrix.value(&packing) + 2 {
            assert_eq!(model(assignment_formula(&remainder, &packing, optimum - 1)), None);
        }
    }
}
