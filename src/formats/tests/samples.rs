//! The files in tests/formats/samples, which all hold one weighted graph.

use super::{read, sketch};

const LETTERED: &str = "a-b:2 a-c b-c c-d:3 c-e d-e:2 e-f:4 g";
const FROM_ONE: &str = "1-2:2 1-3 2-3 3-4:3 3-5 4-5:2 5-6:4 7";
const FROM_ZERO: &str = "0-1:2 0-2 1-2 2-3:3 2-4 3-4:2 4-5:4 6";

/// Each sample's name, text and graph.
pub fn all() -> Vec<(String, String, &'static str)> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/samples")).unwrap();
    let sample = |entry: std::fs::DirEntry| {
        let name = entry.file_name().into_string().unwrap();
        let graph = match name.as_str() {
            "sample.graph" | "sample.col" | "sample.mtx" | "array.mtx" => FROM_ONE,
            "matrix.json" => FROM_ZERO,
            _ => LETTERED,
        };
        (name, std::fs::read_to_string(entry.path()).unwrap(), graph)
    };
    let samples: Vec<_> = folder.map(Result::unwrap).map(sample).collect();
    assert!(samples.len() > 20);
    samples
}

#[test]
fn every_sample_is_known_by_its_content() {
    for (name, text, graph) in all() {
        assert_eq!(sketch(&text, "weight=weight"), graph, "{name}");
    }
}

#[test]
fn weights_that_are_not_asked_for_are_left_out_with_a_warning() {
    for (name, text, _) in all() {
        let instance = read(&text, "").unwrap();
        assert!(instance.problem.weights.is_uniform(), "{name}");
        assert_eq!(
            instance.warnings.iter().filter(|warning| warning.to_string().contains("weight")).count(),
            1,
            "{name}"
        );
    }
}

#[test]
fn vertices_take_their_weights_at_t_1() {
    let with_weights = [
        "sample.graph",
        "sample.col",
        "sample.gml",
        "sample.graphml",
        "sample.gexf",
        "sample.dot",
        "sample.net",
        "d3.json",
        "cytoscape.json",
        "graphology.json",
    ];
    for (name, text, _) in all() {
        match read(&text, "t=1&weight=weight") {
            Ok(instance) if with_weights.contains(&name.as_str()) => {
                assert_eq!([0, 6].map(|v| instance.problem.weights.get(&[v])), [1, 5], "{name}");
            }
            other => assert!(other.is_err() && !with_weights.contains(&name.as_str()), "{name}"),
        }
    }
}

#[test]
fn a_weight_that_the_file_lacks_is_refused_by_name() {
    for (name, text, _) in all() {
        let message = read(&text, "weight=capacity").unwrap_err().to_string();
        assert!(message.contains("weight: ") && message.contains("capacity"), "{name}: {message}");
    }
}

#[test]
fn a_sample_that_is_cut_anywhere_is_read_or_refused_without_a_panic() {
    for (name, text, _) in all() {
        let is_closed = [".json", ".gml", ".graphml", ".gexf", ".dot"].iter().any(|ending| name.ends_with(ending));
        let body = text.find(['{', '[']).or(text.find("<g")).unwrap_or(0) + 12;
        for end in 0..text.trim_end().len() {
            let is_read = read(&text.as_bytes()[..end], "weight=weight").is_ok();
            assert!(!(is_read && is_closed && end > body), "{name} was read when cut after {end} bytes");
        }
    }
}
