//! JSON requests, options and weights.

use super::{assert_refused, assert_warns, pairs, picture, read, sketch};
use crate::graph::Label;
use crate::instance::{Instance, Request};
use crate::method::Method;
use crate::options::Options;

/// A request on a triangle with a tail, with more members on its second line.
fn request(members: &str) -> String {
    format!("{{\"graph\": {{\"edges\": [[\"a\", \"b\"], [\"b\", \"c\"], [\"a\", \"c\"], [\"c\", 4]]}},\n{members}}}")
}

fn weights(list: &[(&str, &str)]) -> String {
    let entries: Vec<String> =
        list.iter().map(|(clique, weight)| format!(r#"{{"clique": {clique}, "weight": {weight}}}"#)).collect();
    request(&format!(r#""weights": [{}]"#, entries.join(", ")))
}

#[test]
fn json_labels_keep_their_types_and_their_order() {
    let instance = read(r#"{"graph": {"edges": [["7", -1], ["\u00e9", 9007199254740993]], "vertices": [9007199254740993, "é", "7", -1, ""]}}"#, "").unwrap();
    assert_eq!(
        instance.labels.of(&[0, 1, 2, 3, 4]),
        [Label::Integer(9007199254740993), "é".into(), "7".into(), (-1).into(), "".into()]
    );
    assert_eq!(read(r#"[["1", 2]]"#, "").unwrap().labels.of(&[0, 1]), [Label::from("1"), 2.into()]);
    assert_eq!(read(r#"{"1": [2], "3": []}"#, "").unwrap().labels.of(&[0, 1]), [Label::from(1), 3.into()]);
    assert_eq!(read(r#"{"1": ["2"]}"#, "").unwrap().labels.of(&[0, 1]), [Label::from("1"), "2".into()]);
    assert_warns(r#"[[1, 2], ["2", 3]]"#, "", "1 label such as 7 and \"7\" as the same vertex, from [1][0]");
    assert_eq!(sketch(r#"{"graph": ["t"], "t": ["graph", "x"], "x": []}"#, ""), "graph-t t-x");
}

#[test]
fn an_empty_graph_is_valid() {
    for file in [
        "[]",
        r#"{"graph": {}}"#,
        r#"{"graph": {"edges": []}}"#,
        r#"{"graph": {"vertices": [], "edges": []}, "t": 99999999999}"#,
        r#"{"nodes": [], "links": []}"#,
    ] {
        assert_eq!(sketch(file, ""), "", "{file}");
    }
}

#[test]
fn faults_in_json_name_their_path_and_line() {
    for (file, words) in [
        ("{\"graph\":\n{\"edges\": [[1, 2],]}}", "line 2 column"),
        ("{\"graph\": {\"edges\": [[1, 2],\n[1]]}}", "graph.edges[1] (line 2): expected an edge"),
        (r#"{"graph": {"edges": [["a", "b", "c"]]}}"#, "graph.edges[0] (line 1): expected an edge with two ends"),
        (r#"{"graph": {"edges": [[1, 2.5]]}}"#, "graph.edges[0][1] (line 1): expected a vertex label"),
        (r#"{"graph": {"edges": [[1, null]]}}"#, "graph.edges[0][1] (line 1): expected a vertex label"),
        (r#"{"graph": {"vertices": [1], "edges": [[1, 2]]}}"#, "graph.edges[0][1] (line 1): an edge ends at vertex 2"),
        (r#"{"graph": {"vertices": [1, "1"]}}"#, "graph.vertices[1] (line 1): vertex 1 is listed twice"),
        (r#"{"graph": {"vertices": [1], "egdes": []}}"#, "unknown field \"egdes\""),
        (r#"{"graph": {"edges": 5}}"#, "graph.edges (line 1): expected a list of edges"),
        (r#"{"graph": 5}"#, "graph (line 1): expected a graph"),
        (r#"{"t": 2}"#, "has no \"graph\""),
        (r#"{"grahp": {"edges": [[1, 2]]}}"#, "grahp.edges"),
        (r#"{"nodes": [{"id": 1}], "lnks": []}"#, "no list of \"edges\" or \"links\""),
        (r#"{"graph": "a b\n\"c"}"#, "graph: line 2: a quote"),
    ] {
        assert_refused(file, "", words);
    }
}

#[test]
fn options_from_outside_win_over_the_bodys() {
    let body = request(r#""t": 3, "method": "sat", "seed": 18446744073709551615, "threads": null"#);
    let options = read(&body, "t=2&reduce=false").unwrap().options;
    assert_eq!((options.t, options.method, options.seed, options.reduce), (2, Method::Sat, u64::MAX, false));
    let options =
        Instance::read(body.as_bytes(), &Options { method: Method::Ilp, ..Options::default() }).unwrap().options;
    assert_eq!((options.t, options.method), (3, Method::Ilp));
    let listed = r#"weights=[{"clique": ["c", "4"], "weight": 7}]"#;
    assert_eq!(sketch(weights(&[(r#"["a", "b"]"#, "5")]), listed), "4-c:7 a-b a-c b-c");
}

#[test]
fn every_option_survives_its_own_json() {
    let mut options = Options::from_pairs(&pairs(
        "t=1&method=ilp&reduce=no&time_limit=0.5&threads=3&seed=9&default_weight=2&complement=&format=json&header=0",
    ))
    .unwrap();
    options.weights = serde_json::from_str(r#"[{"clique": [4], "weight": 3}]"#).unwrap();
    let json = serde_json::to_string(&options).unwrap();
    assert_eq!(read(request(&json[1..json.len() - 1]), "").unwrap().options, options);
    assert_eq!(serde_json::to_value(&options).unwrap().as_object().unwrap().len(), Options::NAMES.len());
}

#[test]
fn a_bad_option_is_refused_by_name() {
    for query in [
        "t=0",
        "t=-1",
        "t=2.5",
        "t=x",
        "method=best",
        "reduce=maybe",
        "time_limit=0",
        "time_limit=-1",
        "time_limit=NaN",
        "time_limit=inf",
        "time_limit=1e30",
        "threads=0",
        "threads=99999",
        "seed=-1",
        "default_weight=-1",
        "default_weight=0.5",
        "format=png",
        "columns=1",
        "weights=3",
        "weight=3&t=3",
        "weight=3&complement=true",
    ] {
        assert_refused("a b 1", query, &format!("{}: ", query.split('=').next().unwrap()));
    }
    assert_refused("a b", "timelimit=1", "unknown option \"timelimit\"");
    assert_refused("a b", "t=1&t=1", "\"t\" is given twice");
    for (member, words) in [
        (r#""t": "2""#, "t (line 2): expected a whole number"),
        (r#""t": 0"#, "t: "),
        (r#""complement": 1"#, "complement (line 2): expected true or false"),
        (r#""tt": 2"#, "unknown option \"tt\""),
        (r#""t": 2, "t": 2"#, "\"t\" is given twice"),
    ] {
        assert_refused(request(member), "", words);
    }
}

#[test]
fn a_bad_weight_is_refused_with_its_place() {
    let edge = r#"["a", "b"]"#;
    for (list, words) in [
        (vec![(edge, "-1")], "weights[0].weight (line 2): the weight -1 is negative"),
        (vec![(edge, "0.5")], "weights[0].weight (line 2): the weight 0.5 is fractional"),
        (vec![(edge, "1"), (r#"["b", "a"]"#, "2")], "weights[1] (line 2): conflicting weights"),
        (vec![(r#"["a", 4]"#, "1")], "\"a\" and 4 are not adjacent"),
        (vec![(r#"["a", "a"]"#, "1")], "repeats vertex \"a\""),
        (vec![(r#"["a", "z"]"#, "1")], "no vertex \"z\""),
        (vec![(r#"["a"]"#, "1")], "has 1 vertex, but t is 2"),
        (vec![(edge, "9223372036854775805")], "weights: the sum of all weights would overflow"),
    ] {
        assert_refused(weights(&list), "", words);
    }
    assert_refused(
        request(r#""weights": [{"clique": ["a", "b"]}]"#),
        "",
        "weights[0] (line 2): missing field \"weight\"",
    );
    assert_refused(weights(&[(edge, "2")]), "complement=true", "not a 2-clique of the complement");
    assert_refused("a b 1", r#"weight=3&weights=[{"clique": ["a", "b"], "weight": 2}]"#, "1 in the graph");
    assert_eq!(sketch(weights(&[(edge, "9223372036854775804")]), ""), "4-c a-b:9223372036854775804 a-c b-c");
}

#[test]
fn the_default_weight_counts_once_for_each_t_clique() {
    let triangle = "a b\nb c\nc a\n";
    let third = i64::MAX / 3;
    assert!(read(triangle, &format!("default_weight={third}")).is_ok());
    assert_refused(triangle, &format!("default_weight={}", third + 1), "default_weight: the sum");
    assert!(read(triangle, &format!("t=3&default_weight={}", i64::MAX)).is_ok());
    assert_refused("p edge 80 0", "complement=true&t=40&default_weight=4294967296", "overflow");
}

#[test]
fn a_weights_file_is_a_table() {
    let with = |file: &str| {
        let request = Request { body: b"a,b\nb,New York\n", weights_file: Some(file.as_bytes()), ..Request::default() };
        Instance::from_request(request).map(|instance| picture(&instance).edges.into_values().collect::<Vec<_>>())
    };
    assert_eq!(with("# needs\nb a 3\n\n\"New York\" b 0\n"), Ok(vec![0, 3]));
    assert_eq!(with("\u{feff}u;v;weight\r\nb;New York;2,0\r\n"), Ok(vec![2, 1]));
    assert_eq!(with(""), Ok(vec![1, 1]));
    assert_eq!(
        with("a b 1\na b\n").unwrap_err().to_string(),
        "weights file: line 2: expected 2 vertices and a weight, found 2 fields"
    );
    assert!(with("a b x\n").unwrap_err().to_string().contains("line 1: the weight \"x\" is not a number"));
}

#[test]
fn a_complement_is_not_built_at_t_1() {
    assert_eq!(sketch("a b\nc\n", "complement=true"), "a-c b-c");
    let problem = read("p edge 5000 1\ne 1 2\n", "complement=true&t=1").unwrap().problem;
    assert!(problem.graph.edge_count() == 0 && !problem.adjacent(0, 1) && problem.adjacent(0, 2));
}

#[test]
fn a_large_neighbour_map_may_begin_with_a_vertex_named_like_a_requests_member() {
    let others: String = (0..300).map(|v| format!(r#", "v{v}": {{"hub": {{}}}}"#)).collect();
    for first in ["graph", "edges"] {
        let instance = read(format!(r#"{{"{first}": {{"hub": {{}}}}{others}}}"#), "").unwrap();
        assert_eq!(instance.problem.edge_count(), 301);
    }
}

#[test]
fn named_members_are_handed_over_whole() {
    let body = request(r#""result": {"value": [1, 2]}"#);
    let request = Request { body: body.as_bytes(), ..Request::default() };
    let (_, members) = Instance::from_request_with(request, &["result", "cliques"], |_, stated| {
        Ok(["result", "cliques"].map(|name| stated.member(name).map(|value| value.raw.to_owned())))
    })
    .unwrap();
    assert_eq!(members, [Some(r#"{"value": [1, 2]}"#.to_owned()), None]);
    assert_refused(body, "", "unknown option \"result\"");
}

#[test]
fn edges_from_a_program_are_checked_like_a_files() {
    let instance = Instance::from_edges([9], [(1, 2), (2, 1), (3, 3)], &Options::default()).unwrap();
    assert_eq!(instance.labels.of(&[0, 1, 2, 3]), [9, 1, 2, 3].map(Label::from));
    assert_eq!((instance.problem.edge_count(), instance.warnings.len()), (1, 2));
    assert!(Instance::from_edges([], [("a", "b")], &Options { t: 0, ..Options::default() }).is_err());
}
