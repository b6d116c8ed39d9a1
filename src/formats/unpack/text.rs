//! From bytes to text. encoding_rs and chardetng know the encodings.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};
use quick_xml::events::Event;

use super::binary::{self, is_binary};
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::formats::words::line_at;

/// How much the detector sees, from the first byte that is not UTF-8. It takes a tenth of a second over that.
const DETECTED_BYTES: usize = 1 << 20;

/// The text, with no line that ends in a lone carriage return, and its encoding unless that is UTF-8.
pub fn decode(bytes: Cow<'_, [u8]>) -> Result<(Cow<'_, str>, Option<&'static str>), Error> {
    binary::refuse_known(&bytes)?;
    let (text, encoding) = match utf_8(bytes) {
        Ok(text) => (text, None),
        Err(bytes) => {
            let encoding = encoding_of(&bytes)?;
            let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(&bytes) else {
                return Err(Error::input(format!(
                    "the file is not valid {}: it is damaged or cut short",
                    encoding.name()
                )));
            };
            (text.into_owned().into(), Some(encoding.name()))
        }
    };
    let text = trimmed(text);
    if !has_oddities(text.as_bytes()) {
        return Ok((text, encoding));
    }
    binary::refuse_any(text.as_bytes())?;
    Ok((text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into(), encoding))
}

/// The same bytes, as text if they are UTF-8.
fn utf_8(bytes: Cow<'_, [u8]>) -> Result<Cow<'_, str>, Cow<'_, [u8]>> {
    match bytes {
        Cow::Borrowed(bytes) => str::from_utf8(bytes).map(Cow::Borrowed).map_err(|_| bytes.into()),
        Cow::Owned(bytes) => String::from_utf8(bytes).map(Cow::Owned).map_err(|error| error.into_bytes().into()),
    }
}

/// The encoding of what is not UTF-8: the one that the file states, or else the detector's.
fn encoding_of(bytes: &[u8]) -> Result<&'static Encoding, Error> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return Ok(encoding);
    }
    binary::refuse_any(bytes)?;
    if let Ok(Event::Decl(declaration)) = quick_xml::Reader::from_reader(bytes).read_event()
        && let Some(encoding) = declaration.encoder().filter(|encoding| encoding.output_encoding() != UTF_8)
    {
        return Ok(encoding);
    }
    let first_fault = Encoding::utf8_valid_up_to(bytes);
    if is_partly_utf_8(bytes) {
        let cause = Diagnostic::from("the encoding is UTF-8 elsewhere, but not here; save the whole file as UTF-8");
        return Err(Error::input(cause.at(Place::line(line_at(bytes, first_fault)))));
    }
    let end = bytes.len().min(first_fault + DETECTED_BYTES);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..end], end == bytes.len());
    Ok(detector.guess(None, Utf8Detection::Deny))
}

/// Files that were joined may spell one label in two encodings, which any one decoder would make two vertices. By
/// chance, far fewer than a fifth of the lines beyond ASCII in another encoding are valid UTF-8.
fn is_partly_utf_8(bytes: &[u8]) -> bool {
    let lines = bytes.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_ascii());
    5 * lines.clone().filter(|line| str::from_utf8(line).is_ok()).count() > lines.count()
}

/// Whether there is a binary byte or a lone carriage return. It has no branch, so that it is vectorised.
fn has_oddities(bytes: &[u8]) -> bool {
    let pairs = bytes.iter().zip(bytes.get(1..).unwrap_or_default());
    let odd = pairs.fold(false, |odd, (&byte, &next)| odd | is_binary(byte) | ((byte == b'\r') & (next != b'\n')));
    odd || bytes.last().is_some_and(|&byte| is_binary(byte) || byte == b'\r')
}

/// Drops byte-order marks from the start, and DOS's end-of-file mark from the end.
fn trimmed(text: Cow<'_, str>) -> Cow<'_, str> {
    fn trim(text: &str) -> &str {
        text.trim_start_matches('\u{feff}').trim_end_matches('\x1a')
    }
    match text {
        Cow::Borrowed(text) => trim(text).into(),
        Cow::Owned(text) if trim(&text).len() == text.len() => text.into(),
        Cow::Owned(text) => trim(&text).to_owned().into(),
    }
}
