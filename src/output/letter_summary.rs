//! The summary of a letter display. It counts letters, not cliques: a group that differs from all others has a letter,
//! but is in no clique.

use std::io::{self, Write};

use super::{letters, reading};
use crate::formats::words::{counted, prefix, quoted};
use crate::instance::Instance;
use crate::report::{ComparisonsReport, GroupLetters, Report};

const SHOWN_GROUPS: usize = 40;

/// The most bytes of a group's name.
const NAME_BYTES: usize = 60;

/// `effort` gives the time and the methods.
pub fn write(
    instance: &Instance,
    report: &Report,
    (comparisons, display): (&ComparisonsReport, &[GroupLetters]),
    effort: &str,
    out: &mut impl Write,
) -> io::Result<()> {
    let (count, fewest) = (letters::count(display) as u64, report.certified_bound + loners(instance));
    let standing = if count == fewest { "optimal, certified" } else { "feasible" };
    writeln!(out, "Letters: {} for {} ({standing})", counted(count, "letter"), counted(display.len(), "group"))?;
    let (pairs, differing) =
        (display.len() * display.len().saturating_sub(1) / 2, instance.problem.graph.complement_edge_count());
    let column =
        comparisons.column.as_deref().map(|column| format!(" in the column {}", quoted(column))).unwrap_or_default();
    writeln!(out, "Differ:  {differing} of {}, with p < {}{column}", counted(pairs, "pair"), comparisons.alpha)?;
    match &comparisons.ordered_by {
        Some(column) => writeln!(out, "Order:   from the highest mean down, by {}", quoted(column))?,
        None => writeln!(out, "Order:   as in the file, which gives no differences of means")?,
    }
    reading::write(report, out)?;
    writeln!(out, "Solved:  {effort}\n\nTwo groups share a letter exactly if they do not differ.")?;
    if count == fewest {
        writeln!(out, "It is proved that no display has fewer letters.\n")?;
    } else {
        writeln!(out, "It is proved that every display needs at least {}.\n", counted(fewest, "letter"))?;
    }
    let shortened =
        |name: &str| format!("{}{}", prefix(name, NAME_BYTES), if name.len() > NAME_BYTES { "…" } else { "" });
    let rows: Vec<_> = letters::rows(display).take(SHOWN_GROUPS).map(|(name, own)| (shortened(&name), own)).collect();
    let width = rows.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    rows.iter().try_for_each(|(name, own)| writeln!(out, "  {name:width$}  {own}"))?;
    if display.len() > SHOWN_GROUPS {
        writeln!(out, "  and {} more (the outputs letters and json have all)", display.len() - SHOWN_GROUPS)?;
    }
    Ok(())
}

/// A line for the summary of a list of differing pairs, if its display has more or fewer letters than its cover has cliques.
pub fn remark(instance: &Instance, report: &Report) -> Option<String> {
    if !instance.options.complement || instance.is_part_of(report) || !instance.minimises_letters(report.problem) {
        return None;
    }
    let count = letters::count(&instance.letters(&super::cover(instance, report).ok()?).ok()?) as u64;
    let why = match loners(instance) {
        0 => String::new(),
        loners => format!(", with {loners} for vertices that have no edge"),
    };
    (count != report.cover.cost).then(|| format!("Letters: {count} in the output letters{why}"))
}

/// How many groups differ from all others.
fn loners(instance: &Instance) -> u64 {
    let graph = &instance.problem.graph;
    graph.vertices().filter(|&v| graph.degree(v) == 0).count() as u64
}
