//! Covers a small graph's edges, and checks the answer: `cargo run --example library`.

use ktcover::{CliqueWeight, Error, Goal, Instance, Options};

fn main() -> Result<(), Error> {
    let mut options = Options::default();
    options.time_limit = 10.0;
    options.weights = vec![CliqueWeight { clique: vec!["c".into(), "d".into()], weight: 3 }];

    // `Instance::read` takes the bytes of a graph file instead.
    let instance = Instance::from_edges([], [("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")], &options)?;
    let report = instance.solve(Goal::Cover)?;
    for clique in &report.cover.cliques {
        let labels: Vec<String> = clique.vertices.iter().map(ToString::to_string).collect();
        println!("{} × {{{}}}", clique.multiplicity, labels.join(", "));
    }

    // The checker shares no code with the solver, and any false claim is an error.
    let verdict = instance.verify(&report)?;
    println!("{} cliques; proved optimal: {}", verdict.value, verdict.certified);
    Ok(())
}
