//! How the warnings about bounds start. Those who write and those who weed them share these words.

/// A bound has no certificate.
pub const NO_PROOF: &str = "the bound rests on a solver's word, without a proof";

/// A certificate was left out, because it was not checked in time.
pub const DROPPED: &str = "a better bound was dropped";
