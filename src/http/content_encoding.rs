//! Undoes the compression that a request's `Content-Encoding` names.

use std::io::Read;

use axum::body::Bytes;
use axum::http::{HeaderMap, header};
use flate2::bufread::{MultiGzDecoder, ZlibDecoder};

use super::App;
use super::body::{Reservation, largest_bytes};
use super::problem::{Code, Problem};
use crate::formats::is_gzip;
use crate::formats::words::quoted;

/// How much is expanded between two looks at the limit and the memory budget.
const STEP_BYTES: u64 = 256 << 10;

/// A compression that the server can undo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coding {
    Gzip,
    /// HTTP's name for zlib.
    Deflate,
}

impl Coding {
    /// None for a body that is sent as it is.
    pub fn of(headers: &HeaderMap) -> Result<Option<Self>, Problem> {
        let values = headers.get_all(header::CONTENT_ENCODING).iter();
        let text = values.map(|value| String::from_utf8_lossy(value.as_bytes())).collect::<Vec<_>>().join(", ");
        let lowered = text.to_ascii_lowercase();
        let names: Vec<&str> =
            lowered.split(',').map(str::trim).filter(|name| !["", "identity"].contains(name)).collect();
        match names[..] {
            [] => Ok(None),
            ["gzip" | "x-gzip"] => Ok(Some(Self::Gzip)),
            ["deflate"] => Ok(Some(Self::Deflate)),
            _ => Err(Code::UnsupportedEncoding
                .because(format!("the Content-Encoding may be one of gzip and deflate, not {}", quoted(&text)))),
        }
    }

    /// A body that the readers can take, with its share of the memory budget. It blocks while it expands.
    pub fn decode(
        self,
        app: &App,
        body: Bytes,
        reservation: Reservation,
        is_form: bool,
    ) -> Result<(Bytes, Reservation), Problem> {
        let limit = app.limits.max_expanded_bytes.min(largest_bytes(&app.limits));
        let broken =
            |why: String| Code::BadRequest.because(format!("the body is not what its Content-Encoding says: {why}"));
        let mut rest = &body[..];
        let mut decoder: Box<dyn Read> = match self {
            Self::Gzip => Box::new(MultiGzDecoder::new(&mut rest)),
            Self::Deflate => Box::new(ZlibDecoder::new(&mut rest)),
        };
        let (mut bytes, mut expanded) = (Vec::new(), Reservation::default());
        loop {
            let before = bytes.len();
            let more =
                decoder.by_ref().take(STEP_BYTES).read_to_end(&mut bytes).map_err(|error| broken(error.to_string()))?;
            // The readers undo one layer of gzip themselves, in a child process, so the server need not hold the text.
            if self == Self::Gzip && !is_form && !is_gzip(&bytes) {
                return Ok((body.clone(), reservation));
            } else if more == 0 {
                break;
            } else if bytes.len() as u64 > limit {
                return Err(
                    Code::TooLarge.because(format!("the body expands past this server's limit of {limit} bytes"))
                );
            }
            expanded.grow(&app.body_budget, before, bytes.len())?;
        }
        drop(decoder);
        if rest.is_empty() { Ok((bytes.into(), expanded)) } else { Err(broken("more follows its end".to_owned())) }
    }
}
