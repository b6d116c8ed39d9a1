//! Seeded damage to stored refutations, which must neither crash the checker nor prove too much.

use fastrand::Rng;
use ktcover::{Error, Report};
use serde_json::{Value, json};

use crate::stored::{NAMES, case};
use crate::{instance, with};

const MUTATIONS: usize = 1000;

/// Words at the edges of what the reader of a lemma takes.
const ODD_WORDS: [&str; 8] = ["", "0", "-", "-0", "é", "2147483647", "-2147483648", "4294967296"];

fn mutate_lemma(rng: &mut Rng, lemma: &str) -> String {
    let mut words: Vec<String> = lemma.split(' ').map(str::to_owned).collect();
    let place = rng.usize(..words.len());
    match rng.u8(..4) {
        0 => drop(words.remove(place)),
        1 => words.insert(place, rng.i32(-20..60).to_string()),
        2 => words[place] = rng.i32(-20..60).to_string(),
        _ => words[place] = rng.choice(ODD_WORDS).unwrap().to_owned(),
    }
    words.join(" ")
}

/// Changes one place somewhere within a value.
fn mutate(rng: &mut Rng, value: &mut Value) {
    match value {
        Value::Object(members) => {
            let place = rng.usize(..members.len());
            mutate(rng, members.values_mut().nth(place).unwrap());
        }
        Value::Array(items) if !items.is_empty() => {
            let (place, other) = (rng.usize(..items.len()), rng.usize(..items.len()));
            match rng.u8(..8) {
                0 => drop(items.remove(place)),
                1 => items.insert(other, items[place].clone()),
                2 => items.swap(place, other),
                _ => mutate(rng, &mut items[place]),
            }
        }
        Value::String(lemma) => *lemma = mutate_lemma(rng, lemma),
        Value::Number(_) if rng.u8(..10) == 0 => *value = json!(i64::MAX),
        Value::Number(_) => *value = json!(rng.u8(..9)),
        _ => {}
    }
}

#[test]
fn no_mutation_proves_more_than_the_optimum() {
    let mut rng = Rng::with_seed(3);
    for (request, result) in NAMES.map(case) {
        let instance = instance(request);
        let optimum = result["value"].as_u64().unwrap();
        let beyond = if result["problem"] == "cover" { optimum + 1 } else { optimum - 1 };
        let overclaimed = with(&result, &[("/certified_bound", json!(beyond))]);
        let (mut unreadable, mut bad_lemmas) = (0, 0);
        for _ in 0..MUTATIONS {
            let mut mutant = overclaimed.clone();
            for _ in 0..rng.u8(1..4) {
                mutate(&mut rng, &mut mutant["proof"]["parts"]);
            }
            let report: Report = serde_json::from_value(mutant.clone()).unwrap();
            match instance.verify(&report) {
                Err(Error::Input(_)) => unreadable += 1,
                // `bound` is compared only once `certified_bound` has been found proved.
                Err(Error::FalseClaim(why)) if !why.to_string().starts_with("bound is") => {
                    bad_lemmas += usize::from(why.to_string().contains(".lemmas["));
                }
                outcome => panic!("{outcome:?} for {mutant}"),
            }
        }
        assert!(unreadable > 0 && bad_lemmas > 0, "{unreadable} unreadable proofs, {bad_lemmas} bad lemmas");
    }
}
