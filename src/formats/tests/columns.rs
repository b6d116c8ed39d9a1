//! Tables whose ends are not in the first two columns, and those that only look so.

use fastrand::Rng;

use super::{assert_refused, read, sketch};
use crate::instance::{Instance, Request};
use crate::options::Options;

const PAW: &str = "A-B A-C B-C C-D C-E";
const NUMBERED_PAW: &str = "1-2 1-3 2-3 3-4 3-5";

/// A table of [`PAW`]. In `row`, U and V stand for an edge's ends, I and J for their numbers, N for its own, and K for its kind.
fn table(header: &str, row: &str) -> String {
    let edges = [(0u8, 1u8), (0, 2), (1, 2), (2, 3), (2, 4)].into_iter().zip(1..);
    let rows = edges.map(|((u, v), number): ((u8, u8), usize)| {
        let fill = |letter: char| match letter {
            'U' => char::from(b'A' + u).to_string(),
            'V' => char::from(b'A' + v).to_string(),
            'I' => (u + 1).to_string(),
            'J' => (v + 1).to_string(),
            'N' => number.to_string(),
            'K' => ["likes", "knows"][number / 4].into(),
            other => other.into(),
        };
        row.chars().map(fill).collect::<String>() + "\n"
    });
    format!("{header}\n{}", rows.collect::<String>())
}

#[test]
fn a_headers_words_find_the_ends() {
    for (header, row) in [
        ("subject,predicate,object", "U,K,V"),
        ("head\trelation\ttail", "U\tK\tV"),
        ("id,object,predicate,subject,category", "e:N,V,K,U,gene"),
        (":START_ID(Person),since,:END_ID(Person),:TYPE", "U,200N,V,K"),
        ("relation,x_name,x_type,y_name,y_type", "K,U,gene,V,gene"),
        ("trip,start_time,end_time,start_station,end_station", "tN,8:0N,9:0N,U,V"),
        ("source_gene,effect,target_gene", "U,K,V"),
        ("PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B", "U\tK\tV"),
        ("#Interaction ID\tSymbol Interactor A\tSymbol Interactor B\tOrganism A\tOrganism B", "9N\tU\tV\t7\t7"),
        ("# weight source target", "N U V"),
        ("date,who,whom", "2024-01-0N,U,V"),
        ("one,two,from,to", "U,V,2024-01-0N,2024-02-0N"),
        ("SUID,interaction,name", "8N,K,U (K) V"),
    ] {
        assert_eq!(sketch(table(header, row), ""), PAW, "{header}");
    }
    for (header, row) in [
        ("edge_id,u,v,length", "N,I,J,N.5"),
        ("road_no,a,b", "N,I,J"),
        ("time,i,j", "10N,I,J"),
        ("#ID\tGene Interactor A\tGene Interactor B\tSymbol Interactor A\tSymbol Interactor B", "N\tI\tJ\tU\tV"),
    ] {
        assert_eq!(sketch(table(header, row), ""), NUMBERED_PAW, "{header}");
    }
}

#[test]
fn shared_labels_find_the_ends() {
    for row in ["U K V", "U\tK\tV\t0.N", "N,U,V", "eN,U,V,K", "K;U;V", "U N V", "0.N U V"] {
        assert_eq!(sketch(table("", row), ""), PAW, "{row}");
    }
    assert_eq!(sketch(table("", "I pp J"), ""), NUMBERED_PAW);
    assert_eq!(sketch("a 2 b\nb 3 c\n", "weight=2"), "a-b:2 b-c:3");
}

#[test]
fn a_doubt_is_refused_with_a_list_of_the_columns() {
    for (header, row) in [("", "50N I J"), ("", "90N I J"), ("", "U treats xV"), ("", "U,0.N,1.N")] {
        assert_refused(table(header, row), "", "the columns start with 1 \"");
    }
    let staff = "staff,project,boss,hours\nann,X,bob,3\nbob,Y,cy,4\ndi,X,ann,2\n";
    assert_refused(staff, "", r#"1 "staff", 2 "project", 3 "boss", 4 "hours"; if they are 1 and 3, give columns=1,3"#);
    assert_eq!(sketch(staff, "columns=staff,boss"), "ann-bob ann-di bob-cy");
    assert_refused(table("Gene,Does,Other", "U,K,V"), "", "columns=1,3");
    assert_refused(table("id,boss,calls", "J,I,I"), "", "cannot tell");
    assert_refused("1,2,3\n2,3,4\n3,4,5\n2,4,6\n", "", "cannot tell");
    assert_refused("name,friend1,friend2\nann,bob,cy\nbob,cy,di\ncy,di,ann\n", "", "format=adjlist");
    for file in ["0.1 0.2\n0.3 0.5\n", "1-2, 2-3, 1-3\n", "0 1 2 3\n1 2 3 0\n", "id,name,unit\n1,Ann,HR\n2,Bob,HR\n"] {
        assert_refused(file, "", "cannot tell");
    }
    for file in [
        "Drug,Target,Source\naspirin,COX1,ChEMBL\naspirin,COX2,KEGG\n",
        "name1,name2,from,to\n1,2,1991,2002\n2,3,1993,2004\n",
        "student,exam1,exam2,exam3\ns1,Math,Bio,Art\ns2,Math,Chem,Geo\n",
        "0 1 2 3\n1 0 2 4\n2 0 1 5\n3 0 4 5\n4 1 3 5\n5 2 3 4\n",
        "0001 0002 0003\n0002 0004 0006\n",
        "(0, 1)\t1\n(1, 0)\t1\n",
    ] {
        assert_refused(file, "", "cannot tell");
    }
    assert_eq!(sketch("name,friend1,friend2\nann,bob,cy\n", "format=adjlist"), "ann-bob ann-cy");
    assert_eq!(sketch("from,to,w\n1.1,1.2,3\n1.2,2.1,4\n", ""), "1.1-1.2 1.2-2.1");
    assert_refused("name,age\nann,31\nbob,40\n", "", "fewer than two hold labels");
    assert_refused("source,target,,source,target\na,b,,c,d\n", "", "cannot tell");
    assert_refused("Ann Lee Bo Wu\nBo Wu Cy Orr\nCy Orr Ann Lee\n", "", "cannot tell");
    assert_refused("a|b|c\nb|c\nc|d\nd\n", "", "format=adjlist");
    assert_refused("1,2,3,4\n2,3\n3,4,1\n", "", "format=adjlist");
}

#[test]
fn edge_lists_with_further_columns_keep_their_first_two() {
    for row in ["U V K", "U,V,N", "U,V,U", "U,V,K,K", "U,V,I,J", "U,V,2024-01-0N,2024-01-0J", "U,V,noteN"] {
        assert_eq!(sketch(table("", row), ""), PAW, "{row}");
    }
    for header in ["# from here to", "# edges from to", "# source to target"] {
        assert_eq!(sketch(table(header, "I J N"), ""), NUMBERED_PAW, "{header}");
    }
    assert_eq!(sketch(table("one,two,start,end", "U,V,I,J"), ""), PAW);
    assert_eq!(sketch("ann,tea,hot\nann,jam,cold\nbob,tea,hot\n", ""), "ann-jam ann-tea bob-tea");
}

/// Paths, stars, trees, bipartite and other graphs, with a third column of small numbers that look like labels.
#[test]
fn small_weights_are_never_taken_for_ends() {
    let mut refused = 0;
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let mut edge = |i: usize| match seed % 5 {
            0 => (i, i + 1),
            1 => (1, i + 1),
            2 => (i + 1, rng.usize(1..=i)),
            3 => (rng.usize(1..6), rng.usize(101..106)),
            _ => (rng.usize(1..5), rng.usize(5..9)),
        };
        let mut edges: Vec<(usize, usize)> = (1..6 + seed as usize % 23).map(&mut edge).collect();
        edges.sort_unstable();
        edges.dedup();
        let file: String = edges.iter().map(|(u, v)| format!("{u} {v} {}\n", rng.usize(1..9))).collect();
        match read(&file, "") {
            Ok(_) => assert_eq!(sketch(&file, ""), sketch(&file, "columns=1,2"), "{file}"),
            Err(_) => refused += 1,
        }
    }
    assert!(refused <= 150, "{refused}");
}

#[test]
fn a_large_sorted_table_is_judged_by_more_than_its_start() {
    let edges = (1..6000).map(|v| (if v < 2000 { 0 } else { v - 1999 }, v));
    let file: String = edges.map(|(u, v)| format!("g{u}\tkind{}\tg{v}\n", v % 3)).collect();
    assert_eq!(read(file, "").unwrap().problem.edge_count(), 5999);
}

#[test]
fn the_option_names_columns_in_every_way() {
    let file = table("id,\"x, y\",Kind,Other End", "N,U,K,V");
    for columns in ["2,4", "4, 2", "\"x, y\",other_end", "2,Other End"] {
        assert_eq!(sketch(&file, &format!("columns={columns}")), PAW, "{columns}");
    }
    for columns in [r#"["x, y", 4]"#, r#""2,4""#] {
        assert_eq!(sketch(format!(r#"{{"graph": {file:?}, "columns": {columns}}}"#), ""), PAW);
    }
    let options = Options { columns: Some("c,a".into()), ..Options::default() };
    assert_eq!(Instance::read(b"a b c\nx y z\n", &options).unwrap().labels.get(0).to_string(), "z");
    assert_eq!(sketch("# p q r\n1 2 3\n", "columns=p,r"), "1-3");
    assert_eq!(sketch("source,target,via\na,b,c\n", "columns=source,via"), "a-c");
    for (columns, words) in [
        ("2", "expected two"),
        ("1,2,3", "expected two"),
        ("0,1", "numbered from 1"),
        ("2,2", "both ends are in column 2"),
        ("2,5", r#"no column 5; the columns are 1 "id", 2 "x, y""#),
        ("2,nope", r#"no header names a column "nope""#),
    ] {
        assert_refused(&file, &format!("columns={columns}"), words);
    }
    assert_refused("a,a,b\n1,2,3\n", "columns=a,b", "several columns are called");
    assert_refused("graph { a -- b }", "columns=1,2", "only a table");
    assert_refused("[[1, 2]]", "columns=1,2", "only a table");
    assert_eq!(sketch(r#"{"nodes": [{"id": 1}], "links": [], "columns": ["p", "q", "r"]}"#, ""), "1");
}

#[test]
fn sif_has_lone_vertices_and_several_neighbours() {
    for file in ["A pp B C\nB pd C\nC pp D E\nF\n", "A\tlies by\tB\tC\nB\tlies by\tC\nC\tfaces\tD\tE\nF\n"] {
        assert_eq!(sketch(file, ""), format!("{PAW} F"));
    }
    assert_eq!(sketch("1 pp 2 3\n2 pp 3\n3 pp 4 5\n", ""), NUMBERED_PAW);
    assert_eq!(sketch("A pp B\n", ""), "A-B");
    assert_eq!(sketch("x,1 a y z\n", "format=sif"), "x,1-y x,1-z");
    assert_refused("A pp B\nB pp\n", "format=sif", "line 2: expected SIF's");
    let named = |body: &str| {
        let request = Request { body: body.as_bytes(), name: Some("x.sif"), ..Request::default() };
        Instance::from_request(request).unwrap().problem.edge_count()
    };
    assert_eq!(["a r b c\n", "a b\nb c\n", "a pp b 0.5\n", "from type to\na r b\n"].map(named), [2, 2, 1, 1]);
}

#[test]
fn labels_may_start_with_a_hash() {
    assert_eq!(sketch("source,target\n#rust,a\n# a note, too\n#go,a\n", ""), "#go-a #rust-a");
    assert_refused("#rust\ta\n#go\ta\nb\ta\n", "", "line 1: \"#rust\" may be a label");
    assert_eq!(sketch("#rust a\na #go\na b\n", ""), "#go-a #rust-a a-b");
    assert_eq!(sketch("source,target\n%fat,ash\n", ""), "%fat-ash");
    assert_refused("source,target\na,b\n#a,c\n", "", "line 3: \"#a\" may be a label");
    assert_eq!(sketch("a b\n#a c\n#b c\nc d\n", ""), "a-b c-d");
}

#[test]
fn counts_that_add_up_are_no_edge() {
    for counts in ["5 5", "5 5 5", "5\n5", "5"] {
        for row in ["I J", "I J N"] {
            assert_eq!(sketch(table(counts, row), ""), NUMBERED_PAW, "{counts}");
        }
    }
    assert_eq!(sketch(table("5 5", "U V"), ""), PAW);
    assert_eq!(sketch(table("7,5", "I,J"), ""), format!("{NUMBERED_PAW} 6 7"));
    assert_eq!(sketch("4 2\n0 1\n1 2\n", ""), "0-1 1-2 3");
    assert_refused("6 9\n1 2\n1 3\n2 3\n3 6\n", "", "line 1: this may count");
    let path: String = (1..500).map(|v| format!("{v} {}\n", v + 1)).collect();
    assert_eq!([499, 498].map(|m| read(format!("500 {m}\n{path}"), "").unwrap().problem.edge_count()), [499, 500]);
    assert_eq!(sketch(table("7 5", "I J"), "header=false"), format!("{NUMBERED_PAW} 5-7"));
    for counts in ["1", "6 5 1", "6"] {
        assert_refused(table(counts, "I J N"), "", "header=true");
    }
    assert_refused("4 5\n1 2\n2 3\n1 3\n3 5\n", "", "may count");
    assert_eq!(sketch(table("6", "I J"), "header=true"), NUMBERED_PAW);
    assert_eq!(sketch("3 2\n2 1\n1 0\n", ""), "0-1 1-2 2-3");
    assert_refused("3 2\n3 1\n1 2\n", "", "line 1: this may count the vertices and edges");
}
