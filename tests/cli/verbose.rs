//! `solve --verbose`.

use serde_json::Value;

use crate::PAW;
use crate::run::ktcover;

#[test]
fn the_log_goes_to_standard_error_and_leaves_the_result_as_it_is() {
    let result = |mut documents: Vec<Value>| {
        assert_eq!(documents.len(), 1);
        documents[0]["seconds"].take();
        documents
    };
    let quiet = ktcover("solve - --threads 1 --output json", PAW);
    assert_eq!(quiet.errors, "");
    for flag in ["--verbose", "-v"] {
        let run = ktcover(&format!("solve - --threads 1 --output json {flag}"), PAW);
        assert_eq!(result(run.documents()), result(quiet.documents()));
        assert!(run.errors.starts_with("read 4 vertices and 4 edges in "), "{}", run.errors);
        assert_eq!(run.errors.matches("checked the answer in ").count(), 1, "{}", run.errors);
        assert!(!run.errors.contains("INFO") && !run.errors.contains("ktcover::"), "{}", run.errors);
    }
}

#[test]
fn the_log_says_when_it_counts_the_edges_of_the_complement() {
    let errors = ktcover("solve - -v --complement", PAW).errors;
    assert!(errors.starts_with("read 4 vertices and 2 edges (the complement of the input) in "), "{errors}");
}

#[test]
fn in_a_stream_each_line_of_the_log_names_its_graph() {
    const GRAPHS: &str = "Dhc\n\nC~\n";
    let (run, quiet) = (ktcover("solve - -v --threads 2", GRAPHS), ktcover("solve - --threads 2", GRAPHS));
    assert_eq!((run.code, &run.out, quiet.errors.as_str()), (Some(0), &quiet.out, ""));
    let mut seen = 0;
    for (prefix, size) in [("line 1: ", "5 vertices and 5 edges"), ("line 3: ", "4 vertices and 6 edges")] {
        let log: Vec<_> = run.errors.lines().filter_map(|line| line.strip_prefix(prefix)).collect();
        assert!(log[0].starts_with(&format!("read {size} in ")), "{log:?}");
        assert!(log.iter().any(|line| line.contains("checked the answer in ")), "{log:?}");
        seen += log.len();
    }
    assert_eq!(seen, run.errors.lines().count(), "{}", run.errors);
}
