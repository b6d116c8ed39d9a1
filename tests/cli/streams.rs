use std::io::{BufRead, BufReader, Write};

use flate2::write::GzEncoder;
use serde_json::Value;

use crate::run::{Ended, command, ktcover};
use crate::{assert_fails, document, file};

/// The 5-cycle, the triangle, two triangles joined by an edge in sparse6, and a lone vertex.
const GRAPHS: &str = "Dhc\nBw\n:Ea@ibr\n@\n";

fn field(run: &Ended, name: &str) -> Vec<u64> {
    let number = |line| serde_json::from_str::<Value>(line).unwrap()[name].as_u64().unwrap();
    run.out.lines().map(number).collect()
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn results_come_in_order_from_any_number_of_threads() {
    for threads in [1, 4] {
        let run = ktcover(&format!("solve - --threads {threads} --output json"), GRAPHS.repeat(300));
        assert_eq!(field(&run, "value"), [5, 1, 3, 0].repeat(300));
        assert!(field(&run, "line").into_iter().eq(1..=1200));
    }
}

#[test]
fn gzip_headers_blank_lines_and_line_ends_change_nothing() {
    let loose = format!("\n>>graph6<<{}", GRAPHS.replace('\n', "\r\n\r\n").trim_end());
    for bytes in [gzip(GRAPHS), [gzip("Dhc\nB"), gzip("w\n:Ea@ibr\n@\n")].concat(), loose.into_bytes()] {
        let saved = file(&bytes);
        let named = ktcover(&format!("solve {} --output json", saved.path().display()), "");
        assert_eq!(field(&named, "value"), [5, 1, 3, 0]);
        assert_eq!(field(&ktcover("solve - --output json", bytes), "value"), [5, 1, 3, 0]);
    }
}

#[test]
fn a_summary_is_one_line_that_starts_with_the_graph() {
    let solved = ktcover("solve -", "Dhc\nBw\n").out;
    let expected =
        "Dhc\tcover=5\tbound=5\tstatus=optimal\tcertified=true\nBw\tcover=1\tbound=1\tstatus=optimal\tcertified=true\n";
    assert_eq!(solved, expected);
    let analysed = ktcover("analyze -", GRAPHS).out;
    assert!(analysed.lines().map(|line| line.split('\t').next().unwrap()).eq(GRAPHS.lines()));
    assert!(analysed.lines().next().unwrap().contains("\tchordal=false\tsemichordal=true\t"), "{analysed}");
}

#[test]
fn options_apply_to_each_graph() {
    assert_eq!(field(&ktcover("solve - -t 1 --complement --output json", GRAPHS), "value"), [3, 3, 3, 1]);
    let weights = file("0 1 4\n");
    let run = ktcover(&format!("solve - --weights {} --output json", weights.path().display()), "Dhc\nBw\n");
    assert_eq!(field(&run, "value"), [8, 4]);
}

#[test]
fn a_single_graph_is_a_file_like_any_other() {
    assert_eq!(document("solve -", "Dhc\n\n").get("line"), None);
    assert_eq!(ktcover("solve - --output csv", "Bw\n").code, Some(0));
    assert_fails("solve - --output csv", GRAPHS, 2, "summary or json");
}

#[test]
fn an_edge_list_that_starts_like_a_graph_is_no_stream() {
    assert_eq!(document("solve -", "Bw Dhc\nDhc A_\n")["graph"]["edges"], 2);
    assert_eq!(document("solve -", "Al\nBob\nAl Bob\n")["graph"]["edges"], 1);
    assert_eq!(document("solve - --format edgelist", "Bw\nDhc\n")["graph"]["vertices"], 2);
}

#[test]
fn a_bad_line_is_named_after_the_results_before_it() {
    for (text, results, line) in [
        ("Dhc\nBw\n\nDh\nBw\n", 2, "line 4"),
        ("Dhc\nD!c\n", 1, "line 2"),
        ("Dhc\nno graph\nBw\n", 1, "line 2"),
        (">>graph6<<Dhc\nno graph\n", 1, "line 2"),
        ("Dh\nBw\nBw\n", 0, "line 1"),
        (">A geng -d0D2 n=3 e=0-3\nB?\nBw\n", 0, "line 1"),
    ] {
        let run = ktcover("solve - --threads 3", text);
        assert_eq!((run.code, run.out.lines().count()), (Some(2), results));
        assert!(run.errors.contains(line), "{}", run.errors);
    }
    let run = ktcover("solve - -t 1 --method optpair", "Bw\nDhc\n");
    assert!(run.code == Some(2) && run.errors.contains("line 2"), "{}", run.errors);
}

#[test]
fn a_gzipped_stream_that_is_cut_short_is_an_error() {
    let zipped = gzip(&GRAPHS.repeat(100));
    let run = ktcover("solve -", &zipped[..zipped.len() - 6]);
    assert!(run.code == Some(2) && run.errors.contains("cannot be read"), "{}", run.errors);
}

#[test]
fn each_result_comes_while_the_pipe_is_still_open() {
    let mut child = command("solve -").spawn().unwrap();
    let (mut graphs, mut results) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for graph in GRAPHS.lines() {
        writeln!(graphs, "{graph}").unwrap();
        assert!(results.next().unwrap().unwrap().starts_with(graph));
    }
    writeln!(graphs, "not a graph").unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(2));
}
