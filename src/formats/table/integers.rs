//! The fast path of edge tables: rows that start with two plain integers, read straight from the bytes.

use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::grid::Separator;
use crate::formats::number::leading_integer;
use crate::graph::Spelling;
use crate::parallel;

/// This many rows are parsed before their labels are looked up, so that the lookups' cache misses overlap.
const BATCH: usize = 16;
/// The bytes of rows that one thread reads before another helps, and the least that are worth sharing. In unit tests they
/// are few, so that small files are shared too.
const SERIAL_BYTES: usize = if cfg!(test) { 16 } else { 1 << 16 };
/// A shared stretch is at most this many times as long as the rows before it. That bounds the work that is lost when one of
/// its rows needs more care.
const GROWTH: usize = 16;
/// It is also at most this long, so that the other thread's numbers stay in the cache.
const MAX_STRETCH: usize = 2 << 20;

/// What the rows look like.
#[derive(Clone, Copy)]
struct Shape {
    marks: [u8; 2],
    width: usize,
    is_weighted: bool,
}

/// The bytes that may separate two numbers, if this separator is one byte.
pub fn marks(separator: Separator) -> Option<[u8; 2]> {
    match separator.mark().map(str::as_bytes) {
        None => Some([b' ', b'\t']),
        Some(&[mark]) => Some([mark; 2]),
        Some(_) => None,
    }
}

/// Reads rows of `width` numbers from `start` on, up to the first that needs more care, and returns where that starts.
/// If `is_weighted`, the third number is the edge's weight.
pub fn read(
    builder: &mut Builder<'_>,
    start: usize,
    marks: [u8; 2],
    width: usize,
    is_weighted: bool,
) -> Result<usize, Error> {
    let (bytes, shape) = (builder.text.as_bytes(), Shape { marks, width, is_weighted });
    let line_after = |at: usize| bytes.get(at..).and_then(|rest| Some(at + 1 + memchr::memchr(b'\n', rest)?));
    let (earlier, mut pairs) = (builder.edges().len(), Vec::new());
    let mut at = read_rows(builder, start, if is_weighted { usize::MAX } else { start + SERIAL_BYTES }, shape)?;
    if is_weighted || at < start + SERIAL_BYTES {
        return Ok(at);
    }
    loop {
        let stretch = (bytes.len() - at).min(GROWTH * (at - start)).min(MAX_STRETCH);
        let Some(middle) = line_after(at + stretch / 2).filter(|_| stretch >= SERIAL_BYTES) else { break };
        // Later rows tend to be longer than earlier ones, so this is seldom too little.
        let rows_in = |length: usize| length / ((at - start) / (builder.edges().len() - earlier));
        pairs.reserve(rows_in(stretch / 2));
        builder.reserve_edges(rows_in((bytes.len() - at).min(2 * GROWTH * (at - start))));
        let second_half = || parse_pairs(bytes, middle, at + stretch, shape, &mut pairs);
        let (reached, end) = parallel::both(true, || read_rows(builder, at, middle, shape), second_half);
        if *reached.as_ref().unwrap_or(&0) != middle {
            return reached;
        }
        for (index, &[u, v]) in pairs.iter().enumerate() {
            pairs.get(index + BATCH).into_iter().flatten().for_each(|&coming| builder.expect(coming.into()));
            let (u, v) = (builder.vertex(Spelling::Integer(u.into()))?, builder.vertex(Spelling::Integer(v.into()))?);
            builder.edge(u, v)?;
        }
        pairs.clear();
        if end < std::mem::replace(&mut at, end) + stretch {
            break;
        }
    }
    read_rows(builder, at, usize::MAX, shape)
}

/// Reads the rows that start from `at` and before `end`, and returns where the first that it left starts.
fn read_rows(builder: &mut Builder<'_>, mut at: usize, end: usize, shape: Shape) -> Result<usize, Error> {
    let (bytes, mut batch) = (builder.text.as_bytes(), [([0; 3], 0); BATCH]);
    loop {
        let mut count = 0;
        while count < BATCH
            && at < end
            && let Some((numbers, next)) = row(bytes, at, shape)
        {
            numbers[..2].iter().for_each(|&end| builder.expect(end));
            (batch[count], count, at) = ((numbers, at), count + 1, next);
        }
        for &([u, v, weight], at) in &batch[..count] {
            let (u, v) = (builder.vertex(Spelling::Integer(u as i64))?, builder.vertex(Spelling::Integer(v as i64))?);
            if shape.is_weighted && !builder.is_loop(u, v) {
                builder.weigh_exactly(u, v, weight, at);
            }
            builder.edge(u, v)?;
        }
        if count < BATCH {
            return Ok(at);
        }
    }
}

/// As [`read_rows`], but it only notes the labels, and also leaves a row whose labels need more than 32 bits.
fn parse_pairs(bytes: &[u8], mut at: usize, end: usize, shape: Shape, pairs: &mut Vec<[u32; 2]>) -> usize {
    while at < end
        && let Some(([u, v, _], next)) = row(bytes, at, shape)
        && let (Ok(u), Ok(v)) = (u32::try_from(u), u32::try_from(v))
    {
        pairs.push([u, v]);
        at = next;
    }
    at
}

#[inline(always)]
fn row(bytes: &[u8], at: usize, Shape { marks, width, is_weighted }: Shape) -> Option<([u64; 3], usize)> {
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
