//! Generated graphs. Each is the same on every run.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use clap::ValueEnum;
use fastrand::Rng;

use crate::Result;

type Edges = Vec<(u32, u32)>;

/// A graph that can be generated.
#[derive(Clone, Copy, ValueEnum)]
pub enum Kind {
    /// The complete graph on 1,000 vertices, at t = 5
    Complete,
    /// 5,000 vertices, each pair joined with probability 0.5
    Random,
    /// Semichordal but not chordal, with 1 million edges
    #[value(name = "semichordal-1m")]
    Semichordal1m,
    /// The same with 10 million edges
    #[value(name = "semichordal-10m")]
    Semichordal10m,
}

impl Kind {
    /// Its name on the command line.
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    /// The t to solve it at, where not the default.
    pub fn t(self) -> Option<usize> {
        matches!(self, Self::Complete).then_some(5)
    }

    /// Writes it as an edge list.
    pub fn write(self, path: &Path) -> Result<()> {
        let mut random = Rng::with_seed(1);
        let pairs = |n: u32| (0..n).flat_map(move |u| (u + 1..n).map(move |v| (u, v)));
        let edges: Edges = match self {
            Self::Complete => pairs(1000).collect(),
            Self::Random => pairs(5000).filter(|_| random.bool()).collect(),
            Self::Semichordal1m => semichordal(1_000_000, &mut random),
            Self::Semichordal10m => semichordal(10_000_000, &mut random),
        };
        let mut out = BufWriter::new(File::create(path)?);
        edges.iter().try_for_each(|(u, v)| writeln!(out, "{u} {v}"))?;
        Ok(out.flush()?)
    }
}

/// Starts from a chordless cycle of hubs, and joins each new vertex to one or two cliques with no edge between them.
/// So the reverse order eliminates it. Labels and edges are then shuffled, which hides that order.
fn semichordal(edge_count: usize, random: &mut Rng) -> Edges {
    const HUBS: u32 = 20;
    // For each vertex, its earlier neighbours, and a clique that holds it.
    let mut earlier: Vec<Vec<u32>> = (0..HUBS).map(|v| v.checked_sub(1).into_iter().collect()).collect();
    earlier[HUBS as usize - 1].push(0);
    let mut cliques: Vec<Vec<u32>> = (0..HUBS).map(|v| vec![v, (v + 1) % HUBS]).collect();
    let mut total = HUBS as usize;
    while total < edge_count {
        let mut pick = || {
            let owner =
                if random.u32(..20) == 0 { random.usize(..HUBS as usize) } else { random.usize(..cliques.len()) };
            let mut clique = cliques[owner].clone();
            random.shuffle(&mut clique);
            clique.truncate(random.usize(3..12));
            clique
        };
        let (mut first, second) = (pick(), pick());
        let touch = |u: u32, v: u32| u == v || earlier[u.max(v) as usize].contains(&u.min(v));
        let mut neighbours = first.clone();
        if !first.iter().any(|&u| second.iter().any(|&v| touch(u, v))) {
            neighbours.extend(second);
        }
        total += neighbours.len();
        first.push(earlier.len() as u32);
        cliques.push(first);
        earlier.push(neighbours);
    }
    let mut labels: Vec<u32> = (0..earlier.len() as u32).collect();
    random.shuffle(&mut labels);
    let label = |v: u32| labels[v as usize];
    let mut edges: Edges =
        (0..).zip(&earlier).flat_map(|(v, list)| list.iter().map(move |&u| (label(u), label(v)))).collect();
    random.shuffle(&mut edges);
    edges
}
