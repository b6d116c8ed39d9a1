//! From bytes to text: byte-order marks, UTF-16, Windows-1252 and old line ends.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::Error;
use crate::formats::words::line_at;

/// How files that hold no text begin, and what to tell their owners.
const BINARY: &[(&[u8], &str)] = &[
    (b"7z\xbc\xaf", "a 7z archive; unpack it"),
    (b"Rar!\x1a", "a RAR archive; unpack it"),
    (b"\x04\x22\x4d\x18", "lz4 data; unpack it"),
    (b"\x1f\x9d", "data from compress (.Z); unpack it"),
    (b"\xd0\xcf\x11\xe0", "an old or password-protected Office file; save it as xlsx or CSV"),
    (b"%PDF-", "a PDF document, not a graph"),
    (b"\x89PNG", "a PNG picture, not a graph"),
    (b"\xff\xd8\xff", "a JPEG picture, not a graph"),
    (b"\x93NUMPY", "a binary numpy array; save it with numpy.savetxt"),
    (b"\x80\x04\x95", "a Python pickle; save the graph as GraphML"),
    (b"\x80\x05\x95", "a Python pickle; save the graph as GraphML"),
    (b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
];

pub fn decode<'a>(bytes: Cow<'a, [u8]>, warnings: &mut Vec<String>) -> Result<Cow<'a, str>, Error> {
    if let Some((_, what)) = BINARY.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(Error::input(format!("the file is {what}")));
    }
    let text = match utf_16(&bytes) {
        Some(encoding) => strictly(encoding, &bytes)?,
        None => match bytes {
            Cow::Borrowed(bytes) => str::from_utf8(bytes).map(Cow::Borrowed).or_else(|_| legacy(bytes, warnings))?,
            Cow::Owned(bytes) => {
                String::from_utf8(bytes).map(Cow::Owned).or_else(|error| legacy(error.as_bytes(), warnings))?
            }
        },
    };
    let text = trimmed(text);
    if !has_oddities(text.as_bytes()) {
        return Ok(text);
    }
    refuse_binary(text.as_bytes())?;
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into())
}

/// UTF-16 is known by its mark, or by the zero in every other byte of its first characters.
fn utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Result<Cow<'static, str>, Error> {
    match encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        Some(text) => Ok(text.into_owned().into()),
        None => Err(Error::input(format!("the file is not valid {}: it is damaged or cut short", encoding.name()))),
    }
}

/// Decodes what is not UTF-8.
fn legacy(bytes: &[u8], warnings: &mut Vec<String>) -> Result<Cow<'static, str>, Error> {
    if let Some(encoding) = declared_in_xml(bytes) {
        return strictly(encoding, bytes);
    }
    refuse_binary(bytes)?;
    let line = line_at(bytes, Encoding::utf8_valid_up_to(bytes));
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        return Err(Error::input(format!(
            "line {line}: the encoding is neither UTF-8 nor Windows-1252 throughout; save the file as UTF-8"
        )));
    }
    warnings.push(format!(
        "line {line} is not UTF-8, so the file was read as Windows-1252; if labels look wrong, save it as UTF-8"
    ));
    strictly(WINDOWS_1252, bytes)
}

fn declared_in_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let rest = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let encoding = Encoding::for_label_no_replacement(rest.split(|byte| b"\"'".contains(byte)).nth(1)?)?;
    (encoding != UTF_8 && encoding.is_ascii_compatible()).then_some(encoding)
}

fn refuse_binary(bytes: &[u8]) -> Result<(), Error> {
    match bytes.iter().position(|&byte| is_binary(byte)) {
        Some(at) => Err(Error::input(format!(
            "line {}: the file holds binary data (the byte {:#04x}), so it is in no format that ktcover reads",
            line_at(bytes, at),
            bytes[at]
        ))),
        None => Ok(()),
    }
}

#[inline]
fn is_binary(byte: u8) -> bool {
    byte < b'\t'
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
