//! Options whose value is one of a few words.

use std::fmt::Display;

use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeOwned};

/// The words that were allowed where another was found.
#[derive(Debug, PartialEq, thiserror::Error)]
#[error("one of {}", .0.join(", "))]
pub struct Choices(&'static [&'static str]);

impl de::Error for Choices {
    fn custom<T: Display>(_: T) -> Self {
        Self(&[])
    }

    fn unknown_variant(_: &str, words: &'static [&'static str]) -> Self {
        Self(words)
    }
}

/// The variant that JSON spells as `word`, in any case.
pub fn choose<T: DeserializeOwned>(word: &str) -> Result<T, Choices> {
    T::deserialize(StrDeserializer::new(&word.to_ascii_lowercase()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Goal;

    #[test]
    fn a_word_is_taken_in_any_case_and_a_wrong_one_lists_the_others() {
        assert_eq!(choose("Packing"), Ok(Goal::Packing));
        assert_eq!(choose::<Goal>("pack").unwrap_err().to_string(), "one of cover, packing");
    }
}
