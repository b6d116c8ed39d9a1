//! A broken file of any format is refused, with the place and the cause.

use super::{assert_refused, assert_warns, sketch};
use crate::formats::graph6::decode_line;

#[test]
fn numbered_formats_check_their_headers() {
    assert_refused("p edge 3 1\ne 0 1\n", "", "line 2: vertex 0 is out of range");
    assert_refused("e 1 2\ne 2 3\n", "", "line 1: a DIMACS file starts with");
    assert_refused("p cnf 3 1\n1 -2 0\n", "", "SAT formula");
    assert_refused("p edge 3 2\ne 1 2\ne 2\n", "", "line 3: expected a DIMACS edge");
    assert_eq!(sketch("p tw 3 2\n1 2\n2 3\n", ""), "1-2 2-3");
    let banner = "%%MatrixMarket matrix coordinate pattern general\n";
    assert_refused(format!("{banner}3 4 1\n1 2\n"), "", "line 2: the matrix is 3 × 4");
    assert_refused(format!("{banner}3 3 2\n1 2\n"), "", "declares 2 entries, but the file ends");
    assert_refused(format!("{banner}3 3 1\n1 2\n2 3\n"), "", "line 4");
    assert_refused("*Vertices 2\n*Edges\n1 3\n", "", "line 3: vertex 3 is out of range");
    assert_refused("*Vertices 2\n*Matrix\n0 1\n", "", "line 3: the matrix ends");
    assert_eq!(sketch("*vertices 3\n*edgeslist\n1 2 3\n", ""), "1-2 1-3");
    assert_refused("LEDA.GRAPH\nvoid\nvoid\n-2\n2\n|{}|\n", "", "cut short");
}

#[test]
fn declared_vertices_are_unique_and_complete() {
    assert_refused("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "", "line 3: vertex 1 is listed twice");
    assert_refused("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "", "line 2: an edge ends at vertex 2");
    assert_refused(
        "<graphml><graph>\n<edge source='a' target='b'/><node id='a'/></graph></graphml>",
        "",
        "line 2: an edge ends at vertex \"b\"",
    );
    assert_refused("<gexf><graph><edges>\n<edge source='a'/></edges></graph></gexf>", "", "line 2: the edge lacks");
}

#[test]
fn vertices_with_one_name_keep_their_ids() {
    let file = r#"graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] edge [ source 1 target 2 ] ]"#;
    assert_eq!(sketch(file, ""), "1-2");
    assert_warns(file, "", "two vertices are named \"x\"");
}

#[test]
fn a_file_with_several_graphs_says_so() {
    for file in [
        "Bw\nBW\n",
        "graph { a } graph { b }",
        "graph [ ] graph [ ]",
        "<graphml><graph/><graph/></graphml>",
        "*Vertices 1\n*Vertices 1\n",
        "p edge 1 0\np edge 1 0\n",
    ] {
        assert_refused(file, "", "one graph at a time");
    }
}

#[test]
fn xml_entities_are_never_expanded_or_fetched() {
    let graph = "<graphml><graph><node id='&x;'/></graph></graphml>";
    assert_refused(format!("<!DOCTYPE graphml [<!ENTITY x 'many'>]>{graph}"), "", "entity");
    assert_refused(format!("<!DOCTYPE graphml [<!ENTITY x SYSTEM 'other.xml'>]>{graph}"), "", "entity");
    assert_refused(graph, "", "entity");
    assert_eq!(
        sketch(format!("<!DOCTYPE graphml SYSTEM 'graphml.dtd'>{}", graph.replace("&x;", "&lt;&#233;")), ""),
        "<é"
    );
}

#[test]
fn what_is_no_simple_graph_file_is_named() {
    assert_refused("<graphml><graph><hyperedge/></graph></graphml>", "", "hyperedge");
    assert_refused("<?xml version='1.0'?><svg></svg>", "", "<svg>");
    assert_refused("<html><body>Not Found</body></html>", "", "HTML");
    assert_refused("*Node data\nID\na\n", "", "VNA");
    assert_refused("```csv\na,b\n```\n", "", "code fence");
    assert_refused("graph {\n a -- \n}", "", "line 3: expected a vertex");
    assert_refused("graph {\n a-b -- c }", "", "line 2: DOT allows");
}

#[test]
fn graph6_lines_decode_as_nauty_defines_them() {
    let edges = |line: &[u8]| decode_line(line).unwrap().lists().edges().collect::<Vec<_>>();
    assert_eq!(edges(b"DQc\n"), [(0, 2), (0, 4), (1, 3), (3, 4)]);
    assert_eq!(edges(b">>sparse6<<:Fa@x^\r\n"), [(0, 1), (0, 2), (1, 2), (5, 6)]);
    assert_eq!(edges(b"&DI?AO?"), [(0, 2), (0, 4), (1, 3), (3, 4)]);
    assert_eq!(decode_line(b"?").unwrap().vertex_count(), 0);
    for (line, words) in [
        (&b"DQ"[..], "needs 2 characters"),
        (b"D Q", "not a graph6 character"),
        (b"~?", "vertex count"),
        (b"", "vertex count"),
    ] {
        assert!(decode_line(line).unwrap_err().to_string().contains(words));
    }
}
