//! The members of zip and tar archives. Nothing is written to a disk: a member's name is only text.

use std::fmt::Display;
use std::io::Cursor;
use std::ops::Range;

use tar::EntryType;
use zip::{CompressionMethod, ZipArchive};

use super::codec::Codec;
use crate::error::Error;

const TAR_BLOCK: usize = 512;

/// Where a tar header keeps its checksum.
const TAR_CHECKSUM: Range<usize> = 148..156;

/// How much of a member's name a message shows.
const NAME_BYTES: usize = 100;

/// An entry of an archive that has data.
pub struct Member {
    pub name: String,
    /// Where its data lies in the archive.
    pub range: Range<usize>,
    /// How its data is compressed, if at all, or why it cannot be read.
    pub codec: Result<Option<Codec>, &'static str>,
    /// The CRC-32 of its content, in a zip archive.
    pub checksum: Option<u32>,
    /// It is no folder or link, and does not claim to be empty.
    pub is_file: bool,
}

impl Member {
    /// Its name for a message. The end of a long path says most.
    pub fn shown(&self) -> String {
        let start = self.name.ceil_char_boundary(self.name.len().saturating_sub(NAME_BYTES));
        format!("{}{:?}", if start > 0 { "…" } else { "" }, &self.name[start..])
    }
}

fn is_zip(file: &[u8]) -> bool {
    file.starts_with(b"PK\x03\x04") || file.starts_with(b"PK\x05\x06")
}

/// Old tar files have no mark, but every one starts with a header that adds up to its checksum.
fn is_tar(file: &[u8]) -> bool {
    let Some(block) = file.get(..TAR_BLOCK).filter(|block| block.contains(&0)) else { return false };
    let byte_at = |at: usize| u32::from(if TAR_CHECKSUM.contains(&at) { b' ' } else { block[at] });
    let header = tar::Header::from_byte_slice(block);
    header.as_ustar().is_some()
        || header.as_gnu().is_some()
        || header.cksum().is_ok_and(|sum| sum == (0..TAR_BLOCK).map(byte_at).sum::<u32>())
}

/// The members of a file, if it is an archive.
pub fn members(file: &[u8]) -> Result<Option<Vec<Member>>, Error> {
    let damaged =
        |what: &str, why: String| Error::input(format!("the {what} is damaged or cut short: {}", why.escape_debug()));
    if is_zip(file) {
        zip_members(file).map(Some).map_err(|why| damaged("zip archive or workbook", why))
    } else if is_tar(file) {
        tar_members(file).map(Some).map_err(|why| damaged("tar archive", why))
    } else {
        Ok(None)
    }
}

fn text(error: impl Display) -> String {
    error.to_string()
}

fn range_in(file: &[u8], start: u64, length: u64) -> Result<Range<usize>, String> {
    let end = start.checked_add(length).filter(|&end| end <= file.len() as u64);
    Ok(start as usize..end.ok_or("a member reaches past its end")? as usize)
}

fn zip_members(file: &[u8]) -> Result<Vec<Member>, String> {
    let mut archive = ZipArchive::new(Cursor::new(file)).map_err(text)?;
    let mut members = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(text)?;
        if entry.compressed_size() == 0 {
            continue;
        }
        let codec = match entry.compression() {
            _ if entry.encrypted() => Err("is protected by a password"),
            CompressionMethod::STORE => Ok(None),
            CompressionMethod::DEFLATE => Ok(Some(Codec::Deflate)),
            CompressionMethod::BZIP2 => Ok(Some(Codec::Bzip2)),
            CompressionMethod::XZ => Ok(Some(Codec::Xz)),
            CompressionMethod::ZSTD => Ok(Some(Codec::Zstd)),
            _ => Err("is compressed by a method other than deflate, bzip2, xz and zstd"),
        };
        let start = entry.data_start().ok_or("a member has no data")?;
        members.push(Member {
            name: String::from_utf8_lossy(entry.name_raw()).replace('\\', "/"),
            range: range_in(file, start, entry.compressed_size())?,
            codec,
            checksum: Some(entry.crc32()),
            is_file: entry.is_file() && entry.size() > 0,
        });
    }
    Ok(members)
}

fn tar_members(file: &[u8]) -> Result<Vec<Member>, String> {
    let mut archive = tar::Archive::new(Cursor::new(file));
    let mut members = Vec::new();
    for entry in archive.entries_with_seek().map_err(text)? {
        let entry = entry.map_err(text)?;
        let (codec, length) = match entry.header().entry_type() {
            EntryType::Regular | EntryType::Continuous if entry.size() > 0 => (Ok(None), entry.size()),
            EntryType::GNUSparse => (Err("is stored as a sparse file"), 0),
            _ => continue,
        };
        let name = String::from_utf8_lossy(&entry.path_bytes()).trim_start_matches("./").to_owned();
        let range = range_in(file, entry.raw_file_position(), length)?;
        members.push(Member { name, range, codec, checksum: None, is_file: true });
    }
    Ok(members)
}
