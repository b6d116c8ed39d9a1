//! The header that carries the warnings of a response whose body has no place for them.

use axum::http::HeaderValue;
use axum::response::Response;

use super::problem::{Code, Problem};
use crate::diagnostic::Diagnostic;
use crate::formats::words::counted;
use crate::jobs::ascii_json;

/// Its value is a JSON list of diagnostics.
pub const HEADER: &str = "ktcover-warnings";

/// The most bytes of the warnings. By default, nginx refuses a response whose headers are over 4 KiB in all.
const MAX_BYTES: usize = 3000;

/// Adds the header, if there are warnings. A last one counts those that do not fit.
pub fn attach(warnings: &[Diagnostic], mut response: Response) -> Result<Response, Problem> {
    if warnings.is_empty() {
        return Ok(response);
    }
    let mut items = Vec::new();
    let mut length = 0;
    for warning in warnings {
        let item = ascii_json(warning)?;
        if length + item.len() <= MAX_BYTES {
            length += item.len();
            items.push(item);
        }
    }
    if items.len() < warnings.len() {
        let rest = counted(warnings.len() - items.len(), "warning");
        let cause = format!("{rest} did not fit in a header; a result or an analysis of the graph lists all");
        items.push(ascii_json(&Diagnostic::new("more_warnings", cause))?);
    }
    let value = HeaderValue::try_from(format!("[{}]", items.join(",")));
    response.headers_mut().insert(HEADER, value.map_err(|error| Code::Internal.because(error.to_string()))?);
    Ok(response)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_comes_back_and_what_does_not_fit_is_counted() {
        let odd = Diagnostic::from("é𝄞\r\nSet-Cookie: \u{7f}\"");
        let warnings = [odd.clone(), "x".repeat(MAX_BYTES).into(), odd.clone()];
        let response = attach(&warnings, Response::default()).unwrap();
        let sent: Vec<Diagnostic> = serde_json::from_str(response.headers()[HEADER].to_str().unwrap()).unwrap();
        assert_eq!(sent[..2], [odd.clone(), odd]);
        assert!(sent.len() == 3 && sent[2].code == "more_warnings" && sent[2].cause.starts_with("1 warning "));
    }
}
