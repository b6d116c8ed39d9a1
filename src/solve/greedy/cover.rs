//! The greedy cover on the graph: it grows a clique from each row that is still open.

use fastrand::Rng;

use super::grow;
use crate::certificate::Cover;
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;
use crate::solve::run::technique::Technique;

pub const GREEDY_COVER: Technique = Technique::new("greedy cover", "greedy");

/// Offers a cover, and gives it in the remainder's numbering, with the rows that its cliques grew from. `None` if stopped.
pub fn first(context: &Context, remainder: &Remainder) -> Option<(Cover, Vec<u32>)> {
    let (_timer, stop) = (context.start(GREEDY_COVER), context.stop.with_grace());
    let (mut grower, mut rng) = (grow::grower(remainder, context.problem.t), Rng::with_seed(context.settings.seed));
    let (mut cover, mut seeds, mut clique, mut work) = (Cover::default(), Vec::new(), Vec::new(), 0);
    for (row, vertices) in remainder.rows.cliques.iter().enumerate() {
        let times = grower.left(row);
        if times > 0 {
            vertices.clone_into(&mut clique);
            grower.place(&mut clique, times, &mut rng, &mut work, &stop)?;
            cover.push(&clique, times);
            seeds.push(row as u32);
        }
    }
    context.offer_cover(remainder.original_cover(&cover));
    Some((cover, seeds))
}
