//! Fuzzes the reader of a result's proof, and the checker behind it. An input is a small JSON request that holds a `result`.
//!
//! The sources are included by path, so the solver is not built.

#![no_main]
#![allow(dead_code, unused_imports, reason = "the included modules serve the whole library")]

#[path = "../../src/certificate/mod.rs"]
mod certificate;
#[path = "../../src/diagnostic.rs"]
mod diagnostic;
#[path = "../../src/error.rs"]
mod error;
#[path = "../../src/formats"]
mod formats {
    mod input;
    mod words;
    pub use input::InputReport;
}
#[path = "../../src/graph/mod.rs"]
mod graph;
mod instance;
#[path = "../../src/parallel.rs"]
mod parallel;
#[path = "../../src/problem/mod.rs"]
mod problem;
#[path = "../../src"]
mod source {
    pub mod progress;
    pub mod report;
}
#[path = "../../src/instance/verify/proof.rs"]
mod proof;

use std::sync::atomic::{AtomicUsize, Ordering};

use certificate::Checker;
use instance::{Instance, Request};
use problem::Goal;
use source::{progress, report};

/// A check is stopped when it has asked this often. A run that is still slow has found a loop that does not ask.
const MAX_POLLS: usize = 2000;

fn check(file: &[u8]) -> Option<()> {
    let request: Request = serde_json::from_slice(file).ok()?;
    let instance = Instance::of(&request)?;
    let result = &request.result;
    let proof = instance.proof_named(result.proof.as_ref()?).ok()?;
    let polls = AtomicUsize::new(0);
    let interrupt = |_| polls.fetch_add(1, Ordering::Relaxed) > MAX_POLLS;
    let checker = Checker::new(&instance.problem, &interrupt);
    let bound = match checker.proof_bound(result.problem, &proof) {
        Ok(bound) => bound,
        Err(fault) => {
            assert!(!fault.describe(&instance.labels).is_empty());
            return None;
        }
    };
    // The seeds' answers are optimal, so they contradict any bound that is too good.
    if result.problem == Goal::Cover {
        let cost = checker.cover_cost(&instance.cover_named(&result.cover.cliques, "").ok()?).ok()?;
        assert!(bound <= cost, "a cover of cost {cost} is below the proved bound {bound}");
    } else {
        let value = checker.packing_value(&instance.sets_named(&result.packing.cliques, "").ok()?).ok()?;
        assert!(bound >= value, "a packing of value {value} is above the proved bound {bound}");
    }
    Some(())
}

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    check(file);
});
