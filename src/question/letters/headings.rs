//! What the headings of statistics programs mean. Case, blanks and punctuation do not count.

use super::line::Line;
use crate::formats::number::natural;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heading {
    /// P-values or their stars.
    P {
        is_adjusted: bool,
    },
    /// The first group's mean less the second's, or the other way round.
    Difference,
    /// The first group's mean over the second's.
    Ratio,
    /// The mean of the first group, or of the second.
    Mean(usize),
    /// Both groups' names.
    Pair,
    /// Whether the groups differ, at a level that the column does not give.
    Verdict,
    /// What was measured, or which factor's levels are compared.
    Context,
    /// A test statistic, an interval or the like.
    Statistic,
    Unknown,
}

const KNOWN: [(Heading, &str); 8] = [
    (
        Heading::Difference,
        "diff dif difference meandiff meandifference meandifferenceij differenceofmeans differenceinmeans \
         differencebetweenmeans diffofmeans ofmeans estimate coef ab meanrankdiff predictedlsmeandiff scoremeandifference",
    ),
    (Heading::Ratio, "ratio oddsratio"),
    (Heading::Mean(0), "mean1 meana estimate1"),
    (Heading::Mean(1), "mean2 meanb estimate2"),
    (
        Heading::Pair,
        "contrast contrasts comparison comparisons pair pairs hypothesis levellevel differenceoflevels sample1sample2",
    ),
    (Heading::Verdict, "reject significant belowthreshold statsignif"),
    (Heading::Context, "term effect variable dependentvariable"),
    (
        Heading::Statistic,
        "lwr upr lower upper lowercl uppercl lowerci upperci lwrci uprci lowerbound upperbound lowerlimit upperlimit \
         conflow confhigh confintlow confintupp adjlower adjupper asymplcl asympucl lcl ucl 95ci 95ciofdiff 9500ciofdiff \
         95confidenceinterval se seofdiff seofdifference stderr stderror stderrdif standarderror error df dof n1 n2 \
         t z q tvalue zvalue tratio zratio stat statistic teststatistic stdteststatistic chi2 nullvalue hedges cohen \
         cohensd effectsize r2 bf10 adjustment method",
    ),
];

/// Each list has a word before those that it starts with.
const P_WORDS: &str = "pvalues pvalue pvals pval pwert probability prob pr p significance signif sig";
const RAW: &str = "unadjusted unadj uncorrected uncorr unc raw individual nominal alt exact";
const ADJUSTED: &str = "adjusted adjust adj corrected corr tukeyhsd tukey hsd bonferroni bonf holm sidak scheffe fdr bh by \
                        hochberg hommel hs fwer gameshowell";
/// What may end the heading of p-values: the statistic, the tails, or a word for stars.
const ENDINGS: &str = "t z q chisq 2tailed twotailed 2sided twosided significance signif summary stars";
/// Headings of adjusted p-values with no word for p.
const ADJUSTED_ALONE: &str = "fdr qvalue qval adjsiga adjsigb";
/// Any heading that holds one of these is that of adjusted p-values, if its column has p-values.
const METHODS: [&str; 9] = ["bonf", "holm", "sidak", "hochberg", "hommel", "benjamini", "yekutieli", "fdr", "fwer"];

impl Heading {
    pub fn of(cell: &str) -> Self {
        let key = key(cell);
        // rstatix's name for the response.
        if cell == ".y." {
            return Self::Context;
        }
        let known = KNOWN.iter().find(|(_, words)| is_among(&key, words)).map(|&(heading, _)| heading);
        known.or_else(|| of_p_values(&key).filter(|_| !cell.contains('%'))).unwrap_or(Self::Unknown)
    }

    /// As [`Self::of`], for a cell that is sure to be one whole heading, and so may hold words that are not known here.
    pub fn of_whole(cell: &str) -> Self {
        let key = key(cell);
        let names_p = cell.split(|c: char| !c.is_alphanumeric()).any(|word| matches!(word, "p" | "P"));
        let holds = |words: &[&str]| words.iter().any(|word| key.contains(word));
        let is_adjusted = (holds(&METHODS) || holds(&["adj", "corrected", "tukey"])) && !holds(&["unadj", "uncorr"]);
        // A level that p is compared with, a logarithm and a test of equivalence give no p-value of a difference.
        let is_other = holds(&["log", "alpha", "crit", "threshold", "level", "cutoff", "tost", "equiv"]);
        match Self::of(cell) {
            Self::Unknown if key.starts_with("reject") => Self::Verdict,
            Self::Unknown if !is_other && (holds(&METHODS) || holds(&["pval"]) || (names_p && is_adjusted)) => {
                Self::P { is_adjusted }
            }
            heading => heading,
        }
    }

    pub fn is_p(self) -> bool {
        matches!(self, Self::P { .. })
    }

    pub fn may_name_groups(self) -> bool {
        matches!(self, Self::Pair | Self::Unknown)
    }
}

/// A heading's letters and digits, in lower case.
pub fn key(cell: &str) -> String {
    cell.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn is_among(key: &str, words: &str) -> bool {
    words.split(' ').any(|word| word == key)
}

/// Reads a word for p, with perhaps a word on adjustment on either side, and an ending.
fn of_p_values(key: &str) -> Option<Heading> {
    fn after<'k>(key: &'k str, words: &'static str) -> impl Iterator<Item = &'k str> {
        words.split(' ').filter_map(move |word| key.strip_prefix(word))
    }
    fn qualified(key: &str) -> impl Iterator<Item = (&str, bool)> {
        let (raw, adjusted) =
            (after(key, RAW).map(|rest| (rest, false)), after(key, ADJUSTED).map(|rest| (rest, true)));
        [(key, false)].into_iter().chain(raw).chain(adjusted)
    }
    if is_among(key, ADJUSTED_ALONE) || is_among(key, "siga sigb summary") {
        return Some(Heading::P { is_adjusted: is_among(key, ADJUSTED_ALONE) });
    }
    let mut readings = qualified(key).flat_map(|(rest, before)| {
        after(rest, P_WORDS).flat_map(qualified).map(move |(rest, behind)| (rest, before || behind))
    });
    readings
        .find(|(rest, _)| rest.is_empty() || is_among(rest, ENDINGS))
        .map(|(_, is_adjusted)| Heading::P { is_adjusted })
}

/// Whether two headings are those of a first and a second group, as `group1` and `group2` or `(I) dose` and `(J) dose` are.
pub fn are_twins(first: &str, second: &str) -> bool {
    let (one, two) = (key(first), key(second));
    let end_in = |a, b| one.strip_suffix(a).is_some_and(|stem| Some(stem) == two.strip_suffix(b));
    let start_with = |a, b| one.strip_prefix(a).is_some_and(|stem| Some(stem) == two.strip_prefix(b));
    let differ_rightly = one == two
        || [('1', '2'), ('a', 'b'), ('t', 'c'), ('i', 'j')].into_iter().any(|(a, b)| end_in(a, b))
        || start_with('i', 'j');
    !one.is_empty() && differ_rightly && Heading::of(first) == Heading::Unknown
}

/// The column that the user named by its heading, or by its number from 1.
pub fn named(header: &Line<'_>, name: &str) -> Option<usize> {
    let by_number = || (natural(name)? as usize).checked_sub(1).filter(|&column| column < header.cells.len());
    let in_any_case = || header.texts().position(|cell| cell.eq_ignore_ascii_case(name));
    header.texts().position(|cell| cell == name).or_else(in_any_case).or_else(by_number)
}
