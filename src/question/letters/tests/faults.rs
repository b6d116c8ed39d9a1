//! Tables of p-values that could mean two things, or say too little.

use crate::formats::tests::{assert_refused, read, sketch};
use crate::graph::Label;
use crate::instance::Instance;
use crate::options::Options;
use crate::problem::Goal;

const ALPHA: &str = "alpha=0.05";

/// Three groups, of which a and b have this p-value and c is like both.
fn with_p(p: &str) -> String {
    format!("group1\tgroup2\tp\na\tb\t{p}\na\tc\t0.5\nb\tc\t0.6\n")
}

#[test]
fn a_value_decides_only_what_follows_from_it() {
    let (differ, alike) = (Some("a-c b-c"), Some("a-b a-c b-c"));
    for (p, alpha, expected) in [
        ("0.05", 0.05, alike),
        ("0.0499", 0.05, differ),
        ("0.050*", 0.05, None),
        ("<0.05", 0.05, differ),
        ("≤0.05", 0.05, None),
        ("<0.1", 0.05, None),
        ("<.0001", 0.00001, None),
        (">0.05", 0.05, alike),
        (">0.01", 0.05, None),
        ("p = 0,03", 0.05, differ),
        ("0.03*", 0.01, alike),
        (".000", 0.001, differ),
        (".000", 0.0001, None),
        ("ns", 0.01, alike),
        ("ns", 0.1, None),
        ("*", 0.05, differ),
        ("*", 0.01, None),
        ("***", 0.001, differ),
    ] {
        let query = format!("alpha={alpha}");
        match expected {
            Some(graph) => assert_eq!(sketch(with_p(p), &query), graph, "{p} at {alpha}"),
            None => assert_refused(with_p(p), &query, &format!("line 2: {p:?} does not tell whether p < alpha")),
        }
    }
    assert_eq!(sketch("a,b,*\na,c,**\nb,c,ns\n", "alpha=0.01"), "a-b b-c");
    assert_refused(with_p("*") + "\n* p < 0.1, ** p < 0.05\n", ALPHA, "line 6: * stands for p < 0.1");
    assert_eq!(sketch(with_p("*") + "\n* p < 0.05, ** p < 0.01\n", ALPHA), "a-c b-c");
}

#[test]
fn a_missing_pair_or_a_wrong_value_is_named() {
    for p in ["", "NA", "nan"] {
        assert_refused(with_p(p), ALPHA, r#"the p-value for "a" and "b" is missing"#);
    }
    for p in ["1.2", "-0.01", "5%", "oops"] {
        assert_refused(with_p(p), ALPHA, &format!("line 2: {p:?} is no p-value"));
    }
    let lacks_one = "pair,p\nN-50-N-0,0.1\nN-100-N-0,0.1\nLime-N-0,0.1\nLime-N-50,0.1\nLime-N-100,0.1\n";
    assert_refused(lacks_one, ALPHA, r#""N-50" and "N-100" is missing"#);
    assert_refused("contrast p.value\nb - a 0.1\nc - a 0.2\n", ALPHA, r#""b" and "c" is missing"#);
    assert_refused("pair diff p adj\nA-B 1.2 0.004\nD-A not tested\nD-B not tested\n", ALPHA, "line 3");
    assert_refused(",a,b\nb,0.1,NA\nc,NA,0.3\n", ALPHA, r#""a" and "c" is missing"#);
}

#[test]
fn no_group_is_dropped_in_silence() {
    assert_refused("contrast p.value\na - b 0.1\na - c NA\nb - c NA\n", ALPHA, r#""a" and "c" is missing"#);
    assert_refused("x,y,p\na,b,0.1\na,c,oops\nb,c,oops\n", ALPHA, "line 3");
    assert_refused(",a,b,c\nb,0.1,,\nc,0.1,0.1,\nd,oops,oops,oops\n", ALPHA, "line 4");
    assert_refused("x,y,value\na,c,oops\nb,c,oops\na,b,0.1\n", ALPHA, "line 2");
    assert_refused(",a,b,n\na,1,0.3,0.5\nb,0.3,1,0.4\n", ALPHA, r#""n" has only a row or only a column"#);
    assert_refused(",a,b\nb,oops,\nc,0.1,0.2\n", ALPHA, r#"line 2: "oops" is no p-value"#);
    assert_refused("pair diff p adj\nA-B 1.2 0.004\nD-A not tested\nD-B not tested\n", ALPHA, "line 3");
    assert_refused(",a,b\nb,0.1,NA\n", ALPHA, "cut short");
    assert_refused("  group1 group2 p\n1 a b 0.1\n# ℹ 2 more rows\n", ALPHA, "line 3: the console left out rows");
    assert_refused("  group1 group2 p\n1 a b 0.1\n# ℹ 1 more variable: p.adj <dbl>\n", ALPHA, "the adjusted p-values");
    assert_refused(r#"{"vertices": ["a", "b", "c"], "edges": [["a", "b", 0.1]]}"#, ALPHA, r#""a" and "c" is missing"#);
    assert_eq!(sketch("x,y,p\n#1,b,0.5\n#1,c,0.01\nb,c,0.01\n", ALPHA), "#1-b c");
}

#[test]
fn a_table_that_could_mean_two_things_is_refused() {
    assert_refused("pair,p\nN-50-Lime,0.1\n", ALPHA, r#"could compare "N" with "50-Lime", or "N-50" with "Lime""#);
    assert_refused(with_p("0.1") + "a\tb\t0.2\n", ALPHA, r#"line 5: "a" and "b" have "0.2" here and "0.1" at line 2"#);
    assert_refused(",a,b\na,1,0.01\nb,0.06,1\n", ALPHA, r#""0.06" here and "0.01" at line 2"#);
    assert_refused(",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", ALPHA, "only 0 and 1");
    assert_refused("pair,p\na-b,0,305\na-c,ns\nb-c,ns\n", ALPHA, "line 2: the row has more cells");
    let two_terms = "$x\n    diff p adj\nb-a 1 0.1\n\n$y\n    diff p adj\nd-c 1 0.2\n";
    assert_refused(two_terms, ALPHA, "line 6: a second table");
    assert_refused("  Var1 Var2     Freq\n1    B    A 0.736371\n", ALPHA, "could compare");
    assert_refused("a b\nb c\n", ALPHA, "found no table of p-values");
}

#[test]
fn p_column_chooses_among_columns() {
    let table = "g1,g2,p,p_tukey,p_bonf,mine\na,b,0.01,0.04,0.06,0.5\n";
    assert_refused(table, ALPHA, r#"p_column: the p-values could be those of "p_tukey", "p_bonf""#);
    for (column, graph) in [("p_tukey", "a b"), ("5", "a-b"), ("Mine", "a-b"), ("p", "a b")] {
        assert_eq!(sketch(table, &format!("alpha=0.05&p_column={column}")), graph);
    }
    assert_eq!(sketch("site,a,n,b,p\nS,x,8,y,0.5\n", "alpha=0.05&columns=a,4"), "x-y");
    assert_refused(table, "alpha=0.05&p_column=other", r#"p_column: found no column "other""#);
    assert_refused("g1,g2,p,mine\na,b,0.01,0.06\n", ALPHA, r#"p_column: the p-values could be those of "p", "mine""#);
    assert_refused("g1,g2,p,q\na,b,0.01,0.06\n", ALPHA, r#"those of "p", "q""#);
    assert_eq!(sketch("g1,g2,q,p\na,b,4.2,0.01\n", ALPHA), "a b");
    assert_refused("g1,g2,mine,p\na,b,0.06,0.01\n", ALPHA, r#"those of "p", "mine""#);
    for heading in ["-log10(p)", "p (%)", "Cohen d", "TOST p-value"] {
        assert_refused(format!("g1,g2,{heading}\na,b,0.3\n"), ALPHA, "p_column");
    }
    assert_eq!(sketch("g1,g2,p,Holm-Sidak\na,b,0.01,0.06\n", ALPHA), "a-b");
    assert_eq!(sketch("1 2 -4.8 0.1\n1 3 -7.8 0.01\n2 3 0.5 0.02\n", "alpha=0.05&columns=1,2&p_column=4"), "1-2 3");
}

#[test]
fn the_columns_that_were_taken_are_told_without_a_warning() {
    let instance = read("g1,g2,p,p.adj\na,b,0.01,0.06\n", ALPHA).unwrap();
    let input = instance.solve(Goal::Cover).map(|report| (report.warnings, report.input.unwrap()));
    let (warnings, input) = input.unwrap();
    assert_eq!((warnings.len(), input.header, input.columns), (0, Some(true), vec!["g1".into(), "g2".into()]));
    assert_eq!(input.notes, [r#"took the p-values from the column "p.adj", not from "p""#]);
}

#[test]
fn a_value_that_was_rounded_to_alpha_needs_the_verdict_for_that_level() {
    let table =
        |title: &str, verdict: &str| format!("{title}\ngroup1,group2,meandiff,p-adj,reject\na,b,1.3,0.05,{verdict}\n");
    assert_eq!(sketch(table("Tukey HSD FWER=0.05", "True"), ALPHA), "b a");
    assert_eq!(sketch(table("Tukey HSD FWER=0.05", "False"), ALPHA), "a-b");
    assert_refused(table("Tukey HSD FWER=0.10", "True"), ALPHA, "rounded");
    assert_refused(table("Tukey HSD", "True"), ALPHA, "rounded");
    assert_refused(with_p("0.0500"), ALPHA, "rounded");
    assert_refused("  a    b\nb 0.05 -\nc 0.31 0.72\n", ALPHA, "rounded");
}

#[test]
fn tests_of_anything_but_a_difference_are_refused() {
    for (note, cause) in [
        ("P values are right-tailed", "one-sided"),
        ("Reject Ho if p <= alpha/2", "one-sided"),
        ("alternative hypothesis: greater", "one-sided"),
        ("Statistics are tests of equivalence with a threshold of 0.5", "equivalence"),
    ] {
        assert_refused(with_p("0.01") + note, ALPHA, cause);
        assert_refused(format!("{note}\n{}", with_p("0.01").replace('\t', " ")), ALPHA, cause);
    }
    assert_refused("A,B,alternative,p-unc\na,b,less,0.99\n", ALPHA, "one-sided");
    assert_refused("pair,Z,P\na - b,-1.21,0.1131\n", ALPHA, "one-sided");
    assert_eq!(sketch("pair,Z,P\na - b,-1.21,0.2263\n", ALPHA), "a-b");
    assert_eq!(sketch("x,y,p\none-sided,two-sided,0.3\n", ALPHA), "one-sided-two-sided");
}

#[test]
fn verdicts_are_no_p_values_and_must_agree_with_them() {
    assert_refused("x,y,Sig\na,b,1\na,c,1\nb,c,1\n", ALPHA, "only 0 and 1");
    assert_refused("x,y,differ\na,b,TRUE\na,c,FALSE\nb,c,FALSE\n", ALPHA, "true or false");
    let inverted = "x,y,p,reject\na,b,0.01,False\na,c,0.9,True\nb,c,0.8,True\n";
    assert_refused(inverted, ALPHA, "p_column: line 2: the table's own verdict");
    assert_eq!(sketch(inverted, "alpha=0.05&p_column=p"), "a-c b-c");
    let stricter = "x,y,p,reject\na,b,0.001,True\na,c,0.03,False\nb,c,0.8,False\n";
    assert_eq!(sketch(stricter, ALPHA), "b-c a");
    assert_refused(format!("alpha = 0.05\n{stricter}"), ALPHA, "line 4: the table's own verdict");
}

#[test]
fn the_triangles_of_a_matrix_hold_the_same_unless_a_note_tells_them_apart() {
    assert_refused(",a,b\na,1,0.2\nb,0.6,1\n", ALPHA, "triangles hold different things");
    assert_eq!(sketch(",a,b\na,1,0.001382\nb,1.381881e-03,1\n", ALPHA), "a b");
    let both = "       a     b\na  [0.9] 0.395\nb  0.001 [0.5]\n";
    assert_refused(both, ALPHA, "triangles hold different things");
    assert_eq!(sketch(format!("{both}Lower triangle: P values\n"), ALPHA), "a b");
    assert_eq!(sketch(format!("{both}Upper triangle: P values\n"), ALPHA), "a-b");
}

#[test]
fn alpha_is_a_level_and_overrules_complement() {
    for alpha in ["0", "1", "5", "-0.05", "nan", "5%"] {
        assert_refused(with_p("0.01"), &format!("alpha={alpha}"), "alpha: ");
    }
    assert_eq!(sketch(with_p("0.01"), "alpha=0.05&complement=true"), "a-c b-c");
    assert_refused(with_p("0.01"), "alpha=0.05&weight=p", "weight: a table of p-values");
    assert_refused(with_p("0.01"), "p_column=p", "alpha");
    assert!(Instance::from_edges([], [(1, 2)], &Options { alpha: Some(0.05), ..Options::default() }).is_err());
}

#[test]
fn labels_keep_their_types() {
    let options = Options { alpha: Some(0.05), ..Options::default() };
    let given = Instance::from_p_values([(Label::from(1), Label::from("2"), 0.5)], &options).unwrap();
    let posted = read(r#"{"graph": {"edges": [[1, "2", 0.5]]}, "alpha": 0.05}"#, "").unwrap();
    for instance in [given, posted] {
        assert_eq!(instance.labels.all(), [Label::from(1), Label::from("2")]);
    }
    let wrong = Instance::from_p_values([("a", "b", 0.5), ("a", "c", 2.0)], &options).unwrap_err();
    assert!(wrong.to_string().starts_with(r#"p_values[1]: "2.0" is no p-value"#), "{wrong}");
}

#[test]
fn graphs_are_not_taken_for_p_values() {
    for graph in [
        "Dose 0.5,Dose 0.1\nDose 0.1,High P\nHigh P,Low P\nP,N\nN,Dose 0.5\n",
        "source,target,weight\na,b,0.5\nb,c,0.25\n",
        "a b 2.5\nb c 0.5\nc d 7\n",
        "*Vertices 2\n1 a 0.5 0.5\n2 b 0.1 0.1\n*Edges\n1 2\n",
        ",a,b\na,0,1\nb,1,0\n",
    ] {
        assert_eq!(read(graph, "").unwrap().check_letters(), Ok(()), "{graph}");
    }
    let network = "gene1,gene2,pvalue\na,b,0.01\nb,c,0.02\n";
    assert_eq!(read(network, "").unwrap_err().diagnostic().code, "p_values_without_alpha");
    for p in ["0.01", ".01", "0,01", ",01", "1e-5", "1E-5", "<0.001", "**", "ns", "N.S."] {
        assert_refused(format!("g1;g2;p adj\na;b;{p}\nb;c;{p}\na;c;{p}\n"), "", "give alpha=0.05");
    }
    assert_refused("The p-values of the test\n,a,b,c\na,0,0.1,0\nb,0.1,0,0.3\nc,0,0.3,0\n", "", "give alpha=0.05");
    for remedy in ["format=edgelist", "columns=1,2"] {
        assert_eq!(sketch(network, remedy), "a-b b-c");
    }
    for heading in ["score", "weight", "probability"] {
        assert_eq!(sketch(network.replace("pvalue", heading), ""), "a-b b-c");
    }
}
