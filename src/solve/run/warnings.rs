//! The warnings about bounds, which the report weeds by their codes.

use crate::diagnostic::Diagnostic;

/// The code for a bound that has no certificate.
pub const NO_PROOF: &str = "no_proof";

/// The code for a certificate that was left out, because it was not checked in time.
pub const DROPPED: &str = "bound_dropped";

pub fn no_proof(why: &str) -> Diagnostic {
    Diagnostic::new(NO_PROOF, format!("the bound rests on a solver's word, without a proof: {why}"))
}

pub fn dropped(bound: u64) -> Diagnostic {
    let cause = format!("a better bound was dropped: the certificate for {bound} could not be checked in time");
    Diagnostic::new(DROPPED, cause).with("bound", bound)
}
