//! Letter displays from tables of p-values.

use std::collections::BTreeMap;

use serde_json::json;

use crate::run::ktcover;
use crate::{assert_fails, document, file};

const TABLES: &str = "tests/formats/comparisons";

/// The means fall from `=A1` over b and c to d, which differs from all.
const TABLE: &str = "pair,diff,p,p adj\nb-=A1,-1,0.01,0.2\nc-=A1,-2,0.001,0.01\nd-=A1,-9,0,0.001\n\
                     c-b,-1,0.01,0.2\nd-b,-8,0,0.001\nd-c,-7,0,0.001\n";

#[test]
fn two_groups_share_a_letter_exactly_if_they_do_not_differ() {
    for line in include_str!("../formats/comparisons/expected.tsv").lines().skip(1) {
        let [name, alpha, groups, differing, _] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let run = ktcover(&format!("solve {TABLES}/{name} --alpha {alpha} --output letters"), "");
        let letters: BTreeMap<&str, &str> = run.out.lines().map(|row| row.split_once('\t').unwrap()).collect();
        assert!(letters.keys().copied().eq(groups.split('|')), "{name}: {}", run.errors);
        let pairs = letters.iter().flat_map(|a| letters.iter().map(move |b| (a, b))).filter(|(a, b)| a.0 <= b.0);
        let apart = pairs.filter(|(a, b)| !a.1.chars().any(|letter| b.1.contains(letter)));
        assert_eq!(apart.map(|(a, b)| format!("{}|{}", a.0, b.0)).collect::<Vec<_>>().join(";"), differing, "{name}");
        assert_fails(&format!("solve {TABLES}/{name} --output letters"), "", 2, "alpha");
        assert_fails(&format!("solve {TABLES}/{name} --complement --output letters"), "", 2, "alpha");
    }
}

#[test]
fn the_summary_counts_the_letters_that_it_shows() {
    let summary = ktcover("solve - --alpha 0.05", TABLE).out;
    assert!(summary.starts_with("Letters: 3 letters for 4 groups (optimal, certified)\n"), "{summary}");
    assert!(summary.contains(r#"4 of 6 pairs, with p < 0.05 in the column "p adj""#), "{summary}");
    assert!(
        summary.ends_with("  '=A1  a\n  b     ab\n  c     b\n  d     c\n") && !summary.contains("clique"),
        "{summary}"
    );
    let of_pairs = ktcover("solve - --complement", "a c\na d\nb d\nc d\n").out;
    assert!(of_pairs.contains("2 cliques") && of_pairs.contains("Letters: 3 "), "{of_pairs}");
}

#[test]
fn verify_holds_a_result_to_its_alpha_and_its_letters() {
    let result = document("solve - --alpha 0.05", TABLE);
    assert_eq!(result["comparisons"]["letters"][1], json!({"group": "b", "letters": ["a", "b"]}));
    let saved = file(result.to_string());
    let verify = |flags: &str| format!("verify - {} {flags}", saved.path().display());
    assert_eq!(document(&verify("--alpha 0.05 --complement"), TABLE)["certified"], true);
    assert_fails(&verify("--alpha 0.04"), TABLE, 1, "the result is for alpha = 0.05, not alpha = 0.04");
    for (pointer, value, reason) in [
        ("/letters/3/letters", json!(["a"]), r#""=A1" and "d" share a letter, but differ"#),
        ("/letters/1/letters", json!(["a"]), r#""b" and "c" share no letter, but do not differ"#),
        ("/letters/3/letters", json!([]), "no letter"),
        ("/letters/3/group", json!("c"), r#"the place of "d""#),
        ("/column", json!("p"), "comparisons.column"),
    ] {
        let mut changed = result.clone();
        *changed["comparisons"].pointer_mut(pointer).unwrap() = value;
        let changed = file(changed.to_string());
        assert_fails(&format!("verify - {} --alpha 0.05", changed.path().display()), TABLE, 1, reason);
    }
}

#[test]
fn analyze_and_model_take_alpha() {
    let graph = "=A1\nb\nc\nd\n=A1,b\nb,c\n";
    let (mut of_table, mut of_graph) = (document("analyze - --alpha 0.05", TABLE), document("analyze -", graph));
    for analysis in [&mut of_table, &mut of_graph] {
        analysis.as_object_mut().unwrap().retain(|name, _| name != "input" && name != "seconds");
    }
    assert_eq!(of_table, of_graph);
    let model = ktcover("model - --alpha 0.05 --output lp", TABLE).out;
    assert!(!model.is_empty() && model == ktcover("model - --output lp", graph).out, "{model}");
}

#[test]
fn a_dead_end_says_what_to_do() {
    let summary = ktcover("solve - -t 9", "a b\n").out;
    assert!(
        summary.contains("nothing to cover: the graph has no 9-clique") && !summary.contains("fewer than"),
        "{summary}"
    );
    assert_fails("solve - -t 1 --method optpair", "a b\nb c\nc d\nd a\n", 2, "method auto");
}
