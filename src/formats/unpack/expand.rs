//! Expands compressed data, and refuses a bomb before it has cost much.

use std::io::{self, Read};

use super::codec::{Codec, MAX_WINDOW_BYTES};
use crate::error::Error;

/// Data may expand to this size however well it is compressed.
const FREE_BYTES: u64 = 32 << 20;

/// Larger data may be compressed at most this well. Graph files reach about 20.
const MAX_RATIO: u64 = 100;

/// Data past this size is first only measured, so that what is refused never takes more memory.
const KEPT_BYTES: u64 = 256 << 20;

/// How much is expanded between two checks of the limits.
const PIECE_BYTES: u64 = 4 << 20;

/// What one file may still expand to. Its layers share this, so that packing twice gains nothing.
pub struct Allowance {
    limit: u64,
    file_bytes: u64,
    spent: u64,
}

impl Allowance {
    pub fn new(file_bytes: usize, limit: u64) -> Self {
        Self { limit, file_bytes: file_bytes as u64, spent: 0 }
    }

    /// The most bytes that any data can still be allowed.
    fn most(&self) -> u64 {
        self.limit.min(FREE_BYTES.max(MAX_RATIO * self.file_bytes)).saturating_sub(self.spent)
    }

    pub fn expand(&mut self, codec: Codec, data: &[u8]) -> Result<Vec<u8>, Error> {
        let broken = |error: io::Error| fault(codec, &error);
        let mut decoder = codec.decoder(data, self.most());
        let (mut bytes, mut size) = (Vec::with_capacity(data.len().saturating_mul(5).min(KEPT_BYTES as usize)), 0);
        loop {
            let mut piece = (&mut decoder).take(PIECE_BYTES);
            let more = if size < KEPT_BYTES {
                piece.read_to_end(&mut bytes).map(|more| more as u64)
            } else {
                io::copy(&mut piece, &mut io::sink())
            };
            match more.map_err(broken)? {
                0 => break,
                more => size += more,
            }
            // The outermost layer is held to the ratio all along, which stops a large bomb early.
            let unread = if self.spent == 0 { decoder.unread() as u64 } else { 0 };
            self.check(codec, size, self.file_bytes.saturating_sub(unread))?;
        }
        drop(decoder);
        if size > bytes.len() as u64 {
            bytes.clear();
            bytes.reserve_exact(size as usize);
            codec.decoder(data, self.most()).read_to_end(&mut bytes).map_err(broken)?;
        }
        self.spent += size;
        Ok(bytes)
    }

    /// Whether `size` more bytes may come from the first `consumed` bytes of the file.
    fn check(&self, codec: Codec, size: u64, consumed: u64) -> Result<(), Error> {
        let (name, limit, total) = (codec.name(), self.limit, self.spent + size);
        if total > limit {
            Err(Error::too_large(format!("the {name} data expands past the limit of {limit} bytes")))
        } else if total > FREE_BYTES.max(MAX_RATIO * consumed) {
            Err(Error::too_large(format!(
                "the {name} data expands more than {MAX_RATIO}-fold and past {} MiB, which is the limit; \
                 send the file uncompressed",
                FREE_BYTES >> 20
            )))
        } else {
            Ok(())
        }
    }
}

fn fault(codec: Codec, error: &io::Error) -> Error {
    let name = codec.name();
    match error.kind() {
        io::ErrorKind::OutOfMemory => Error::too_large(format!(
            "the {name} data needs a window of more than {} MiB to expand, which is the limit; \
             compress it at a lower level",
            MAX_WINDOW_BYTES >> 20
        )),
        io::ErrorKind::QuotaExceeded => Error::too_large(format!("the {name} data {error}, which is the limit")),
        _ => Error::input(format!("the {name} data is damaged or cut short: {error}")),
    }
}
