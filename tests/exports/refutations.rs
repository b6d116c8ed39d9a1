//! Exported refutations. CaDiCaL confirms each formula, and so does an LRAT checker if `LRAT_CHECK` names one.

use std::collections::{HashMap, HashSet};
use std::fs;

use serde_json::{Value, json};

use crate::outside;
use crate::run::ktcover;
use crate::stored::{NAMES, case};

/// A cover of three separate cocktail party graphs, with labels that look like the formats' keywords.
fn three_parts() -> (Value, Value) {
    let pairs = (0..24).flat_map(|v| (0..v).map(move |u| [u, v]));
    let joined = pairs.filter(|[u, v]| u / 8 == v / 8 && u / 2 != v / 2);
    let edges: Vec<_> = joined.map(|edge| edge.map(|v| format!("{v} 0\np cnf 1 1\r"))).collect();
    let request = json!({"graph": {"edges": edges}, "t": 2});
    let result = ktcover("solve - --method sat --threads 1 --output json", request.to_string()).documents().remove(0);
    let parts = result["proof"]["parts"].as_array().unwrap();
    assert_eq!(parts.iter().filter(|part| part["refutation"].is_object()).count(), 3);
    (request, result)
}

/// A refutation whose pinned rows demand more than θ.
fn empty_clause() -> (Value, Value) {
    let (request, mut result) = case("assignment");
    result["proof"]["parts"][0]["refutation"] = json!({"theta": 0, "pinned": 1, "lemmas": ["0 1"]});
    result["certified_bound"] = json!(1);
    result["certified"] = json!(false);
    (request, result)
}

/// The formula and its proof.
fn export((mut request, result): (Value, Value)) -> [String; 2] {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("result.json");
    request["problem"] = result["problem"].clone();
    fs::write(&saved, result.to_string()).unwrap();
    ["cnf", "lrat"].map(|output| {
        let run = ktcover(&format!("verify - {} --output {output}", saved.display()), request.to_string());
        assert_eq!(run.code, Some(0), "{}", run.errors);
        run.out
    })
}

fn exports() -> impl Iterator<Item = [String; 2]> {
    NAMES.map(case).into_iter().chain([three_parts(), empty_clause()]).map(export)
}

fn is_satisfiable(formula: &str) -> bool {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("f.cnf"), formula).unwrap();
    let code = outside("cadical", &["-q", "--strict", "f.cnf"], folder.path()).status.code();
    assert!(matches!(code, Some(10 | 20)), "CaDiCaL cannot read {formula}");
    code == Some(10)
}

fn numbers(line: &str) -> Vec<i64> {
    line.split(' ').map(|word| word.parse().unwrap()).collect()
}

/// Follows the hints of each line of an LRAT proof, up to the empty clause.
fn replay(formula: &str, proof: &str) {
    let lines = formula.lines().filter(|line| !line.starts_with(['c', 'p']));
    let mut clauses: HashMap<i64, Vec<i64>> = (1..).zip(lines.map(numbers)).collect();
    for line in proof.lines() {
        let words = numbers(line);
        let (clause, hints) = words[1..].split_at(words.iter().position(|&word| word == 0).unwrap());
        let [units @ .., conflict, 0] = hints else { panic!("{line} has no hints") };
        let mut false_literals: HashSet<i64> = clause.iter().copied().collect();
        for unit in units {
            let open: Vec<_> = clauses[unit].iter().filter(|literal| !false_literals.contains(literal)).collect();
            assert_eq!(open.len(), 1, "hint {unit} in {line}");
            false_literals.insert(-open[0]);
        }
        assert!(clauses[conflict].iter().all(|literal| false_literals.contains(literal)), "{line}");
        assert!(clauses.insert(words[0], clause.to_vec()).is_none(), "{line}");
    }
    assert_eq!(clauses[&(clauses.len() as i64)], [0]);
}

#[test]
fn cadical_cannot_satisfy_an_exported_formula() {
    for [formula, _] in exports() {
        assert!(!formula.lines().any(|line| line == "0"), "{formula}");
        assert!(!is_satisfiable(&formula), "{formula}");
    }
}

#[test]
fn a_file_of_several_parts_is_satisfiable_if_any_one_part_is() {
    let [formula, _] = export(three_parts());
    let selectors = numbers(formula.lines().last().unwrap());
    assert_eq!(selectors.len(), 3 + 1);
    for selector in &selectors[..3] {
        let freed = formula.replace(&format!(" -{selector} 0\n"), &format!(" {selector} 0\n"));
        assert!(is_satisfiable(&freed), "{freed}");
    }
}

#[test]
fn an_exported_proof_refutes_its_formula() {
    for [formula, proof] in exports() {
        replay(&formula, &proof);
        if let Ok(checker) = std::env::var("LRAT_CHECK") {
            let folder = tempfile::tempdir().unwrap();
            fs::write(folder.path().join("f.cnf"), &formula).unwrap();
            fs::write(folder.path().join("f.lrat"), &proof).unwrap();
            let log = String::from_utf8(outside(&checker, &["f.cnf", "f.lrat"], folder.path()).stdout).unwrap();
            assert!(log.contains("VERIFIED") && !log.contains("NOT VERIFIED"), "{log}");
        }
    }
}
