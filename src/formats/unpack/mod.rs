//! Compressed files and archives. Their layers are taken off one by one, until a graph's own file is left.

mod archive;
mod choice;
mod codec;
mod expand;
pub mod text;
mod zstd;

use std::borrow::Cow;

pub use archive::{Member, is_zip, members};
use codec::Codec;
use expand::Allowance;

use crate::error::Error;

/// A gzipped graph in a `.tar.gz` in a zip archive has four layers, and gzip on the way here adds one.
const MAX_LAYERS: usize = 5;

/// A file without its packing. An xlsx workbook stays the zip archive that it is.
pub struct Unpacked<'a> {
    pub bytes: Cow<'a, [u8]>,
    /// Its name in the archive that it came from.
    pub member: Option<String>,
    pub warnings: Vec<String>,
}

pub fn is_gzip(file: &[u8]) -> bool {
    Codec::of(file) == Some(Codec::Gzip)
}

/// Unpacks a file, all of whose layers together may expand to `limit` bytes.
pub fn unpack(file: &[u8], limit: u64) -> Result<Unpacked<'_>, Error> {
    let mut allowance = Allowance::new(file.len(), limit);
    let mut inner = Unpacked { bytes: file.into(), member: None, warnings: Vec::new() };
    for _ in 0..=MAX_LAYERS {
        if let Some(codec) = Codec::of(&inner.bytes) {
            inner.bytes = allowance.expand(codec, &inner.bytes)?.into();
            continue;
        }
        let Some(members) = members(&inner.bytes)? else { return Ok(inner) };
        if is_zip(&inner.bytes) && is_workbook(&members)? {
            return Ok(inner);
        }
        let (member, warning) = choice::choose(&inner.bytes, members)?;
        inner.bytes = extract(inner.bytes, &member, &mut allowance)?;
        inner.member = Some(member.name);
        inner.warnings.extend(warning);
    }
    Err(Error::too_large(format!("the file is packed in more than {MAX_LAYERS} layers, which is the limit; unpack it")))
}

/// Whether a zip archive is an xlsx workbook. Other documents that are zip archives are refused.
fn is_workbook(members: &[Member]) -> Result<bool, Error> {
    let has = |ending: &str| members.iter().any(|member| member.name.to_ascii_lowercase().ends_with(ending));
    if has("workbook.xml") {
        Ok(true)
    } else if has("[content_types].xml") || (has("mimetype") && has("content.xml")) {
        Err(Error::input("the file is an office document, but not an xlsx workbook; save it as xlsx or CSV"))
    } else {
        Ok(false)
    }
}

fn extract<'a>(archive: Cow<'a, [u8]>, member: &Member, allowance: &mut Allowance) -> Result<Cow<'a, [u8]>, Error> {
    let refuse = |why: &str| Error::input(format!("the archive's member {} {why}", member.shown()));
    let range = member.range.clone();
    let content: Cow<'a, [u8]> = match (member.codec.map_err(|why| refuse(&format!("{why}; unpack it")))?, archive) {
        (Some(codec), archive) => allowance.expand(codec, &archive[range])?.into(),
        (None, Cow::Borrowed(archive)) => archive[range].into(),
        (None, Cow::Owned(mut archive)) => {
            archive.truncate(range.end);
            archive.drain(..range.start);
            archive.into()
        }
    };
    if let Some(checksum) = member.checksum {
        let mut crc = flate2::Crc::new();
        crc.update(&content);
        if crc.sum() != checksum {
            return Err(refuse("is damaged: its zip checksum is wrong"));
        }
    }
    Ok(content)
}
