//! The ways in which other programs write DL, GDF, TGF, Pajek, METIS, Matrix Market and node-link files.

use super::{assert_refused, assert_warns, sketch};

#[test]
fn each_dl_layout_gives_the_same_path() {
    for file in [
        "DL N=3\nLABELS:\na,b,c\nDATA:\n0 1 0 1\n0 1 0 1 0",
        "dl\nn = 3, nm = 1\nrow labels:\n\"a\"\n\"b\"\n\"c\"\ncolumn labels:\nc b a\nlevel labels:\nx\ndata:\n0 1 0\n1 0 1\n0 1 0",
        "dl n 3 labels embedded data: a b c\na 0 1 0\nb 1 0 1\nc 0 1 0",
        "dl n=3 format=fullmatrix diagonal=absent labels: a b c data: 1 0 1 1 0 1",
        "dl n=3 format=lowerhalf labels: a b c diagonal absent data:\n1\n0 1",
        "dl n=3 format=uh labels:a b c data:\n0 1 0\n0 1\n0",
        "dl n=3 format=edgelist1 labels: a b c data:\n1 2\n2,3,0.5\n1 3 0\n!",
        "dl n=3 format=el1 labels: a b c labels embedded data:\nA b\nb C",
        "dl format=nodelist1 labels embedded: data:\nb a c",
        "dl n=3 format=nodelist1b labels: a b c data:\n1 2\n0\n1 2",
        "dl nr=1 nc=2 row labels: b col labels: a c data: 1 1",
        "dl nr=2, nc=1 format=nodelist2 row labels: a c column labels embedded data:\n1 b\n2 b",
    ] {
        assert_eq!(sketch(file, ""), "a-b b-c", "{file}");
    }
    assert_eq!(sketch("dl nr=2 nc=2 format=edgelist2 data:\n1 1\n2 1", ""), "1-3 2-3 4");
    assert_eq!(sketch("dl nr=2 nc=2 labels embedded data:\nx y\na 1 0\nb 1 1", ""), "a-x b-x b-y");
    assert_eq!(sketch("dl n=2 labels:\nOak Road,data\ndata: 0 1 1 0", ""), "Oak Road-data");
    assert_eq!(sketch("dl n=3 format=el1 labels embedded data:\n'a b' c", ""), "a b-c unnamed 3");
    assert_eq!(sketch("DL N\nN UA\n", ""), "DL-N N-UA");
}

#[test]
fn dl_that_is_in_doubt_is_refused() {
    for (file, words) in [
        ("dl n=2 nm=2 data: 0 1 1 0 0 0 0 0", "2 matrices"),
        ("dl nr=2 nc=2 data: 0 1 1 0", "`nr` equals `nc`"),
        ("dl n=2 data:\n0 1\n1", "line 3: the data ends"),
        ("dl n=2 data:\n0 1\n1 0\n0", "line 4: the data goes on"),
        ("dl n=3 labels: a b data:", "lists 2 labels"),
        ("dl n=2 format=blockmatrix data:", "blockmatrix"),
        ("dl n=2 format=el1 data:\n1 3", "line 2: vertex 3 is out of range"),
        ("dl n=2 format=el1 data:\na b", "labels embedded"),
        ("dl n=2 format=el1 labels embedded data:\na b\nb c", "line 3: \"c\" is one label more"),
        ("dl n=5 format=el1 labels embedded data:\na b\nB c", "differ only in case"),
    ] {
        assert_refused(file, "", words);
    }
}

#[test]
fn gdf_cells_may_be_quoted_in_any_way() {
    let file = "nodedef> name,label VARCHAR(9)\n#a,'O'Neil, J'\nb,\"x \"\"y\"\"\"\nc,'it\\'s'\nd\n\
                edgedef> directed BOOLEAN,node1,node2\ntrue,#a,b\nfalse, b , 'c'\n";
    assert_eq!(sketch(file, ""), "O'Neil, J-x \"y\" it's-x \"y\" d");
    assert_warns(file, "", "direction of 1 edge");
    assert_refused("nodedef>name,label\na,Smith, J\n", "", "line 2: the row has more");
    assert_refused("nodedef>name\na\nedgedef>node1,node2\na,b\n", "", "line 4: an edge ends at vertex \"b\"");
}

#[test]
fn tgf_is_told_from_an_edge_list_with_an_empty_comment() {
    assert_eq!(sketch("x Oak Road\ny b\nz\n#\nx y lives near\n", ""), "Oak Road-b z");
    assert_eq!(sketch("1 2\n2 3\n#\n3 4\n", ""), "1-2 2-3 3-4");
    let both = "1 2\n2 3\n3 1\n#\n1 3\n";
    assert_refused(both, "", "give format=tgf");
    assert_eq!(sketch(both, "format=tgf"), "1-2 3");
    assert_refused("1 a\n2 b\n#\n1 2\n1 3\n", "", "line 5: an edge ends at vertex 3");
}

#[test]
fn pajek_may_have_text_and_two_modes() {
    for above in ["A title, of sorts\n\n", "[1] wave\n", "*Network x\n*Description y\nmore\n"] {
        assert_eq!(sketch(format!("{above}*Vertices 2\n*Description\n1998 survey\n*Edges\n1 2\n"), ""), "1-2");
    }
    assert_refused("*Vertices 2\n*Edgs\n1 2\n", "", "line 2: Pajek has no section");
    assert_eq!(sketch("*Vertices 5 2\n*Matrix\n1 1 0\n0 2 1\n", "weight=value"), "1-3 1-4 2-4:2 2-5");
    assert_eq!(sketch("*Vertices 2 1\n*Matrix\n0 1\n1 0\n", ""), "1-2");
    assert_refused("*Vertices 5\n*Matrix\n1 1 0\n0 1 1\n", "", "`*Vertices COUNT ROWS`");
}

#[test]
fn metis_weights_may_be_fractions_unless_they_are_asked_for() {
    let file = "3 2 011\n0.5 2 1.5\n1 1 1.5 3 2e-1\n2 2 2e-1\n";
    assert_eq!(sketch(file, ""), "1-2 2-3");
    assert_refused(file, "weight=value", "line 2: the weight 1.5 is fractional");
    assert_eq!(sketch("3 2 1\n1 2 0.5\n", ""), "1-2 2-3");
}

#[test]
fn a_matrix_market_size_in_a_comment_must_count_the_entries() {
    let banner = "%MatrixMarket matrix coordinate pattern symmetric\n";
    assert_eq!(sketch(format!("{banner}% 4 4 2\n2 1\n3 2\n"), ""), "1-2 2-3 4");
    assert_eq!(sketch(format!("{banner}% 9 9 2\n2 2 1\n2 1\n"), ""), "1-2");
    assert_refused(format!("{banner}% 4 4 3\n2 1\n3 2\n"), "", "size line");
}

#[test]
fn links_are_places_only_where_they_cannot_be_ids() {
    let file = |members: &str, ids: [u32; 3]| {
        let nodes = ids.map(|id| format!(r#"{{"id": {id}}}"#)).join(",");
        format!(r#"{{{members} "nodes": [{nodes}], "links": [{{"source": 0, "target": 1}}]}}"#)
    };
    let networkx = r#""multigraph": false, "graph": {},"#;
    assert_eq!(sketch(file(networkx, [1, 2, 3]), ""), "1-2 3");
    assert_eq!(sketch(file(networkx, [2, 1, 0]), ""), "0-1 2");
    assert_eq!(sketch(file(r#""multigraph": false, "graph": [],"#, [2, 1, 0]), ""), "1-2 0");
    assert_eq!(sketch(file("", [7, 8, 9]), ""), "7-8 9");
    let links = r#""links": [{"source": 0, "target": 1}, {"source": 1, "target": 2}]"#;
    let in_order_as_places = format!(r#"{{{networkx} "nodes": [{{"id": 2}}, {{"id": 1}}, {{"id": 0}}], {links}}}"#);
    assert_refused(&in_order_as_places, "", "could be ids, or places");
    assert_eq!(sketch(in_order_as_places.replace("links", "edges"), ""), "0-1 1-2");
    assert_refused(file("", [1, 2, 3]), "", "an edge ends at vertex 0");
}

#[test]
fn two_unicode_forms_are_one_name_unless_both_are_declared() {
    for [first, second] in [["\u{e9}", "e\u{301}"], ["e\u{301}", "\u{e9}"], ["\u{212b}", "A\u{30a}"]] {
        let file = format!("0 {first}\n1 {second}\n");
        assert_eq!(sketch(&file, ""), format!("0-{first} 1-{first}"));
        assert_warns(&file, "", "Unicode forms of 1 label");
        let labels = super::read(format!("0 {first}\n"), "").unwrap().labels;
        assert_eq!(labels.find(&second.into()), Some(1));
        let both = super::read(format!("nodedef>name\n{first}\n{second}\n"), "").unwrap().labels;
        assert_eq!([first, second].map(|label| both.find(&label.into())), [Some(0), Some(1)]);
    }
}
