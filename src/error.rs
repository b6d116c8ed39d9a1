//! The library's one error type.

use crate::diagnostic::Diagnostic;

/// Why a graph could not be read, solved or verified. The message names the line, field or vertex at fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The graph, an option or a weight is wrong.
    #[error("{0}")]
    Input(Box<Diagnostic>),
    /// The input is past a stated limit.
    #[error("{0}")]
    TooLarge(Box<Diagnostic>),
    /// The solve ended before it had any cover, or a check was stopped before it ended.
    #[error("{0}")]
    NoAnswer(Box<Diagnostic>),
    /// A claim of the result to verify does not hold.
    #[error("{0}")]
    FalseClaim(Box<Diagnostic>),
    /// A fault in ktcover itself, or a failure to write its output.
    #[error("{0}")]
    Internal(Box<Diagnostic>),
}

impl Error {
    /// The message in its parts.
    pub fn diagnostic(&self) -> &Diagnostic {
        let (Self::Input(it) | Self::TooLarge(it) | Self::NoAnswer(it) | Self::FalseClaim(it) | Self::Internal(it)) =
            self;
        it
    }

    pub(crate) fn diagnostic_mut(&mut self) -> &mut Diagnostic {
        let (Self::Input(it) | Self::TooLarge(it) | Self::NoAnswer(it) | Self::FalseClaim(it) | Self::Internal(it)) =
            self;
        it
    }

    /// The same error, said to lie in `part` of the request.
    pub(crate) fn within(mut self, part: &str) -> Self {
        self.diagnostic_mut().place.within.insert(0, part.into());
        self
    }

    /// The same error, said to lie in the value of an option.
    pub(crate) fn in_option(mut self, name: &str) -> Self {
        let place = &mut self.diagnostic_mut().place;
        if place.within.is_empty() && place.option.is_none() {
            place.option = Some(name.into());
            return self;
        }
        self.within(name)
    }

    /// The value of an option is wrong.
    pub(crate) fn option(name: &str, cause: impl Into<String>) -> Self {
        Self::input(Diagnostic::of_option(name, cause))
    }

    pub(crate) fn input(diagnostic: impl Into<Diagnostic>) -> Self {
        Self::Input(Box::new(diagnostic.into()))
    }

    pub(crate) fn too_large(diagnostic: impl Into<Diagnostic>) -> Self {
        Self::TooLarge(Box::new(diagnostic.into()))
    }

    pub(crate) fn no_answer(diagnostic: impl Into<Diagnostic>) -> Self {
        Self::NoAnswer(Box::new(diagnostic.into()))
    }

    pub(crate) fn false_claim(diagnostic: impl Into<Diagnostic>) -> Self {
        Self::FalseClaim(Box::new(diagnostic.into()))
    }

    pub(crate) fn internal(diagnostic: impl Into<Diagnostic>) -> Self {
        Self::Internal(Box::new(diagnostic.into()))
    }
}
