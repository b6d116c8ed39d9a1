//! The bound on packings where the maximal cliques are not listed: a fractional cover, from the primal of a restricted
//! program.
//!
//! Counted in small units it is a cover of heavier rows. So the program's cliques are grown to hold the rows that it does
//! not know, and what is still short is covered greedily.

use fastrand::Rng;

use crate::solve::greedy;
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;
use crate::solve::run::technique::Technique;

const FRACTIONAL_COVER: Technique = Technique::new("fractional cover", "lp");
/// The units in one clique. Rounding to them costs less than the program's own error.
const UNITS: u64 = 10_000;
/// With more rows than this, a number for each costs more than the bound is worth.
const MAX_ROWS: usize = 50_000_000;

/// Offers a fractional cover from sorted cliques and their amounts. It adds to `work`. `None` if it could not.
pub fn offer(
    context: &Context,
    remainder: &Remainder,
    cliques: &[(Vec<u32>, f64)],
    work: &mut u64,
    rng: &mut Rng,
) -> Option<()> {
    let _timer = context.start(FRACTIONAL_COVER);
    let whole_cover = context.bounds().cover.saturating_add(context.forced.get()?.1);
    let heaviest = whole_cover.max(context.problem.weights.default_weight());
    if remainder.rows.len() > MAX_ROWS || heaviest.checked_mul(UNITS * (1 + remainder.rows.len() as u64)).is_none() {
        context.log.skipped(FRACTIONAL_COVER, "the rows are too many or too heavy");
        return None;
    }
    let mut grower = greedy::grower(remainder, UNITS);
    let mut cover_from = |mut start: Vec<(&[u32], u64)>, work: &mut u64| {
        start.sort_by_key(|&(_, units)| std::cmp::Reverse(units));
        grower.reset();
        grower.cover(&mut start.into_iter(), rng, work, &context.stop)
    };
    let first = cover_from(
        cliques.iter().map(|(clique, amount)| (&clique[..], (amount * UNITS as f64).round() as u64)).collect(),
        work,
    )?;
    // A second pass drops what the last, small cliques have made needless.
    let cover = cover_from(first.iter().collect(), work)?;
    context.offer_fractional_cover(remainder.original_cover(&cover), UNITS);
    Some(())
}
