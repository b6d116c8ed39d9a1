//! From comparisons to the graph of the pairs that do not differ.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use foldhash::fast::RandomState;

use super::notes::Levels;
use super::table::{Comparison, Table};
use super::value::{PValue, STAR_LEVELS, is_missing, verdict};
use super::{Context, Origin, long};
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::builder::{Builder, Places};
use crate::formats::words::{counted, listed, quoted};
use crate::graph::{Label, Spelling, Vertex};

/// The two halves of a matrix are computed apart, so a pair's two p-values may differ by this share.
const TOLERANCE: f64 = 1e-6;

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
    let ordered_by = table.ordered_by.clone().filter(|_| by_means.is_some());
    let mut vertices: Vec<Vertex> = vec![0; names.len()];
    for group in by_means.unwrap_or_else(|| (0..names.len()).collect()) {
        vertices[group] = vertex(builder, names[group])?;
    }
    for (Pair { groups: [a, b], .. }, _) in pairs.iter().zip(differ).filter(|&(_, differs)| !differs) {
        builder.edge(vertices[*a], vertices[*b])?;
    }
    builder.input.header = Some(table.has_header);
    builder.input.columns.clone_from(&table.name_columns);
    builder.input.notes.extend(table.notes.iter().cloned());
    Ok(Origin { column: table.column.clone(), ordered_by })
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
    let (mut pairs, mut places) = (Vec::<Pair<'c, 't>>::new(), HashMap::<_, usize, RandomState>::default());
    let layout =
        if table.format == "matrix" { "; no layout is read whose triangles hold different things" } else { "" };
    for comparison in &table.comparisons {
        let (Comparison { at, p, .. }, [a, b]) = (comparison, comparison.pair.map(|name| numbers[name]));
        if a == b || is_missing(p) {
            continue;
        }
        let Some(value) = PValue::parse(p) else {
            let cause =
                format!("{} is no p-value, which is from 0 to 1, for {}{layout}", quoted(p), both(table, comparison));
            return Err(
                context.fault(*at, if verdict(p).is_some() { long::verdicts("true or false") } else { cause.into() })
            );
        };
        match places.entry([a.min(b), a.max(b)]) {
            Entry::Vacant(place) => {
                place.insert(pairs.len());
                pairs.push(Pair { groups: [a, b], value, comparison });
            }
            Entry::Occupied(place) if are_same(pairs[*place.get()].value, value) => {}
            Entry::Occupied(place) => {
                let earlier = pairs[*place.get()].comparison;
                let (now, before, there) = (quoted(p), quoted(&earlier.p), (context.place)(earlier.at));
                let advice = "give the p-values of one test, on one set of groups";
                let cause =
                    format!("{} have {now} here and {before} at {there}{layout}; {advice}", both(table, comparison));
                return Err(context.fault(*at, Diagnostic::new("two_p_values", cause)));
            }
        }
    }
    let mut all = (0..names.len()).flat_map(|a| (a + 1..names.len()).map(move |b| [a, b]));
    let Some([a, b]) = all.find(|pair| !places.contains_key(pair)) else { return Ok(pairs) };
    let others = match names.len() * (names.len() - 1) / 2 - pairs.len() - 1 {
        0 => String::new(),
        count => format!(", as for {}", counted(count, "other pair")),
    };
    let (first, second, groups) = (quoted(names[a]), quoted(names[b]), listed(names.iter().map(|name| quoted(name))));
    let cause = format!(
        "the p-value for {first} and {second} is missing{others}; letters need one for every pair of the groups {groups}"
    );
    Err(Error::input(Diagnostic::new("missing_p_value", cause).with("u", names[a]).with("v", names[b])))
}

fn are_same(one: PValue, other: PValue) -> bool {
    match (one, other) {
        (PValue::Exactly(p), PValue::Exactly(q)) => (p - q).abs() <= TOLERANCE * p.max(q) + f64::EPSILON,
        _ => one == other,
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
    let is_own_choice = context.question.p_column.is_some();
    if !is_own_choice {
        refuse_other_verdicts(table, pairs, levels.verdicts, context)?;
    }
    let differs = |Pair { value, comparison, .. }: &Pair<'_, '_>| {
        let (p, pair) = (&comparison.p, || both(table, comparison));
        // A program that rounds pads with zeros, adds stars or prints more than the p-values.
        if *value == PValue::Exactly(alpha) && (table.is_report || p.ends_with(['0', '*'])) {
            let own = comparison.verdict.filter(|_| levels.verdicts == Some(alpha) && !is_own_choice);
            let cause = format!(
                "{} may have been rounded to alpha = {alpha} from either side, for {}; give more digits",
                quoted(p),
                pair()
            );
            let diagnostic = Diagnostic::new("rounded_to_alpha", cause)
                .choose("to decide it by a level just above or below", "alpha");
            return own.ok_or_else(|| context.fault(comparison.at, diagnostic));
        }
        value.is_below(alpha, most_stars).ok_or_else(|| {
            let cause = format!(
                "{} does not tell whether p < alpha = {alpha} for {}; give the p-value itself",
                quoted(p),
                pair()
            );
            context.fault(comparison.at, Diagnostic::new("undecided_p_value", cause))
        })
    };
    pairs.iter().map(differs).collect()
}

/// The pairs that the table marks as differing must be those below its stated level, or else below some level.
fn refuse_other_verdicts(
    table: &Table<'_>,
    pairs: &[Pair<'_, '_>],
    level: Option<f64>,
    context: Context<'_>,
) -> Result<(), Error> {
    let judged = || {
        pairs.iter().filter_map(|pair| match (pair.value, pair.comparison.verdict) {
            (PValue::Exactly(p), Some(verdict)) => Some((p, verdict, pair.comparison)),
            _ => None,
        })
    };
    let largest_marked = judged().filter(|&(_, verdict, _)| verdict).map(|(p, ..)| p).fold(0.0, f64::max);
    let level = level.unwrap_or(largest_marked);
    let Some((_, verdict, comparison)) = judged().find(|&(p, verdict, _)| p != level && verdict != (p < level)) else {
        return Ok(());
    };
    let (marks, pair, p) =
        (if verdict { "marks" } else { "does not mark" }, both(table, comparison), quoted(&comparison.p));
    let cause = format!(
        "the table {marks} {pair} as differing, at odds with their p-value {p}, so it may have judged by others"
    );
    let mut place = (context.place)(comparison.at);
    place.option = Some("p_column".into());
    Err(Error::input(
        Diagnostic::new("verdicts_disagree", cause).at(place).choose("to go by a column all the same", "p_column"),
    ))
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
