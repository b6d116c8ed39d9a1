//! The one limit on expansion, which refuses a bomb before it has cost much.

use std::cell::Cell;
use std::io::{self, BufRead, Read};

use super::codec::Codec;
use crate::error::Error;

/// Data may expand to this size however well it is compressed. It holds a matrix of 8,000 vertices, and bzip2, the
/// slowest decoder, takes about a second over it.
const FREE_BYTES: u64 = 128 << 20;

/// Larger data may be compressed at most this well. With gzip, one short line that is repeated does better.
const MAX_RATIO: u64 = 500;

/// Data that expands further than this is first only measured, so that a bomb takes little memory. Most graph files
/// stay below the ratio, and are expanded once.
const KEPT_RATIO: usize = 25;
const KEPT_BYTES: usize = 256 << 20;

/// How much is expanded between two checks of the limit. It fits the processor's cache.
const PIECE_BYTES: usize = 128 << 10;

/// Each bzip2 stream costs megabytes of tables, however short it is. Parallel compressors write one for each 100 kB at most.
const MAX_BZIP2_STREAMS: usize = 1 << 14;

/// What one file may still expand to. Its layers and a workbook's parts share this, so that packing twice gains nothing.
pub struct Allowance {
    limit: u64,
    file_bytes: usize,
    spent: u64,
}

impl Allowance {
    pub fn new(file_bytes: usize, limit: u64) -> Self {
        Self { limit, file_bytes, spent: 0 }
    }

    pub fn expand(&mut self, codec: Codec, data: &[u8]) -> Result<Vec<u8>, Error> {
        let spent_before = self.spent;
        let mut bytes = Vec::with_capacity(data.len().saturating_mul(KEPT_RATIO).min(KEPT_BYTES));
        self.stream(codec, data, |piece| {
            if bytes.len() + piece.len() <= bytes.capacity() {
                bytes.extend_from_slice(piece);
            }
        })?;
        let size = (self.spent - spent_before) as usize;
        if size > bytes.len() {
            bytes = Vec::with_capacity(size);
            self.spent = spent_before;
            self.stream(codec, data, |piece| bytes.extend_from_slice(piece))?;
        }
        Ok(bytes)
    }

    /// Hands the expanded data to `take`, piece by piece. Streams may follow one another, and zeros may follow the last.
    pub fn stream(&mut self, codec: Codec, data: &[u8], mut take: impl FnMut(&[u8])) -> Result<(), Error> {
        let (rest, spent_before) = (Cell::new(data), self.spent);
        let mut piece = vec![0; PIECE_BYTES];
        for streams in 1.. {
            let mut decoder = codec.decoder(Shared(&rest)).map_err(|error| codec.fault(&error))?;
            while let length @ 1.. = decoder.read(&mut piece).map_err(|error| codec.fault(&error))? {
                self.spent += length as u64;
                self.check(codec, self.spent, self.file_bytes)?;
                // What has been read so far is held to the limit too, which stops a large bomb early.
                self.check(codec, self.spent - spent_before, data.len() - rest.get().len())?;
                take(&piece[..length]);
            }
            if rest.get().iter().all(|&byte| byte == 0) {
                break;
            }
            if codec == Codec::Bzip2 && streams == MAX_BZIP2_STREAMS {
                return Err(Error::too_large(format!("the bzip2 data is past the limit of {streams} streams")));
            }
        }
        Ok(())
    }

    fn check(&self, codec: Codec, expanded: u64, packed: usize) -> Result<(), Error> {
        let (name, limit) = (codec.name(), self.limit);
        if expanded > limit {
            Err(Error::too_large(format!("the {name} data expands past the limit of {limit} bytes")))
        } else if expanded > FREE_BYTES.max(MAX_RATIO * packed as u64) {
            Err(Error::too_large(format!(
                "the {name} data expands more than {MAX_RATIO}-fold and past {} MiB, which is the limit; \
                 give the graph uncompressed",
                FREE_BYTES >> 20
            )))
        } else {
            Ok(())
        }
    }
}

/// The data that a decoder has yet to read, which its caller can watch.
struct Shared<'a>(&'a Cell<&'a [u8]>);

impl Read for Shared<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let length = self.0.get().read(out)?;
        self.consume(length);
        Ok(length)
    }
}

impl BufRead for Shared<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        Ok(self.0.get())
    }

    fn consume(&mut self, length: usize) {
        self.0.set(&self.0.get()[length..]);
    }
}
