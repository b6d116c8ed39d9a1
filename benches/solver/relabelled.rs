//! Many small seeded problems with their vertices in a scrambled order, on which a search or a check may be
//! exponential. They show whether the time limit is kept.

use std::fmt::Write;

use fastrand::Rng;

type Edges = Vec<(u32, u32)>;

/// One generated problem.
pub struct Relabelled {
    pub name: String,
    pub t: usize,
    pub complement: bool,
    pub is_packing: bool,
    /// The graph, in DIMACS.
    pub text: String,
}

impl Relabelled {
    /// The kinds take turns as the seed counts up.
    pub fn new(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let (kind, (size, edges)) = match seed % 5 {
            0 => ("cycle", cycle(random)),
            1 => ("sparse", sparse(random)),
            2 => ("critical", critical(random)),
            _ => ("dense", dense(random)),
        };
        let is_dense = kind == "dense";
        let t = if is_dense { random.usize(1..=4) } else { 1 };
        let complement = !is_dense || t == 1 && random.bool();
        let is_packing = random.u8(..5) == 0;
        let problem = if is_packing { " packing" } else { "" };
        let name = format!("{kind}-{size} #{seed}{problem}");
        Self { name, t, complement, is_packing, text: scrambled(random, size, edges) }
    }
}

/// An odd cycle, with a few chords half of the time.
fn cycle(random: &mut Rng) -> (u32, Edges) {
    let most = if random.bool() { 150 } else { 2500 };
    let size = 2 * random.u32(2..most) + 1;
    let chords = if random.bool() { random.u32(..size / 3) } else { 0 };
    let mut edges: Edges = (0..size).map(|v| (v, (v + 1) % size)).collect();
    edges.extend((0..chords).map(|_| (random.u32(..size), random.u32(..size))));
    (size, edges)
}

/// A random graph that needs from 3 to 6 colours.
fn sparse(random: &mut Rng) -> (u32, Edges) {
    let size = random.u32(30..500);
    let count = size * random.u32(3..16) / 2;
    (size, (0..count).map(|_| (random.u32(..size), random.u32(..size))).collect())
}

/// Mycielski's construction, applied a few times to an odd cycle. Each time it needs a colour more, with no triangle.
fn critical(random: &mut Rng) -> (u32, Edges) {
    let mut size = 2 * random.u32(2..15) + 1;
    let mut edges: Edges = (0..size).map(|v| (v, (v + 1) % size)).collect();
    for _ in 0..random.u32(1..=3) {
        let twins: Edges = edges.iter().flat_map(|&(u, v)| [(size + u, v), (u, size + v)]).collect();
        edges.extend(twins);
        edges.extend((0..size).map(|v| (size + v, 2 * size)));
        size = 2 * size + 1;
    }
    (size, edges)
}

fn dense(random: &mut Rng) -> (u32, Edges) {
    let size = random.u32(10..90);
    let density = 0.5 + 0.47 * random.f64();
    let pairs = (0..size).flat_map(|u| (u + 1..size).map(move |v| (u, v)));
    (size, pairs.filter(|_| random.f64() < density).collect())
}

/// Numbers the vertices at random or, which misleads a greedy rule more, in steps around a circle.
fn scrambled(random: &mut Rng, size: u32, mut edges: Edges) -> String {
    let step = random.u32(1..size);
    let mut labels: Vec<u32> = (0..size).collect();
    labels.sort_by_key(|&v| v * step % size);
    if random.bool() {
        random.shuffle(&mut labels);
    }
    edges.retain(|(u, v)| u != v);
    random.shuffle(&mut edges);
    let mut text = format!("p edge {size} {}\n", edges.len());
    for (u, v) in edges {
        let _ = writeln!(text, "e {} {}", labels[u as usize] + 1, labels[v as usize] + 1);
    }
    text
}
