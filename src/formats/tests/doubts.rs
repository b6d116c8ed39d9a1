//! Every row and cell of an edge table is accounted for, or the table is refused.

use super::{assert_refused, read, sketch};

#[test]
fn a_row_with_one_end_is_a_lone_vertex_only_if_it_can_be_nothing_else() {
    assert_eq!(sketch("source,target\na,b\nc,\n", ""), "a-b c");
    assert_eq!(sketch("\"from\",\"to\"\n\"a\",\"b\"\n\"c\",NA\n\"NA\",\"b\"\n", ""), "NA-b a-b c");
    assert_eq!(sketch("source,target\n1,2.0\n2,3.0\n4,\n", ""), "1-2 2-3 4");
    assert_refused("source,target\na,b\n,c\n", "", "line 3: column 1 \"source\" is empty");
    assert_refused("source,target,n\na,b,1\nc,,2\n", "", "line 3: column 2 \"target\" is empty");
    assert_refused("source,target\n1,2\nNaN,2\n", "", "line 3: column 1");
    for missing in ["NA", "None", "NULL", "-"] {
        let file = format!("source,target\nZA,BW\nZA,{missing}\n");
        assert_refused(&file, "", "may be a label or a missing value");
        assert_eq!(read(&file, "format=edgelist").unwrap().problem.edge_count(), 2);
    }
}

#[test]
fn totals_rules_and_margins_are_no_edges() {
    for file in [
        "source,target,n\na,b,1\nb,c,2\nTotal,,3\n",
        "source,target\na,b\nb,c\nGrand Total,2\n",
        "| source | target |\n|---|---|\n| a | b |\n| b | c |\n",
        " source | target\n--------+--------\n a      | b\n b      | c\n",
        "Our study\nof the spring\nby A and B\nsource,target\na,b\nb,c\n",
    ] {
        assert_eq!(sketch(file, ""), "a-b b-c", "{file}");
    }
    assert_eq!(sketch("++ +-\n+- -+\n", ""), "++-+- +---+");
    assert_refused("word,item\ntotal,1\ntotal,2\nsome,1\n", "", "an edge or a row of totals");
}

#[test]
fn a_note_or_a_second_table_is_refused() {
    for (rest, place) in [
        ("Source: our survey\n", "line 4"),
        ("(2 rows)\n", "line 4"),
        ("\nname,colour\nann,red\n", "line 5"),
        ("id,label\nann,Ann\n", "line 4"),
        ("cy ann\n", "line 4"),
        (",2\n", "line 4"),
    ] {
        assert_refused(format!("source,target\nann,bob\nbob,cy\n{rest}"), "", place);
    }
    assert_refused("id,name\nann,Ann\ndi,Di\n\nsource,target\nann,bob\n", "", "line 2: \"ann\" is a vertex");
    assert_refused("1 2\n2 3\n0 0\n", "", "line 3: 0 is in no other row");
    assert_eq!(sketch("0 1\n1 2\n0 0\n", ""), "0-1 1-2");
    assert_refused("3\n1 2\n0\n0\n", "", "line 1: this may count");
    for second in ["code,colour\nann,red\n", "id,name,\nann,Ann,\n"] {
        assert_refused(format!("id,source,target\n1,ann,bob\n2,bob,cy\n{second}"), "", "line 4");
    }
    assert_eq!(sketch("Ann - Bob (3)\nBob - Cy (1)\n", ""), "Ann-Bob Bob-Cy");
    assert_refused("1 2\n2 3\nlast updated\n", "", "line 3");
    assert_eq!(sketch("ann bob\nbob cy\n\ndi ed\n", ""), "ann-bob bob-cy di-ed");
}

#[test]
fn labels_that_show_a_wrong_split_are_refused() {
    for (file, words) in [
        ("name,friends\na,\"b,c\"\nb,c\nc,a\n", "list"),
        ("name,friends\na,\"['b']\"\nb,\"['c', 'd']\"\n", "list"),
        ("paper,authors\np1,Wu; Li; Ng\np2,Li; Oz; Xu\n", "list"),
        ("vertex,others\n1,2 3\n2,3\n", "list"),
        ("name,friends\nann,bob and cy\nbob,cy\n", "list"),
        ("a b\nb c\n...\ny z\n", "line 3: ... stands for rows"),
        ("from,to\na,b\n#REF!,c\n", "a spreadsheet's error"),
        ("from,to\n1,2\n1.2E+11,2\n", "has rounded"),
        ("Nodes\na\nb\nc\nEdges\na b\nb c\n", "head or end a part"),
        ("from,to\n1,2\n１,3\n", "may be one vertex"),
        ("- a, b\n- b, c\n", "code"),
        ("0 -> 1 2\n1 -> 0 2\n2 -> 0 1\n", "format=adjlist"),
        ("1-2 3\n2-3 1\n", "code"),
        ("Ann, Bob # note\nBob, Cy\n", "end in a comment"),
        ("e1,e2\n1,0\n1,1\n0,1\n", "format=two-mode"),
        ("link(a b)\nlink(b c)\n", "code"),
        ("a b;\nb c;\n", "no line of the file is an edge"),
        ("source,target\n1,2\n2.0,3\n3,4\n", "2.0 and 2"),
    ] {
        assert_refused(file, "", words);
    }
    assert_refused("ann,bobbob,cycy,di", "", "no line end");
    assert_refused("1 22 3", "", "no line end");
    assert_eq!(
        sketch("Art History - Art\nArt - History\nHistory - Art History\n", ""),
        "Art-Art History Art-History Art History-History"
    );
}

#[test]
fn a_column_that_says_which_rows_are_edges_is_not_ignored() {
    assert_refused("x,y,n\na,b,1\na,c,0\nb,c,2\n", "", "line 3: column 3 \"n\" has \"0\"");
    assert_refused("user,item,liked\nann,tea,yes\nann,jam,no\nbob,tea,yes\nbob,jam,yes\n", "", "line 3");
    assert_refused("u,v,r\na,b,.3\na,c,.9\nb,c,-.2\na,d,.1\nb,d,.5\nc,d,.2\n", "", "line 2");
    assert_refused("u,v,shared\na,b,12\nb,c,0\nc,d,3\n", "", "line 3");
    assert_refused("u,v,label\n1,2,1\n2,3,1\n4,5,0\n", "", "line 4");
    assert_eq!(sketch("u,v,cost\n1,2,1\n2,3,0\n3,4,2\n", ""), "1-2 2-3 3-4");
    assert_eq!(sketch(",u,v\n0,a,b\n1,a,c\n2,b,c\n", ""), "a-b a-c b-c");
}

#[test]
fn fractions_are_labels_if_they_stand_at_either_end() {
    assert_eq!(sketch("1.1 1.2\n1.2 1.10\n1.10 2.1\n", ""), "1.1-1.2 1.10-1.2 1.10-2.1");
    assert_refused("0.1 0.5\n0.5 0.7\n0.3 0.9\n", "", "fewer than two hold labels");
}

#[test]
fn a_time_in_front_of_the_ends_is_no_end() {
    assert_refused("20 1 2\n20 2 3\n40 1 3\n60 1 2\n", "", "columns=2,3");
}

#[test]
fn a_matrix_as_a_map_of_maps_is_not_read_as_edges() {
    for file in [r#"{"a": {"a": 0, "b": 1}, "b": {"a": 1, "b": 0}}"#, r#"{"a": {"b": 1, "c": 0}, "b": {"c": 1}}"#] {
        assert_refused(file, "", "a matrix's entry");
    }
    assert_eq!(sketch(r#"{"a": {"b": 2, "c": 0}, "b": {"c": 1}}"#, "weight=weight"), "a-b:2 a-c:0 b-c");
}

#[test]
fn a_program_means_the_blanks_around_its_labels() {
    assert_eq!(
        sketch(r#"{"edges": [[" x", "x"], ["a\u00a0b", "x"], ["a b", " x"]]}"#, ""),
        " x-a\u{a0}b  x-x a\u{a0}b-x"
    );
}

#[test]
fn the_result_says_how_a_table_was_read() {
    let input = read("Our study\nid;to;from;n\n1;b;a;2\nTotal;;;2\n", "").unwrap().input;
    let expected = serde_json::json!({
        "format": "csv", "header": true, "columns": ["from", "to"], "first_edges": [["a", "b"]],
        "notes": ["skipped 1 title row above the table", "skipped the totals in line 4"],
    });
    assert_eq!(serde_json::to_value(input).unwrap(), expected);
}
