//! Users' text in a column, whatever the database's encoding.

use std::fmt::Write;

use serde::Serialize;

/// JSON in printable ASCII alone, which every encoding and an HTTP header can hold.
/// A LATIN1 database would refuse a file's name in Greek.
pub fn ascii_json(value: &impl Serialize) -> serde_json::Result<String> {
    let json = serde_json::to_string(value)?;
    if json.bytes().all(|byte| byte <= b'~') {
        return Ok(json);
    }
    let mut ascii = String::with_capacity(json.len());
    // Other characters occur only inside strings, where an escape means the same.
    for unit in json.encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte @ ..=b'~') => ascii.push(byte.into()),
            _ => write!(ascii, "\\u{unit:04x}").expect("a string takes any text"),
        }
    }
    Ok(ascii)
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::ascii_json;

    #[test]
    fn any_text_comes_back_from_ascii() {
        assert_eq!(ascii_json(&"é\\😀\0").unwrap(), r#""\u00e9\\\ud83d\ude00\u0000""#);
        let mut random = fastrand::Rng::with_seed(13);
        for last in ['\x7f', '\u{100}', char::MAX].repeat(100) {
            let text: String = (0..20).map(|_| random.char(..=last)).collect();
            let value = json!({&text: [&text, 1]});
            let stored = ascii_json(&value).unwrap();
            assert!(stored.is_ascii(), "{stored}");
            assert_eq!(serde_json::from_str::<Value>(&stored).unwrap(), value);
        }
    }
}
