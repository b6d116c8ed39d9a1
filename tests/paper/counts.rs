use serde_json::{Value, json};

use crate::run::ktcover;
use crate::small::{ALL, Small, documents, members};

#[test]
fn counts_agree_with_brute_force() {
    let graphs = [ALL.clone(), Small::random(100)].concat();
    for t in 1..=6 {
        for (graph, analysis) in documents(&format!("analyze -t {t}"), &graphs) {
            assert_eq!(analysis["t_cliques"], graph.cliques(t).len(), "{analysis}");
        }
    }
    for (graph, analysis) in documents("analyze", &graphs) {
        let least_degree = |set| members(set).map(|v| (graph.0[v] & set).count_ones()).min();
        let remainders = std::iter::successors(Some(graph.everyone()), |&set| Some(set ^ graph.first_component(set)));
        let maximal = graph.maximal_cliques();
        let expected = json!({
            "vertices": graph.n(),
            "edges": graph.cliques(2).len(),
            "triangles": graph.cliques(3).len(),
            "components": remainders.take_while(|&set| set != 0).count(),
            "min_degree": least_degree(graph.everyone()),
            "max_degree": graph.0.iter().map(|set| set.count_ones()).max(),
            "degeneracy": (1..=graph.everyone()).filter_map(least_degree).max(),
            "maximal_cliques": maximal.len(),
            "clique_number": maximal.iter().map(|set| set.count_ones()).max(),
        });
        for (field, value) in expected.as_object().unwrap() {
            assert_eq!(&analysis[field], value, "{field} of {analysis}");
        }
    }
}

#[test]
fn cliques_are_counted_without_listing_until_the_count_overflows() {
    // The complete graph on 200 vertices without two disjoint edges.
    let pairs = (0..200).flat_map(|v| (0..v).map(move |u| (u, v))).filter(|pair| ![(0, 1), (2, 3)].contains(pair));
    let edges: String = pairs.map(|(u, v)| format!("{u} {v}\n")).collect();
    let count = |t: u64| ktcover(&format!("analyze - -t {t} --output json"), &edges).documents()[0]["t_cliques"].take();
    let choose = |n: u64, k: u64| (0..k).fold(1, |value, i| value * (n - i) / (i + 1));
    assert_eq!(count(8), choose(200, 8) - 2 * choose(198, 6) + choose(196, 4));
    assert_eq!(count(100), Value::Null);
    assert_eq!(count(198), 4);
}
