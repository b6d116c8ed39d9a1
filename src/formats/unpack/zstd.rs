//! Zstandard (RFC 8878): frames one after another, some of which are only to be skipped.

use std::io::{self, ErrorKind, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

/// The bit of a frame's descriptor which says that its window is its whole content, and has no byte of its own.
const SINGLE_SEGMENT: u8 = 0x20;

/// A window must hold a block, which has up to 2^17 bytes.
const MIN_WINDOW_LOG: u32 = 17;

pub struct Zstd<'a> {
    frame: FrameDecoder,
    /// The data that it has yet to look at.
    pub rest: &'a [u8],
    /// The caller has no use for more output than this.
    most: u64,
}

impl<'a> Zstd<'a> {
    pub fn new(data: &'a [u8], most: u64, max_window: u64) -> Self {
        let mut frame = FrameDecoder::new();
        frame.set_max_window_size(max_window);
        Self { frame, rest: data, most }
    }

    /// The decoder gives nothing out before its window is full, so a small bomb could fill a large one. A window that
    /// holds all the output that is wanted decodes it alike, so the header is made to ask for no more.
    fn start_frame(&mut self) -> io::Result<()> {
        let (start, mut rest) = self.rest.split_first_chunk::<6>().ok_or(ErrorKind::UnexpectedEof)?;
        let mut start = *start;
        if let [0x28, _, _, _, descriptor, window] = &mut start
            && *descriptor & SINGLE_SEGMENT == 0
        {
            let log = (self.most.clamp(2, 1 << 40) - 1).ilog2() + 1;
            *window = (*window).min((log.max(MIN_WINDOW_LOG) as u8 - 10) << 3);
        }
        let mut unread_start = &start[..];
        let begun = self.frame.reset((&mut unread_start).chain(&mut rest));
        self.rest = &self.rest[self.rest.len() - rest.len() - unread_start.len()..];
        match begun {
            Ok(()) if self.frame.content_size() > self.most => {
                Err(io::Error::new(ErrorKind::QuotaExceeded, format!("expands past {} bytes", self.most)))
            }
            Ok(()) => Ok(()),
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame { length, .. })) => {
                self.rest = self.rest.get(length as usize..).ok_or(ErrorKind::UnexpectedEof)?;
                Ok(())
            }
            Err(FrameDecoderError::WindowSizeTooBig { .. }) => Err(ErrorKind::OutOfMemory.into()),
            Err(other) => Err(io::Error::other(other)),
        }
    }
}

impl Read for Zstd<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.frame.can_collect() == 0 {
            if !self.frame.is_finished() {
                let one_block = BlockDecodingStrategy::UptoBlocks(1);
                self.frame.decode_blocks(&mut self.rest, one_block).map_err(io::Error::other)?;
            } else if self
                .frame
                .get_checksum_from_data()
                .is_some_and(|sum| Some(sum) != self.frame.get_calculated_checksum())
            {
                return Err(io::Error::other("its checksum is wrong"));
            } else if self.rest.is_empty() {
                return Ok(0);
            } else {
                self.start_frame()?;
            }
        }
        self.frame.read(out)
    }
}
