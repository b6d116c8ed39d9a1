//! The limit on a result's labels. A result spells a vertex's label in each clique that holds it, so a small file with
//! one long label could have a result that fills the memory.

use crate::certificate::Certificates;
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::words::{counted, shown};
use crate::graph::{Label, Labels, Lists};

/// This much of each label does not count, so a graph of names or addresses may have a result of any size.
const FREE_BYTES: u64 = 256;

/// The most that the rest may add up to. The service and Python hold a few copies of a result, and they must fit in 2 GB.
/// The Python package keeps its requests to the same two numbers.
const MAX_EXCESS_BYTES: u64 = 256 << 20;

/// Refuses certificates whose labels would be too long to write.
pub(super) fn check(labels: &Labels, certificates: &Certificates) -> Result<(), Error> {
    if !labels.all().iter().any(is_long) {
        return Ok(());
    }
    let mut mentions = vec![0u64; labels.all().len()];
    for &v in lists(certificates).into_iter().flat_map(Lists::items) {
        mentions[v as usize] += 1;
    }
    let mut total = 0u64;
    let mut worst = (0, 0);
    for (v, label) in labels.all().iter().enumerate() {
        let bytes = excess(label).saturating_mul(mentions[v]);
        total = total.saturating_add(bytes);
        worst = worst.max((bytes, v));
    }
    if total <= MAX_EXCESS_BYTES {
        return Ok(());
    }
    let (_, v) = worst;
    let cause = format!(
        "the result is too large to write: it would repeat over {} MiB of long labels, and name {} {}; shorten the labels",
        MAX_EXCESS_BYTES >> 20,
        shown(&labels.all()[v]),
        counted(mentions[v], "time"),
    );
    Err(Error::too_large(Diagnostic::new("long_labels", cause)))
}

fn is_long(label: &Label) -> bool {
    matches!(label, Label::Text(text) if text.len() as u64 > FREE_BYTES)
}

/// What counts of a label, as JSON spells it.
fn excess(label: &Label) -> u64 {
    if !is_long(label) {
        return 0;
    }
    serde_json::to_vec(label).expect("a label can be written to memory").len() as u64 - FREE_BYTES
}

/// Every list of cliques that a result spells out.
fn lists(Certificates { cover, packing, fractional_packing, proof }: &Certificates) -> Vec<&Lists> {
    let mut lists = vec![&cover.cliques, packing];
    if let Some(shares) = fractional_packing {
        lists.push(&shares.cliques);
    }
    if let Some(proof) = proof {
        lists.extend([&proof.peeled, &proof.taken.cliques]);
        lists.extend(proof.parts.iter().flat_map(|part| [&part.rows, &part.columns]));
    }
    lists
}
