//! The vertices that a result names, in the order of its file as far as the result tells that.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use crate::graph::Label;
use crate::report::Report;

/// A letter display has the order itself. Otherwise each clique is in that order, and where the cliques leave a choice,
/// numbers rise and names come as the result first has them.
pub fn vertices(report: &Report) -> Vec<Label> {
    if let Some(display) = report.comparisons.as_ref().and_then(|table| table.letters.as_ref()) {
        return display.iter().map(|row| row.group.clone()).collect();
    }
    let cliques = || report.cover.cliques.iter().map(|clique| &clique.vertices).chain(&report.packing.cliques);
    let mut places: HashMap<&Label, usize> = HashMap::new();
    let mut labels = Vec::new();
    for label in cliques().chain(&report.ordering).flatten() {
        if places.insert(label, 0).is_none() {
            labels.push(label);
        }
    }
    labels.sort_by_key(|label| if let Label::Integer(number) = label { Some(*number) } else { None });
    places.extend(labels.iter().copied().zip(0..));
    let pairs = cliques().flat_map(|clique| clique.windows(2)).map(|pair| (places[&pair[0]], places[&pair[1]]));
    sorted(labels.len(), pairs).into_iter().map(|place| labels[place].clone()).collect()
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
