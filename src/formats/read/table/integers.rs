//! The fast path of edge tables: rows that start with two plain integers, read straight from the bytes.

use crate::error::Error;
use crate::formats::read::draft::Draft;
use crate::formats::read::number::leading_integer;
use crate::graph::Spelling;

/// This many rows are parsed before their labels are looked up, so that the lookups' cache misses overlap.
const BATCH: usize = 16;

/// Reads rows of `width` numbers from `at` on, up to the first that needs more care, and returns where that starts.
/// If `is_weighted`, the third number is the edge's weight.
pub fn read(
    draft: &mut Draft<'_>,
    mut at: usize,
    mark: Option<u8>,
    width: usize,
    is_weighted: bool,
) -> Result<usize, Error> {
    let bytes = draft.text.as_bytes();
    let marks = mark.map_or([b' ', b'\t'], |mark| [mark; 2]);
    let mut batch = [([0; 3], 0); BATCH];
    loop {
        let mut count = 0;
        while count < BATCH
            && let Some((numbers, next)) = row(bytes, at, marks, width, is_weighted)
        {
            numbers[..2].iter().for_each(|&end| draft.expect(end));
            (batch[count], count, at) = ((numbers, at), count + 1, next);
        }
        for &([u, v, weight], at) in &batch[..count] {
            let (u, v) = (draft.vertex(Spelling::Integer(u as i64))?, draft.vertex(Spelling::Integer(v as i64))?);
            if is_weighted && u != v {
                draft.weigh_exactly(u, v, weight, at);
            }
            draft.edge(u, v)?;
        }
        if count < BATCH {
            return Ok(at);
        }
    }
}

#[inline(always)]
fn row(bytes: &[u8], at: usize, marks: [u8; 2], width: usize, is_weighted: bool) -> Option<([u64; 3], usize)> {
    let after_mark = |at: usize| bytes.get(at).filter(|&&byte| byte == marks[0] || byte == marks[1]).map(|_| at + 1);
    let (u, at) = leading_integer(bytes, at)?;
    let (v, mut at) = leading_integer(bytes, after_mark(at)?)?;
    let mut weight = 0;
    if is_weighted {
        (weight, at) = leading_integer(bytes, after_mark(at)?)?;
    }
    for _ in 2 + usize::from(is_weighted)..width {
        let start = after_mark(at)?;
        let length = bytes[start..].iter().position(|byte| !matches!(byte, b'0'..=b'9' | b'.' | b'-'))?;
        at = (length > 0).then_some(start + length)?;
    }
    match bytes[at..] {
        [b'\n', ..] => Some(([u, v, weight], at + 1)),
        [b'\r' | b' ', b'\n', ..] => Some(([u, v, weight], at + 2)),
        _ => None,
    }
}
