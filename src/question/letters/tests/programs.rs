//! One made-up experiment, in the layouts of many programs. The means fall from `High N` over `N-50` to `A:b`, and only the
//! first and the last differ. Where a table has raw p-values too, those would make all three differ.

use crate::formats::tests::{picture, read};
use crate::instance::PValues;

const GROUPS: [&str; 3] = ["High N", "N-50", "A:b"];

/// `column` is the heading that must be used. With `is_ordered`, the groups must come by their means.
#[track_caller]
fn assert_read(table: &str, column: Option<&str>, is_ordered: bool) {
    let instance = read(table, "alpha=0.05").unwrap_or_else(|error| panic!("{error}\n{table}"));
    let found = picture(&instance);
    assert_eq!(Vec::from_iter(found.edges.into_keys()), [["A:b", "N-50"], ["High N", "N-50"]], "{table}");
    let PValues::Read(origin) = &instance.p_values else { panic!("{table}") };
    assert_eq!((origin.column.as_deref(), origin.ordered_by.is_some()), (column, is_ordered), "{table}");
    assert!(found.vertices.len() == 3 && (!is_ordered || found.vertices == GROUPS), "{:?}\n{table}", found.vertices);
    let refusal = read(table, "").and_then(|instance| instance.check_letters()).expect_err(table);
    assert!(refusal.to_string().contains("alpha"), "{refusal}\n{table}");
}

#[test]
fn r_tables_are_read() {
    let multcomp = "
\t Simultaneous Tests for General Linear Hypotheses

Linear Hypotheses:
                   Estimate Std. Error t value Pr(>|t|)    
High N - A:b == 0     5.000      1.000   5.000   <0.001 ***
N-50 - A:b == 0       2.400      1.000   2.400   0.0612 .  
N-50 - High N == 0   -2.600      1.000  -2.600   0.1100    
---
Signif. codes:  0 ‘***’ 0.001 ‘**’ 0.01 ‘*’ 0.05 ‘.’ 0.1 ‘ ’ 1
(Adjusted p values reported -- single-step method)
";
    assert_read(multcomp, Some("Pr(>|t|)"), true);
    let fsa = "Dunn (1964) Kruskal-Wallis multiple comparison
  p-values adjusted with the Holm method.

     Comparison         Z     P.unadj      P.adj
1  A:b - High N -3.500000 0.000465258 0.00139577
2    A:b - N-50 -2.100000 0.035728841 0.07145768
3 High N - N-50  2.000000 0.045500264 0.07145768
";
    assert_read(fsa, Some("P.adj"), false);
    let tibble = "# A tibble: 3 × 9
  term  group1 group2 null.value estimate conf.low conf.high     p.adj p.adj.signif
* <chr> <chr>  <chr>       <dbl>    <dbl>    <dbl>     <dbl>     <dbl> <chr>       
1 group A:b    High N          0      5       2.5       7.5   5.35e-10 ****        
2 group A:b    N-50            0      2.4    -0.1       4.9   6.12e- 2 ns          
3 group High N N-50            0     -2.6    -5.3       0.1   1   e+ 0 ns          
";
    assert_read(tibble, Some("p.adj"), true);
    let wrapped = "  .y. group1 group2 n1 n2 statistic     p
1   y    A:b High N  8  8       3.5 0.001
2   y    A:b   N-50  8  8       2.1 0.036
3   y High N   N-50  8  8      -2.0 0.046
  p.adj p.adj.signif
1 0.003           **
2 0.072           ns
3 0.072           ns
";
    assert_read(wrapped, Some("p.adj"), false);
    let narrow = " contrast        estimate SE\n A:b - High N    -5.0 1\n A:b - (N-50)    -2.4 1\n High N - (N-50)  2.6 1\n \
                  p.value\n  <.0001\n  0.0612\n  0.1100\n\nConfidence level used: 0.95\n";
    assert_read(narrow, Some("p.value"), true);
    let knitted = "## contrast        ratio   SE df null t.ratio p.value
## A:b / High N     0.44 0.05 21    1  -5.000  <.0001
## A:b / (N-50)     0.62 0.05 21    1  -2.400  0.0612
## High N / (N-50)  1.41 0.05 21    1   2.000  0.1100
";
    assert_read(knitted, Some("p.value"), true);
    let unindented = "diff lwr upr p adj\nHigh N-A:b 5 2 8 0.001\nN-50-A:b 2.4 -1 5 0.06\nN-50-High N -2.6 -6 1 0.11\n";
    assert_read(unindented, Some("p adj"), true);
}

#[test]
fn r_matrices_are_read() {
    assert_read(
        "data:  y and group \n\n       A:b     High N\nHigh N < 2e-16 -     \nN-50   0.061   1     \n",
        None,
        false,
    );
    assert_read("\"\",\"A.b\",\"High.N\",\"N.50\"\nA:b,1,.001,.06\nHigh N,.001,1,.11\nN-50,.06,.11,1\n", None, false);
    let pwpm = "          A:b High N   N-50\nA:b    [4.00] <.0001 0.0612\nHigh N  -5.00 [9.00] 0.1100\nN-50    -2.40   0.04 [6.40]\n";
    assert_read(pwpm, None, true);
    let dunn_test = "                           Comparison of x by group                            
                                    (Holm)                                     
Col Mean-|
Row Mean |        A:b     High N
---------+----------------------
  High N |  -3.500000
         |    0.0014*
         |
    N-50 |  -2.100000   0.010000
         |     0.0715     0.9920

alpha = 0.05
Reject Ho if p <= alpha
";
    assert_read(dunn_test, None, false);
}

#[test]
fn sas_tables_are_read() {
    let mixed = "                    Differences of Least Squares Means

                                   Standard
Effect   trt      _trt    Estimate    Error    DF   t Value   Pr > |t|   Adjustment      Adj P

trt      A:b      High N   -5.0000   1.0000    21     -5.00     <.0001   Tukey-Kramer   0.0002
trt      A:b      N-50     -2.4000   1.0000    21     -2.40     0.0257   Tukey-Kramer   0.0612
trt      High N   N-50      2.6000   1.0000    21      2.20     0.0391   Tukey-Kramer   0.1100
";
    assert_read(mixed, Some("Adj P"), true);
    let saved = "Effect,trt,_trt,Estimate,StdErr,Probt,Adjp\ntrt,A:b,High N,-5,1,<.0001,0.0002\n\
                 trt,A:b,N-50,-2.4,1,0.0257,0.0612\ntrt,High N,N-50,2.6,1,0.0391,0.11\n";
    assert_read(saved, Some("Adjp"), true);
    let glm = "                                 LSMEAN
     trt         y LSMEAN      Number

     A:b       4.00000000           1
     High N    9.00000000           2
     N-50      6.40000000           3

      Least Squares Means for effect trt
     Pr > |t| for H0: LSMean(i)=LSMean(j)

            Dependent Variable: y

  i/j           1           2           3

     1                  0.0002      0.0612
     2      0.0002                  0.1100
     3      0.0612      0.1100
";
    assert_read(glm, None, true);
    let copied = "trt\ty LSMEAN\tLSMEAN Number\nA:b\t4.0\t1\nHigh N\t9.0\t2\nN-50\t6.4\t3\n\nPr > |t| for H0: LSMean(i)=LSMean(j)\n\
                  i/j\t1\t2\t3\n1\t \t<.0001\t0.0612\n2\t<.0001\t \t0.1100\n3\t0.0612\t0.1100\t \n";
    assert_read(copied, None, true);
}

#[test]
fn spss_jamovi_and_jmp_tables_are_read() {
    let spss = "Multiple Comparisons\t\t\t\t\t\t
Dependent Variable:   y\t\t\t\t\t\t
Tukey HSD\t\t\t\t\t\t
(I) trt\t(J) trt\tMean Difference (I-J)\tStd. Error\tSig.\t95% Confidence Interval\t
\t\t\t\t\tLower Bound\tUpper Bound
A:b\tHigh N\t-5,00000*\t1,0\t,000\t-7,5\t-2,5
\tN-50\t-2,40000\t1,0\t,061\t-4,9\t,1
High N\tA:b\t5,00000*\t1,0\t,000\t2,5\t7,5
\tN-50\t2,60000\t1,0\t,110\t-,1\t5,3
N-50\tA:b\t2,40000\t1,0\t,061\t-,1\t4,9
\tHigh N\t-2,60000\t1,0\t,110\t-5,3\t,1
* The mean difference is significant at the 0.05 level.\t\t\t\t\t\t
";
    assert_read(spss, Some("Sig."), true);
    let listing = " (I) Kind of (J) Kind of Mean Difference Std.  Sig. 95% Confidence Interval
 trt         trt         (I-J)           Error      Lower Bound Upper Bound
 A:b         High N      -5.000(*)       1.000 .000 -7.50       -2.50
             N-50        -2.400          1.000 .061 -4.90       .10
 High N      N-50        2.600           1.000 .110 -.10        5.30
* The mean difference is significant at the 0.05 level.
";
    assert_read(listing, Some("Sig."), true);
    let ranks = "Sample 1-Sample 2\tTest Statistic\tStd. Error\tSig.\tAdj. Sig.a\nA:b-High N\t-12\t3.5\t<.001\t.001\n\
                 A:b-N-50\t-7\t3.5\t.036\t.107\nN-50-High N\t7\t3.5\t.046\t.137\n";
    assert_read(ranks, Some("Adj. Sig.a"), false);
    let jamovi = "trt\t\ttrt\tMean Difference\tSE\tptukey\nA:b\t-\tHigh N\t-5\t1\t< .001\n\t-\tN-50\t-2.4\t1\t0.061\nHigh N\t-\tN-50\t2.6\t1\t0.110\n";
    assert_read(jamovi, Some("ptukey"), true);
    let jmp = "Level\t - Level\tDifference\tStd Err Dif\tLower CL\tUpper CL\tp-Value\t\nHigh N\tA:b\t5\t1\t2.5\t7.5\t<.0001*\t\n\
               High N\tN-50\t2.6\t1\t-0.1\t5.3\t0.1100\t\nN-50\tA:b\t2.4\t1\t-0.1\t4.9\t0.0612\t\n";
    assert_read(jmp, Some("p-Value"), true);
    assert_read(&jmp.replace('\t', " "), Some("p-Value"), true);
}

#[test]
fn prism_and_minitab_tables_are_read() {
    let prism = "Number of families\t1\t\t\t\t\t
Alpha\t0.05\t\t\t\t\t
\t\t\t\t\t\t
Tukey's multiple comparisons test\tMean Diff.\t95.00% CI of diff.\tBelow threshold?\tSummary\tAdjusted P Value\t
  A:b vs. High N\t-5.000\t-7.5 to -2.5\tYes\t****\t<0.0001\tA-B
  A:b vs. N-50\t-2.400\t-4.9 to 0.1\tNo\tns\t0.0612\tA-C
  High N vs. N-50\t2.600\t-0.1 to 5.3\tNo\tns\t>0.9999\tB-C
\t\t\t\t\t\t
Test details\tMean 1\tMean 2\tMean Diff.\tSE of diff.\tq\tDF
  A:b vs. High N\t4\t9\t-5\t1\t0.9\t21
  A:b vs. N-50\t4\t6.4\t-2.4\t1\t0.01\t21
  High N vs. N-50\t9\t6.4\t2.6\t1\t0.02\t21
";
    assert_read(prism, Some("Adjusted P Value"), true);
    assert_read(&prism.replace('\t', ","), Some("Adjusted P Value"), true);
    let minitab = "Difference of Levels\tDifference of Means\tSE of Difference\t95% CI\tT-Value\tAdjusted P-Value\n\
                   High N - A:b\t5\t1\t(2.5, 7.5)\t5\t0.000\nN-50 - A:b\t2.4\t1\t(-0.1, 4.9)\t2.4\t0.061\n\
                   N-50 - High N\t-2.6\t1\t(-5.3, 0.1)\t-2.2\t0.110\n\nIndividual confidence level = 98.00%\n";
    assert_read(minitab, Some("Adjusted P-Value"), true);
    assert_read(&minitab.replace('\t', " "), Some("Adjusted P-Value"), true);
}

#[test]
fn tables_made_by_hand_are_read() {
    assert_read("High N,A:b,0.001\nHigh N,N-50,0.11\nA:b,N-50,0.06\n", None, false);
    assert_read("High N vs A:b 0.001\nHigh N vs N-50 0.11\nA:b vs N-50 0.06\n", None, false);
    assert_read("Var1;Var2;value\nHigh N;A:b;0,001\nHigh N;N-50;0,11\nA:b;N-50;0,06\n", Some("value"), false);
    assert_read(
        "| Pair | P |\n|---|--:|\n| High N – A:b | ** |\n| High N – N-50 | n.s. |\n| A:b – N-50 | NS |\n",
        Some("P"),
        false,
    );
    assert_read("\tHigh N\tN-50\tA:b\nHigh N\t\tns\t***\nN-50\t\t\t0.06\nA:b\n", None, false);
    assert_read("        High N  N-50  A:b\nHigh N\nN-50    0.11\nA:b     0.001** 0.06\n", None, false);
    assert_read(r#"[["High N", "A:b", 0.001], ["High N", "N-50", 0.11], ["A:b", "N-50", 6e-2]]"#, None, false);
    assert_read(r#"{"graph": "a,b,p\nHigh N,A:b,0.001\nHigh N,N-50,0.11\nA:b,N-50,0.06"}"#, Some("p"), false);
}
