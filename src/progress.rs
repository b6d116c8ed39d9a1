//! How far a solve has come, and why it ended.

mod gap;

pub use gap::gap;
use serde::{Deserialize, Serialize};

/// Why a solve ended before its value met its bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum StoppedBy {
    /// The time limit passed.
    TimeLimit,
    /// The user stopped it.
    Cancel,
    /// It reached its memory cap.
    MemoryLimit,
    /// The chosen method had nothing left to try.
    Exhausted,
    /// The value and the certified bound came as close as the option `gap` asks.
    Gap,
    /// The value is as good as the option `target`, or the certified bound rules that out.
    Target,
}

/// How far a solve has come.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "service", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Progress {
    /// What the solver is doing, in a word.
    pub phase: String,
    /// The best value so far.
    pub value: Option<u64>,
    /// The best bound so far.
    pub bound: Option<u64>,
}

/// The gap as a percentage, unless it is infinite. It is rounded up, to two decimals or as many as show a digit.
pub fn gap_text(value: u64, bound: u64) -> Option<String> {
    /// More than the error of a few operations in floating point, which must not round an exact 7% up to 7.01%.
    const ERROR: f64 = 1e-12;
    let percent = Some(100.0 * gap(value, bound) * (1.0 - ERROR)).filter(|percent| percent.is_finite())?;
    let decimals = if percent > 0.0 { (-percent.log10() - ERROR.sqrt()).ceil().max(2.0) } else { 2.0 };
    let unit = 10f64.powf(decimals);
    Some(format!("{:.*}%", decimals as usize, (percent * unit).ceil() / unit))
}

#[cfg(test)]
mod tests {
    use super::gap_text;

    #[test]
    fn the_gap_is_shown_as_a_share_of_the_value_and_never_too_small() {
        for (value, bound, text) in [
            (100, 93, "7.00%"),
            (100, 107, "7.00%"),
            (3, 2, "33.34%"),
            (5, 0, "100.00%"),
            (5, 5, "0.00%"),
            (0, 0, "0.00%"),
            (10_000, 9999, "0.01%"),
            (3_000_000, 2_999_999, "0.00004%"),
        ] {
            assert_eq!(gap_text(value, bound).as_deref(), Some(text));
        }
        assert_eq!(gap_text(0, 1), None);
    }
}
