//! Errors, as RFC 9457 problem documents.

use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use utoipa::ToSchema;

use crate::diagnostic::Diagnostic;
use crate::jobs::{Failure, FailureKind, StoreError};

pub const PROBLEM_TYPE: &str = "application/problem+json";
/// The seconds after which a client should try a busy server again: time enough for a few jobs to leave the queue.
const RETRY_AFTER_SECONDS: &str = "5";

/// An RFC 9457 problem document.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Problem {
    /// Always `about:blank`; `code` tells the kinds apart.
    r#type: &'static str,
    /// The name of the HTTP status.
    title: &'static str,
    /// The HTTP status.
    status: u16,
    pub(super) code: Code,
    /// What went wrong. It names the line, field or vertex at fault.
    pub detail: String,
    /// The same, as data.
    #[schema(required = false)]
    diagnostic: Box<Diagnostic>,
}

/// The kind of a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = ProblemCode)]
pub enum Code {
    BadRequest,
    KeyNeeded,
    ForeignPage,
    OtherAccount,
    NotFound,
    MethodNotAllowed,
    NotAcceptable,
    SlowClient,
    NoResult,
    NotCertified,
    TooLarge,
    Undecided,
    UnsupportedEncoding,
    InvalidInput,
    FalseClaim,
    IdempotencyKeyReused,
    QueueFull,
    SolverDied,
    Internal,
    Unavailable,
}

impl Code {
    pub fn because(self, why: impl Into<Diagnostic>) -> Problem {
        let diagnostic = Box::new(why.into());
        let status = self.status();
        let title = status.canonical_reason().unwrap_or_default();
        Problem {
            r#type: "about:blank",
            title,
            status: status.as_u16(),
            code: self,
            detail: diagnostic.to_string(),
            diagnostic,
        }
    }

    fn status(self) -> StatusCode {
        match self {
            Self::BadRequest => StatusCode::BAD_REQUEST,
            Self::KeyNeeded => StatusCode::UNAUTHORIZED,
            Self::ForeignPage | Self::OtherAccount => StatusCode::FORBIDDEN,
            Self::NotFound => StatusCode::NOT_FOUND,
            Self::MethodNotAllowed => StatusCode::METHOD_NOT_ALLOWED,
            Self::NotAcceptable => StatusCode::NOT_ACCEPTABLE,
            Self::SlowClient => StatusCode::REQUEST_TIMEOUT,
            Self::NoResult | Self::NotCertified => StatusCode::CONFLICT,
            Self::TooLarge | Self::Undecided => StatusCode::PAYLOAD_TOO_LARGE,
            Self::UnsupportedEncoding => StatusCode::UNSUPPORTED_MEDIA_TYPE,
            Self::InvalidInput | Self::FalseClaim | Self::IdempotencyKeyReused => StatusCode::UNPROCESSABLE_ENTITY,
            Self::QueueFull => StatusCode::TOO_MANY_REQUESTS,
            Self::SolverDied | Self::Internal => StatusCode::INTERNAL_SERVER_ERROR,
            Self::Unavailable => StatusCode::SERVICE_UNAVAILABLE,
        }
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        if self.code.status() == StatusCode::INTERNAL_SERVER_ERROR {
            tracing::error!(reason = self.detail, "a request failed");
        }
        let mut response =
            (self.code.status(), [(header::CONTENT_TYPE, PROBLEM_TYPE)], axum::Json(&self)).into_response();
        let extra = match self.code {
            Code::KeyNeeded => Some((header::WWW_AUTHENTICATE, "Bearer")),
            Code::NotAcceptable => Some((header::VARY, "accept-encoding")),
            Code::UnsupportedEncoding => Some((header::ACCEPT_ENCODING, "gzip, deflate")),
            Code::QueueFull | Code::Unavailable => Some((header::RETRY_AFTER, RETRY_AFTER_SECONDS)),
            _ => None,
        };
        response.headers_mut().extend(extra.map(|(name, value)| (name, HeaderValue::from_static(value))));
        response
    }
}

impl From<Failure> for Problem {
    fn from(failure: Failure) -> Self {
        let code = match failure.kind {
            FailureKind::Input => Code::InvalidInput,
            FailureKind::TooLarge => Code::TooLarge,
            FailureKind::NoAnswer => Code::NoResult,
            FailureKind::FalseClaim => Code::FalseClaim,
            FailureKind::Crash => Code::SolverDied,
            FailureKind::Unavailable => Code::Unavailable,
            FailureKind::Internal => Code::Internal,
        };
        code.because(failure.diagnostic.map_or_else(|| failure.detail.into(), |diagnostic| *diagnostic))
    }
}

/// The cause is for the operator, so it goes to the log.
impl From<StoreError> for Problem {
    fn from(error: StoreError) -> Self {
        tracing::error!(%error, "the database failed a request");
        Code::Unavailable.because(match error {
            _ if error.is_disk_full() => "the database's disk is full",
            StoreError::Setup(_) => "the database is not set up for this server; the server's log says what to change",
            _ => "the database cannot be reached or written just now; try again",
        })
    }
}

impl From<serde_json::Error> for Problem {
    fn from(error: serde_json::Error) -> Self {
        Code::Internal.because(error.to_string())
    }
}

impl From<tokio::task::JoinError> for Problem {
    fn from(error: tokio::task::JoinError) -> Self {
        Code::Internal.because(error.to_string())
    }
}
