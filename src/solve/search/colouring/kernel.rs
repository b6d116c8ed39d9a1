//! The part of a graph that is hard to colour with k colours: its k-core.
//!
//! In degeneracy order the k-core comes last, and every other vertex has fewer than k later neighbours. So from last
//! to first, each of those finds a free colour (Matula and Beck).

use std::sync::Arc;

use super::technique::Instance;
use crate::graph::{Graph, Vertex};
use crate::solve::model::conflicts::UNCOLOURED;

/// The `palette`-core of `graph`, to start from a colouring with one colour more, less its smallest class there.
pub fn restrict(graph: &Arc<Graph>, cores: &[u32], colours: &[u32], palette: usize) -> Instance {
    let first = cores.iter().position(|&core| core as usize >= palette).unwrap_or(cores.len());
    let mut sizes = vec![0; palette + 1];
    colours[first..].iter().for_each(|&colour| sizes[colour as usize] += 1);
    let smallest = (0..=palette as u32).min_by_key(|&colour| sizes[colour as usize]).unwrap_or(0);
    let renamed = |&colour: &u32| if colour == smallest { UNCOLOURED } else { colour - u32::from(colour > smallest) };
    let core: Vec<Vertex> = graph.vertices().skip(first).collect();
    let graph = if first == 0 { Arc::clone(graph) } else { Arc::new(graph.induced(&core)) };
    Instance { graph, palette, start: colours[first..].iter().map(renamed).collect() }
}

/// Extends a colouring of the last vertices of `graph`: each other vertex takes the least colour that is free.
pub fn extend(graph: &Graph, core_colours: &[u32]) -> Vec<u32> {
    let first = graph.vertex_count() - core_colours.len();
    let mut colours = vec![UNCOLOURED; first];
    colours.extend_from_slice(core_colours);
    let mut seen_by = vec![Vertex::MAX; graph.vertex_count() + 1];
    for v in (0..first as Vertex).rev() {
        let later = graph.neighbours(v).iter().rev().take_while(|&&u| u > v);
        later.for_each(|&u| seen_by[colours[u as usize] as usize] = v);
        colours[v as usize] = seen_by.iter().position(|&by| by != v).unwrap_or(0) as u32;
    }
    colours
}
