//! Compressed files and archives. Their layers are taken off one by one, until a graph's own file is left.

mod archive;
mod binary;
mod choice;
mod codec;
mod expand;
pub mod text;

use std::borrow::Cow;

use archive::Member;
use codec::Codec;
use expand::Allowance;
use flate2::Crc;

use super::grid::workbook::Dialect;
use crate::error::Error;

/// A gzipped graph in a `.tar.gz` in a zip archive has four layers, and gzip on the way here adds one.
const MAX_LAYERS: usize = 5;

/// How Office's compound files begin, which are not compressed.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// A file without its packing.
pub struct Unpacked<'a> {
    pub bytes: Cow<'a, [u8]>,
    /// Its name in the archive that it came from.
    pub member: Option<String>,
    /// A workbook stays the archive that it is. Its parts are known to be whole, and to expand within the limit.
    pub workbook: Option<Dialect>,
    /// What those parts expand to.
    pub part_bytes: u64,
}

pub fn is_gzip(file: &[u8]) -> bool {
    Codec::of(file) == Some(Codec::Gzip)
}

/// Unpacks a file, all of whose layers together may expand to `limit` bytes.
pub fn unpack(file: &[u8], limit: u64) -> Result<Unpacked<'_>, Error> {
    let mut allowance = Allowance::new(file.len(), limit);
    let mut inner = Unpacked { bytes: file.into(), member: None, workbook: None, part_bytes: 0 };
    for _ in 0..=MAX_LAYERS {
        if let Some(codec) = Codec::of(&inner.bytes) {
            inner.bytes = allowance.expand(codec, &inner.bytes)?.into();
            continue;
        }
        let Some(members) = archive::members(&inner.bytes)? else {
            inner.workbook = inner.bytes.starts_with(COMPOUND_FILE).then_some(Dialect::Xls);
            return Ok(inner);
        };
        inner.workbook = dialect(&members)?;
        if inner.workbook.is_some() {
            inner.part_bytes = measure(&inner.bytes, &members, &mut allowance)?;
            return Ok(inner);
        }
        let member = choice::choose(members)?;
        inner.bytes = extract(inner.bytes, &member, &mut allowance)?;
        inner.member = Some(member.name);
    }
    Err(Error::too_large(format!("the file is packed in more than {MAX_LAYERS} layers, which is the limit; unpack it")))
}

/// The kind of workbook that an archive is. Other office documents are refused.
fn dialect(members: &[Member]) -> Result<Option<Dialect>, Error> {
    let has = |ending: &str| members.iter().any(|member| member.name.to_ascii_lowercase().ends_with(ending));
    if has("workbook.xml") {
        Ok(Some(Dialect::Xlsx))
    } else if has("workbook.bin") {
        Ok(Some(Dialect::Xlsb))
    } else if has("mimetype") && has("content.xml") {
        Ok(Some(Dialect::Ods))
    } else if has("[content_types].xml") {
        Err(Error::input("the file is an office document, but no workbook; save its table as xlsx or CSV"))
    } else {
        Ok(None)
    }
}

/// Expands every part of a workbook without keeping it, because the sizes that a zip archive states may be false.
fn measure(workbook: &[u8], parts: &[Member], allowance: &mut Allowance) -> Result<u64, Error> {
    if parts.iter().map(|part| part.range.len()).sum::<usize>() > workbook.len() {
        return Err(Error::input("the workbook is damaged: its parts overlap"));
    }
    let mut bytes = 0;
    for part in parts {
        let (data, mut crc) = (&workbook[part.range.clone()], Crc::new());
        let mut take = |piece: &[u8]| {
            crc.update(piece);
            bytes += piece.len() as u64;
        };
        match codec(part)? {
            Some(codec) => allowance.stream(codec, data, take)?,
            None => take(data),
        }
        check(part, &crc)?;
    }
    Ok(bytes)
}

fn extract<'a>(archive: Cow<'a, [u8]>, member: &Member, allowance: &mut Allowance) -> Result<Cow<'a, [u8]>, Error> {
    let range = member.range.clone();
    let content: Cow<'a, [u8]> = match (codec(member)?, archive) {
        (Some(codec), archive) => allowance.expand(codec, &archive[range])?.into(),
        (None, Cow::Borrowed(archive)) => archive[range].into(),
        (None, Cow::Owned(mut archive)) => {
            archive.truncate(range.end);
            archive.drain(..range.start);
            archive.into()
        }
    };
    let mut crc = Crc::new();
    crc.update(&content);
    check(member, &crc)?;
    Ok(content)
}

fn codec(member: &Member) -> Result<Option<Codec>, Error> {
    member.codec.map_err(|why| Error::input(format!("the archive's member {} {why}; unpack it", member.shown())))
}

fn check(member: &Member, content: &Crc) -> Result<(), Error> {
    if member.checksum.is_some_and(|checksum| checksum != content.sum()) {
        return Err(Error::input(format!("the zip archive is damaged: the checksum of {} is wrong", member.shown())));
    }
    Ok(())
}
