//! Requests as R's jsonlite writes them. `tests/clients` has jsonlite itself write them.

use super::{assert_refused, picture, read, sketch};
use crate::graph::Label;
use crate::options::{Options, Start};

fn request(members: &str) -> String {
    format!(r#"{{"graph": {{"edges": [["a", "b"], ["b", 3]]}}, {members}}}"#)
}

fn options(members: &str) -> Options {
    read(request(members), "").unwrap().options
}

#[test]
fn every_option_may_be_boxed_or_null() {
    let plain = r#""t": 1, "method": "ilp", "reduce": false, "time_limit": 0.5, "gap": 0.01, "target": 7, "start": "id",
        "threads": 2, "seed": 9, "default_weight": 2, "complement": true, "format": "json", "header": true"#;
    let boxed: Vec<_> = plain.split(',').map(|member| member.replace(": ", ": [") + " ]").collect();
    assert_eq!(options(&boxed.join(",")), options(plain));
    assert_ne!(options(plain), Options::default());
    for (name, null) in Options::NAMES.iter().flat_map(|name| ["{}", "{ }", "[null]"].map(|null| (name, null))) {
        assert_eq!(options(&format!(r#""{name}": {null}"#)), Options::default(), "{name}");
    }
    assert_eq!(options(r#""start": [["a"]]"#).start, Some(Start::from_bytes(br#"[["a"]]"#)));
}

#[test]
fn a_box_holds_one_scalar_of_the_right_type() {
    for value in ["[]", "[2, 3]", "[[2]]", r#"["2"]"#, r#"["NA"]"#, r#"{"t": 2}"#] {
        let words = format!("t (line 1): expected a whole number, at least 1, found {value}");
        assert_refused(request(&format!(r#""t": {value}"#)), "", &words);
    }
    assert_refused(request(r#""tt": {}"#), "", "unknown option \"tt\"");
    assert_refused(request(r#""weights": [{"clique": ["a", "b"], "weight": [1, 2]}]"#), "", "weights[0].weight");
    assert_refused(request(r#""weights": [{"clique": "a", "weight": 2}]"#), "", "has 1 vertex, but t is 2");
}

#[test]
fn labels_and_weights_may_be_boxed() {
    for file in [
        r#"{"graph": {"vertices": [["a"], [3]], "edges": [[["a"], [3]]]}, "default_weight": [2]}"#,
        r#"{"graph": {"vertices": {}, "edges": [["a", 3]]}, "weights": [{"clique": [["a"], [3]], "weight": [2]}]}"#,
        r#"{"graph": {"edges": [{"from": ["a"], "to": [3], "w": [2]}]}, "weight": ["w"]}"#,
        r#"{"graph": [[["a"], [3], [2]]], "weight": ["weight"]}"#,
        r#"{"graph": ["u,v,w\na,3,2\n"], "weight": [3], "columns": [["u"], ["v"]], "header": [true]}"#,
    ] {
        assert_eq!(sketch(file, ""), "3-a:2", "{file}");
    }
    let labels = read(r#"{"graph": {"edges": [[["7"], [8]]]}}"#, "").unwrap().labels;
    assert_eq!(labels.of(&[0, 1]), [Label::from("7"), 8.into()]);
    let p_values = r#"[[["a"], ["b"], [0.01]], [["a"], ["c"], [0.5]], [["b"], ["c"], [0.5]]]"#;
    assert_eq!(sketch(format!(r#"{{"graph": {p_values}, "alpha": [0.05]}}"#), ""), "a-c b-c");
}

#[test]
fn a_tuple_of_one_is_still_a_label_in_a_file_from_networkx() {
    let file = r#"{"nodes": [{"id": [1]}, {"id": 1}], "edges": [{"source": [1], "target": 1}]}"#;
    assert_eq!(sketch(file, ""), "1-[1]");
}

#[test]
fn a_list_of_one_label_may_have_lost_its_brackets() {
    let file = r#"{"graph": {"vertices": "a", "edges": {}}, "t": 1, "weights": [{"clique": "a", "weight": 4}]}"#;
    let instance = read(file, "").unwrap();
    assert_eq!((picture(&instance).vertices, instance.problem.weights.get(&[0])), (vec!["a".to_owned()], 4));
}

#[test]
fn columns_names_the_ends_in_the_rows_of_a_data_frame() {
    let rows = r#"[{"from": "x", "bait": "a", "prey": "b", "_row": "1"}, {"prey": "c", "bait": "b"}]"#;
    let file = format!(r#"{{"graph": {{"edges": {rows}}}}}"#);
    assert_eq!([sketch(&file, "columns=bait,prey"), sketch(rows, "columns=bait,prey")], ["a-b b-c"; 2]);
    assert_refused(&file, "", "hold its ends, give `columns`");
    assert_refused(&file, "columns=bait,from", "graph.edges[1] (line 1): the edge has no member \"from\"");
    assert_refused(&file, "columns=1,2", "no member \"1\"");
    assert_refused(&file, "columns=bait,bait", "both ends");
    assert_refused("[[1, 2]]", "columns=1,2", "only a table");
}

#[test]
fn what_could_mean_two_things_is_refused() {
    for file in
        [r#"{"graph": ["a b", "b c"], "t": [2]}"#, r#"{"graph": ["a b"], "t": 2}"#, r#"{"start": ["id"], "t": [3]}"#]
    {
        assert_refused(file, "", "could be a request's options or lists of neighbours");
    }
    let columns = r#"{"graph": {"from": ["a", "b"], "to": ["b", "c"], "w": [1, 2]}}"#;
    assert_refused(columns, "", "could be a table's columns or two vertices");
    assert_refused(r#"{"graph": {"edges": ["a", "b"]}}"#, "", "graph.edges[0] (line 1): expected an edge");
    assert_eq!(sketch(r#"{"from": ["to"], "to": ["from"]}"#, ""), "from-to");
    assert_eq!(sketch(r#"{"t": [2], "2": ["t"]}"#, ""), "2-t");
}
