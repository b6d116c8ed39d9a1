//! The packing of all the rows within t independent sets: a clique has at most one vertex in each, so at most one row.
//!
//! On a complete multipartite graph it is the product of the t largest parts, the plain bound on a covering array.

use super::graph_packing::SharedPacking;
use crate::solve::greedy::packing::Packing;
use crate::solve::model::conflicts::colour_classes;
use crate::solve::model::remainder::Remainder;
use crate::solve::model::rows::window::Window;
use crate::solve::run::context::Context;
use crate::solve::run::technique::Technique;

const PARTITE: Technique = Technique::unlisted("t-partite packing");

/// Offers that packing for the t largest classes of a greedy colouring.
pub fn offer(context: &Context, remainder: &Remainder, shared: &SharedPacking) {
    let (_timer, Remainder { ordered, rows, .. }) = (context.start(PARTITE), remainder);
    let (mut colours, mut seen_by) = (vec![0u32; ordered.original.len()], vec![u32::MAX; ordered.original.len()]);
    for v in ordered.graph.vertices().rev() {
        ordered.later(v).iter().for_each(|&u| seen_by[colours[u as usize] as usize] = v);
        colours[v as usize] = seen_by.iter().take_while(|&&by| by == v).count() as u32;
    }
    let classes = colour_classes(&colours, 0..);
    let mut classes: Vec<&[u32]> = classes.iter().collect();
    classes.sort_by_key(|class| std::cmp::Reverse(class.len()));
    classes.truncate(rows.t());
    let mut inside = Vec::new();
    rows.inside(&classes.concat(), &mut Window::new(rows), &mut inside);
    if inside.iter().map(|&row| rows.demand(row)).sum::<u64>() > context.bounds().packing {
        shared.offer(context, remainder, Packing::of(rows, inside));
    }
}
