//! Step 2: a first cover and a first packing, so that there is an answer from now on.
//!
//! `cover.rs` and `packing.rs` work on the graph, `matrix.rs` on a listed matrix, and `colouring/` on a graph of conflicts.
//! `resume.rs` makes them of a start.

pub mod colouring;
pub mod cover;
pub mod grow;
mod grow_edges;
mod grow_rows;
mod matrix;
pub mod packing;
pub mod resume;
pub mod row_keys;

use self::grow::Grower;
use self::grow_edges::EdgeGrower;
use self::grow_rows::RowGrower;
pub use self::matrix::{matrix_cover, matrix_packing};
use self::packing::Packing;
use super::model::remainder::Remainder;
use super::run::context::Context;
use crate::certificate::Cover;
use crate::parallel;

/// The grower that suits the remainder's t, for its demands times `scale`.
pub fn grower(remainder: &Remainder, scale: u64) -> Box<dyn Grower + '_> {
    if remainder.rows.t() == 2 {
        Box::new(EdgeGrower::new(remainder, scale))
    } else {
        Box::new(RowGrower::new(remainder, scale))
    }
}

/// With fewer rows than this, both greedy answers are found before another thread has started.
const SERIAL_ROWS: usize = 5000;

/// What the searches start from, in the remainder's numbering.
pub struct FirstAnswers {
    pub cover: Cover,
    pub packing: Packing,
    /// The rows' keys for packing, unless the solve was stopped first.
    pub keys: Vec<u8>,
}

/// Offers a cover and a packing, found side by side. `None` if it was stopped before it had the cover.
pub fn first_answers(context: &Context, remainder: &Remainder) -> Option<FirstAnswers> {
    let together = context.settings.threads > 1 && remainder.rows.len() >= SERIAL_ROWS;
    let (cover, (packing, keys)) =
        parallel::side_by_side(together, || resume::cover(context, remainder), || packing::first(context, remainder));
    let packing = resume::packing(context, remainder, &keys, packing);
    Some(FirstAnswers { cover: cover?, packing, keys })
}
