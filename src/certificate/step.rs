//! The steps of a tree, and the line of text that each is written as.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

/// A sum of constraints, each times a non-negative fraction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Combination {
    pub denominator: u64,
    /// The number of a constraint, and its numerator.
    pub terms: Vec<(u32, u64)>,
}

/// One step of a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// Adds this combination, rounded up, as a constraint.
    Cut(Combination),
    /// Splits into two cases: these variables add up to at most this much, or to more.
    Branch { at_most: u64, variables: Vec<u32> },
    /// Ends a case with a combination that bounds the objective.
    Leaf(Combination),
}

impl Display for Combination {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.denominator)?;
        self.terms.iter().try_for_each(|(constraint, numerator)| match numerator {
            1 => write!(out, " {constraint}"),
            _ => write!(out, " {constraint}*{numerator}"),
        })
    }
}

impl Display for Step {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cut(combination) => write!(out, "cut {combination}"),
            Self::Leaf(combination) => write!(out, "leaf {combination}"),
            Self::Branch { at_most, variables } => {
                write!(out, "branch {at_most}")?;
                variables.iter().try_for_each(|variable| write!(out, " {variable}"))
            }
        }
    }
}

impl FromStr for Step {
    type Err = String;

    fn from_str(line: &str) -> Result<Self, String> {
        fn number<N: FromStr>(word: &str) -> Result<N, String> {
            let parsed = word.parse().ok().filter(|_| !word.starts_with('+'));
            parsed.ok_or_else(|| format!("\"{word:.40}\" is not a whole number in range"))
        }
        fn term(word: &str) -> Result<(u32, u64), String> {
            let (constraint, numerator) = word.split_once('*').unwrap_or((word, "1"));
            Ok((number(constraint)?, number(numerator)?))
        }
        let mut words = line.split(' ');
        let step = match words.next().unwrap_or_default() {
            "cut" => Self::Cut,
            "leaf" => Self::Leaf,
            "branch" => {
                let at_most = number(words.next().unwrap_or_default())?;
                return Ok(Self::Branch { at_most, variables: words.map(number).collect::<Result<_, _>>()? });
            }
            word => return Err(format!("\"{word:.40}\" is not cut, branch or leaf")),
        };
        let denominator = number(words.next().unwrap_or_default())?;
        Ok(step(Combination { denominator, terms: words.map(term).collect::<Result<_, _>>()? }))
    }
}
