//! Random experiments with awkward names, written in each layout and read back.

use fastrand::Rng;

use crate::formats::tests::{ends, picture, read};

const NAMES: [&str; 18] = [
    "Control",
    "N",
    "P",
    "N-P",
    "N-50",
    "N-100",
    "Low N",
    "High N",
    "Day 1",
    "Day 14",
    "a:x",
    "b:x-ray",
    "wild type (WT)",
    "7",
    "0.5",
    "10 mg",
    "Ö-1-b",
    "#3",
];

struct Experiment {
    names: Vec<&'static str>,
    /// Each pair as its later group, its earlier group and its p-value.
    pairs: Vec<(usize, usize, f64)>,
}

impl Experiment {
    fn new(rng: &mut Rng) -> Self {
        let mut names = NAMES.to_vec();
        rng.shuffle(&mut names);
        names.truncate(rng.usize(4..9));
        let pairs = (0..names.len()).flat_map(|a| (a + 1..names.len()).map(move |b| (b, a)));
        Self { pairs: pairs.map(|(b, a)| (b, a, f64::from(2 * rng.u8(0..50) + 1) / 1000.0)).collect(), names }
    }

    /// The mean of a group is its place in `names`.
    fn long(&self, header: &str, row: impl Fn(&str, &str, usize, f64) -> String) -> String {
        let rows = self.pairs.iter().map(|&(b, a, p)| row(self.names[b], self.names[a], b - a, p) + "\n");
        rows.fold(format!("{header}\n"), |text, row| text + &row)
    }

    /// R's triangle, in blocks of so many columns.
    fn triangle(&self, columns: usize, cell: impl Fn(&str) -> String) -> String {
        let (mut text, firsts) = (String::new(), Vec::from_iter(0..self.names.len() - 1));
        for block in firsts.chunks(columns) {
            text += &format!("{:16}{}\n", "", String::from_iter(block.iter().map(|&a| cell(self.names[a]))));
            for b in 1..self.names.len() {
                let p = |&a: &usize| {
                    self.pairs
                        .iter()
                        .find(|pair| (pair.0, pair.1) == (b, a))
                        .map_or("-".into(), |pair| pair.2.to_string())
                };
                text += &format!("{:16}{}\n", self.names[b], String::from_iter(block.iter().map(|a| cell(&p(a)))));
            }
        }
        text
    }

    /// Each layout, and whether it has the differences of the means.
    fn layouts(&self) -> [(String, bool); 7] {
        [
            (self.long(r#""","diff","p adj""#, |b, a, diff, p| format!(r#""{b}-{a}",{diff},{p}"#)), true),
            (self.long("     diff p adj", |b, a, diff, p| format!("{b}-{a} {diff} {p}")), true),
            (self.long("contrast estimate p.value", |b, a, diff, p| format!("{a} - {b} -{diff} {p}")), true),
            (
                self.long("group1 group2 meandiff p-adj reject", |b, a, diff, p| format!("{a} {b} {diff} {p} True")),
                true,
            ),
            (self.long("A;B;p_unc;p_corr", |b, a, _, p| format!("{a};{b};0;{p}").replace(";0.0", ";0,0")), false),
            (self.triangle(99, |cell| format!(",{cell}")), false),
            (self.triangle(99, |cell| format!("{cell:16}")), false),
        ]
    }
}

#[test]
fn every_layout_reads_back_with_its_pairs_and_its_order() {
    for seed in 0..60 {
        let experiment = Experiment::new(&mut Rng::with_seed(seed));
        let Experiment { names, pairs } = &experiment;
        let mut alike =
            Vec::from_iter(pairs.iter().filter(|pair| pair.2 >= 0.05).map(|pair| ends(names[pair.0], names[pair.1])));
        alike.sort();
        let wrapped = (experiment.triangle(3, |cell| format!("{cell:16}")), false);
        for (table, is_ordered) in experiment.layouts().into_iter().chain([wrapped]) {
            let mut found = picture(&read(&table, "alpha=0.05").unwrap_or_else(|error| panic!("{error}\n{table}")));
            assert_eq!(Vec::from_iter(found.edges.into_keys()), alike, "{table}");
            let mut expected = Vec::from_iter(names.iter().rev().copied());
            if !is_ordered {
                found.vertices.sort();
                expected.sort_unstable();
            }
            assert_eq!(found.vertices, expected, "{table}");
            assert!(read(&table, "").and_then(|instance| instance.check_letters()).is_err(), "{table}");
        }
    }
}

#[test]
fn a_separator_a_title_empty_rows_and_totals_change_nothing() {
    for seed in 0..12 {
        let experiment = Experiment::new(&mut Rng::with_seed(seed));
        let long = |header| experiment.long(header, |b, a, _, p| format!("{a},{b},{p}"));
        let joined = experiment.long("pair,diff,p adj", |b, a, diff, p| format!("{b} vs {a},{diff},{p}"));
        let triangle = experiment.triangle(99, |cell| format!(",{cell}"));
        let bare = long("").trim_start().to_owned();
        for table in [long("group1,group2,p"), long("from,to,value"), bare, joined, triangle] {
            let expected = picture(&read(&table, "alpha=0.05").unwrap());
            for changed in [
                format!("Yield in 2024\n{table}"),
                format!("Yield in 2024,,\nTrial 7,,\n,,\n{table}"),
                table.replace('\n', "\n\n"),
                table.replace('\n', "\n,,\n"),
                format!("{table}Total,,0.7\n"),
                format!("{table}\nTotal,,3.7\n"),
            ] {
                for mark in [",", ";", "\t", "|"] {
                    let file = changed.replace(',', mark);
                    let found = read(&file, "alpha=0.05").unwrap_or_else(|error| panic!("{error}\n{file}"));
                    assert_eq!(picture(&found), expected, "{file}");
                }
            }
        }
    }
}

#[test]
fn a_long_table_that_lacks_any_row_is_refused() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let mut experiment = Experiment::new(rng);
        experiment.pairs.remove(rng.usize(..experiment.pairs.len()));
        for (table, _) in experiment.layouts() {
            assert!(read(&table, "alpha=0.05").is_err(), "{table}");
        }
    }
}
