//! Graphviz draws each label as it was given.

use serde_json::{Value, json};

use crate::outside;
use crate::run::ktcover;

#[test]
fn graphviz_draws_every_label_as_it_is_and_ktcover_reads_the_file_back() {
    let long = "é\"\\".repeat(3000) + &"x".repeat(20_000);
    let labels = ["%fat", "%1", "R&amp;D", "R&D", "&#65;", "&lt;b&gt;", "<b>", "\\N", "%\\G&", "a\"\\", "node", &long];
    let edges: Vec<_> = labels.windows(2).collect();
    let request = json!({"graph": {"edges": edges}}).to_string();
    let folder = tempfile::tempdir().unwrap();
    for options in ["", "-t 1 --complement"] {
        let dot = ktcover(&format!("solve - --output dot {options}"), &request).out;
        std::fs::write(folder.path().join("g.dot"), &dot).unwrap();
        let run = outside("dot", &["-Tsvg", "g.dot"], folder.path());
        assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
        let svg = String::from_utf8(run.stdout).unwrap();
        let mut drawn = Vec::new();
        for node in svg.split("class=\"node\"").skip(1) {
            let (before, _) = node.split_once("</text>").unwrap();
            let (_, text) = before.rsplit_once('>').unwrap();
            drawn.push(quick_xml::escape::unescape(text).unwrap());
        }
        assert_eq!(drawn, labels, "{options}");

        let analysis = ktcover("analyze - --output json", &dot).documents().remove(0);
        let read = analysis["ordering"].as_array().unwrap();
        assert!(read.len() == labels.len() && labels.iter().all(|&label| read.contains(&Value::from(label))));
    }
}
