//! The vertices that a result names, in the order that they had, as far as the result and its file tell that.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use crate::formats::{Format, Source};
use crate::graph::Label;
use crate::instance::Request;
use crate::instance::read::choose_sheet;
use crate::options::Options;
use crate::report::Report;

/// Only so many of a file's rows are searched for the labels, which bounds the memory that takes.
const SEARCHED_ROWS: usize = 100_000;

/// A letter display has the order itself. Otherwise each clique is in that order. Where the cliques leave a choice,
/// vertices come as the file first mentions them, as in an edge list, or else by rising number.
pub fn vertices(report: &Report, request: Request<'_>, options: &Options) -> Vec<Label> {
    if let Some(display) = report.letter_display() {
        return display.iter().map(|row| row.group.clone()).collect();
    }
    let cliques = || report.cover.cliques.iter().map(|clique| &clique.vertices).chain(&report.packing.cliques);
    let pairs = || cliques().flat_map(|clique| clique.windows(2));
    let mut seen = HashSet::new();
    let mut labels: Vec<&Label> = cliques().chain(&report.ordering).flatten().filter(|&it| seen.insert(it)).collect();

    let mentions = first_mentions(request, options);
    // A label is mentioned once all its words are.
    let mention = |label: &Label| words(&label.to_string()).filter_map(|word| mentions.get(word).copied()).max();
    labels.sort_by_cached_key(|label| mention(label).unwrap_or(usize::MAX));
    if pairs().any(|pair| mention(&pair[0]) > mention(&pair[1])) {
        labels.sort_by_key(|label| if let Label::Integer(number) = label { Some(*number) } else { None });
    }
    let places: HashMap<&Label, usize> = labels.iter().copied().zip(0..).collect();
    let pairs = pairs().map(|pair| (places[&pair[0]], places[&pair[1]]));
    sorted(labels.len(), pairs).into_iter().map(|place| labels[place].clone()).collect()
}

/// Each word of the file's cells, numbered as it first comes.
fn first_mentions(request: Request<'_>, options: &Options) -> HashMap<String, usize> {
    let mut mentions = HashMap::new();
    if let Ok(mut source) = Source::open(request.body, request.name, request.max_expanded_bytes)
        && choose_sheet(&mut source, options).is_ok()
    {
        let rows = source.first_rows(Some(Format::Table), SEARCHED_ROWS);
        for (word, number) in rows.iter().flatten().flat_map(|cell| words(cell)).zip(0..) {
            mentions.entry(word.to_owned()).or_insert(number);
        }
    }
    mentions
}

/// The runs of ASCII letters and digits, which are the same in whatever encoding the file was taken to be.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty())
}

/// The numbers below `count`, each as early as the `pairs` allow, in which the first comes before the second.
fn sorted(count: usize, pairs: impl Iterator<Item = (usize, usize)>) -> Vec<usize> {
    let (mut later, mut awaited) = (vec![Vec::new(); count], vec![0usize; count]);
    for (first, second) in pairs {
        later[first].push(second);
        awaited[second] += 1;
    }
    let mut ready: BinaryHeap<_> = (0..count).filter(|&item| awaited[item] == 0).map(Reverse).collect();
    let mut order = Vec::new();
    while let Some(Reverse(item)) = ready.pop() {
        order.push(item);
        for &next in &later[item] {
            awaited[next] -= 1;
            if awaited[next] == 0 {
                ready.push(Reverse(next));
            }
        }
    }
    // Pairs that contradict each other leave some out.
    order.extend((0..count).filter(|&item| awaited[item] > 0));
    order
}
