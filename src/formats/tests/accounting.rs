//! Every part of a file that describes itself is read, noted or refused.

use super::{assert_refused, assert_warns, read, sketch, warnings};
use crate::formats::{Format, InputReport, Reading, Source};
use crate::graph::Label;

fn input(file: &str) -> InputReport {
    Source::open(file.as_bytes(), None, None).unwrap().read(None, Reading::default()).unwrap().input
}

#[test]
fn a_dimacs_file_has_its_edges_or_exactly_half_of_them() {
    for edges in ["e 1 2\ne 2 3\n", "e 1 2\ne 2 1\ne 2 3\ne 3 2\n"] {
        for declared in [2, 4] {
            let file = format!("p edge 3 {declared}\n{edges}");
            assert_eq!(sketch(&file, ""), "1-2 2-3");
        }
    }
    assert_eq!(input("p edge 3 4\ne 1 2\ne 2 3\n").notes, ["the header declares 4 edges, and the file lists 2"]);
    for file in ["p edge 3 3\ne 1 2\ne 2 3\n", "p edge 3 4\ne 1 2\ne 2 1\n", "p edge 4 3\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n"]
    {
        assert_refused(file, "", "cut short");
    }
    assert_refused("p edge 4 1\ne 1 2 3 4\n", "", "line 2: expected one edge");
}

#[test]
fn a_pajek_file_has_the_edges_that_it_promises() {
    assert_refused("*Vertices 3\n1 \"a\"\n2 \"b\"\n", "", "cut short");
    assert_refused("*Vertices 3\n*Edges 2\n1 2\n", "", "lacks 1 edge");
    assert_refused("*Vertices 4\n*Edges\n1 2 3 4\n", "", "*Edgeslist");
    let titled = "A survey\n*Vertices 2\n*Edges 1\n1 2\n";
    assert_eq!((input(titled).notes.len(), warnings(titled, "").len()), (1, 0));
}

#[test]
fn edges_in_an_unknown_place_are_not_skipped() {
    assert_refused("graph [ node [ id 1 ] node [ id 2 ] ]\nedge [ source 1 target 2 ]", "", "line 2: GML has no list");
    assert_refused("graph [ node [ id 1 ] link [ source 1 target 1 ] ]", "", "no list \"link\"");
    assert_refused("<graphml><graph><node id='a'/><Edge source='a' target='a'/></graph></graphml>", "", "no <Edge>");
    assert_refused("<gexf><graph><links/></graph></gexf>", "", "no <links>");
}

#[test]
fn lists_with_colons_are_read_in_each_style() {
    for file in [
        "0: 1\n1: 0 2\n2: 1\n",
        "0: [1]\n1: [0, 2]\n2: []\n",
        "'0': {'1'}\n'1': {'2'},\n",
        "\nGraph 1, order 3.\n  0 : 1;\n  1 : 0\n    2;\n  2 : 1;\n",
        "0: 1\n1: 2\n0: 1\n",
        "0:1\n1:0,2\n2:1\n",
    ] {
        assert_eq!(sketch(file, ""), "0-1 1-2", "{file}");
    }
    assert_eq!(sketch("A a: x, y\nB b: y\n", ""), "A a-x A a-y B b-y");
    assert_eq!(sketch("New York: Boston, San Jose\nBoston: New York\n", ""), "Boston-New York New York-San Jose");
}

#[test]
fn lists_of_neighbours_that_are_in_doubt_are_refused() {
    for (file, words) in [
        ("1: 2 3\n2: 1\n\n1: 2\n2: 1 3\n", "line 4: vertex 1 has a second list, so the file may hold several graphs"),
        (
            "Graph 1, order 2.\n0 : 1;\n1 : 0;\nGraph 2, order 2.\n0 : ;\n1 : ;\n",
            "line 4: the file holds several graphs",
        ),
        ("Graph 1, order 3.\n0 : 1;\n1 : 0 2;\n", "cut short"),
        ("Adjacency list:\na: b\nb: a\n", "line 1: \"Adjacency list\" could be a title"),
        ("3 vertices\n0: 1 2\n1: 0\n2: 0\n", "line 1: expected `VERTEX: NEIGHBOURS`"),
        ("0: 1 -1\n1: 0 -1\n", "\"-1\" may not be one vertex"),
        ("a:\n  b: 1\n  c: 1\n", "YAML"),
        ("name: test\nversion: 2\n", "may be settings"),
        ("a: b(3), c(4)\nb: c(1)\n", "\"b(3)\" may not be one vertex"),
        ("a: b, c\nb: New York\n", "\"New York\" may not be one vertex"),
    ] {
        assert_refused(file, "", words);
    }
    assert_refused("a b c\nb c\na c\n", "format=adjlist", "several graphs");
    assert_refused("a -> b c\nb -> c\n", "format=adjlist", "line 1: expected a vertex, and then only its neighbours");
    assert_refused("a #x\n#x b c\n", "format=adjlist", "line 2: the line could be a comment");
    assert_eq!(sketch("name,friends\na,b,c\n", "format=adjlist&header=true"), "a-b a-c");
}

#[test]
fn only_a_request_carries_options() {
    let file =
        r#"{"t": 5, "seed": "x", "nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b"}]}"#;
    assert_eq!(read(file, "").unwrap().options.t, 2);
    assert_eq!(input(file).notes, [r#"left out the members beside the graph: "t", "seed""#]);
    assert_eq!(sketch(r#"{"title": "x", "edges": [["a", "b"]]}"#, ""), "a-b");
    assert_refused(r#"{"t": 5, "edges": [["a", "b"]]}"#, "", "options or data beside the edges");
}

#[test]
fn a_table_is_no_map_of_neighbours() {
    for file in [
        r#"{"u": [1, 2, 3], "v": [2, 3, 4]}"#,
        r#"{"src": {"0": 1, "1": 2}, "dst": {"0": 2, "1": 3}}"#,
        r#"{"0": {"u": 1, "v": 2}, "1": {"u": 2, "v": 3}, "2": {"u": 1, "v": 3}}"#,
        "{'u': ['a', 'b'], 'v': ['b', 'c']}",
    ] {
        assert_refused(file, "", "could be a table's");
    }
    assert_eq!(sketch(r#"{"a": ["x", "y"], "b": ["y", "z"], "c": ["x", "z"]}"#, ""), "a-x a-y b-y b-z c-x c-z");
    assert_refused(r#"{"a": ["b"], "meta": {"count": 2}}"#, "", "meta (line 1): expected a vertex's neighbours");
    assert_refused(r#"{"n": 3, "edges": [[0, 1]]}"#, "", "may count or name the vertices");
    assert_refused("[[1, 2, 3], [3, 4]]", "", "may not be edges");
}

#[test]
fn labels_that_differ_in_a_kind_of_space_are_one() {
    for other in ["Ann\u{a0}Lee", "Ann\u{2009}Lee", "Ann  Lee", "An\u{ad}n Lee", "Ann \u{200b}Lee", "Ann Lee\u{a0}"] {
        for [first, second] in [["Ann Lee", other], [other, "Ann Lee"]] {
            let file = format!(r#"[["{first}", "x"], ["{second}", "y"]]"#);
            assert_eq!(sketch(&file, ""), format!("{first}-x {first}-y"));
            assert_warns(&file, "", "1 label whose spaces or accents");
            let labels = read(format!(r#"[["{first}", "x"]]"#), "").unwrap().labels;
            assert_eq!(labels.find(&second.into()), Some(0));
        }
    }
    assert_eq!(read("[[\"7\u{200b}\", 1], [7, 2]]", "").unwrap().labels.all().len(), 3);
    assert_eq!(sketch(r#"[["Ann Lee", "AnnLee"]]"#, ""), "Ann Lee-AnnLee");
}

#[test]
fn labels_that_differ_in_case_are_named() {
    assert_warns("graph { Ann -- bob; ann -- Émile; éMILE -- Cy }", "", r#""Ann" and "ann", "Émile" and "éMILE""#);
    assert!(warnings(r#"{"vertices": ["a", "A"], "edges": [["a", "A"]]}"#, "").is_empty());
}

#[test]
fn the_input_names_its_format_and_its_first_edges() {
    // The format of a file within a request is named in that request, and not beside it.
    for (name, text, _) in super::samples::all().into_iter().filter(|(name, ..)| name != "embedded.json") {
        let InputReport { format, first_edges, .. } = input(&text);
        assert!(Format::named(format.as_deref().unwrap()).unwrap().is_some(), "{name}");
        assert_eq!(first_edges.len(), 3, "{name}");
        assert_eq!(sketch(&text, &format!("format={}", format.unwrap())), sketch(&text, ""), "{name}");
    }
    let named = input("*Vertices 2\n1 a\n2 b\n*Edges\n1 1\n2 1\n1 2\n");
    assert_eq!(named.first_edges, [["b", "a"].map(Label::from)]);
    assert_eq!(input("Bw").first_edges, [[0, 1], [0, 2], [1, 2]].map(|ends| ends.map(Label::from)));
    assert_eq!(input("{1 <-> 2}").format.as_deref(), Some("wolfram"));
}
