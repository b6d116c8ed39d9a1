//! A p-value as a table writes it: a number, a bound such as `<.0001`, stars or `ns`.

/// The levels that one to four stars stand for.
pub const STAR_LEVELS: [f64; 4] = [0.05, 0.01, 0.001, 0.0001];

/// What a cell says of a p-value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PValue {
    /// A number, and whether stars follow it.
    Exactly(f64, bool),
    Below(f64),
    AtMost(f64),
    AtLeast(f64),
    /// From one to four stars.
    Stars(usize),
    NotSignificant,
}

impl PValue {
    pub fn parse(cell: &str) -> Option<Self> {
        let text: String = cell.chars().filter(|c| !c.is_whitespace()).flat_map(char::to_lowercase).collect();
        let text = text.replace('∗', "*").replace("\\*", "*").replace('−', "-");
        let not_significant = ["ns", "n.s.", "n.s", "(ns)"].iter().find_map(|word| text.strip_suffix(word));
        let bare = not_significant.unwrap_or_else(|| text.trim_end_matches('*'));
        match (bare, text.len() - bare.len()) {
            ("", _) if not_significant.is_some() => Some(Self::NotSignificant),
            ("", stars) => (1..=STAR_LEVELS.len()).contains(&stars).then_some(Self::Stars(stars)),
            (_, marks) => {
                let relation = bare.strip_prefix('p').filter(|rest| rest.starts_with(['<', '>', '=', '≤', '≥']));
                Self::numeric(relation.unwrap_or(bare), marks > 0 && not_significant.is_none())
            }
        }
    }

    fn numeric(text: &str, is_starred: bool) -> Option<Self> {
        let after = |signs: &[&str]| signs.iter().find_map(|sign| text.strip_prefix(sign));
        if let Some(bound) = after(&["<=", "≤"]) {
            return probability(bound).map(Self::AtMost);
        } else if let Some(bound) = after(&["<"]) {
            return probability(bound).map(Self::Below);
        } else if let Some(bound) = after(&[">=", "≥", ">"]) {
            return probability(bound).map(Self::AtLeast);
        }
        let text = after(&["="]).unwrap_or(text);
        // R writes a point after a value between 0.05 and 0.1.
        let value = probability(text).or_else(|| probability(text.strip_suffix('.')?))?;
        let decimals = text.split_once(['.', ',']).map_or("", |(_, decimals)| decimals);
        if value == 0.0 && (2..16).contains(&decimals.len()) && decimals.bytes().all(|digit| digit == b'0') {
            // SPSS's .000 is anything that rounds to it.
            return format!("0.{decimals}5").parse().ok().map(Self::Below);
        }
        Some(Self::Exactly(value, is_starred))
    }

    /// Whether p < `alpha`, if that follows. A table whose longest run has `most_stars` may have no sign for a smaller p.
    pub fn is_below(self, alpha: f64, most_stars: usize) -> Option<bool> {
        let (below, not_below) = match self {
            // Its stars say that it was rounded up to alpha, or that they count p = alpha.
            Self::Exactly(p, is_starred) => (p < alpha, p > alpha || (p == alpha && !is_starred)),
            Self::Below(bound) => (bound <= alpha, false),
            Self::AtMost(bound) => (bound < alpha, false),
            Self::AtLeast(bound) => (false, bound >= alpha),
            Self::Stars(stars) => (STAR_LEVELS[stars - 1] <= alpha, stars < most_stars && STAR_LEVELS[stars] >= alpha),
            Self::NotSignificant => (false, STAR_LEVELS[0] >= alpha),
        };
        (below || not_below).then_some(below)
    }

    /// Whether it is stars or `ns`, with no number.
    pub fn is_mark(self) -> bool {
        matches!(self, Self::Stars(_) | Self::NotSignificant)
    }

    /// Whether it is unlike a count or an entry of an adjacency matrix.
    pub fn is_telling(self) -> bool {
        !matches!(self, Self::Exactly(p, false) if p == 0.0 || p == 1.0)
    }
}

fn probability(text: &str) -> Option<f64> {
    // As in 05, which is what is left of 0,05 between commas.
    let has_leading_zero = matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
    decimal(text).filter(|p| (0.0..=1.0).contains(p) && !has_leading_zero)
}

/// A finite number, with a decimal point or comma.
fn decimal(text: &str) -> Option<f64> {
    text.replacen(',', ".", 1).parse().ok().filter(|number: &f64| number.is_finite())
}

/// Any number of a table, such as a difference of means, which may have stars.
pub fn number(cell: &str) -> Option<f64> {
    decimal(
        &cell.trim_end_matches(['*', ' ']).replace('−', "-").replace(" e", "e").replace("- ", "-").replace("+ ", "+"),
    )
}

/// Whether a cell is empty, or says that it has no value.
pub fn is_missing(cell: &str) -> bool {
    ["", "-", "--", "–", "—", ".", "NA", "<NA>", "N/A", "NaN", "null", "None"]
        .iter()
        .any(|word| cell.eq_ignore_ascii_case(word))
}

/// Whether a cell holds a number or a p-value, or stands for one. A heading does not: emmeans has one named "null".
pub fn is_datum(cell: &str) -> bool {
    number(cell).is_some()
        || PValue::parse(cell).is_some()
        || (is_missing(cell) && !matches!(cell, "" | "null" | "None"))
}
