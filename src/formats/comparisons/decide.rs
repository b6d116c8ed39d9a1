//! From comparisons to the graph of the pairs that do not differ.

use std::collections::HashMap;

use super::found::{Comparison, Found};
use super::value::{PValue, STAR_LEVELS, is_missing};
use super::{Origin, remarks};
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::words::{counted, listed, quoted};
use crate::graph::{Label, Spelling};

/// The groups, numbered in the order of the file.
#[derive(Default)]
struct Groups<'f> {
    names: Vec<&'f str>,
    numbers: HashMap<&'f str, usize>,
}

impl<'f> Groups<'f> {
    fn number(&mut self, name: &'f str) -> usize {
        *self.numbers.entry(name).or_insert_with(|| {
            self.names.push(name);
            self.names.len() - 1
        })
    }
}

/// For each pair of groups, in the order that the file has it: whether they differ, and what says so.
type Verdicts<'f> = HashMap<[usize; 2], (bool, &'f Comparison)>;

/// Adds the groups to the builder, the highest mean first, and joins those with p ≥ `alpha`.
///
/// `typed` has the labels that were given with a type. `place` names a comparison's place in an error.
pub fn fill(
    builder: &mut Builder<'_>,
    found: &Found,
    alpha: f64,
    typed: &[Label],
    place: &dyn Fn(&Builder<'_>, usize) -> String,
) -> Result<Origin, Error> {
    let fault = |at: usize, message: &str| Error::input(format!("{}: {message}", place(builder, at)));
    if let Some((at, message)) = &found.fault {
        return Err(fault(*at, message));
    }
    let mut groups = Groups::default();
    found.groups.iter().for_each(|name| _ = groups.number(name));
    let values: Vec<Option<PValue>> = found.comparisons.iter().map(|comparison| PValue::parse(&comparison.p)).collect();
    let stars = |value: &PValue| if let PValue::Stars(stars) = *value { stars } else { 0 };
    let most_stars = values.iter().flatten().map(stars).max().unwrap_or(0);
    let mut verdicts = Verdicts::new();
    for (comparison, value) in found.comparisons.iter().zip(&values) {
        let Comparison { at, pair: [first, second], p, .. } = comparison;
        let (a, b) = (groups.number(first), groups.number(second));
        if a == b || is_missing(p) {
            continue;
        }
        let pair = || format!("{} and {}", quoted(first), quoted(second));
        let value = value
            .ok_or_else(|| fault(*at, &format!("{} is no p-value, which is from 0 to 1, for {}", quoted(p), pair())))?;
        let differs = value.is_below(alpha, most_stars).ok_or_else(|| {
            fault(
                *at,
                &format!(
                    "{} does not tell whether p < alpha = {alpha} for {}; give the p-value itself",
                    quoted(p),
                    pair()
                ),
            )
        })?;
        let repeated = verdicts.get(&[a, b]).filter(|(_, earlier)| PValue::parse(&earlier.p) != Some(value));
        if let Some((_, earlier)) = repeated.or(verdicts.get(&[b, a]).filter(|(other, _)| *other != differs)) {
            let (now, before, there) = (quoted(p), quoted(&earlier.p), place(builder, earlier.at));
            let advice = "give the p-values of one test, on one set of groups";
            return Err(fault(*at, &format!("{} have {now} here and {before} at {there}; {advice}", pair())));
        }
        verdicts.insert([a, b], (differs, comparison));
    }
    refuse_missing_pairs(&groups.names, &verdicts)?;
    if values.iter().flatten().any(|value| value.is_mark()) {
        remarks::check_legend(builder)?;
    }
    if most_stars > 0 {
        let levels = STAR_LEVELS
            .iter()
            .zip(1..=most_stars)
            .map(|(level, stars)| format!("{} as p < {level}", "*".repeat(stars)));
        builder.warn(format!("took {}", listed(levels)));
    }
    let by_means = order_by_means(groups.names.len(), &verdicts);
    let ordered_by = found.ordered_by.clone().filter(|_| by_means.is_some());
    let typed: HashMap<String, &Label> = typed.iter().rev().map(|label| (label.to_string(), label)).collect();
    let mut vertices = vec![0; groups.names.len()];
    for group in by_means.unwrap_or_else(|| (0..groups.names.len()).collect()) {
        let name = groups.names[group];
        vertices[group] = match typed.get(name) {
            Some(&label) => builder.labelled(label.clone())?,
            None => builder.vertex(Spelling::of(name))?,
        };
    }
    let alike = verdicts.iter().filter(|(_, (differs, _))| !differs).map(|(pair, _)| pair.map(|group| vertices[group]));
    let mut edges: Vec<_> = alike.map(|[u, v]| (u.min(v), u.max(v))).collect();
    edges.sort_unstable();
    edges.dedup();
    edges.into_iter().try_for_each(|(u, v)| builder.edge(u, v))?;
    Ok(Origin { column: found.column.clone(), ordered_by })
}

fn refuse_missing_pairs(names: &[&str], verdicts: &Verdicts<'_>) -> Result<(), Error> {
    let mut pairs = (0..names.len()).flat_map(|a| (a + 1..names.len()).map(move |b| [a, b]));
    let Some([a, b]) = pairs.find(|&[a, b]| !verdicts.contains_key(&[a, b]) && !verdicts.contains_key(&[b, a])) else {
        return Ok(());
    };
    let given = verdicts.keys().filter(|&&[a, b]| a < b || !verdicts.contains_key(&[b, a])).count();
    let others = match names.len() * (names.len() - 1) / 2 - given - 1 {
        0 => String::new(),
        count => format!(", as for {}", counted(count, "other pair")),
    };
    let (first, second, groups) = (quoted(names[a]), quoted(names[b]), listed(names.iter().map(|name| quoted(name))));
    Err(Error::input(format!(
        "the p-value for {first} and {second} is missing{others}; letters need one for every pair of the groups {groups}"
    )))
}

/// The groups from the highest mean down, if every pair has a difference. A group's differences from all others add up to
/// a multiple of its distance from the mean of the means.
fn order_by_means(groups: usize, verdicts: &Verdicts<'_>) -> Option<Vec<usize>> {
    // Sums of floats depend on their order, and that of a hash map changes from run to run.
    let mut pairs: Vec<_> = verdicts.iter().filter(|&(&[a, b], _)| a < b || !verdicts.contains_key(&[b, a])).collect();
    pairs.sort_unstable_by_key(|(pair, _)| **pair);
    let mut sums = vec![0.0_f64; groups];
    for (&[a, b], (_, comparison)) in pairs {
        sums[a] += comparison.difference?;
        sums[b] -= comparison.difference?;
    }
    let mut order: Vec<usize> = (0..groups).collect();
    order.sort_by(|&a, &b| sums[b].total_cmp(&sums[a]));
    Some(order)
}
