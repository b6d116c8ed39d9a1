//! A certificate that cannot be checked in time is left out, and the answer says so.

use super::*;
use crate::certificate::{Cover, FractionalPacking};
use crate::graph::{CompactGraph, Graph};
use crate::problem::Weights;

const SIZE: u32 = 501;

/// A solve that has coloured an odd cycle, whose numbering makes its even fractional packing all but uncheckable.
fn coloured_cycle(stop: Stop) -> Context {
    let vertex = |place: u32| 22 * place % SIZE;
    let edges: Vec<_> = (0..SIZE).map(|place| (vertex(place), vertex(place + 1))).collect();
    let problem =
        Problem::colouring(CompactGraph::Lists(Graph::from_edges(SIZE as usize, &edges)), Weights::uniform(1));
    let context = Context::new(Arc::new(problem), settings(Goal::Cover, Method::Auto, true), stop);
    reduce::keep(&context, Default::default());
    let mut cover = Cover::default();
    for places in [(0..SIZE - 1).step_by(2), (1..SIZE).step_by(2), (SIZE - 1..SIZE).step_by(2)] {
        cover.push(&places.map(vertex).collect::<Vec<_>>(), 1);
    }
    context.offer_cover(cover);
    context.offer_packing([[vertex(0)], [vertex(1)]].into_iter().collect(), 2);
    context
}

fn even_shares(denominator: u64) -> FractionalPacking {
    FractionalPacking { denominator, cliques: (0..SIZE).map(|v| [v]).collect(), numerators: vec![1; SIZE as usize] }
}

fn last_of(context: Context) -> Result<Answer, SolveError> {
    answer::last(Arc::new(context), &|_| ()).map(|(answer, ())| answer)
}

#[test]
fn a_bound_whose_check_runs_out_of_work_does_not_end_the_search_and_is_named_in_a_warning() {
    let context = coloured_cycle(Stop::default());
    assert!(!context.offer_fractional_packing(even_shares(250), 3, 1_000_000));
    assert!(!context.is_over());
    let answer = last_of(context).unwrap();
    assert_eq!((answer.checked.proved.value, answer.checked.proved.certified_bound, answer.bound), (3, 2, 2));
    assert_eq!(
        crate::diagnostic::texts(&answer.warnings),
        ["a better bound was dropped: the certificate for 3 could not be checked in time"]
    );
}

#[test]
fn a_wrong_certificate_is_an_error_and_never_a_bound() {
    let context = coloured_cycle(Stop::default());
    assert!(!context.offer_fractional_packing(even_shares(1), SIZE.into(), u64::MAX));
    assert!(matches!(last_of(context), Err(SolveError::Wrong(_))));
}

#[test]
fn once_the_time_for_checking_is_up_the_answer_is_the_best_that_was_checked_before() {
    let control = Control::default();
    let context = coloured_cycle(Stop::new(&control, Duration::MAX));
    let colouring = Cover::clone(&context.best_cover());
    let wasteful = Cover { multiplicities: vec![2; 3], ..colouring };
    let findings = run::checked::Findings { cost: Some(6), ..Default::default() };
    let certificates = Certificates { cover: wasteful, ..Certificates::default() };
    crate::parallel::lock(&context.checked).keep_better(Goal::Cover, certificates, findings);
    control.cancel();
    while !context.stop.is_check_due() {
        std::thread::sleep(Duration::from_millis(50));
    }
    let answer = last_of(context).unwrap();
    assert_eq!((answer.checked.proved.value, answer.stopped_by), (6, StoppedBy::Cancel));
    assert!(
        answer
            .warnings
            .iter()
            .any(|warning| warning.cause.starts_with("a better cover was dropped: the one of value 3"))
    );
}
