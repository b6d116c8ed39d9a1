//! Lists as Python and the Wolfram Language print them.

use super::{assert_refused, assert_warns, sketch};

#[test]
fn each_printed_form_gives_the_same_path() {
    for file in [
        "[(0, 1), (1, 2)]",
        "edges = [\n  (0, 1),  # it's the first\n  (1, 2),\n]\n",
        "(0, 1)\n(1, 2)\n",
        "[0, 1],\n[1, 2]\n",
        "(0, 1), (1, 2), (1, 0)",
        "(0,1) (1,2) (1,0)\n(2,1)\n",
        "{0,1} {1,2}\n{0,1} {1,2} {2,1}\n",
        "(0,1) (1,2)\n(2,1)\n",
        "{0,1},{1,2}",
        "{(0, 1), (1, 2)}",
        "((0, 1), (1, 2))",
        "[['0', '1'], [u'1', \"2\"]]",
        "Out[3]: EdgeDataView([(0, 1, {}), (1, 2, {'colour': 'a)'})])",
        "MultiEdgeView([(0, 1, 0), (1, 2, 0)])",
        "[(0, 1, None), (1, 2, None)]",
        "[(np.int64(0), np.int64(1)), (1, 2)]",
        "{frozenset({0, 1}), frozenset({1, 2})}",
        "[{0, 1}, {1, 2}]",
        "[{'source': 0, 'target': 1}, {'source': 1, 'target': 2}]",
        "[0, 1, 2]\n[(0, 1), (1, 2)]\n",
        "{0: [1], 1: [0, 2], 2: []}",
        "defaultdict(<class 'set'>, {1: {0, 2}, 2: set()})",
        "{(0, 1): 0.5, (1, 2): 2}",
        "[[0 1]\n [1 2]]",
        "array([[0., 1., 0.],\n [1., 0., 1.],\n [0., 1., 0.]], dtype=float32)",
        "{0 <-> 1, 1 <-> 2}",
        "0<->1, 1<->2",
        "Out[1]= {0 \\[UndirectedEdge] 1, (* a \"note *) 1 \u{f3d4} \\\n2}",
        "{UndirectedEdge[0, 1], UndirectedEdge[\"1\", 2]}",
        "{{0, 1}, {1, 2}}",
        "g = Graph[{0 -> 1, Labeled[1 -> 2, \"x\"]}, VertexLabels -> \"Name\"];",
        "Graph[{0, 1, 2}, {0 <-> 1, 1 <-> 2}, {GraphLayout -> Automatic}]",
    ] {
        assert_eq!(sketch(file, ""), "0-1 1-2", "{file}");
    }
}

#[test]
fn labels_weights_and_directions_are_kept() {
    assert_eq!(sketch(r#"[("O'Neil, J", 'K\xf6ln', 2)]"#, "weight=value"), "Köln-O'Neil, J:2");
    assert_eq!(sketch("[((0, 0), (0,1)), ((0, 1), (1, 1))]", ""), "(0, 0)-(0, 1) (0, 1)-(1, 1)");
    assert_warns("{a -> b, b <-> c}", "", "direction of 1 edge");
}

#[test]
fn tables_whose_labels_have_brackets_stay_tables() {
    assert_eq!(sketch("(0, 0)\t(0, 1)\n(0, 1)\t(1, 1)\n", ""), "(0, 0)-(0, 1) (0, 1)-(1, 1)");
    assert_eq!(sketch("(0,0) (0,1)\n(0,1) (1,1)\n", ""), "(0,0)-(0,1) (0,1)-(1,1)");
}

#[test]
fn what_may_be_no_list_of_edges_is_refused() {
    for (file, words) in [
        ("[(0, 1),\n(1, 2)", "line 1: `[` is never closed"),
        ("[(0, 1),\n..., (8, 9)]", "line 2: the list was shortened"),
        ("[('a', 'knows', 'b')]", "expected a weight or attributes"),
        ("[(0, 1), (1, 2, 3)]", "may not be edges"),
        ("[(0, 1), (1, 2)]\n[(3, 4), (4, 5)]", "expected an edge"),
        ("{1 -> {2, 3}}", "one vertex or several"),
        ("{1 -> 2 -> 3}", "expected a vertex"),
        ("{1: [(2, 5)]}", "a vertex and a weight"),
        ("{'directed': False, 'nodes': [1]}", "json.dump"),
        ("{{0, 2, 3}, {2, 0, 4}, {3, 4, 0}}", "a matrix or three weighted edges"),
        ("Graph[{5, 6}, {Null, {{1, 2}}}]", "expected an edge"),
    ] {
        assert_refused(file, "", words);
    }
}
