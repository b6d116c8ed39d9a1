//! Reads a list of cliques with one on each line, as other tools print them.

use crate::error::Error;
use crate::formats::words::shown;
use crate::graph::{Label, Labels};
use crate::report::CoverClique;

/// The error for a label at this place of a document that is no vertex of the graph.
pub(super) fn unknown_vertex(place: &str, label: &Label) -> Error {
    Error::false_claim(format!("{place} names vertex {}, which is not in the graph", shown(label)))
}

/// The graph's labels decide how a line is split. Blank lines are skipped, and so are comments that cannot be read as vertices.
pub(super) fn read(text: &str, labels: &Labels) -> Result<Vec<CoverClique>, Error> {
    let mut cliques = Vec::new();
    for (number, line) in (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty()) {
        match split_line(line, labels) {
            Ok(vertices) => cliques.push(CoverClique { vertices, multiplicity: 1 }),
            Err(_) if line.starts_with(['#', '%']) => {}
            Err(label) => return Err(unknown_vertex(&format!("line {number}"), &label)),
        }
    }
    Ok(cliques)
}

/// Splits a line in the first way that gives only labels of the graph, or returns a word that is none.
fn split_line(line: &str, labels: &Labels) -> Result<Vec<Label>, Label> {
    let text = |word: &str| Label::Text(word.to_owned());
    let known = |words: Vec<Label>| match words.iter().find(|word| labels.find(word).is_none()) {
        Some(unknown) => Err(unknown.clone()),
        None => Ok(words),
    };
    let split =
        |line: &str, bare: fn(&str) -> &str| match ['\t', ',', ';'].into_iter().find(|&mark| line.contains(mark)) {
            Some(mark) => {
                known(line.split(mark).map(str::trim).filter(|word| !word.is_empty()).map(bare).map(text).collect())
            }
            None => known(line.split_whitespace().map(bare).map(text).collect()),
        };
    let whole_words = || known(line.split_whitespace().map(text).collect()).or_else(|_| known(vec![text(line)]));
    // As a programming language prints a list or a set.
    let printed = || split(line.trim_matches(['[', ']', '(', ')', '{', '}']), |word| word.trim_matches(['"', '\'']));
    split(line, |word| word).or_else(|_| whole_words()).or_else(|_| printed())
}
