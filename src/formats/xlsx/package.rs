//! The parts of a workbook, each read as a stream of XML.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, BufReader, Read};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::error::Error;
use crate::formats::limits::MAX_DEPTH;
use crate::formats::syntax::entities::character;
use crate::formats::unpack::{self, Member};
use crate::formats::words::quoted;

/// A zip archive whose members are known to be whole, and to expand to at most `limit` bytes in all.
pub struct Package<'a> {
    file: &'a [u8],
    parts: Vec<Member>,
    pub limit: usize,
}

/// A step through a part. Names come without their prefix.
#[derive(Clone, Copy)]
pub enum Step<'a> {
    Open(&'a str, &'a BytesStart<'a>),
    Text(&'a str),
    Close(&'a str),
}

pub fn damaged(why: impl Display) -> Error {
    Error::input(format!("the xlsx file is damaged or cut short: {}", why.to_string().replace(char::is_control, " ")))
}

/// The value of an attribute, whatever its prefix.
pub fn attribute<'a>(tag: &'a BytesStart<'_>, name: &str) -> Result<Option<Cow<'a, str>>, Error> {
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(damaged)?;
        if attribute.key.local_name().into_inner() == name && attribute.key.as_namespace_binding().is_none() {
            return attribute.normalized_value(XmlVersion::Implicit1_0).map(Some).map_err(damaged);
        }
    }
    Ok(None)
}

impl<'a> Package<'a> {
    /// Expands every part without keeping it, because the sizes that a zip file states may be false.
    pub fn open(file: &'a [u8], limit: u64) -> Result<Self, Error> {
        let package = Self { file, parts: unpack::members(file)?.unwrap_or_default(), limit: limit as usize };
        if package.parts.iter().map(|part| part.range.len()).sum::<usize>() > file.len() {
            return Err(damaged("its parts overlap"));
        }
        let mut left = limit;
        for part in &package.parts {
            let mut content = flate2::CrcReader::new(package.content(part)?.take(left + 1));
            let size = io::copy(&mut content, &mut io::sink()).map_err(damaged)?;
            left = left.checked_sub(size).ok_or_else(|| package.too_large())?;
            if part.checksum != Some(content.crc().sum()) {
                return Err(damaged(format!("the checksum of its part {} is wrong", part.shown())));
            }
        }
        Ok(package)
    }

    pub fn too_large(&self) -> Error {
        let limit = self.limit;
        Error::too_large(format!(
            "the xlsx file expands past {limit} bytes, the limit for its size; save the sheet as CSV"
        ))
    }

    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    /// A program that changes a zip file by appending to it leaves the old part before the new one.
    fn find(&self, name: &str) -> Option<&Member> {
        self.parts.iter().rfind(|part| part.name.trim_start_matches('/').eq_ignore_ascii_case(name))
    }

    fn content(&self, part: &Member) -> Result<Box<dyn Read + 'a>, Error> {
        let data = &self.file[part.range.clone()];
        match part.codec {
            Ok(None) => Ok(Box::new(data)),
            Ok(Some(codec)) => Ok(codec.decoder(data, self.limit as u64 + 1)),
            Err(why) => Err(Error::input(format!("the xlsx file's part {} {why}; save it as CSV", part.shown()))),
        }
    }

    /// Hands each step through a part to `visit`. No entity is ever defined, expanded or fetched.
    pub fn walk(&self, name: &str, mut visit: impl FnMut(Step<'_>) -> Result<(), Error>) -> Result<(), Error> {
        let part = self.find(name).ok_or_else(|| damaged(format!("it lacks the part {}", quoted(name))))?;
        let broken = |why: &dyn Display| damaged(format!("in its part {}, {why}", part.shown()));
        let mut reader = Reader::from_reader(BufReader::new(self.content(part)?));
        let (mut buffer, mut depth) = (Vec::new(), 0);
        loop {
            buffer.clear();
            match reader.read_event_into(&mut buffer).map_err(|error| broken(&error))? {
                Event::Start(_) if depth == MAX_DEPTH => return Err(broken(&"elements are nested too deeply")),
                Event::Start(tag) => {
                    depth += 1;
                    visit(Step::Open(tag.local_name().into_inner(), &tag))?;
                }
                Event::Empty(tag) => {
                    visit(Step::Open(tag.local_name().into_inner(), &tag))?;
                    visit(Step::Close(tag.local_name().into_inner()))?;
                }
                Event::End(tag) => {
                    depth = depth.saturating_sub(1);
                    visit(Step::Close(tag.local_name().into_inner()))?;
                }
                Event::Text(text) => visit(Step::Text(&text.xml10_content()))?,
                Event::CData(text) => visit(Step::Text(&text.xml10_content()))?,
                Event::GeneralRef(entity) => {
                    let unknown = || broken(&format_args!("the entity {} is unknown", quoted(&entity)));
                    visit(Step::Text(character(&entity).ok_or_else(unknown)?.encode_utf8(&mut [0; 4])))?;
                }
                Event::Eof if depth == 0 => return Ok(()),
                Event::Eof => return Err(broken(&"an element is never closed")),
                _ => {}
            }
        }
    }
}
