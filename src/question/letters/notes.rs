//! The lines around a table: which are known notes, and what they say that changes the table's meaning.

use super::Context;
use super::headings::{Heading, key};
use super::line::Line;
use super::table::Table;
use super::value::{STAR_LEVELS, number};
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::words::after;

/// How the notes start that programs print around a table, and which may hold numbers.
const KNOWN: &str = "# |* |*. |** |*** |> |note. |note: |signif. codes|p value adj|p values are|confidence level|conf-level|\
                     individual confidence|alpha =|alpha:|fdr =|reject ho|results are|statistics are|tests are|\
                     degrees-of-freedom|based on |the error term|data: |fit: |dependent variable:|upper triangle|lower triangle";
const TOTALS: [&str; 7] = ["total", "totals", "grandtotal", "sum", "mean", "average", "all"];

/// What marks a test in which a small p-value does not mean that two groups differ, in lower case and without blanks.
const EQUIVALENCE: [&str; 6] =
    ["ofequivalence", "equivalencetest", "noninferiority", "non-inferiority", "nonsuperiority", "twoone-sided"];
const ONE_SIDED: &str = "one-sided onesided one.sided 1-sided one-tailed onetailed 1-tailed left-tailed right-tailed alpha/2 \
                         hypothesis:greater hypothesis:less pr(>t) pr(<t) pr(>z) pr(<z) pr>t pr<t";
/// What comes before the level at which a table marks pairs as differing.
const BEFORE_LEVEL: [&str; 5] = ["fwer=", "alpha=", "alpha:", "fdr=", "significantatthe"];

/// What the notes say of the table's own marks.
#[derive(Clone, Copy, Debug, Default)]
pub struct Levels {
    /// The level of its verdicts, or of one star.
    pub verdicts: Option<f64>,
    /// A legend that gives stars another level than the usual one: its place, the number of stars, and their level.
    pub odd_stars: Option<(usize, usize, f64)>,
}

pub fn is_comment(line: &Line<'_>) -> bool {
    line.cell(0).starts_with("# ")
}

pub fn is_known(line: &Line<'_>) -> bool {
    let start = format!("{} {} {}", line.cell(0), line.cell(1), line.cell(2));
    KNOWN.split('|').any(|note| after(&start, note).is_some())
}

pub fn is_total(line: &Line<'_>) -> bool {
    line.texts().find(|cell| !cell.is_empty()).is_some_and(|cell| cell.len() < 16 && TOTALS.contains(&&*key(cell)))
}

/// A line in lower case and without blanks.
fn squeezed(line: &Line<'_>) -> String {
    line.texts().flat_map(str::chars).filter(|c| !c.is_whitespace()).flat_map(char::to_lowercase).collect()
}

/// Whether the p-values are in the upper triangle, if a note says so of either, as emmeans' does.
pub fn p_triangle(lines: &[Line<'_>]) -> Option<bool> {
    let mut notes = lines.iter().filter(|line| is_known(line)).map(squeezed);
    notes.find(|note| note.contains("triangle:pvalues")).map(|note| note.starts_with("upper"))
}

pub fn one_sided() -> Diagnostic {
    let cause = "the p-values are one-sided, so a large one does not show that two groups are alike; letters need those of a \
                 two-sided test, which dunn.test gives with altp = TRUE";
    Diagnostic::new("one_sided", cause)
}

/// Reads the lines that are no comparisons of the table, and refuses what they show to be unfit for letters.
pub fn read(lines: &[Line<'_>], table: Option<&Table<'_>>, context: Context<'_>) -> Result<Levels, Error> {
    let mut rows = table.iter().flat_map(|table| &table.comparisons).map(|comparison| comparison.at).peekable();
    let (mut levels, mut hides_columns) = (Levels::default(), false);
    for line in lines {
        while rows.next_if(|&at| at < line.at).is_some() {}
        if rows.peek() == Some(&line.at) {
            continue;
        }
        let text = squeezed(line);
        hides_columns = text.starts_with('#') && (hides_columns || text.contains("morevariable"));
        if let Some(cause) = unfit(line, &text, hides_columns) {
            return Err(context.fault(line.at, cause));
        }
        let stated = BEFORE_LEVEL.iter().find_map(|start| leading_level(text.split_once(start)?.1));
        let prism = text.strip_prefix("alpha").and_then(leading_level);
        let r_codes = text.contains("*’0.05").then_some(STAR_LEVELS[0]);
        levels.verdicts = levels.verdicts.or(stated).or(prism).or(r_codes);
        for (stars, level) in legend(&text) {
            levels.verdicts = if stars == 1 { Some(level) } else { levels.verdicts };
            if STAR_LEVELS.get(stars - 1).is_some_and(|&usual| usual != level) {
                levels.odd_stars.get_or_insert((line.at, stars, level));
            }
        }
    }
    Ok(levels)
}

/// Why a note rules out the table. The first rows of one that the console cut short can be all the pairs of its first groups.
fn unfit(line: &Line<'_>, text: &str, hides_columns: bool) -> Option<Diagnostic> {
    let left_out = |what| {
        Diagnostic::new("cut_short", format!("the console left out {what}; print the whole table, or save it as CSV"))
    };
    let is_dots = line.cells.len() > 1 && line.texts().all(|word| matches!(word, ".." | "..." | "…"));
    let mut words = line.texts().flat_map(|cell| cell.split([' ', ','])).filter(|word| !word.contains("signif"));
    if EQUIVALENCE.iter().any(|sign| text.contains(sign)) {
        let cause = "these are tests of equivalence, in which a small p-value does not mean that two groups differ; letters \
                     need tests of a difference";
        Some(Diagnostic::new("equivalence", cause))
    } else if ONE_SIDED.split(' ').any(|sign| text.contains(sign)) {
        Some(one_sided())
    } else if is_dots || text.contains("[reached") || (text.starts_with('#') && text.contains("morerow")) {
        Some(left_out("rows"))
    } else if hides_columns && words.any(|word| Heading::of(word) == Heading::P { is_adjusted: true }) {
        Some(left_out("the adjusted p-values"))
    } else {
        // MATLAB prints a factor such as `1.0e+03 *` above a matrix.
        (text.starts_with("1.0e") && text.ends_with('*')).then(|| left_out("digits"))
    }
}

fn leading_level(text: &str) -> Option<f64> {
    let end = text.find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').unwrap_or(text.len());
    number(text[..end].trim_end_matches(['.', ','])).filter(|&level| level > 0.0 && level < 1.0)
}

/// The numbers of stars and their levels in a legend such as `* p < 0.1`.
fn legend(text: &str) -> impl Iterator<Item = (usize, f64)> {
    text.match_indices(['<', '≤']).filter_map(|(at, _)| {
        let before = text[..at].trim_end_matches("value").trim_end_matches('-').strip_suffix('p')?;
        let before = before.trim_end_matches("significantat").trim_end_matches([':', '=', ',']);
        let stars = before.len() - before.trim_end_matches('*').len();
        let level = leading_level(text[at..].trim_start_matches(['<', '≤', '=']))?;
        (stars > 0).then_some((stars, level))
    })
}
