//! Separators, headers, matrices, and the files that can be read in two ways.

use super::render::workbook;
use super::{assert_refused, assert_warns, read, sketch, warnings};
use crate::graph::Label;
use crate::instance::{Instance, Request};

#[test]
fn separators_are_detected() {
    for file in [
        "a b 2\nb c 3\n",
        "  a  b   2\nb  c 3 # why not\n",
        "a\tb\t2\nb\tc\t3\n",
        "a,b,2\nb,c,3\n",
        "a, b, 2,\nb, c, 3,\n,,,\n",
        "a;b;2,0\nb;c;3,00\n",
        "a|b|2\nb|c|3\n",
        "a b 2,0\nb c 3,0\n",
        "sep=;\na;b;2\nb;c;3\n",
        "\"a\" \"b\" \"2\"\n\"b\" \"c\" \"3\"\n",
    ] {
        assert_eq!(sketch(file, "weight=3"), "a-b:2 b-c:3", "{file:?}");
    }
    assert_eq!(sketch("1\t2\n2 3\n3\t4\n", ""), "1-2 2-3 3-4");
    assert_eq!(sketch("1 2 x,y\n2 3 y,z\n", ""), "1-2 2-3");
    assert_eq!(sketch("Low N\nHigh N\nNo N\nLow N,No N\n", ""), "Low N-No N High N");
    assert_eq!(sketch("a -- b\nb -> c\n", ""), "a-b b-c");
    assert_eq!(sketch("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", ""), "(0, 0)-(0, 1) (0, 1)-(1, 1)");
}

#[test]
fn labels_come_back_as_written() {
    assert_eq!(sketch("\"x; y\",\"say \"\"hi\"\"\"\n\"x; y\", \" pad \"\n", ""), " pad -x; y say \"hi\"-x; y");
    assert_eq!(sketch("Smith, J;Lee, K\nLee, K;Wu\n", ""), "Lee, K-Smith, J Lee, K-Wu");
    assert_eq!(sketch("\"two\nlines\",5\" disk\n\"Big\" Joe,c\n", "header=false"), "\"Big\" Joe-c 5\" disk-two\nlines");
    assert_eq!(sketch("# tags\n#rust,#go\n#go,c\n", ""), "#go-#rust #go-c");
    assert_eq!(sketch("<img src=x onerror=f()>,b\n<b>c</b>,b\n", ""), "<b>c</b>-b <img src=x onerror=f()>-b");
    assert_eq!(sketch("[1] Smith,[2] Lee\n[2] Lee,[3] Wu\n", ""), "[1] Smith-[2] Lee [2] Lee-[3] Wu");
    assert_eq!(sketch("1.0 1\n+1 -1\n-0 0\n", "format=edgelist"), "+1--1 -0-0 1-1.0");
}

#[test]
fn labels_are_integers_only_if_all_are_plain_and_safe() {
    let first = |file: &str| read(file, "").unwrap().labels.get(0).clone();
    assert_eq!(first("7 -3\n0 9007199254740991\n"), Label::Integer(7));
    for file in ["7 07\n", "7 x\n", "7 9007199254740992\n", "7 99999999999999999999\n"] {
        assert_eq!(first(file), Label::from("7"), "{file}");
    }
}

#[test]
fn headers_are_found_in_any_order_and_under_titles() {
    for file in [
        "Weight,TARGET,Source\n2,b,a\n3,c,b\n",
        "My graph, 2024\n\nfrom,to,weight\na,b,2\nb,c,3\n",
        "Report,,\nDetails,,Values\nSource Node,Target Node,weight\na,b,2\nb,c,3\n",
        "id,node_1,node_2,weight\n1,a,b,2\n2,b,c,3\n",
        "first,second,weight\na,b,2\nb,c,3\n",
        ",x,y,weight\n0,a,b,2\n1,b,c,3\n",
        "\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 2\n\"2\" \"b\" \"c\" 3\n",
        "source,target,weight\na,b,2\nsource,target,weight\nb,c,3\n",
    ] {
        assert_eq!(sketch(file, "weight=weight"), "a-b:2 b-c:3", "{file:?}");
    }
    assert_eq!(sketch("left,right\n1,2\n2,3\n", ""), "1-2 2-3");
    assert_eq!(sketch("group1,group2\nGroup 1,Group 2\n", ""), "Group 1-Group 2");
    assert_eq!(sketch("u,v\na,b\nb,c\n", ""), "a-b b-c");
    assert_eq!(sketch("source,target\n", "format=edgelist"), "");
}

#[test]
fn a_first_row_is_a_header_or_an_edge_by_rule() {
    for header in ["person,friend", "exam1,exam2", "Exam A,Exam B", "a,b", "u,v"] {
        assert_eq!(sketch(format!("{header}\nann,bob\nbob,cy\n"), ""), "ann-bob bob-cy", "{header}");
    }
    assert_eq!(sketch("source,target\na,b\n", "header=false"), "a-b source-target");
    assert_eq!(sketch("node1,node2\nnode3,node4\n", ""), "node1-node2 node3-node4");
    assert_eq!(sketch("a b\nc d\n", ""), "a-b c-d");
    assert_eq!(sketch("time flies\nflies away\n", ""), "away-flies flies-time");
}

#[test]
fn a_first_row_in_doubt_is_refused_until_the_option_settles_it() {
    for (file, as_edge) in [
        ("Wer,Wen\nann,bob\n", "Wen-Wer ann-bob"),
        ("BRCA1,BRCA2\nTP53,MDM2\n", "BRCA1-BRCA2 MDM2-TP53"),
        ("from to\nto be\nbe from\n", "be-from be-to from-to"),
        ("Trials,\na,b\n", "a-b Trials"),
        ("3 3\n1 2 5\n2 3 5\n", "1-2 2-3"),
    ] {
        assert_refused(file, "", "header=false");
        assert_eq!(sketch(file, "header=false&format=edgelist"), as_edge);
    }
    assert_eq!(sketch("Wer,Wen\nann,bob\n", "header=true"), "ann-bob");
}

#[test]
fn each_kind_of_oddity_gets_one_warning_with_a_count() {
    let expected = [
        "left out 2 unused columns (column 3, column 4); to use one as the weights, give `weight`",
        "ignored direction: merged 2 edges repeated in both directions",
        "dropped 2 self-loops",
        "merged 3 repeated edges",
    ];
    let edges = ["1 2", "2 1", "3 3", "1 2", "2 3", "3 3", "3 2", "3 2", "1 2"];
    let mut sorted = edges;
    sorted.sort_unstable();
    for edges in [edges, sorted] {
        assert_eq!(warnings(edges.map(|edge| format!("{edge} 7 8\n")).concat(), ""), expected);
    }
    assert_eq!(
        warnings("digraph { a -> b -> c -> b }", ""),
        ["ignored the direction of 3 edges, and merged 1 opposite pair"]
    );
    assert_eq!(warnings("1 2\n2 3\n", ""), [""; 0]);
    assert_warns("a b,c\na\u{a0}b,c\n", "", "Unicode forms of 1 label");
}

#[test]
fn rows_that_cannot_be_trusted_are_refused() {
    assert_refused("Bern Rome\nNew York Bern\n", "", "line 2: this does not look like an edge");
    assert_refused("a b c d\nb c\n", "", "format=adjlist");
    assert_eq!(sketch("a b c d\nb c\n", "format=adjlist"), "a-b a-c a-d b-c");
    assert_eq!(sketch("a: b, c\nb: c, d\ne:\n", ""), "a-b a-c b-c b-d e");
    assert_refused("404: Not Found", "", "a download may have failed");
    assert_refused("source,target\nSmith, J,Lee\n", "", "the row has 3 cells and the header 2");
    assert_refused("a,b\n\"c,d\ne,f\n", "", "line 2: a quote is opened");
    assert_refused("a,b\n\"c,d\n\"e\",f\n", "", "line 2: a quote is opened");
    assert_refused("this is not a graph\n", "", "cannot tell");
    assert_refused("hello", "", "format=edgelist");
}

#[test]
fn weights_are_exact_or_refused() {
    assert_eq!(
        sketch("a b 1.5e1\nb c 9007199254740993\nc d 0\nd e 2.000\nb a 15\n", "weight=3"),
        "a-b:15 b-c:9007199254740993 c-d:0 d-e:2"
    );
    for (weight, words) in [
        ("1e-1", "fractional"),
        ("-1", "negative"),
        ("x", "not a number"),
        ("1e19", "too large"),
        ("1,000", "ambiguous"),
        ("1.000", "ambiguous"),
        ("", "no weight"),
    ] {
        assert_refused(format!("a;b;1\nb;c;{weight}\n"), "weight=3", words);
        assert_refused(format!("a;b;1\nb;c;{weight}\n"), "weight=3", "line 2");
    }
    assert_refused("a b 1\n", "weight=2&columns=1,2", "column 2 holds the ends");
    assert_refused("a b 1\n", "weight=0", "numbered from 1");
    assert_warns("a b {'weight': 2}\nb c {}\n", "weight=weight", "the default weight to 1 edge");
    let instance = read("source,target,need\na,b,\nb,,3\n", "t=1&weight=need").unwrap();
    assert_eq!([0, 1].map(|v| instance.problem.weights.get(&[v])), [1, 3]);
}

#[test]
fn matrices_are_read_with_any_labels() {
    for file in [
        ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
        "name;a;b;c\nc;0;1;0\nb;1;0;1\na;0;1;0\n",
        "a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n",
        "a,b,c\n0,1,0\n1,0,1\n0,1,0\n",
        "a 0 1 0\nb 1 0 1\nc 0 1 0\n",
        "Title\n\ta\tb\tc\na\nb\t1\nc\tNA\t1\n",
    ] {
        assert_eq!(sketch(file, ""), "a-b b-c", "{file:?}");
    }
    assert_eq!(sketch("\"\",\"New.York\",\"X2\"\n\"New York\",0,1\n\"2\",1,0\n", ""), "2-New York");
    assert_eq!(sketch(",0,1,2\n0,0,5,0\n1,5,0,1\n2,0,1,0\n", "weight=value"), "0-1:5 1-2");
    assert_refused("0 1 0 0\n1 0 1 0\n0 1 0 1\n", "", "needs 4 rows of 4 entries, but has 3 rows");
    assert_refused(",a,b,c\na,0,1,0\nb,1,0,x\nc,0,1,0\n", "", "line 3: the matrix entry \"x\"");
    assert_refused(",a,b,c\nx,0,1,0\ny,1,0,1\nz,0,1,0\n", "format=matrix", "the row \"x\" has no column");
}

#[test]
fn a_labelled_matrix_with_more_or_less_around_it_is_not_read_as_edges() {
    assert_eq!(sketch("Details,Values,,\n,a,b,c\na,0,2,0\nb,2,0,3\nc,0,3,0\n", ""), "a-b b-c");
    assert_eq!(sketch(",,,,\n,,a,b,c\n,a,0,2,0\n,b,2,0,3\n,c,0,3,0\n", ""), "a-b b-c");
    assert_eq!(sketch("     [,1] [,2] [,3]\n[1,]  0  1  0\n[2,]  1  0  1\n[3,]  0  1  0\n", ""), "1-2 2-3");
    assert_refused(",a,b,c\na,0,2,0\nb,2,0,3\nc,0,3,0\nTotal,2,5,3\n", "", "line 5: the matrix has totals");
    assert_refused(",a,b,c,note\na,0,2,0,x\nb,2,0,3,x\nc,0,3,0,x\n", "", "adjacency matrix");
    assert_refused("c,b,a,\n0,2,0,a\n3,0,2,b\n0,3,0,c\n", "", "format=edgelist");
    assert_refused(",a,b,c\na,1,.2,.9\nb,.2,1,-.4\nc,.9,-.4,1\n", "", "a value for every pair");
    assert_refused(",a,b,c\na,0,inf,0\nb,inf,0,1\nc,0,1,0\n", "", "\"inf\" is not a finite number");
}

#[test]
fn the_sheet_with_the_graph_is_found_among_others() {
    let workbook = workbook(&[vec![["Notes", "none"], ["By", "us"]], vec![], vec![["From", "To"], [" a ", "#b"]]]);
    assert_eq!(sketch(&workbook, ""), "#b-a");
}

#[test]
fn a_3_by_3_table_is_a_matrix_or_edges_by_rule() {
    let (matrix, edges) = ("0 1 0\n1 0 1\n0 1 0\n", "1 2 5\n2 3 1\n1 3 2\n");
    assert_eq!([sketch(matrix, ""), sketch(matrix, "format=edgelist")], ["0-1 1-2", "0-1"]);
    assert_eq!([sketch(edges, ""), sketch(edges, "format=matrix")], ["1-2 1-3 2-3", "0-1 0-2 1-2"]);
    assert_refused("0 1 2\n3 0 4\n5 6 0\n", "", "format=matrix");
}

#[test]
fn metis_is_known_by_adding_up_and_not_by_its_name() {
    let edges = |body: &str, name| {
        Instance::from_request(Request { body: body.as_bytes(), name, ..Request::default() })
            .unwrap()
            .problem
            .edge_count()
    };
    assert_eq!(edges("4 1\n1 2\n3 4\n", Some("pairs.graph")), 3);
    assert_eq!(sketch("4 2\n2\n1 4\n\n2\n", ""), "1-2 2-4 3");
    let square = "4 4\n2 4\n1 3\n2 4\n1 3\n";
    assert_eq!([edges(square, None), edges(square, Some("square.tsv"))], [4, 2]);
    assert_refused("5 4\n2 3 4 5\n1\n1\n", "", "METIS header declares 5 vertices and 4 edges");
    assert_refused("5 4\n2 3 4 9\n1\n1\n1\n1\n", "", "line 2: vertex 9 is out of range");
}
