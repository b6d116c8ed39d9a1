//! Numbers as files spell them.

use super::words::quoted;

/// The largest weight. It is also the most that all weights may add up to.
pub const MAX_WEIGHT: u64 = i64::MAX as u64;

/// A word of digits alone. One too large to hold is `u64::MAX`, which is past every limit.
#[inline]
pub fn natural(word: &str) -> Option<u64> {
    let digit = |byte: u8| byte.is_ascii_digit().then(|| u64::from(byte - b'0'));
    let number = word.bytes().try_fold(0u64, |sum, byte| Some(sum.saturating_mul(10).saturating_add(digit(byte)?)));
    number.filter(|_| !word.is_empty())
}

/// The integer that starts at `at`, and where it ends, if it has at most 15 digits and no leading zero.
/// It looks at eight bytes at once, and so finds nothing in the last bytes of a file.
#[inline(always)]
pub fn leading_integer(bytes: &[u8], at: usize) -> Option<(u64, usize)> {
    let word = u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?) ^ 0x3030_3030_3030_3030;
    // A byte is no digit if it is now above 9. A carry can only spoil bytes after the first such one.
    let length = ((word | word.wrapping_add(0x7676_7676_7676_7676)) & 0x8080_8080_8080_8080).trailing_zeros() / 8;
    if length == 0 || (length > 1 && word as u8 == 0) {
        return None;
    }
    let digits = word << (64 - 8 * length);
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    let (mut number, mut end) = (fours.wrapping_mul(10_000 << 32 | 1) >> 32, at + length as usize);
    if length == 8 {
        while let Some(byte @ b'0'..=b'9') = bytes.get(end) {
            if end - at == 15 {
                return None;
            }
            (number, end) = (number * 10 + u64::from(byte - b'0'), end + 1);
        }
    }
    Some((number, end))
}

/// The value of a decimal number, written with a point or a comma.
pub fn real(word: &str) -> Option<f64> {
    if !word.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first)) {
        return None;
    }
    let value = word.parse().ok().or_else(|| word.contains(',').then(|| word.replacen(',', ".", 1).parse().ok())?);
    value.filter(|value: &f64| !value.is_nan())
}

/// A weight, exactly: `2`, `2.0`, `2,0` and `2e0` are all 2. The error says what is wrong with it.
pub fn weight(word: &str) -> Result<u64, String> {
    natural(word).map_or_else(|| decimal(word.trim()), Ok).and_then(at_most_the_largest).map_err(|fault| {
        let shown = if real(word).is_some() && word.len() < 40 { word.to_owned() } else { quoted(word) };
        format!("the weight {shown} {fault}")
    })
}

fn at_most_the_largest(value: u64) -> Result<u64, &'static str> {
    if value <= MAX_WEIGHT { Ok(value) } else { Err("is too large: weights may add up to 9223372036854775807") }
}

/// Whether `mark` may as well group thousands as start decimals, as in `1,000`.
fn may_group_thousands(word: &str, mark: char) -> bool {
    let grouped = |(whole, rest): (&str, &str)| {
        matches!(natural(whole), Some(1..=999)) && rest.len() == 3 && natural(rest).is_some()
    };
    word.split_once(mark).is_some_and(grouped)
}

/// Refuses a weight such as `1.000` between semicolons, where the point is likely to group thousands.
pub fn check_point(weight: &str, mark: Option<&str>) -> Result<(), String> {
    if mark == Some(";") && may_group_thousands(weight, '.') {
        return Err(format!("the weight {weight} is ambiguous: its point may group thousands; write it without"));
    }
    Ok(())
}

fn decimal(word: &str) -> Result<u64, &'static str> {
    const NO_NUMBER: &str = "is not a number; weights are whole numbers from 0";
    if may_group_thousands(word, ',') {
        return Err("is ambiguous: its comma may group thousands or start decimals; write it without");
    }
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let exponent: i32 = exponent.parse().map_err(|_| NO_NUMBER)?;
    let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    let digits = whole.bytes().chain(fraction.bytes());
    if whole.len() + fraction.len() == 0 || !digits.clone().all(|byte| byte.is_ascii_digit()) {
        return Err(NO_NUMBER);
    } else if digits.clone().all(|byte| byte == b'0') {
        return Ok(0);
    } else if word.starts_with('-') {
        return Err("is negative; weights are whole numbers from 0");
    }
    let point = (whole.len() as i64 + i64::from(exponent)).max(0) as usize;
    if digits.clone().skip(point).any(|byte| byte != b'0') {
        return Err("is fractional; weights are whole numbers, so scale or round them");
    }
    // Twenty more zeros make any number too large.
    let digits = digits.chain(std::iter::repeat_n(b'0', 20)).take(point);
    Ok(digits.fold(0u64, |sum, byte| sum.saturating_mul(10).saturating_add(u64::from(byte - b'0'))))
}
