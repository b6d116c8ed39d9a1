//! A screenful: the answer, what is proved about it, and its largest cliques.

use std::cmp::Reverse;
use std::io::{self, Write};

use super::{letter_summary, printable, reading};
use crate::formats::words::{counted, prefix};
use crate::graph::Label;
use crate::instance::Instance;
use crate::problem::Goal;
use crate::progress::gap_text;
use crate::report::Report;

pub const SHOWN_CLIQUES: usize = 12;

/// The most bytes of labels on one line.
const LINE_BYTES: usize = 80;

/// What the parts of an answer are called.
pub struct Terms {
    pub cover: &'static str,
    pub clique: &'static str,
    pub packing: &'static str,
    pub fractional: &'static str,
}

const TERMS: Terms = Terms { cover: "cover", clique: "clique", packing: "packing", fractional: "fractional packing" };

pub fn write(instance: &Instance, report: &Report, out: &mut impl Write) -> io::Result<()> {
    if let Some(table) = &report.comparisons
        && let Some(display) = &table.letters
    {
        return letter_summary::write(instance, report, (table, display), &effort(report), out);
    }
    let (one, many) = match report.t {
        1 => ("vertex".into(), "vertices".into()),
        2 => ("edge".into(), "edges".into()),
        3 => ("triangle".into(), "triangles".into()),
        t => (format!("{t}-clique"), format!("{t}-cliques")),
    };
    let (one, many): (String, String) = (one, many);
    let (is_weighted, standing) = (is_weighted(instance), standing(report, report.value));
    let packed = counted(report.packing.cliques.len(), &one);
    let packing = if is_weighted { format!("{packed} of total weight {}", report.packing.value) } else { packed };
    let cover = counted(report.cover.cost, "clique");
    let each = if is_weighted { format!("each {one} at least as often as its weight") } else { format!("all {many}") };
    let (cover, packing) = (format!("{cover}, covering {each}"), format!("{packing}, no two in one clique"));
    match report.problem {
        Goal::Cover => writeln!(out, "Cover:   {cover} ({standing})\nPacking: {packing}")?,
        Goal::Packing => writeln!(out, "Packing: {packing} ({standing})\nCover:   {cover}")?,
    }
    let complement = if instance.options.complement { " (the complement of the input)" } else { "" };
    let (vertices, edges) = (counted(report.graph.vertices, "vertex"), counted(report.graph.edges, "edge"));
    writeln!(out, "Graph:   {vertices}, {edges}{complement}; t = {}", report.t)?;
    reading::write(report, out)?;
    letter_summary::remark(instance, report).into_iter().try_for_each(|line| writeln!(out, "{line}"))?;
    let proved = match report.cover.cost {
        0 => format!("There is nothing to cover: the graph has no {one} with a weight above 0."),
        _ => what_is_proved(report, report.value, &TERMS),
    };
    writeln!(out, "Solved:  {}\n\n{proved}", effort(report))?;
    match report.problem {
        Goal::Cover => {
            list(report.cover.cliques.iter().map(|clique| (&clique.vertices[..], clique.multiplicity)), "cliques", out)
        }
        Goal::Packing => {
            list(report.packing.cliques.iter().map(|clique| (&clique[..], 1)), &format!("packed {many}"), out)
        }
    }
}

pub fn is_weighted(instance: &Instance) -> bool {
    let weights = &instance.problem.weights;
    !weights.is_uniform() || weights.default_weight() != 1
}

/// How an answer of this value stands against the report's bounds.
pub fn standing(report: &Report, value: u64) -> &'static str {
    match (value == report.certified_bound, value == report.bound) {
        (true, _) => "optimal, certified",
        (false, true) => "optimal",
        (false, false) => "feasible",
    }
}

/// The time, the methods, and what stopped them.
pub fn effort(report: &Report) -> String {
    let methods = if report.methods.is_empty() { String::new() } else { format!(" by {}", report.methods.join(", ")) };
    let stop = report.stopped_by.and_then(|reason| serde_json::to_value(reason).ok());
    let stop = stop.and_then(|reason| Some(format!("; stopped by {}", reason.as_str()?))).unwrap_or_default();
    format!("in {:.3} s{methods}{stop}", report.seconds)
}

/// What the report's bounds say of an answer of this value.
pub fn what_is_proved(report: &Report, value: u64, terms: &Terms) -> String {
    let Report { bound, certified_bound, .. } = *report;
    let Terms { cover, clique, packing, fractional } = *terms;
    let claim = |bound: u64| match report.problem {
        Goal::Cover => format!("no {cover} has fewer than {}", counted(bound, clique)),
        Goal::Packing => format!("no {packing} is worth more than {bound}"),
    };
    let (noun, evidence) = match report.problem {
        Goal::Cover if certified_bound <= report.packing.value => (cover, format!("The {packing}")),
        Goal::Cover if report.proof.is_none() => (cover, format!("A {fractional}")),
        Goal::Cover => (cover, "A checked proof".into()),
        Goal::Packing if certified_bound >= report.cover.cost => (packing, format!("The {cover}")),
        Goal::Packing => (packing, "A checked proof".into()),
    };
    let proved = match certified_bound {
        0 if report.problem == Goal::Cover => "The result proves no bound above 0".to_owned(),
        _ => format!("{evidence} shows that {}", claim(certified_bound)),
    };
    if certified_bound == value {
        format!("{proved}, so this {noun} is proved optimal.")
    } else if bound == value {
        format!("{proved}.\nThe solver says that this {noun} is optimal, but the result holds no proof of that.")
    } else {
        let word = if bound == certified_bound {
            String::new()
        } else {
            format!("\nThe solver says, without a proof, that {}.", claim(bound))
        };
        let gap = gap_text(value, certified_bound).map(|gap| format!("\nThe gap is {gap}.")).unwrap_or_default();
        format!("{proved}, so this {noun} is within {} of the best.{gap}{word}", value.abs_diff(certified_bound))
    }
}

/// Lists the cliques, or the largest few.
fn list<'a>(cliques: impl Iterator<Item = (&'a [Label], u64)>, noun: &str, out: &mut impl Write) -> io::Result<()> {
    let mut cliques: Vec<_> = cliques.zip(0usize..).collect();
    let count = cliques.len();
    let rank = |&((labels, _), index): &((&[Label], u64), usize)| (Reverse(labels.len()), index);
    if count > SHOWN_CLIQUES {
        cliques.select_nth_unstable_by_key(SHOWN_CLIQUES, rank);
        cliques.truncate(SHOWN_CLIQUES);
        writeln!(out, "\n{SHOWN_CLIQUES} of the {count} {noun}, largest first (the outputs csv and json have all):")?;
    } else if count > 0 {
        writeln!(out, "\nThe {noun}:")?;
    }
    cliques.sort_unstable_by_key(rank);
    for ((labels, multiplicity), _) in cliques {
        writeln!(out, "  {}", line(labels, multiplicity))?;
    }
    Ok(())
}

/// As many of a clique's labels as fit a line.
pub fn line(labels: &[Label], multiplicity: u64) -> String {
    let mut line = String::new();
    for (index, label) in labels.iter().map(printable).enumerate() {
        if index > 0 && line.len() + label.len() > LINE_BYTES {
            line += &format!(", and {} more", labels.len() - index);
            break;
        }
        let (comma, quote) = (if index > 0 { ", " } else { "" }, if label.contains(',') { "\"" } else { "" });
        let cut = if label.len() > LINE_BYTES { "…" } else { "" };
        line += &format!("{comma}{quote}{}{cut}{quote}", prefix(&label, LINE_BYTES));
    }
    if multiplicity > 1 { format!("{line}  (× {multiplicity})") } else { line }
}
