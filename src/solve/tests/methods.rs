use super::*;
use crate::graph::elimination::{Rule, eliminate};
use crate::graph::{Graph, Lists};
use crate::problem::Weights;

#[test]
fn every_exact_method_agrees_with_brute_force() {
    let (mut rng, mut ran) = (Rng::with_seed(1), Vec::new());
    for round in 0..400 {
        let small = if round % 4 == 0 { explicit(Small::random(&mut rng, 7)) } else { stubborn(&mut rng, 3) };
        for goal in [Goal::Cover, Goal::Packing] {
            let optimum = small.optimum(goal);
            for (method, reduce) in
                [Method::Auto, Method::Ilp, Method::Sat].into_iter().flat_map(|m| [(m, true), (m, false)])
            {
                let (answer, proved) = solved(&small.problem, &settings(goal, method, reduce));
                let found = (proved.value, answer.bound, proved.certified_bound);
                assert_eq!(found, (optimum, optimum, optimum), "{goal:?} {method:?} {reduce} {:?}", small.problem);
                if !reduce && optimum > 0 && method != Method::Auto {
                    assert!(
                        answer.methods.contains(if method == Method::Ilp { &"ilp" } else { &"sat" }),
                        "{:?}",
                        answer.methods
                    );
                }
                ran.extend(answer.methods);
            }
        }
    }
    for method in ["optpair", "reductions", "lp", "ilp", "sat", "local_search"] {
        assert!(ran.contains(&method), "{method} never ran");
    }
}

#[test]
fn optpair_is_exact_where_there_is_an_ordering_and_refuses_elsewhere() {
    let (mut rng, mut applied, mut refused) = (Rng::with_seed(2), [0; 5], 0);
    for _ in 0..1500 {
        let small = explicit(Small::random(&mut rng, 8));
        let (problem, settings) = (&small.problem, settings(Goal::Cover, Method::Optpair, true));
        let stuck = eliminate(
            &problem.graph,
            if problem.t == 1 { Rule::Simplicial } else { Rule::Semichordal },
            || false,
            |_, _| (),
        )
        .stuck;
        if let Some(&vertex) = stuck.first() {
            assert_eq!(
                solve(problem, &settings, &Control::default(), None).unwrap_err(),
                SolveError::NoOrdering(vertex)
            );
            refused += 1;
            continue;
        }
        let (answer, proved) = solved(problem, &settings);
        let optimum = small.optimum(Goal::Packing);
        assert_eq!((proved.cost, proved.packing_value), (optimum, optimum), "{problem:?}");
        assert_eq!(checker(problem).check_ordering(answer.ordering.as_ref().unwrap()), Ok(()));
        assert_eq!(solved(problem, &Settings { method: Method::Auto, ..settings }).0.methods, ["optpair"]);
        applied[problem.t] += 1;
    }
    assert!(refused > 50 && applied[1..].iter().all(|&count| count > 100), "{refused} {applied:?}");
}

#[test]
fn the_heuristic_ends_by_itself_with_honest_bounds() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..150 {
        let small = stubborn(&mut rng, 3);
        let (answer, proved) = solved(&small.problem, &settings(Goal::Cover, Method::Heuristic, rng.bool()));
        assert_eq!(proved.cost, small.optimum(Goal::Cover));
        assert!(answer.bound <= proved.cost && !answer.methods.contains(&"ilp") && !answer.methods.contains(&"sat"));
    }
}

#[test]
fn bounds_stay_honest_when_nothing_may_be_listed() {
    let (mut rng, mut ran, mut optimal) = (Rng::with_seed(4), Vec::new(), 0);
    for round in 0..300 {
        let small = stubborn(&mut rng, 2);
        let goal = if round % 5 == 0 { Goal::Packing } else { Goal::Cover };
        let method = if round % 5 == 1 { Method::Sat } else { Method::Heuristic };
        let mut context = context_of(&small.problem, &settings(goal, method, false));
        context.limits.rows = if round % 2 == 0 { 0 } else { 1 << 20 };
        context.limits.column_entries = rng.usize(..60);
        pipeline::run(&context, |rest| pipeline::solve_remainder(&context, rest)).unwrap();
        let answer = so_far(&context);
        let (proved, optimum) =
            (check(&small.problem, goal, &answer.checked.certificates).unwrap(), small.optimum(goal));
        assert!(
            (answer.bound.min(proved.value)..=answer.bound.max(proved.value)).contains(&optimum),
            "{:?}",
            small.problem
        );
        optimal += usize::from(proved.value == optimum);
        ran.extend(answer.methods);
    }
    assert!(optimal > 280, "{optimal}");
    assert!(["row_generation", "regrow", "pricing"].iter().all(|method| ran.contains(method)), "{ran:?}");
}

#[test]
fn optpair_takes_the_same_steps_on_two_threads_as_on_one() {
    let mut rng = Rng::with_seed(8);
    for t in [1, 2] {
        // Each vertex is joined to the last few before it, which makes the graph chordal.
        let mut first = 0;
        let mut edges = Vec::new();
        for v in 1..300 {
            first = rng.u32(first..v).min(first + 2);
            edges.extend((first..v).map(|u| (u, v)));
        }
        let problem = Problem::new(Graph::from_edges(300, &edges), t, Weights::uniform(2));
        let [one, two] = [1, 2]
            .map(|threads| solved(&problem, &Settings { threads, ..settings(Goal::Cover, Method::Optpair, true) }));
        assert_eq!(
            (one.1.cost, &one.0.checked.certificates.cover),
            (two.1.packing_value, &two.0.checked.certificates.cover)
        );
    }
}

#[test]
fn weights_past_floating_point_are_solved_exactly() {
    let cycle = Graph::from_edges(5, &[(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)]);
    let vertices: Lists = (0..5).map(|v| [v]).collect();
    for base in [1_000, 1_000_000_007, 1 << 53, 1_500_000_000_000_000_001] {
        let weights = [base, base + 1, base + 3, base + 2, base + 5];
        let problem = Problem::new(cycle.clone(), 1, Weights::new(1, &vertices, &weights));
        for method in [Method::Auto, Method::Ilp, Method::Sat] {
            for (goal, optimum) in [(Goal::Cover, (5 * base + 11).div_ceil(2)), (Goal::Packing, 2 * base + 8)] {
                let (answer, proved) = solved(&problem, &settings(goal, method, true));
                assert_eq!((proved.value, answer.bound), (optimum, optimum), "{base} {method:?} {goal:?}");
            }
        }
    }
}

#[test]
fn highs_is_believed_only_up_to_the_numbers_that_it_takes_without_a_warning() {
    let believed = |goal: Goal, weight: u64| {
        let problem = Problem::new(Graph::from_edges(2, &[(0, 1)]), 2, Weights::uniform(weight));
        backend::highs::is_trustworthy(goal, &list_all(&problem, 1 << 20, &Stop::default()).unwrap().matrix)
    };
    assert!(believed(Goal::Cover, 100_000) && !believed(Goal::Cover, 100_001));
    assert!(believed(Goal::Packing, 1_000_000) && !believed(Goal::Packing, 1_000_001));
}

#[test]
fn an_optimum_under_weights_too_large_for_highs_is_still_certified() {
    let (mut rng, mut proofs) = (Rng::with_seed(7), 0);
    for _ in 0..20 {
        let edges: Vec<_> = (0..24).flat_map(|u| (0..u).map(move |v| (u, v))).filter(|_| rng.bool()).collect();
        let vertices: Lists = (0..24).map(|v| [v]).collect();
        let weights: Vec<u64> = (0..24).map(|_| rng.u64(2_000_000..3_000_000)).collect();
        let problem = Problem::new(Graph::from_edges(24, &edges), 1, Weights::new(1, &vertices, &weights));
        for goal in [Goal::Cover, Goal::Packing] {
            let (answer, proved) = solved(&problem, &settings(goal, Method::Ilp, true));
            assert_eq!(proved.certified_bound, proved.value, "{goal:?} {problem:?}");
            proofs += usize::from(answer.methods.contains(&"branch_and_cut"));
        }
    }
    assert!(proofs >= 5, "{proofs}");
}

#[test]
fn a_solve_that_is_stopped_at_once_still_has_a_valid_answer() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..100 {
        let (small, control) = (stubborn(&mut rng, 3), Control::default());
        control.cancel();
        let answer = solve(&small.problem, &settings(Goal::Cover, Method::Auto, rng.bool()), &control, None).unwrap();
        assert!(answer.bound <= small.optimum(Goal::Cover));
        assert_eq!(answer.stopped_by, StoppedBy::Cancel);
        assert!(check(&small.problem, Goal::Cover, &answer.checked.certificates).is_ok());
    }
}
