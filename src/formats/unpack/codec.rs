//! The compression formats. Each decoder reads all streams that follow one another, and checks their checksums.

use std::io::{self, ErrorKind, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::{DeflateDecoder, MultiGzDecoder};
use xz4rust::{XzDecoder, XzError};

use super::zstd::Zstd;

/// The most earlier output that a decoder may keep. `xz -9` needs 64 MiB, and `zstd --ultra -22` all of it.
pub const MAX_WINDOW_BYTES: u64 = 128 << 20;

/// Each bzip2 stream costs megabytes of tables, however short it is. Parallel compressors write one for each 100 kB at most.
const MAX_BZIP2_STREAMS: usize = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Codec {
    Gzip,
    /// Within zip archives only.
    Deflate,
    Bzip2,
    Xz,
    Zstd,
}

/// Expands data that is all in memory.
pub trait Decoder: Read {
    /// How many bytes of the data it has yet to look at.
    fn unread(&self) -> usize;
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

    /// A decoder for a caller that has no use for more than `most` bytes. Its memory grows no further than that needs.
    pub fn decoder<'a>(self, data: &'a [u8], most: u64) -> Box<dyn Decoder + 'a> {
        match self {
            Self::Gzip => Box::new(MultiGzDecoder::new(data)),
            Self::Deflate => Box::new(DeflateDecoder::new(data)),
            Self::Bzip2 => Box::new(Bzip2 { stream: BzDecoder::new(data), streams: 1 }),
            Self::Xz => {
                // The window's pages are not touched before output fills them.
                let stream = XzDecoder::in_heap_with_alloc_dict_size(0, MAX_WINDOW_BYTES as usize);
                Box::new(Xz { stream, rest: data, has_ended: false })
            }
            Self::Zstd => Box::new(Zstd::new(data, most, MAX_WINDOW_BYTES)),
        }
    }
}

impl Decoder for MultiGzDecoder<&[u8]> {
    fn unread(&self) -> usize {
        self.get_ref().len()
    }
}

impl Decoder for DeflateDecoder<&[u8]> {
    fn unread(&self) -> usize {
        self.get_ref().len()
    }
}

impl Decoder for Zstd<'_> {
    fn unread(&self) -> usize {
        self.rest.len()
    }
}

struct Bzip2<'a> {
    stream: BzDecoder<&'a [u8]>,
    streams: usize,
}

impl Read for Bzip2<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.stream.read(out)?;
            if length > 0 || out.is_empty() || self.unread() == 0 {
                return Ok(length);
            } else if self.streams == MAX_BZIP2_STREAMS {
                let excess = format!("has more than {MAX_BZIP2_STREAMS} streams");
                return Err(io::Error::new(ErrorKind::QuotaExceeded, excess));
            }
            *self = Self { stream: BzDecoder::new(*self.stream.get_ref()), streams: self.streams + 1 };
        }
    }
}

impl Decoder for Bzip2<'_> {
    fn unread(&self) -> usize {
        self.stream.get_ref().len()
    }
}

struct Xz<'a> {
    stream: Box<XzDecoder<'static>>,
    rest: &'a [u8],
    has_ended: bool,
}

impl Read for Xz<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while !out.is_empty() {
            if self.has_ended {
                // Zeros may pad the space between streams.
                let Some(next) = self.rest.iter().position(|&byte| byte != 0) else { break };
                (self.rest, self.has_ended) = (&self.rest[next..], false);
                self.stream.reset();
            }
            let step = self.stream.decode(self.rest, out).map_err(|error| match error {
                XzError::DictionaryTooLarge(_) => ErrorKind::OutOfMemory.into(),
                XzError::NeedsLargerInputBuffer => ErrorKind::UnexpectedEof.into(),
                other => io::Error::other(other),
            })?;
            (self.rest, self.has_ended) = (&self.rest[step.input_consumed()..], step.is_end_of_stream());
            if step.output_produced() > 0 {
                return Ok(step.output_produced());
            } else if !step.made_progress() && !self.has_ended {
                return Err(ErrorKind::UnexpectedEof.into());
            }
        }
        Ok(0)
    }
}

impl Decoder for Xz<'_> {
    fn unread(&self) -> usize {
        self.rest.len()
    }
}
