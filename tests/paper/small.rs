//! Small graphs as bit masks, and all of them up to isomorphism.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use serde_json::Value;

use crate::run::ktcover;

/// A set of vertices.
pub type Set = u32;

/// Each vertex's neighbours.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Small(pub Vec<Set>);

/// Every graph of 1 to 7 vertices, once, in canonical form.
pub static ALL: LazyLock<Vec<Small>> = LazyLock::new(|| {
    let grow = |smaller: &BTreeSet<Small>| {
        let larger = smaller.iter().flat_map(|graph| (0..=graph.everyone()).map(|set| graph.with_vertex(set)));
        Some(larger.map(|graph| graph.canonical()).collect())
    };
    let mut sizes = vec![BTreeSet::from([Small(vec![0])])];
    while sizes.len() < 7 {
        sizes.extend(grow(sizes.last().unwrap()));
    }
    sizes.into_iter().flatten().collect()
});

pub fn members(set: Set) -> impl Iterator<Item = usize> + Clone {
    (0..Set::BITS - set.leading_zeros()).filter(move |v| set >> v & 1 == 1).map(|v| v as usize)
}

impl Small {
    pub fn from_rule(n: usize, mut joined: impl FnMut(usize, usize) -> bool) -> Self {
        (0..n).fold(Self(Vec::new()), |graph, v| {
            graph.with_vertex((0..v).filter(|&u| joined(u, v)).map(|u| 1 << u).sum())
        })
    }

    /// Seeded random graphs of 8 to 12 vertices, sparse to dense.
    pub fn random(count: usize) -> Vec<Self> {
        let mut random = fastrand::Rng::with_seed(4);
        let mut next = || {
            let density = 0.15 + 0.75 * random.f64();
            Self::from_rule(random.usize(8..=12), |_, _| random.f64() < density)
        };
        (0..count).map(|_| next()).collect()
    }

    pub fn turan(n: usize, parts: usize) -> Self {
        Self::from_rule(n, |u, v| u % parts != v % parts)
    }

    pub fn n(&self) -> usize {
        self.0.len()
    }

    pub fn everyone(&self) -> Set {
        (1 << self.n()) - 1
    }

    pub fn joined(&self, u: usize, v: usize) -> bool {
        self.0[u] >> v & 1 == 1
    }

    pub fn with_vertex(&self, neighbours: Set) -> Self {
        let old = self.0.iter().enumerate().map(|(v, set)| set | (neighbours >> v & 1) << self.n());
        Self(old.chain([neighbours]).collect())
    }

    /// The least relabelling among those that sort the vertices by their degree and their neighbours' degrees.
    pub fn canonical(&self) -> Self {
        fn extend(graph: &Small, kinds: &[u32], order: &mut Vec<usize>, best: &mut Option<Small>) {
            let left: Vec<usize> = (0..graph.n()).filter(|v| !order.contains(v)).collect();
            let Some(kind) = left.iter().map(|&v| kinds[v]).min() else {
                let row = |&v: &usize| (0..graph.n()).map(|u| Set::from(graph.joined(order[u], v)) << u).sum();
                let relabelled = Small(order.iter().map(row).collect());
                *best = best.take().into_iter().chain([relabelled]).min();
                return;
            };
            for v in left.into_iter().filter(|&v| kinds[v] == kind) {
                order.push(v);
                extend(graph, kinds, order, best);
                order.pop();
            }
        }
        let kind = |&set: &Set| members(set).map(|u| 100 + self.0[u].count_ones()).sum();
        let mut best = None;
        extend(self, &self.0.iter().map(kind).collect::<Vec<_>>(), &mut Vec::new(), &mut best);
        best.unwrap()
    }

    pub fn graph6(&self) -> String {
        let pairs: Vec<bool> = (0..self.n()).flat_map(|v| (0..v).map(move |u| self.joined(u, v))).collect();
        let sixes = pairs.chunks(6).map(|six| six.iter().enumerate().map(|(i, &bit)| u8::from(bit) << (5 - i)).sum());
        [self.n() as u8].into_iter().chain(sixes).map(|six: u8| char::from(six + 63)).collect()
    }
}

/// Each graph with the document that a command prints for it.
pub fn documents<'a>(command: &str, graphs: &'a [Small]) -> Vec<(&'a Small, Value)> {
    let stream: String = graphs.iter().map(|graph| graph.graph6() + "\n").collect();
    let documents = ktcover(&format!("{command} - --output json"), stream).documents();
    assert_eq!(documents.len(), graphs.len());
    graphs.iter().zip(documents).collect()
}

/// A list of labels in a document.
pub fn vertices(list: &Value) -> Vec<usize> {
    serde_json::from_value(list.clone()).unwrap()
}

#[test]
fn the_generator_makes_the_known_numbers_of_graphs() {
    let counts: Vec<usize> = (1..=7).map(|n| ALL.iter().filter(|graph| graph.n() == n).count()).collect();
    assert_eq!(counts, [1, 2, 4, 11, 34, 156, 1044]);
}
