//! The compression formats, each with its standard decoder.

use std::io::{self, BufRead, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::{DeflateDecoder, GzDecoder};
use lzma_rust2::XzReader;

use crate::error::Error;

/// The most earlier output that a decoder may keep. `xz -9` needs 64 MiB, and `zstd --ultra -22` all of it.
const MAX_WINDOW_MIB: u32 = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Codec {
    Gzip,
    /// Within zip archives only.
    Deflate,
    Bzip2,
    Xz,
    Zstd,
}

impl Codec {
    /// The format that a file's first bytes announce.
    pub fn of(file: &[u8]) -> Option<Self> {
        match file {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            // A label may start with `BZh1`, so the mark of the first block, or of the end, must follow.
            [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..]
                if rest.starts_with(b"1AY&SY") || rest.starts_with(b"\x17rE8P") =>
            {
                Some(Self::Bzip2)
            }
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Some(Self::Xz),
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Deflate => "zip",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
        }
    }

    /// A decoder of the next stream, which checks its checksum and leaves what follows it unread.
    pub fn decoder<'a>(self, data: impl BufRead + 'a) -> io::Result<Box<dyn Read + 'a>> {
        Ok(match self {
            Self::Gzip => Box::new(GzDecoder::new(data)),
            Self::Deflate => Box::new(DeflateDecoder::new(data)),
            Self::Bzip2 => Box::new(BzDecoder::new(data)),
            // Its limit is in KiB, and covers its tables too. It reads on by itself, as zeros may lie between streams.
            Self::Xz => Box::new(XzReader::new_mem_limit(data, true, (MAX_WINDOW_MIB + 1) << 10)),
            Self::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(data)?.single_frame();
                decoder.window_log_max((MAX_WINDOW_MIB << 20).ilog2())?;
                Box::new(decoder)
            }
        })
    }

    /// What to say when its decoder fails.
    pub fn fault(self, error: &io::Error) -> Error {
        let name = self.name();
        let window = format!("needs a window of more than {MAX_WINDOW_MIB} MiB, which is the limit");
        match (self, error.kind()) {
            (_, io::ErrorKind::OutOfMemory) => {
                Error::too_large(format!("the {name} data {window}; compress it at a lower level"))
            }
            // This decoder has one kind of error for both.
            (Self::Zstd, io::ErrorKind::Other) => {
                Error::input(format!("the {name} data is damaged or cut short, or {window}: {error}"))
            }
            _ => Error::input(format!("the {name} data is damaged or cut short: {error}")),
        }
    }
}
