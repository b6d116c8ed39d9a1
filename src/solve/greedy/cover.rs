//! The greedy cover on the graph: it grows a clique from each row that is still open.

use fastrand::Rng;

use crate::certificate::Cover;
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;
use crate::solve::run::technique::Technique;

pub const GREEDY_COVER: Technique = Technique::new("greedy cover", "greedy");

/// Offers a cover, and gives it in the remainder's numbering. `None` if stopped.
pub fn first(context: &Context, remainder: &Remainder) -> Option<Cover> {
    let (_timer, stop) = (context.start(GREEDY_COVER), context.stop.with_grace());
    let (mut grower, mut rng) = (super::grower(remainder, 1), Rng::with_seed(context.settings.seed));
    let cover = grower.cover(&mut std::iter::empty(), &mut rng, &mut 0, &stop)?;
    context.offer_cover(remainder.original_cover(&cover));
    Some(cover)
}
