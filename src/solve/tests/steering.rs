//! A start reaches the searches undiminished, and a stopping rule fires only on what the checker confirms.

use super::searches::{collaborations, random_graph};
use super::*;
use crate::certificate::{Certificates, Cover};
use crate::graph::CompactGraph;
use crate::problem::Weights;
use crate::solve::reduce::Reduced;
use crate::solve::reduce::leftover::Leftover;
use crate::solve::run::checked::Findings;

/// Problems that the reductions shrink and do not settle, at t = 1 to 3, with equal or unequal weights.
fn problems(seed: u64, count: usize) -> impl Iterator<Item = Problem> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(move |round| {
        let t = 1 + round % 3;
        let graph = match round % 2 {
            0 => collaborations(&mut rng, 40, 45),
            _ => random_graph(&mut rng, [30, 16, 13][t - 1], [0.2, 0.5, 0.7][t - 1]),
        };
        let all = Problem::new(graph, t, Weights::uniform(1));
        let rows = list_all(&all, 1 << 20, &Stop::default()).unwrap().row_cliques;
        let weights = match round / 6 % 3 {
            0 => Weights::uniform(1),
            1 => Weights::uniform(3),
            _ => Weights::new(1, &rows, &rows.iter().map(|_| rng.u64(0..6)).collect::<Vec<_>>()),
        };
        Problem { weights, ..all }
    })
}

fn start_of(problem: &Problem, goal: Goal, certificates: Certificates) -> Arc<Checked> {
    Arc::new(Checked { proved: check(problem, goal, &certificates).unwrap(), certificates })
}

/// The best cover and packing that a solve without reductions finds, which so owe nothing to them.
fn best_unreduced(problem: &Problem) -> Certificates {
    let [cover, packing] = [Goal::Cover, Goal::Packing]
        .map(|goal| solved(problem, &settings(goal, Method::Ilp, false)).0.checked.certificates);
    Certificates { cover: cover.cover, packing: packing.packing, ..Certificates::default() }
}

#[test]
fn the_remainder_and_the_kernel_lose_nothing_of_a_start() {
    let (mut handed_over, mut beat_greedy) = (0, 0);
    for problem in problems(1, 108) {
        let start = start_of(&problem, Goal::Packing, best_unreduced(&problem));
        let best = (start.proved.cost, start.proved.packing_value);
        let context = context_of(&problem, &settings(Goal::Packing, Method::Auto, true)).beginning_from(Some(start));
        let Reduced::Open(Leftover::Listed(remainder)) = reduce::on_graph(&context).unwrap() else { continue };
        if remainder.rows.len() == 0 {
            continue;
        }
        let forced = context.forced.get().unwrap().1;
        let whole = |bounds: model::bounds::Bounds| (bounds.cover + forced, bounds.packing + forced);
        greedy::first_answers(&context, &remainder).unwrap();
        assert_eq!(whole(context.bounds()), best);
        let kernel = kernel::build(&context, &remainder, 1 << 20, Extent::Whole).unwrap();
        if !context.is_over() {
            beat_greedy += usize::from(whole(kernel.bounds()) != best);
            kernel::resume::offer_start(&context, &remainder, &kernel);
            assert_eq!(whole(kernel.bounds()), best);
            handed_over += 1;
        }
        check(&problem, Goal::Packing, &so_far(&context).checked.certificates).unwrap();
    }
    assert!(handed_over >= 10 && beat_greedy >= 5, "{handed_over}, {beat_greedy}");
}

#[test]
fn any_part_of_any_cover_leads_to_the_optimum() {
    let mut rng = Rng::with_seed(2);
    for round in 0..300 {
        let (small, goal) = (stubborn(&mut rng, 1 + 3 * (round % 2)), [Goal::Cover, Goal::Packing][rng.usize(..2)]);
        let mut cover = Cover::default();
        for &clique in small.cliques.iter().filter(|_| round % 3 > 0) {
            if rng.u8(..4) == 0 {
                cover.push(&crate::certificate::tests::vertices(clique), rng.u64(1..4));
            }
        }
        let certificates = Certificates { cover, ..Certificates::default() };
        let partial = Proved::new(goal, Checked::NO_COVER, 0, 0, None);
        let proved = check(&small.problem, goal, &certificates).unwrap_or(partial);
        let (start, problem) = (Arc::new(Checked { certificates, proved }), Arc::new(small.problem.clone()));
        let method = [Method::Auto, Method::Ilp, Method::Sat][rng.usize(..3)];
        let settings = settings(goal, method, rng.bool());
        let (answer, ()) =
            crate::solve::solve(&problem, Some(start), &settings, &Control::default(), &|_| (), None).unwrap();
        assert_eq!(check(&problem, goal, &answer.checked.certificates).unwrap().value, small.optimum(goal));
    }
}

#[test]
fn the_ways_that_list_nothing_go_on_from_a_start_too() {
    for (problem, round) in problems(3, 18).zip(0..) {
        let certificates = best_unreduced(&problem);
        let cost = certificates.cover.cost();
        let mut problem = problem;
        if problem.t == 1 {
            problem = Problem::colouring(CompactGraph::Lists(problem.graph.complement()), problem.weights);
        }
        // With a target that any cover meets, the answer is the first one.
        let stopping_rule = StoppingRule { gap: 0.0, target: Some(u64::MAX) };
        let mut context =
            context_of(&problem, &Settings { stopping_rule, ..settings(Goal::Cover, Method::Auto, true) })
                .beginning_from(Some(start_of(&problem, Goal::Cover, certificates)));
        (context.limits.rows, context.limits.column_entries) = (0, 1000 * (round % 2));
        pipeline::run(&context, |rest| pipeline::solve_remainder(&context, rest)).unwrap();
        assert_eq!(context.bounds().cover + context.forced.get().unwrap().1, cost);
        assert_eq!(so_far(&context).checked.proved.cost, cost);
    }
}

#[test]
fn a_stop_for_a_gap_or_a_target_is_borne_out_by_the_checker() {
    let (mut rng, mut stops) = (Rng::with_seed(4), 0);
    for problem in problems(5, 72) {
        for goal in [Goal::Cover, Goal::Packing] {
            let optimum = solved(&problem, &settings(goal, Method::Auto, true)).1.value;
            let near = Some((optimum + rng.u64(..5)).saturating_sub(2));
            for stopping_rule in
                [StoppingRule { gap: 0.15 * rng.f64(), target: None }, StoppingRule { gap: 0.0, target: near }]
            {
                let (answer, proved) =
                    solved(&problem, &Settings { stopping_rule, ..settings(goal, Method::Auto, true) });
                let reason = stopping_rule.reason(goal, proved.value, proved.certified_bound);
                assert!(reason.is_some() || answer.bound == proved.value, "{stopping_rule:?}, {proved:?}");
                if matches!(answer.stopped_by, StoppedBy::Gap | StoppedBy::Target) {
                    assert!(reason.is_some(), "{stopping_rule:?}, {proved:?}");
                    stops += usize::from(proved.value != proved.certified_bound);
                }
            }
        }
    }
    assert!(stops > 30, "{stops}");
}

#[test]
fn the_better_of_each_certificate_is_kept_with_what_the_checker_says_of_the_mixture() {
    for problem in problems(6, 18) {
        for goal in [Goal::Cover, Goal::Packing] {
            let stopping_rule = StoppingRule { gap: 1.0, target: None };
            let [rough, best] = [stopping_rule, StoppingRule::default()].map(|stopping_rule| {
                solved(&problem, &Settings { stopping_rule, ..settings(goal, Method::Auto, true) })
            });
            for (start, (answer, proved)) in [(&best, &rough), (&rough, &best)] {
                let findings = Findings {
                    cost: Some(proved.cost),
                    packing_value: Some(proved.packing_value),
                    fractional_bound: Some(proved.fractional_bound),
                    proof_bound: proved.proof_bound,
                };
                let mut mixture = start.0.checked.clone();
                mixture.keep_better(goal, answer.checked.certificates.clone(), findings);
                let kept = mixture.proved;
                assert_eq!(Ok(kept), check(&problem, goal, &mixture.certificates));
                assert_eq!((kept.value, kept.certified_bound), (best.1.value, best.1.certified_bound));
            }
        }
    }
}
