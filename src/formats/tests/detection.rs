//! Which format a text is taken for, and the texts that are refused as foreign or as having two readings.

use super::{assert_refused, read, sketch};
use crate::formats::Format;
use crate::formats::detect::detect;

#[track_caller]
fn assert_in_doubt(file: &str, formats: &[&str]) {
    let error = read(file, "").unwrap_err();
    let remedies: Vec<_> = error.diagnostic().remedies.iter().map(|remedy| remedy.value.as_deref().unwrap()).collect();
    assert_eq!((&*error.diagnostic().code, &remedies[..]), ("ambiguous_format", formats), "{file}");
}

#[test]
fn foreign_texts_are_named() {
    for (file, name) in [
        ("IGRAPH d715b92 U--- 3 2 -- \n+ edges from d715b92:\n[1] 1--2 2--3\n", "igraph"),
        ("> g\nIGRAPH UN-- 3 2 -- Ring\n+ edges (vertex names):\na--b, b--c\n", "igraph"),
        (">>> G.edges()\nEdgeView([(1, 2), (2, 3)])\n", "Python"),
        ("import networkx as nx\nG = nx.Graph()\n", "Python"),
        ("Graph with 9 nodes and 14 edges\n", "networkx"),
        ("g <- make_graph(c(1,2, 2,3))\n", "R program"),
        ("% facts\nedge(1,2).\nedge(2,3).\n", "logic program"),
        ("node(1..3). edge(1, 2). edge(2, 3).\n", "logic program"),
        ("((A,B),(C,D));\n", "Newick"),
        ("(A:0.1,B:0.2)root;\n", "Newick"),
        ("@prefix ex: <http://example.org/> .\nex:a ex:knows ex:b .\n", "Turtle"),
        ("<urn:a> <urn:knows> <urn:b> .\n<urn:b> <urn:knows> <urn:c> .\n", "N-Triples"),
        ("CREATE (a:Person), (b:Person)\n", "Cypher"),
        ("(a)-[:KNOWS]->(b)\n(b)-[:KNOWS]->(c)\n", "Cypher"),
        ("-- a dump\nINSERT INTO edges VALUES (1,2);\n", "SQL"),
        ("graph TD\n  A --> B\n", "Mermaid"),
        ("flowchart LR\n  A --- B\n", "Mermaid"),
        ("edges:\n  - [a, b]\n  - [b, c]\n", "YAML"),
        ("- source: a\n  target: b\n", "YAML"),
        ("nodes: [a, b]\nedges: [[a, b]]\n", "YAML"),
        ("{\"source\": 1, \"target\": 2}\n{\"source\": 2, \"target\": 3}\n", "JSON Lines"),
        ("NAME : alb\nCOMMENT : a cycle\nTYPE : HCP\n", "TSPLIB"),
        ("n = 3;\nE = [| 1, 2 | 2, 3 |];\n", "MiniZinc"),
        ("c a formula\np cnf 2 1\n1 -2 0\n", "CNF"),
        ("p hs 3 1\n1 2 3\n", "hypergraph"),
        ("0 2 parcels ID\n1 1\n2\n2 1\n1\n", "GAL"),
        ("3\n1 2\n2 3\n2 2\n1 3\n3 2\n1 2\n", "GAL"),
        ("0 2 parcels ID\n1 2 1\n2 1 1\n", "GWT"),
        ("3,2,u,graph,2,Int64,simplegraph\n1,2\n2,3\n", "Graphs.jl"),
        ("\nGraph 1, order 3.\n3 2\n0 1  1 2\n", "showg"),
        ("\nGraph 1, order 3.\n010\n101\n010\n", "showg"),
        ("t # 0\nv 0 a\nv 1 a\ne 0 1 x\n", "gSpan"),
        ("4 7\n1 2\n1 7 5 6\n5 6 4\n2 3 4\n", "hMETIS"),
    ] {
        assert_refused(file, "", name);
    }
}

#[test]
fn tables_that_resemble_foreign_texts_stay_tables() {
    for file in [
        "Friendships (2019).\na,b\n",
        "Match (home),Match (away)\na,b\n",
        "import export\na b\n",
        "graph theory\ntheory practice\n",
        "graph theory;topology\nalgebra;topology\n",
        "from\tto\timport\texport\na\tb\t1\t2\n",
        "name:ann,name:bob\ntype:cat,name:bob\n",
        "404 Not Found,Home\nHome,About\n",
        "flowchart diagram\ndiagram chart\n",
        "insert into 12\ninto the 40\n",
        ":-) :-(\n:-( :-D\n",
        "@base @camp\n@camp @fire\n",
        "G.add_edge G.add_node\nmain G.add_edge\n",
        "0 8 friend old\n1 2 foe new\n",
        "3\n1 2\n2 3\n1 3\n",
        "3 3\n1 2 1\n2 3 2\n1 3 3\n",
        "# edges\n1 2\n2 3\n",
        "# triangle\n1 2\n2 3\n# tail\n3 4\n",
        "# 1\n1 2\n1 3\n# 2\n2 3\n",
        "1 2\n2 3\n#\n3 4\n",
        "10:10,a,b\n10:11,b,c\n11:10,a,c\n",
        "GO:1,GO:2\nGO:2,GO:3\n",
        "Graph with 2 nodes and 1 edges\na b\n",
        "a b {'weight': 2}\nb c {'weight': 1}\n",
        "a b kind: friend\nb c kind: foe\n",
        "1 2 # seen: once\n2 3 # said: twice\n",
        "Alien: Covenant,Ann\nAlien: Romulus,Bob\n",
        "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n",
    ] {
        assert_eq!(detect(file, None), Ok(Format::Table), "{file}");
    }
}

#[test]
fn lgl_is_certain_only_if_its_lines_cannot_be_comments_and_edges() {
    assert_eq!(sketch("# 1\n2\n3\n# 2\n3\n", ""), "1-2 1-3 2-3");
    assert_eq!(sketch("# a\nb 2\n# b\nc 1\n", "weight=value"), "a-b:2 b-c");
    assert_eq!(sketch("# 1\n2 5\n# 2\n3 1\n# 3\n4 1\n", "weight=value"), "1-2:5 2-3 3-4");
    for file in ["# 1\n2 5\n3 7\n# 2\n3 4\n", "# vertices\na\nb\n", "# a\nx 1\n# b\ny 2\n"] {
        assert_in_doubt(file, &["lgl", "edgelist"]);
        assert_eq!(detect(file, Some(Format::Lgl)), Ok(Format::Lgl));
    }
}

#[test]
fn tgf_is_in_doubt_if_its_labels_could_be_ends() {
    assert_in_doubt("a b\nb c\nc d\n#\na c\n", &["tgf", "edgelist"]);
    assert_eq!(sketch("a\nb\nc\n#\na b\n", ""), "a-b c");
}

#[test]
fn colons_are_in_doubt_if_the_lines_could_be_rows() {
    let file = "1:a,2\n2:b,3\n3:c,1\n";
    assert_in_doubt(file, &["adjlist", "edgelist"]);
    assert_eq!(sketch(file, "format=adjlist"), "1-2 1-3 1-a 2-3 2-b 3-c");
    assert_eq!(sketch(file, "format=edgelist"), "1-3:c 1:a-2 2:b-3");
    assert_eq!(sketch("1:2,3\n2:1,3\n3:1,2\n", ""), "1-2 1-3 2-3");
}

#[test]
fn metis_is_a_file_that_adds_up() {
    let square = "4 4\n2 4\n1 3\n2 4\n1 3\n";
    assert_eq!([None, Some(Format::Tsv)].map(|hint| detect(square, hint)), [Ok(Format::Metis), Ok(Format::Table)]);
    assert_eq!(detect("4 1\n1 2\n3 4\n", Some(Format::Metis)), Ok(Format::Table));
    assert_eq!(sketch("4 2\n2\n1 4\n\n2\n", ""), "1-2 2-4 3");
    assert_refused("5 4\n2\n1 3\n2 4\n", "", "cut short");
    assert_refused("9 9\n2 9\n1 3\n2 4\n3 5\n", "", "cut short");
    assert_refused("3 1\n2\n3\n\n", "format=metis", "from both of its ends");
    assert_refused("5 4\n2 3 4 9\n1\n1\n1\n1\n", "", "line 2: vertex 9 is out of range");
}

#[test]
fn a_square_of_numbers_is_a_matrix_or_edges_by_one_rule() {
    for [open, close] in [["[", "]"], ["{", "}"]] {
        let file = |rows: &str| format!("[[{rows}]]").replace('/', "], [").replace('[', open).replace(']', close);
        assert_eq!(sketch(file("0,1,0/1,0,1/0,1,0"), ""), "0-1 1-2");
        assert_eq!(sketch(file("1,2,5/2,3,1/1,3,2"), ""), "1-2 1-3 2-3");
        assert_eq!(sketch(file("0,2,0,0/2,0,0,0/0,0,0,3/0,0,3,0"), ""), "0-1 2-3");
        assert_refused(file("0,1,2/1,2,0"), "", "their sources and their targets");
        assert_eq!(sketch(file("0,1,2/1,2,3"), "weight=value"), "0-1:2 1-2:3");
        assert_refused(file("0,1,1/1,0,0/1,0,0/0,1,0"), "", "a matrix that is not square");
        assert_refused(file("0,2,0/2,0,3/0,3,0"), "", "a matrix or three weighted edges");
        assert_refused(file("1,2,3,4/2,3,4,5/5,6,7,8/1,3,5,7"), "", "a matrix or lists of vertices");
    }
}

#[test]
fn a_guess_that_finds_no_edge_is_refused() {
    let error = read("ann\nbob\ncy2\n", "").unwrap_err();
    assert_eq!(error.diagnostic().code, "no_edges");
    assert_eq!(sketch("ann\nbob\n", "format=edgelist"), "ann bob");
    for file in ["p edge 2 0\n", "graph { 1; 2 }", "1:\n2:\n", "*Vertices 2\n*Edges\n", "{1: [], 2: []}"] {
        assert_eq!(sketch(file, ""), "1 2", "{file}");
    }
}
