//! PgBouncer's refusals. It gives all its errors one code, so only their words tell them apart.

use sqlx::error::DatabaseError;

const PROTOCOL_VIOLATION: &str = "08P01";
const REFUSALS: [(&str, Refusal); 6] = [
    ("unsupported startup parameter: extra_float_digits", Refusal::FloatDigits),
    ("unsupported startup parameter", Refusal::Other),
    ("authentication failed", Refusal::Other),
    ("no such database", Refusal::Other),
    ("no such user", Refusal::Other),
    ("statement pooling", Refusal::Other),
];

/// An error of the pooler that lasts until someone acts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// It does not take a setting that the driver always sends.
    FloatDigits,
    Other,
}

impl Refusal {
    pub fn of(error: &dyn DatabaseError) -> Option<Self> {
        if error.code()? != PROTOCOL_VIOLATION {
            return None;
        }
        REFUSALS.iter().find(|(words, _)| error.message().contains(words)).map(|&(_, refusal)| refusal)
    }
}
