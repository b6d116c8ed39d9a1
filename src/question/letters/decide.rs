//! From comparisons to the graph of the pairs that do not differ.

use std::collections::HashMap;

use foldhash::fast::RandomState;

use super::notes::Levels;
use super::table::{self, Comparison, Table};
use super::value::{PValue, STAR_LEVELS, is_missing, last_digit, verdict};
use super::{Context, Origin};
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::formats::words::{counted, listed, quoted};
use crate::formats::{Builder, Places};
use crate::graph::{Label, Spelling, Vertex};

/// A pair of groups, with its first comparison.
struct Pair<'c, 't> {
    groups: [usize; 2],
    value: PValue,
    comparison: &'c Comparison<'t>,
}

/// Adds the groups to the builder, the highest mean first, and joins those that do not differ.
///
/// `typed` has the labels that were given with a type.
pub fn fill(
    builder: &mut Builder<'_>,
    table: &Table<'_>,
    levels: Levels,
    typed: &[Label],
    context: Context<'_>,
) -> Result<Origin, Error> {
    let typed: HashMap<String, &Label, RandomState> =
        typed.iter().rev().map(|label| (label.to_string(), label)).collect();
    let vertex = |builder: &mut Builder<'_>, name: &str| match typed.get(name) {
        Some(&label) => builder.labelled(label.clone()),
        None => builder.vertex(Spelling::of(name)),
    };
    // Two spellings are one group if a graph would take them as one vertex.
    let mut groups = Builder::new("", Places::Lines, builder.limits, None);
    let (mut names, mut numbers) = (Vec::new(), Vec::new());
    for name in table.listed.iter().chain(&table.names) {
        let group = vertex(&mut groups, name)? as usize;
        if group == names.len() {
            names.push(name.as_str());
        }
        numbers.push(group);
    }
    let pairs = all_pairs(table, &names, &numbers[table.listed.len()..], context)?;
    let differ = verdicts(table, &pairs, levels, builder, context)?;
    let by_means = order_by_means(names.len(), &pairs);
    let ordered_by = table.origin.ordered_by.clone().filter(|_| by_means.is_some());
    let mut vertices: Vec<Vertex> = vec![0; names.len()];
    for group in by_means.unwrap_or_else(|| (0..names.len()).collect()) {
        vertices[group] = vertex(builder, names[group])?;
    }
    for (Pair { groups: [a, b], .. }, _) in pairs.iter().zip(differ).filter(|&(_, differs)| !differs) {
        builder.edge(vertices[*a], vertices[*b])?;
    }
    builder.input.header = table.input.header;
    builder.input.columns.clone_from(&table.input.columns);
    builder.input.notes.extend_from_slice(&table.input.notes);
    Ok(Origin { ordered_by, ..table.origin.clone() })
}

fn both(table: &Table<'_>, comparison: &Comparison<'_>) -> String {
    comparison.pair.map(|group| quoted(&table.names[group])).join(" and ")
}

/// Each pair of the groups once. The table must have them all, and the same p-value wherever it repeats one.
fn all_pairs<'c, 't>(
    table: &'c Table<'t>,
    names: &[&str],
    numbers: &[usize],
    context: Context<'_>,
) -> Result<Vec<Pair<'c, 't>>, Error> {
    let expected = names.len() * names.len().saturating_sub(1) / 2;
    let mut pairs = Vec::<Pair<'c, 't>>::with_capacity(expected.min(table.comparisons.len()));
    // For each group, the place in `pairs` of its pair with each later group. One map of all pairs would outgrow the cache.
    let mut places = vec![HashMap::<Vertex, u32, RandomState>::default(); names.len()];
    let layout = if table.is_matrix { "; no layout is read whose triangles hold different things" } else { "" };
    for comparison in &table.comparisons {
        let (Comparison { at, p, .. }, [a, b]) = (comparison, comparison.pair.map(|name| numbers[name]));
        let Some(value) = PValue::parse(p).filter(|_| a != b) else {
            if a == b || is_missing(p) {
                continue;
            }
            let cause = format!("{} is no p-value, which is from 0 to 1, for {}", quoted(p), both(table, comparison));
            let cause = if verdict(p).is_some() { table::verdicts("true or false") } else { (cause + layout).into() };
            return Err(context.fault(*at, cause));
        };
        let pair = Pair { groups: [a, b], value, comparison };
        let place = *places[a.min(b)].entry(a.max(b) as Vertex).or_insert(pairs.len() as u32) as usize;
        if place == pairs.len() {
            pairs.push(pair);
        } else if !are_same(&pairs[place], &pair, context.question.alpha) {
            let (earlier, groups) = (pairs[place].comparison, both(table, comparison));
            let (now, before, there) = (quoted(p), quoted(&earlier.p), (context.place)(earlier.at));
            let cause = format!("{groups} have {now} here and {before} at {there}{layout}; give one test's p-values");
            let fault = Diagnostic::new("two_p_values", cause).with("groups", groups).with("p_values", [now, before]);
            return Err(context.fault(*at, fault));
        }
    }
    let mut all = (0..names.len()).flat_map(|a| (a + 1..names.len()).map(move |b| [a, b]));
    let Some([a, b]) = all.find(|&[a, b]| !places[a].contains_key(&(b as Vertex))) else { return Ok(pairs) };
    let others = match expected - pairs.len() - 1 {
        0 => String::new(),
        count => format!(", as for {}", counted(count, "other pair")),
    };
    let (first, second, groups) = (quoted(names[a]), quoted(names[b]), listed(names.iter().map(|name| quoted(name))));
    let cause = format!(
        "the p-value for {first} and {second} is missing{others}; letters need one for every pair of the groups {groups}"
    );
    Err(Error::input(Diagnostic::new("missing_p_value", cause).with("u", names[a]).with("v", names[b])))
}

/// Whether two cells may be one p-value, written to different numbers of digits.
fn are_same(one: &Pair<'_, '_>, other: &Pair<'_, '_>, alpha: f64) -> bool {
    let are_close = |p: f64, q: f64| (p - q).abs() < last_digit(&one.comparison.p).max(last_digit(&other.comparison.p));
    match (one.value, other.value) {
        (PValue::Exactly(p), PValue::Exactly(q)) if p != q && !are_close(p, q) => false,
        (one, other) => one.is_below(alpha, 0) == other.is_below(alpha, 0),
    }
}

/// Whether each pair differs.
fn verdicts(
    table: &Table<'_>,
    pairs: &[Pair<'_, '_>],
    levels: Levels,
    builder: &mut Builder<'_>,
    context: Context<'_>,
) -> Result<Vec<bool>, Error> {
    let alpha = context.question.alpha;
    let stars = |pair: &Pair<'_, '_>| if let PValue::Stars(stars) = pair.value { stars } else { 0 };
    let most_stars = pairs.iter().map(stars).max().unwrap_or(0);
    if let Some((at, stars, level)) = levels.odd_stars.filter(|_| pairs.iter().any(|pair| pair.value.is_mark())) {
        let (usual, stars) = (STAR_LEVELS[stars - 1], "*".repeat(stars));
        let cause = format!("{stars} stands for p < {level} here, not the usual {usual}; give the p-values themselves");
        return Err(context.fault(at, cause));
    } else if most_stars > 0 {
        let level = |stars: usize| format!("{} as p < {}", "*".repeat(stars), STAR_LEVELS[stars - 1]);
        builder.note(format!("took {}", listed((1..=most_stars).map(level))));
    }
    // The user who names a column has chosen it over the table's verdicts.
    let heeds_verdicts = context.question.p_column.is_none();
    if let Some(odd) = at_odds(pairs, levels.verdicts).filter(|_| heeds_verdicts) {
        let cause = format!("the table's own verdict on {} is at odds with p = {}", both(table, odd), quoted(&odd.p));
        let diagnostic = Diagnostic::new("verdicts_disagree", cause).choose("to go by the p-values", "p_column");
        return Err(Error::input(diagnostic.at(Place { option: Some("p_column".into()), ..(context.place)(odd.at) })));
    }
    let differs = |Pair { value, comparison, .. }: &Pair<'_, '_>| {
        // A program that rounds pads with zeros, adds stars or prints more than the p-values.
        let is_rounded = *value == PValue::Exactly(alpha) && (table.is_report || comparison.p.ends_with(['0', '*']));
        let own = comparison.verdict.filter(|_| heeds_verdicts && levels.verdicts == Some(alpha));
        let differs = if is_rounded { own } else { value.is_below(alpha, most_stars) };
        differs.ok_or_else(|| {
            let (p, pair) = (quoted(&comparison.p), both(table, comparison));
            let advice =
                if is_rounded { ", as it may be rounded; give more digits" } else { "; give the p-value itself" };
            let cause = format!("{p} does not tell whether p < alpha = {alpha} for {pair}{advice}");
            context.fault(comparison.at, Diagnostic::new("undecided_p_value", cause))
        })
    };
    pairs.iter().map(differs).collect()
}

/// The pairs that a table marks as differing must be those below its stated level, or else below some level.
fn at_odds<'c, 't>(pairs: &[Pair<'c, 't>], level: Option<f64>) -> Option<&'c Comparison<'t>> {
    let judged = pairs.iter().filter_map(|pair| {
        let PValue::Exactly(p) = pair.value else { return None };
        Some((p, pair.comparison.verdict?, pair.comparison))
    });
    let largest_marked = judged.clone().filter(|&(_, verdict, _)| verdict).map(|(p, ..)| p).fold(0.0, f64::max);
    let level = level.unwrap_or(largest_marked);
    judged.into_iter().find(|&(p, verdict, _)| p != level && verdict != (p < level)).map(|(.., it)| it)
}

/// The groups from the highest mean down, if every pair has a difference. A group's differences from all others add up to
/// a multiple of its distance from the mean of the means.
fn order_by_means(groups: usize, pairs: &[Pair<'_, '_>]) -> Option<Vec<usize>> {
    let mut sums = vec![0.0_f64; groups];
    for Pair { groups: [a, b], comparison, .. } in pairs {
        sums[*a] += comparison.difference?;
        sums[*b] -= comparison.difference?;
    }
    let mut order: Vec<usize> = (0..groups).collect();
    order.sort_by(|&a, &b| sums[b].total_cmp(&sums[a]));
    Some(order)
}
