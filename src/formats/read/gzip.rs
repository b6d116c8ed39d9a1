//! Expands gzip, and refuses a bomb before it has cost much.

use std::io::{self, Read};

use flate2::bufread::MultiGzDecoder;

use crate::error::Error;

/// Data may expand to this size however well it is compressed.
const FREE_BYTES: u64 = 32 << 20;

/// Larger data may be compressed at most this well. Graph files reach about 20.
const MAX_RATIO: u64 = 100;

/// Data past this size is first only measured, so that what is refused never takes more memory.
const KEPT_BYTES: u64 = 256 << 20;

pub fn is_gzip(file: &[u8]) -> bool {
    file.starts_with(&[0x1f, 0x8b])
}

pub fn expand(file: &[u8], limit: u64) -> Result<Vec<u8>, Error> {
    let broken = |error: io::Error| Error::Input(format!("the gzip data is damaged or cut short: {error}"));
    let mut decoder = MultiGzDecoder::new(file);
    let (mut bytes, mut size) = (Vec::with_capacity(file.len().saturating_mul(5).min(KEPT_BYTES as usize)), 0);
    loop {
        let mut piece = decoder.by_ref().take(4 << 20);
        let more = if size < KEPT_BYTES {
            piece.read_to_end(&mut bytes).map(|more| more as u64)
        } else {
            io::copy(&mut piece, &mut io::sink())
        };
        match more.map_err(broken)? {
            0 => break,
            more => size += more,
        }
        let consumed = (file.len() - decoder.get_ref().len()) as u64;
        if size > limit {
            return Err(Error::TooLarge(format!("the gzip data expands past the limit of {limit} bytes")));
        } else if size > FREE_BYTES.max(MAX_RATIO * consumed) {
            return Err(Error::TooLarge(format!(
                "the gzip data expands more than {MAX_RATIO}-fold and past {} MiB, which is the limit; \
                 send the file uncompressed",
                FREE_BYTES >> 20
            )));
        }
    }
    if size > bytes.len() as u64 {
        bytes.clear();
        bytes.reserve_exact(size as usize);
        MultiGzDecoder::new(file).read_to_end(&mut bytes).map_err(broken)?;
    }
    Ok(bytes)
}
