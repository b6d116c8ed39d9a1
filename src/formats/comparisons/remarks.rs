//! What a program prints around a table that changes its meaning.

use super::found::Found;
use super::headings::Heading;
use super::value::{STAR_LEVELS, number};
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::words::quoted;

/// Refuses a table that the console did not print in full. Its first rows can be all the pairs of its first groups.
pub fn refuse_cut_short(builder: &Builder<'_>) -> Result<(), Error> {
    let mut hides_columns = false;
    for line in builder.text.lines() {
        let is_remark = line.trim_start().starts_with('#');
        hides_columns = is_remark && (hides_columns || line.contains(" more variable"));
        let is_dots = |word: &str| matches!(word, ".." | "...");
        let lacks_rows = (is_remark && line.contains(" more row"))
            || line.contains("[ reached ")
            || (line.split_whitespace().count() > 1 && line.split_whitespace().all(is_dots));
        let lacks_p = hides_columns
            && line
                .split([' ', ','])
                .any(|word| word != "p.adj.signif" && Heading::of(word) == Heading::P { is_adjusted: true });
        if lacks_rows || lacks_p {
            let what = if lacks_rows { "rows" } else { "the adjusted p-values" };
            return Err(builder
                .fault_in(line, format!("the console left out {what}; print the whole table, or save it as CSV")));
        }
    }
    Ok(())
}

/// Refuses a legend, such as `* p < 0.1`, that gives stars another meaning than the usual one.
pub fn check_legend(builder: &Builder<'_>) -> Result<(), Error> {
    for line in builder.text.lines().filter(|line| line.contains('*')) {
        let text: String = line.chars().filter(|c| !c.is_whitespace()).collect::<String>().to_lowercase();
        for (at, _) in text.match_indices(['<', '≤']) {
            let before = text[..at].trim_end_matches("value").trim_end_matches('-');
            let Some(before) = before.strip_suffix('p') else { continue };
            let before = before.trim_end_matches("significantat").trim_end_matches([':', '=', ',']);
            let stars = before.len() - before.trim_end_matches('*').len();
            let after = text[at..].trim_start_matches(['<', '≤', '=']);
            let level = &after[..after.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(after.len())];
            let usual = stars.checked_sub(1).and_then(|index| STAR_LEVELS.get(index));
            if let Some((level, usual)) =
                number(level.trim_end_matches('.')).zip(usual).filter(|&(level, &usual)| level != usual && level > 0.0)
            {
                let stars = "*".repeat(stars);
                return Err(builder.fault_in(
                    line,
                    format!("{stars} stands for p < {level} here, not the usual {usual}; give the p-values themselves"),
                ));
            }
        }
    }
    Ok(())
}

/// Says where the p-values were taken from, and what is known to be odd about them.
pub fn warn(builder: &mut Builder<'_>, found: &Found) {
    if let Some(column) = &found.column {
        let others: Vec<String> = found.passed_over.iter().map(|heading| quoted(heading)).collect();
        let others = if others.is_empty() { String::new() } else { format!(", not from {}", others.join(" or ")) };
        builder.warn(format!("took the p-values from the column {}{others}", quoted(column)));
    }
    let is_dunn_test = found.column.as_deref() == Some("P.adjusted") && builder.text.contains("comparisons");
    if is_dunn_test || builder.text.contains("p <= alpha/2") {
        builder.warn("dunn.test gives one-sided p-values unless altp = TRUE, and itself compares them with half of alpha; to do as it does, halve `alpha`");
    }
}
