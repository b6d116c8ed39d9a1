//! A p-value as a table writes it: a number, a bound such as `<.0001`, stars or `ns`.

use crate::formats::number::real;

/// The levels that one to four stars stand for.
pub const STAR_LEVELS: [f64; 4] = [0.05, 0.01, 0.001, 0.0001];

/// The two halves of a matrix are computed apart, so a pair's two p-values may differ by this much.
const FLOAT_NOISE: f64 = 1e-9;

/// What a cell says of a p-value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PValue {
    Exactly(f64),
    Below(f64),
    AtMost(f64),
    AtLeast(f64),
    /// From one to four stars.
    Stars(usize),
    NotSignificant,
}

impl PValue {
    pub fn parse(cell: &str) -> Option<Self> {
        if let Some(p) = probability(cell) {
            return Some(Self::written(cell, p));
        }
        let is_word = !cell.starts_with(|first: char| !first.is_alphabetic() || "pPnN".contains(first));
        if is_word || cell.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let text: String = cell.chars().filter(|c| !c.is_whitespace()).flat_map(char::to_lowercase).collect();
        let text = text.replace('∗', "*").replace("\\*", "*").replace('−', "-");
        let not_significant = ["ns", "n.s.", "n.s", "(ns)"].iter().find_map(|word| text.strip_suffix(word));
        let bare = not_significant.unwrap_or_else(|| text.trim_end_matches('*'));
        match (bare, text.len() - bare.len()) {
            ("", _) if not_significant.is_some() => Some(Self::NotSignificant),
            ("", stars) => (1..=STAR_LEVELS.len()).contains(&stars).then_some(Self::Stars(stars)),
            _ => {
                let relation = bare.strip_prefix('p').filter(|rest| rest.starts_with(['<', '>', '=', '≤', '≥']));
                Self::numeric(relation.unwrap_or(bare))
            }
        }
    }

    fn numeric(text: &str) -> Option<Self> {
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
        let p = probability(text).or_else(|| probability(text.strip_suffix('.')?))?;
        Some(Self::written(text, p))
    }

    /// SPSS's .000 is anything that rounds to it.
    fn written(text: &str, p: f64) -> Self {
        let decimals = text.split_once(['.', ',']).map_or("", |(_, decimals)| decimals);
        if p == 0.0 && (2..16).contains(&decimals.len()) && decimals.bytes().all(|digit| digit == b'0') {
            return Self::Below(0.5 / 10_f64.powi(decimals.len() as i32));
        }
        Self::Exactly(p)
    }

    /// Whether p < `alpha`, if that follows. A table whose longest run has `most_stars` may have no sign for a smaller p.
    pub fn is_below(self, alpha: f64, most_stars: usize) -> Option<bool> {
        let (below, not_below) = match self {
            Self::Exactly(p) => (p < alpha, p >= alpha),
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
}

/// Whether a cell is a p-value that is unlike a count or an entry of an adjacency matrix.
pub fn is_telling(cell: &str) -> bool {
    PValue::parse(cell).is_some_and(|value| value != PValue::Exactly(0.0) && value != PValue::Exactly(1.0))
}

/// Whether a text may have such a cell: a fraction, a bound, stars or `ns`. This is far quicker than splitting it.
pub fn may_tell(text: &str) -> bool {
    let is_sign = |three: &[u8]| {
        let has_point = matches!(three, [_, b'.', b'0'..=b'9'] | [_, b'e' | b'E', b'-']);
        let has_comma = matches!(three, [b'0' | b' ' | b'\t' | b';' | b'"', b',', b'0'..=b'9']);
        has_point || has_comma || three[1..].eq_ignore_ascii_case(b"ns") || three.eq_ignore_ascii_case(b"n.s")
    };
    text.as_bytes().windows(3).any(is_sign) || text.contains(['*', '∗', '<', '>', '≤', '≥', '−'])
}

/// What a unit in a number's last digit is worth. A whole number is exact.
pub fn last_digit(cell: &str) -> f64 {
    let (digits, power) = cell.split_once(['e', 'E']).unwrap_or((cell, "0"));
    let decimals =
        digits.split_once(['.', ',']).map_or(0, |(_, rest)| rest.bytes().take_while(u8::is_ascii_digit).count());
    let unit = 10_f64.powf(power.parse().unwrap_or(0.0) - decimals as f64);
    if unit < 1.0 { unit.max(FLOAT_NOISE) } else { FLOAT_NOISE }
}

/// Whether a cell is stars, `ns` or R's point, with no number.
pub fn is_mark(cell: &str) -> bool {
    cell == "." || PValue::parse(cell).is_some_and(PValue::is_mark)
}

/// Whether a pair differs, by a cell that says so in a word.
pub fn verdict(cell: &str) -> Option<bool> {
    let is_among = |words: [&str; 2]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
    if is_among(["true", "yes"]) { Some(true) } else { is_among(["false", "no"]).then_some(false) }
}

fn probability(text: &str) -> Option<f64> {
    // As in 05, which is what is left of 0,05 between commas.
    let has_leading_zero = matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
    decimal(text).filter(|p| (0.0..=1.0).contains(p) && !has_leading_zero)
}

/// A finite number, with a decimal point or comma.
fn decimal(text: &str) -> Option<f64> {
    let number = if text.starts_with(',') { real(&text.replacen(',', ".", 1)) } else { real(text) };
    number.filter(|number| number.is_finite())
}

/// Any number of a table, such as a difference of means, which may have stars.
pub fn number(cell: &str) -> Option<f64> {
    let bare = cell.trim_end_matches("(*)").trim_end_matches(['*', ' ']);
    let is_spaced = bare.starts_with('−') || [" e", "e- ", "e+ "].iter().any(|power| bare.contains(power));
    if is_spaced { decimal(&bare.replace('−', "-").replace(' ', "")) } else { decimal(bare) }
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
