//! Known graphs, written as tables in many layouts. A table is read as its graph or refused, and most are read.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{ends, picture, read};

const TABLES: u64 = 1200;

const NAMES: [&str; 20] = [
    "Ash",
    "Beech",
    "Cedar",
    "Elm",
    "Fir",
    "Hazel",
    "Holly",
    "Larch",
    "Lime",
    "Maple",
    "Oak",
    "Pine",
    "Plane",
    "Rowan",
    "Spruce",
    "Sweet Gum",
    "Teak",
    "Tulip Tree",
    "Willow",
    "Yew",
];

/// Headings of the ends. The rules know the first few, and have never heard of the last.
const ENDS: [[&str; 2]; 12] = [
    ["source", "target"],
    ["From", "To"],
    ["u", "v"],
    ["node_1", "node_2"],
    ["Gene A", "Gene B"],
    ["a", "b"],
    ["exam1", "exam2"],
    ["start_station", "end_station"],
    ["person", "friend"],
    ["employee", "manager"],
    ["donor", "beneficiary"],
    ["wer", "wen"],
];

/// A further column: its headings, known and unknown, and the cell that it has in a row.
type Extra = ([&'static str; 4], fn(&mut Rng, usize) -> String);

const EXTRAS: [Extra; 9] = [
    (["id", "edge_id", "No.", "record"], |_, row| (row + 1).to_string()),
    (["id", "key", "ref", "accession"], |_, row| format!("e{row}")),
    (["date", "time", "when", "seen"], |rng, _| format!("2024-0{}-1{}", rng.u8(1..=9), rng.u8(..10))),
    (["timestamp", "t", "clock", "epoch"], |_, row| (1_500_000_000 + 20 * (row / 2)).to_string()),
    (["year", "since", "wave", "round"], |rng, _| rng.u32(2001..2005).to_string()),
    (["type", "relation", "channel", "how"], |rng, _| ["calls", "writes", "visits"][rng.usize(..3)].into()),
    (["layer", "kind", "code", "grp"], |rng, _| rng.u8(1..=3).to_string()),
    (["weight", "count", "calls", "n"], |rng, _| rng.u8(1..=9).to_string()),
    (["weight", "score", "conf", "rho"], |rng, _| format!("0.{}", rng.u8(11..=99))),
];

struct Table {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
    edges: BTreeSet<[String; 2]>,
}

/// A path, a star, a tree, a bipartite graph or a random one.
fn graph(rng: &mut Rng) -> Vec<(usize, usize)> {
    let (shape, size) = (rng.u8(..5), rng.usize(6..NAMES.len()));
    let mut edges = BTreeSet::new();
    for v in 1..size {
        match shape {
            0 => edges.extend([(v - 1, v)]),
            1 => edges.extend([(0, v)]),
            2 => edges.extend([(rng.usize(..v), v)]),
            3 => edges.extend([(rng.usize(..size / 2), rng.usize(size / 2..size)), (0, size / 2)]),
            _ => edges.extend([(rng.usize(..v), v), (rng.usize(..v), v)]),
        }
    }
    let mut edges: Vec<_> = edges.into_iter().collect();
    if rng.bool() {
        rng.shuffle(&mut edges);
    }
    edges
}

fn table(rng: &mut Rng) -> Table {
    let style = rng.u8(..4);
    let label = |v: usize| match style {
        0 => (v + 1).to_string(),
        1 => (1000 + 7 * v).to_string(),
        2 => format!("n{v}"),
        _ => NAMES[v].into(),
    };
    let edges: Vec<[String; 2]> = graph(rng).into_iter().map(|(u, v)| [label(u), label(v)]).collect();
    let mut header: Vec<String> = ENDS[rng.usize(..ENDS.len())].map(String::from).into();
    let mut rows: Vec<Vec<String>> = edges.iter().map(|edge| edge.to_vec()).collect();
    for _ in 0..rng.usize(..4) {
        let (headings, cell) = EXTRAS[rng.usize(..EXTRAS.len())];
        let (heading, position) = (headings[rng.usize(..4)].to_owned(), rng.usize(..=header.len()));
        if !header.contains(&heading) {
            header.insert(position, heading);
            rows.iter_mut().enumerate().for_each(|(index, row)| row.insert(position, cell(rng, index)));
        }
    }
    Table { header, rows, edges: edges.iter().map(|[u, v]| ends(u, v)).collect() }
}

fn lines(rows: &[Vec<String>], mark: &str) -> String {
    rows.iter().map(|row| row.join(mark) + "\n").collect()
}

/// Whether the file is read. If it is, it must be as the table's graph.
#[track_caller]
fn is_read(file: &str, table: &Table) -> bool {
    let Ok(instance) = read(file, "") else { return false };
    let found = picture(&instance);
    assert_eq!(found.edges.into_keys().collect::<BTreeSet<_>>(), table.edges, "\n{file}");
    assert_eq!(found.vertices.len(), table.edges.iter().flatten().collect::<BTreeSet<_>>().len(), "\n{file}");
    true
}

#[test]
fn a_table_with_a_header_is_never_misread() {
    let mut read = 0;
    for seed in 0..TABLES {
        let mut rng = Rng::with_seed(seed);
        let (table, mark) = (table(&mut rng), [",", ";", "\t", "|"][rng.usize(..4)]);
        read += u64::from(is_read(&(table.header.join(mark) + "\n" + &lines(&table.rows, mark)), &table));
    }
    assert!(4 * read > 3 * TABLES, "only {read} were read");
}

#[test]
fn titles_empty_rows_and_totals_change_nothing() {
    let mut read = 0;
    for seed in 0..TABLES / 4 {
        let mut rng = Rng::with_seed(seed);
        let (table, mark) = (table(&mut rng), [",", ";", "\t"][rng.usize(..3)]);
        let padding = mark.repeat(rng.usize(..2) * (table.header.len() - 1));
        let mut rows: Vec<Vec<String>> = [table.header.clone()].into_iter().chain(table.rows.clone()).collect();
        match seed % 3 {
            0 => drop(rows.splice(..0, [vec![format!("Contacts in spring{padding}")], vec![padding]])),
            1 => rows.insert(rng.usize(..rows.len()), vec![padding]),
            _ => rows.push(vec![format!("Total{}{}", mark.repeat(table.header.len() - 1), table.rows.len())]),
        }
        read += u64::from(is_read(&lines(&rows, mark), &table));
    }
    assert!(16 * read > 3 * TABLES, "only {read} were read");
}

/// With no header, small numbers may be ends or weights, so only words are held to this.
#[test]
fn a_table_of_words_with_no_header_is_not_misread_where_its_ends_share_labels() {
    let (mut tried, mut read) = (0, 0);
    for seed in 0..TABLES {
        let table = table(&mut Rng::with_seed(seed));
        let [first, second] =
            [0, 1].map(|side| table.header.iter().position(|name| ENDS.iter().any(|ends| ends[side] == name)).unwrap());
        let shares = table.rows.iter().any(|row| table.rows.iter().any(|other| row[first] == other[second]));
        if shares && table.rows[0][first].starts_with(char::is_alphabetic) {
            tried += 1;
            read += u64::from(is_read(&lines(&table.rows, ","), &table));
        }
    }
    assert!(3 * read > 2 * tried, "only {read} of {tried} were read");
}
