//! Step 3: lists the columns, reduces the matrix, and splits it into independent parts.
//!
//! A new reduction of the matrix is a rule of the `Reducer` in `dominance.rs`.

pub mod columns;
pub mod core_problem;
mod dominance;
pub mod estimate;
mod fold;
pub mod resume;
pub mod whole;

use std::sync::{Arc, Mutex};

use self::columns::Listing;
use self::dominance::{Component, Reducer};
use super::greedy;
use super::model::forced::Forced;
use super::model::kernel::{Extent, Kernel, Part};
use super::model::matrix::Matrix;
use super::model::remainder::Remainder;
use super::run::context::Context;
use super::run::technique::Technique;
use crate::graph::Lists;
use crate::parallel::{self, lock};

pub const LISTING: Technique = Technique::unlisted("listing");
const MATRIX_REDUCTIONS: Technique = Technique::unlisted("matrix reductions");

/// With fewer rows than this, a listing ends before another thread has started.
const SERIAL_ROWS: usize = 500;
/// The same for reducing a matrix of so many entries.
const SERIAL_ENTRIES: usize = 50_000;

/// The reduced listing of `remainder`, which has this `extent` of the open rows. `None` if it would take
/// more than `budget` entries or steps, or if stopped.
pub fn build(context: &Context, remainder: &Remainder, budget: usize, extent: Extent) -> Option<Arc<Kernel>> {
    let threads =
        if remainder.rows.len() < SERIAL_ROWS { 1 } else { context.setup_threads_for(&remainder.ordered.graph) };
    context.set_phase("listing");
    let timer = context.start(LISTING);
    let Some(listing) = columns::list(remainder, budget, threads, &context.stop) else {
        if !context.stop.is_due() {
            context.log.gave_up(LISTING, format_args!("it would take more than {budget} entries or steps"));
        }
        return None;
    };
    drop(timer);
    let _timer = context.start(MATRIX_REDUCTIONS);
    let log = |what: &str, size: Size| {
        if extent != Extent::Sample {
            context.log.step("kernel", format_args!("{what} {size}"))
        }
    };
    log("listed", Size::of([&listing.matrix]));
    let kernel = Arc::new(reduced(context, remainder, listing, extent, threads)?);
    let (cliques, parts) = (kernel.forced.cliques.cost(), kernel.parts.len());
    let left = Size::of(kernel.parts.iter().map(|part| &part.matrix));
    log(&format!("the reductions took {cliques} cliques and left {parts} parts with"), left);
    context.adopt(&kernel);
    Some(kernel)
}

/// Reduces and splits a listing, or with `reduce` off keeps the whole problem as one part. `None` if stopped.
fn reduced(
    context: &Context,
    remainder: &Remainder,
    listing: Listing,
    extent: Extent,
    threads: usize,
) -> Option<Kernel> {
    let (Listing { matrix, cliques }, stop, reduce) =
        (listing, &context.stop, context.settings.reduce || extent == Extent::Sample);
    let threads = if matrix.entries() > SERIAL_ENTRIES { threads } else { 1 };
    let (mut reducer, mut forced) = (Reducer::new(matrix), Forced::default());
    if reduce {
        reducer.reduce(threads, stop);
    }
    for step in &reducer.steps {
        let [row, clique] = [&remainder.rows.cliques()[step.row as usize], &cliques[step.column as usize]];
        forced.push(remainder.ordered.originals(row), remainder.ordered.originals(clique), step.times);
    }
    if stop.is_due() {
        return None;
    }
    let components = if reduce { reducer.split() } else { vec![reducer.into_component()] };
    let components: Vec<Mutex<Component>> = components.into_iter().map(Mutex::new).collect();
    let make = |index: usize| {
        (!stop.is_due()).then(|| part(std::mem::take(&mut lock(&components[index])), remainder, &cliques))
    };
    let parts = parallel::blocks(threads, components.len(), 1, || (), |(), index| make(index.start));
    Some(Kernel::new(forced, parts.into_iter().collect::<Option<_>>()?, extent))
}

fn part(Component { matrix, rows, columns }: Component, remainder: &Remainder, cliques: &Lists) -> Part {
    let (cover, packing) = (greedy::matrix_cover(&matrix, &[], |_| 1.0), greedy::matrix_packing(&matrix, |_| 0.0));
    let row_cliques = remainder.originals(rows.iter().map(|&row| &remainder.rows.cliques()[row as usize]));
    let column_cliques = remainder.originals(columns.iter().map(|&column| &cliques[column as usize]));
    Part::new(matrix, row_cliques, column_cliques, cover, packing)
}

/// The size of some matrices together, for the log.
#[derive(Default)]
struct Size {
    rows: usize,
    columns: usize,
    entries: usize,
}

impl Size {
    fn of<'a>(matrices: impl IntoIterator<Item = &'a Matrix>) -> Self {
        matrices.into_iter().fold(Self::default(), |size, matrix| Self {
            rows: size.rows + matrix.rows.len(),
            columns: size.columns + matrix.columns.len(),
            entries: size.entries + matrix.entries(),
        })
    }
}

impl std::fmt::Display for Size {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{} rows, {} columns and {} entries", self.rows, self.columns, self.entries)
    }
}
