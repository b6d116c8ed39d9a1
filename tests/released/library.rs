//! Programs that use the Rust library as the released manual and its example show it. The manual's own programs change
//! with the manual, and these do not.

use std::time::Duration;

use ktcover::{CliqueWeight, Control, Error, Goal, Instance, Method, ModelFormat, Options, Output, Report, Start};

const PAW: [(&str, &str); 4] = [("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")];

/// The traits that the features `cli` and `service` add.
const _: () = {
    const fn has_clap_traits<T: clap::Args + clap::FromArgMatches>() {}
    const fn has_schema<T: utoipa::ToSchema>() {}
    has_clap_traits::<Options>();
    has_schema::<Options>();
    has_schema::<Report>();
};

#[test]
fn a_program_solves_with_weights_and_verifies() -> Result<(), Error> {
    let mut options = Options::default();
    options.time_limit = 10.0;
    options.weights = vec![CliqueWeight { clique: vec!["c".into(), "d".into()], weight: 3 }];
    let instance = Instance::from_edges(["e"], PAW, &options)?;
    let report = instance.solve(Goal::Cover)?;
    assert_eq!((report.value, report.certified), (4, true));

    let tail = report.cover.cliques.iter().find(|clique| clique.multiplicity == 3).unwrap();
    assert_eq!(tail.vertices.iter().map(ToString::to_string).collect::<Vec<_>>(), ["c", "d"]);
    assert!(format!("{:?}", tail.vertices).contains('d'));
    let verdict = instance.verify(&report)?;
    assert_eq!((verdict.value, verdict.certified), (4, true));
    Ok(())
}

#[test]
fn a_report_has_the_fields_of_the_json_result() -> Result<(), Error> {
    let report = Instance::from_edges([], PAW, &Options::default())?.solve(Goal::Packing)?;
    let Report { problem: _, status: _, stopped_by: _, methods: _, warnings: _, seconds: _, ordering: _, .. } = report;
    assert_eq!((report.t, report.graph.vertices, report.graph.edges), (2, 4, 4));
    assert_eq!([report.bound, report.certified_bound, report.cover.cost, report.packing.value], [2; 4]);
    assert_eq!(report.packing.cliques.len(), 2);
    assert!(report.fractional_packing.is_none() && report.proof.is_none() && report.comparisons.is_none());
    Ok(())
}

#[test]
fn a_false_claim_in_a_report_that_serde_has_read_is_an_error_with_a_message() -> Result<(), Error> {
    let instance = Instance::from_edges([], PAW, &Options::default())?;
    let mut json = Vec::new();
    instance.write(&instance.solve(Goal::Cover)?, Output::Json, &mut json)?;
    let mut report: Report = serde_json::from_slice(&json).unwrap();
    report.cover.cliques[0].vertices = vec!["a".into(), "d".into()];
    let error: Box<dyn std::error::Error> = instance.verify(&report).unwrap_err().into();
    assert!(error.to_string().contains("{a, d}"), "{error}");
    Ok(())
}

#[test]
fn another_thread_watches_and_cancels_through_a_control() -> Result<(), Error> {
    let instance = Instance::read(b"a b\nb c\nc a\nc d\n", &Options::default())?;
    let control = Control::default();
    let watcher = control.clone();
    assert_eq!(instance.solve_with(Goal::Cover, &control)?.value, 2);
    let watching = std::thread::spawn(move || {
        watcher.cancel();
        watcher.progress().value
    });
    assert_eq!(watching.join().unwrap(), Some(2));
    assert!(control.wait_for_threads(Duration::from_secs(60)));
    Ok(())
}

#[test]
fn a_program_steers_a_search_from_each_kind_of_start() -> Result<(), Error> {
    let report = Instance::from_edges([], PAW, &Options::default())?.solve(Goal::Cover)?;
    let cliques = [vec!["a", "b", "c"], vec!["c", "d"]];
    for start in [Start::from(&report), Start::from_cliques(cliques), Start::from_bytes(b"a b c\nc d\n")] {
        let mut options = Options::default();
        options.method = Method::Heuristic;
        options.gap = 0.25;
        options.target = Some(2);
        options.start = Some(start);
        let steered = Instance::from_edges([], PAW, &options)?.solve(Goal::Cover)?;
        assert_eq!((steered.value, steered.methods[0].as_str()), (2, "start"));
    }
    Ok(())
}

#[test]
fn a_program_covers_the_pairs_that_do_not_differ() -> Result<(), Error> {
    let mut options = Options::default();
    options.alpha = Some(0.05);
    let instance = Instance::from_p_values([("a", "b", 0.01), ("a", "c", 0.5), ("b", "c", 0.5)], &options)?;
    assert_eq!(instance.solve(Goal::Cover)?.value, 2);
    Ok(())
}

#[test]
fn a_program_groups_analyses_and_exports() -> Result<(), Error> {
    let mut options = Options::default();
    options.t = 1;
    let instance = Instance::from_edges([], PAW, &options)?;
    assert_eq!(instance.groups(&instance.solve(Goal::Cover)?)?.len(), 4);
    assert_eq!(instance.analyze()?.triangles, Some(1));
    assert!(instance.model(Goal::Cover, ModelFormat::Cnf, Some(2))?.contains("p cnf "));
    Ok(())
}
