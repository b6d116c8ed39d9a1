//! What to change when a connection to PostgreSQL is refused.

use rustls::{CertificateError, OtherError};

use super::error::StoreError;
use super::pooler::Refusal;

const IMPLIED_TLS: &str = "a server on another machine must use TLS and prove its name, unless the URL says otherwise: on a \
    network that you trust, write sslmode=require to encrypt without that proof, or sslmode=disable for plain text";
const REISSUE: &str = "make it anew, giving `openssl req -x509` the options `-addext basicConstraints=CA:FALSE`";
const WITH_NAME: &str = "`-addext subjectAltName=DNS:HOST`";

/// The error, with advice if there is any.
pub fn explained(error: sqlx::Error, is_tls_implied: bool) -> StoreError {
    let mut advice = Vec::new();
    match &error {
        // The handshake's errors come from the socket.
        sqlx::Error::Io(cause) => {
            if let Some(fault) = cause.get_ref().and_then(|cause| cause.downcast_ref::<rustls::Error>()) {
                advice.extend(for_server_certificate(fault));
                advice.extend(is_tls_implied.then(|| IMPLIED_TLS.to_owned()));
            }
        }
        // These come before it: the server has declined TLS, or one of the client's own files is of no use.
        sqlx::Error::Tls(cause) => match cause.downcast_ref::<rustls::Error>() {
            Some(fault) if matches!(detail(fault), Some(webpki::Error::UnsupportedCertVersion)) => {
                advice.push(format!("the certificate in sslcert is of X.509 version 1; {REISSUE}"));
            }
            None if is_tls_implied => advice.push(IMPLIED_TLS.to_owned()),
            _ => {}
        },
        sqlx::Error::Database(cause) if Refusal::of(cause.as_ref()) == Some(Refusal::FloatDigits) => {
            advice.push("set `ignore_startup_parameters = extra_float_digits` in pgbouncer.ini".to_owned());
        }
        _ => {}
    }
    if advice.is_empty() { error.into() } else { StoreError::Setup(format!("{error}; {}", advice.join("; "))) }
}

fn for_server_certificate(fault: &rustls::Error) -> Option<String> {
    let rustls::Error::InvalidCertificate(certificate) = fault else { return None };
    let flaw = match (certificate, detail(fault)) {
        (CertificateError::UnknownIssuer, _) => {
            return Some(
                "name the file of the authority that signed the server's certificate in sslrootcert".to_owned(),
            );
        }
        (CertificateError::NotValidForName | CertificateError::NotValidForNameContext { .. }, _) => {
            "does not have the URL's host among its subject alternative names, and its common name does not count"
        }
        (_, Some(webpki::Error::UnsupportedCertVersion)) => "is of X.509 version 1",
        (_, Some(webpki::Error::CaUsedAsEndEntity)) => "is marked as an authority's",
        _ => return None,
    };
    Some(format!("the server's certificate {flaw}; {REISSUE} and {WITH_NAME}"))
}

/// A certificate's fault for which rustls has no name of its own.
fn detail(fault: &rustls::Error) -> Option<&webpki::Error> {
    match fault {
        rustls::Error::InvalidCertificate(CertificateError::Other(OtherError(cause))) => cause.downcast_ref(),
        _ => None,
    }
}
