//! The attributes that networkx writes after an edge, as a Python dictionary: `{'weight': 2, 'colour': 'red'}`.

use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::words::quoted;

/// The weight among these attributes, if it is asked for and there.
pub fn attribute<'a>(builder: &mut Builder<'_>, dictionary: &'a str) -> Result<Option<&'a str>, Error> {
    let broken = |builder: &Builder<'_>| {
        builder.fault_in(dictionary, format!("cannot read the attributes {}", quoted(dictionary)))
    };
    let mut rest =
        dictionary.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).ok_or_else(|| broken(builder))?;
    let mut weight = None;
    while !rest.trim_ascii().is_empty() {
        let (key, after_key) = split_outside(rest, b':').ok_or_else(|| broken(builder))?;
        let (value, after_value) = split_outside(after_key, b',').unwrap_or((after_key, ""));
        if builder.is_weight(Holder::Edge, bare(key)) {
            // numpy's numbers print as `np.int64(2)`.
            let inner =
                value.trim_ascii().strip_prefix("np.").and_then(|call| call.split_once('(')?.1.strip_suffix(')'));
            weight = Some(bare(inner.unwrap_or(value))).filter(|value| *value != "None");
        }
        rest = after_value;
    }
    Ok(weight)
}

fn bare(literal: &str) -> &str {
    literal.trim_ascii().trim_matches(['\'', '"'])
}

/// Splits at the first `mark` that is in no string or bracket.
fn split_outside(text: &str, mark: u8) -> Option<(&str, &str)> {
    let (mut quote, mut depth, mut bytes) = (None, 0usize, text.bytes().enumerate());
    while let Some((at, byte)) = bytes.next() {
        match (quote, byte) {
            (Some(_), b'\\') => _ = bytes.next(),
            (Some(open), _) => quote = quote.filter(|_| open != byte),
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b')' | b']' | b'}') => depth = depth.saturating_sub(1),
            (None, _) if byte == mark && depth == 0 => return Some((&text[..at], &text[at + 1..])),
            (None, _) => {}
        }
    }
    None
}
