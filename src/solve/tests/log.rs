//! What the log tells.

use std::sync::Mutex;

use super::searches::random_graph;
use super::*;
use crate::problem::Weights;
use crate::solve::run::log::Log;
use crate::solve::run::technique::Technique;

fn lines_of(run: impl FnOnce()) -> Vec<String> {
    let lines = Arc::new(Mutex::new(Vec::new()));
    let shared = Arc::clone(&lines);
    crate::solver_log::listen(move |line| shared.lock().unwrap().push(line), run);
    lines.lock().unwrap().clone()
}

#[test]
fn a_solve_tells_its_steps_in_order_and_ends_with_its_best_and_a_table() {
    let problem = Problem::new(random_graph(&mut Rng::with_seed(11), 40, 0.3), 2, Weights::uniform(1));
    let mut cost = 0;
    let lines = lines_of(|| {
        cost = solved(&problem, &Settings { threads: 2, ..settings(Goal::Cover, Method::Auto, true) }).1.cost
    });
    let mut rest = lines.iter();
    for expected in [
        "problem: cover at t = 2",
        "optpair took",
        " rows, on ",
        "greedy cover",
        " columns and ",
        " parts with ",
        "end: the value meets",
        "technique",
        "listing",
    ] {
        assert!(rest.any(|line| line.contains(expected)), "{expected:?} in {lines:#?}");
    }
    let last = lines.iter().rfind(|line| line.contains(" gap ") && line.contains('*')).unwrap();
    assert!(last.contains(&format!(" {cost}")) && last.contains(" 0.00%"), "{last}");
}

#[test]
fn every_improvement_names_the_technique_that_found_it() {
    for seed in 0..20 {
        let problem = Problem::new(random_graph(&mut Rng::with_seed(seed), 16, 0.4), 2, Weights::uniform(1));
        let lines = lines_of(|| drop(solved(&problem, &settings(Goal::Cover, Method::Auto, true))));
        assert!(!lines.iter().any(|line| line.contains('*') && line.ends_with(' ')), "seed {seed}: {lines:#?}");
    }
}

#[test]
fn other_threads_reach_the_log_and_neither_improvements_nor_remarks_flood_it() {
    let search = Technique::unlisted("some search");
    let lines = lines_of(|| {
        let log = Log::new(Goal::Cover);
        std::thread::scope(|scope| {
            scope.spawn(|| {
                let _timer = log.time(search);
                for value in (1000..6000).rev() {
                    log.improvements(|| [Some(value), Some(500)]);
                    log.gave_up(search, "it is tired");
                }
            });
        });
        log.close("done");
        log.step("late", "nobody hears this");
    });
    let count = |text: &str| lines.iter().filter(|line| line.contains(text)).count();
    assert!(lines.len() < 100, "{}", lines.len());
    assert_eq!([count("some search gave up: it is tired"), count(" 1000*"), count("late")], [1, 1, 0], "{lines:#?}");
    assert!(lines.last().unwrap().ends_with(" 5001"), "{lines:#?}");
}
