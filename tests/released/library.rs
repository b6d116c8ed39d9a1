//! The released Rust interface: every item, signature, field, variant and trait implementation. If one goes or changes,
//! this file does not compile.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::process::ExitCode;

use clap::{Args, FromArgMatches, ValueEnum};
use ktcover::{
    CliqueWeight, Control, CoverClique, CoverReport, Error, FractionalReport, Goal, GraphSize, Instance, Label, Method,
    Options, PackingReport, Progress, ProofReport, Report, Share, Status, StoppedBy, Verdict,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use utoipa::ToSchema;

/// Compiles only if each of the types has these bounds.
macro_rules! implement {
    ($($type:ty),+ => $($bounds:tt)+) => {
        const _: () = {
            const fn has<T: $($bounds)+>() {}
            $(has::<$type>();)+
        };
    };
}

implement!(
    CliqueWeight, Control, CoverClique, CoverReport, Error, FractionalReport, Goal, GraphSize, Instance, Label, Method,
    Options, PackingReport, Progress, ProofReport, Report, Share, Status, StoppedBy, Verdict
    => Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static
);
implement!(
    CliqueWeight, CoverClique, CoverReport, FractionalReport, Goal, GraphSize, Label, Method, PackingReport, Progress,
    ProofReport, Share, Status, StoppedBy
    => Clone + Eq + Serialize + DeserializeOwned + ToSchema
);
implement!(Options, Report => Clone + PartialEq + Serialize + DeserializeOwned + ToSchema);
implement!(Verdict => Clone + Eq + Serialize + ToSchema + Display);
implement!(Error => Clone + Eq + std::error::Error);
implement!(Control => Clone);
implement!(Goal, GraphSize, Method, Status, StoppedBy => Copy);
implement!(Control, Goal, Method, Options, Progress => Default);
implement!(Goal, Method => ValueEnum);
implement!(Options => Args + FromArgMatches);
implement!(Label => Hash + Display);
implement!(u8, u16, u32, u64, usize, i16, i32, i64, char, String, &str, &u32, &String, &&str, &Label => Into<Label>);

/// Compiles only if the struct has these public fields, with exactly these types.
macro_rules! fields {
    ($type:ty { $($field:ident: $kind:ty),+ $(,)? }) => {
        $(const _: fn(&mut $type) -> *mut $kind = |value| &raw mut value.$field;)+
    };
}

fields!(Options {
    t: usize, method: Method, reduce: bool, time_limit: f64, threads: Option<usize>, seed: u64,
    weights: Vec<CliqueWeight>, default_weight: u64, weight: Option<String>, complement: bool, format: Option<String>,
    header: Option<bool>,
});
fields!(Report {
    problem: Goal, t: usize, status: Status, stopped_by: Option<StoppedBy>, value: u64, bound: u64,
    certified_bound: u64, certified: bool, cover: CoverReport, packing: PackingReport,
    fractional_packing: Option<FractionalReport>, proof: Option<ProofReport>, methods: Vec<String>,
    ordering: Option<Vec<Label>>, graph: GraphSize, warnings: Vec<String>, seconds: f64,
});
fields!(Verdict {
    valid: bool, problem: Goal, t: usize, value: u64, certified_bound: Option<u64>, certified: bool,
    unchecked_bound: Option<u64>,
});
fields!(CliqueWeight { clique: Vec<Label>, weight: u64 });
fields!(CoverReport { cost: u64, cliques: Vec<CoverClique> });
fields!(CoverClique { vertices: Vec<Label>, multiplicity: u64 });
fields!(PackingReport { value: u64, cliques: Vec<Vec<Label>> });
fields!(FractionalReport { denominator: u64, cliques: Vec<Share> });
fields!(Share { vertices: Vec<Label>, numerator: u64 });
fields!(GraphSize { vertices: usize, edges: u64 });
fields!(Progress { phase: String, value: Option<u64>, bound: Option<u64> });

type Fallible<T> = Result<T, Error>;
type FromEdges<L> = fn(Vec<L>, Vec<(L, L)>, &Options) -> Fallible<Instance>;

const _: fn(&[u8], &Options) -> Fallible<Instance> = Instance::read;
const _: FromEdges<u32> = Instance::from_edges::<u32>;
const _: FromEdges<String> = Instance::from_edges::<String>;
const _: fn(&Instance, Goal) -> Fallible<Report> = Instance::solve;
const _: fn(&Instance, Goal, &Control) -> Fallible<Report> = Instance::solve_with;
const _: fn(&Instance, &Report) -> Fallible<Verdict> = Instance::verify;
const _: fn(&Control) = Control::cancel;
const _: fn(&Control) -> Progress = Control::progress;
const _: fn() -> ExitCode = ktcover::run_command_line;

const _: fn(i64) -> Label = Label::Integer;
const _: fn(String) -> Label = Label::Text;
const _: [fn(String) -> Error; 5] =
    [Error::Input, Error::TooLarge, Error::NoAnswer, Error::FalseClaim, Error::Internal];

#[track_caller]
fn assert_named<T: Debug + PartialEq + Serialize + DeserializeOwned>(variants: &[T], names: &str) {
    let names = serde_json::Value::from_iter(names.split(' '));
    assert_eq!(serde_json::to_value(variants).unwrap(), names);
    assert_eq!(serde_json::from_value::<Vec<T>>(names).unwrap(), variants);
}

#[test]
fn every_variant_keeps_its_name_in_json() {
    assert_named(&[Goal::Cover, Goal::Packing], "cover packing");
    assert_named(&[Status::Optimal, Status::Feasible], "optimal feasible");
    assert_named(
        &[Method::Auto, Method::Optpair, Method::Ilp, Method::Sat, Method::Heuristic],
        "auto optpair ilp sat heuristic",
    );
    assert_named(
        &[StoppedBy::TimeLimit, StoppedBy::Cancel, StoppedBy::MemoryLimit, StoppedBy::Exhausted],
        "time_limit cancel memory_limit exhausted",
    );
}

#[test]
fn the_defaults_are_the_released_ones() {
    assert_eq!((Goal::default(), Method::default()), (Goal::Cover, Method::Auto));
    let released = serde_json::json!({
        "t": 2, "method": "auto", "reduce": true, "time_limit": 60.0, "threads": null, "seed": 0, "weights": [],
        "default_weight": 1, "weight": null, "complement": false, "format": null, "header": null,
    });
    assert_eq!(serde_json::from_value::<Options>(released).unwrap(), Options::default());
}

#[test]
fn a_program_for_the_released_library_still_runs() -> Fallible<()> {
    let mut options = Options::default();
    options.weights.push(CliqueWeight { clique: vec!["c".into(), "d".into()], weight: 3 });
    let edges = [("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")];
    let instance = Instance::from_edges(std::iter::once("e"), edges, &options)?;
    let mut report = instance.solve_with(Goal::Cover, &Control::default())?;
    assert_eq!((report.value, report.status, report.graph.vertices), (4, Status::Optimal, 5));
    assert!(instance.verify(&report)?.certified);
    report.cover.cliques.pop();
    assert!(matches!(instance.verify(&report), Err(Error::FalseClaim(_))));
    Ok(())
}
