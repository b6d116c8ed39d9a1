//! The parameters of a PostgreSQL URL, and the `PG*` variables that stand in for them.
//!
//! The driver reads them. It passes over a name that it does not know, and over a variable whose value it cannot read, and
//! would then connect in plain text or to another server, so all of that is refused here. No message quotes a value, or
//! anything else that could be part of a password.

mod settings;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::net::IpAddr;
use std::time::Duration;

use sqlx::any::AnyConnectOptions;
use sqlx::postgres::{PgConnectOptions, PgSslMode};

use settings::Settings;

/// The longest wait for a connection, unless `connect_timeout` gives another. Requests wait as long for their 503.
pub const CONNECT_TIMEOUT: Duration = Duration::from_secs(3);

/// Each parameter but `options[NAME]`, with its variable.
const PARAMETERS: [(&str, Option<&str>); 15] = [
    ("sslmode", Some("PGSSLMODE")),
    ("sslrootcert", Some("PGSSLROOTCERT")),
    ("sslcert", Some("PGSSLCERT")),
    ("sslkey", Some("PGSSLKEY")),
    ("host", Some("PGHOST")),
    ("hostaddr", Some("PGHOSTADDR")),
    ("port", Some("PGPORT")),
    ("dbname", Some("PGDATABASE")),
    ("user", Some("PGUSER")),
    ("password", Some("PGPASSWORD")),
    ("application_name", Some("PGAPPNAME")),
    ("options", Some("PGOPTIONS")),
    ("statement-cache-capacity", None),
    ("connect_timeout", Some("PGCONNECT_TIMEOUT")),
    ("channel_binding", Some("PGCHANNELBINDING")),
];
/// Those of them that the driver does not know, and is not shown.
const OWN_PARAMETERS: [&str; 2] = ["connect_timeout", "channel_binding"];

/// The variables with which `psql` chooses or checks its server, and which the driver does not read. Each has the
/// values that ask for no more than the driver does anyway.
const UNREAD_VARIABLES: [(&str, &[&str]); 10] = [
    ("PGSERVICE", &[]),
    ("PGREQUIRESSL", &["0"]),
    ("PGREQUIREAUTH", &[]),
    ("PGREQUIREPEER", &[]),
    ("PGGSSENCMODE", &["disable", "prefer"]),
    ("PGSSLCERTMODE", &["allow"]),
    ("PGSSLCRL", &[]),
    ("PGSSLCRLDIR", &[]),
    ("PGSSLMINPROTOCOLVERSION", &["TLSv1", "TLSv1.1", "TLSv1.2"]),
    ("PGTARGETSESSIONATTRS", &["any", "read-write", "primary"]),
];

const ENCODING_ADVICE: &str = "in a password, write # / ? & and @ as %23 %2F %3F %26 and %40, or use PGPASSWORD";

/// How to reach a PostgreSQL server.
pub struct Server {
    pub options: AnyConnectOptions,
    pub connect_timeout: Duration,
    /// Whether verified TLS is required although the user did not ask for it.
    pub is_tls_implied: bool,
}

/// Reads a URL, if all that it and the variables ask for will be honoured.
pub fn server(url: &str, variable: impl Fn(&str) -> Option<OsString>) -> Result<Server, String> {
    let mut options: AnyConnectOptions = url.parse().map_err(malformed)?;
    // To `psql` a + is a plus, and to the driver a blank.
    let query = options.database_url.query().map(|query| query.replace('+', "%2B"));
    options.database_url.set_query(query.as_deref());
    check_punctuation(&options)?;
    check_names(&options)?;
    let variable = |name: &str| variable(name).filter(|value| !value.is_empty());
    for (name, harmless) in UNREAD_VARIABLES {
        if variable(name).is_some_and(|value| !harmless.iter().any(|harmless| value == *harmless)) {
            return Err(format!("{name} is set, but the database driver cannot honour it; unset it"));
        }
    }
    let settings = Settings::gather(&options, variable)?;
    settings.check()?;

    let mut pairs: Vec<_> = options.database_url.query_pairs().into_owned().collect();
    pairs.retain(|(name, _)| !OWN_PARAMETERS.contains(&name.as_str()));
    options.database_url.query_pairs_mut().clear().extend_pairs(pairs);
    let driver = PgConnectOptions::try_from(&options).map_err(malformed)?;
    let is_tls_implied = settings.value("sslmode").is_none() && !is_local(&driver, settings.value("hostaddr"));
    if let Some(mode) = stricter_mode(&settings, is_tls_implied)? {
        options.database_url.query_pairs_mut().append_pair("sslmode", mode);
    }
    let seconds = settings.value("connect_timeout").and_then(|seconds| seconds.parse::<u32>().ok());
    let connect_timeout = match seconds {
        None | Some(0) => CONNECT_TIMEOUT,
        Some(seconds) => Duration::from_secs(seconds.into()),
    };
    Ok(Server { options, connect_timeout, is_tls_implied })
}

fn malformed(error: sqlx::Error) -> String {
    let cause = std::error::Error::source(&error).map(ToString::to_string).unwrap_or_default();
    format!("the database URL is not postgres://USER:PASSWORD@HOST:PORT/NAME ({cause}); {ENCODING_ADVICE}")
}

/// Whether the connection stays on this machine. No name but `localhost` counts, since DNS could say anything later.
fn is_local(driver: &PgConnectOptions, hostaddr: Option<&str>) -> bool {
    if driver.get_socket().is_some() || driver.get_host().starts_with('/') {
        return true;
    }
    let host = hostaddr.unwrap_or(driver.get_host());
    let address = host.trim_matches(['[', ']']).parse::<IpAddr>();
    host.eq_ignore_ascii_case("localhost") || address.is_ok_and(|address| address.to_canonical().is_loopback())
}

/// The `sslmode` to use, if the driver's own choice would check too little.
fn stricter_mode(settings: &Settings, is_tls_implied: bool) -> Result<Option<&'static str>, String> {
    let has = |name| settings.value(name).is_some();
    match settings.ssl_mode() {
        PgSslMode::Disable => Ok(None),
        _ if has("sslcert") != has("sslkey") => Err("sslcert and sslkey must be given together".to_owned()),
        _ if is_tls_implied => Ok(Some("verify-full")),
        PgSslMode::Allow | PgSslMode::Prefer if has("sslrootcert") => {
            Err("sslrootcert or PGSSLROOTCERT is set, but the server's certificate would not be checked; add \
                sslmode=verify-full to the database URL"
                .to_owned())
        }
        // So does `psql`.
        PgSslMode::Require if has("sslrootcert") => Ok(Some("verify-ca")),
        _ => Ok(None),
    }
}

/// Finds parameters that a wrong separator has made part of something else, as in `/jobs&sslmode=require`.
fn check_punctuation(options: &AnyConnectOptions) -> Result<(), String> {
    let url = &options.database_url;
    if url.fragment().is_some() {
        return Err(format!("the database URL holds a #, after which all would be ignored; {ENCODING_ADVICE}"));
    }
    if url.username().is_empty() && url.path().contains('@') {
        return Err(format!("the database URL holds an @ after its first /; {ENCODING_ADVICE}"));
    }
    let mut strays = url.query().unwrap_or_default().split(['?', ';']).skip(1);
    if url.path().contains('=') || strays.any(|stray| stray.split_once('=').is_some_and(|(name, _)| is_parameter(name)))
    {
        return Err("in the database URL, ? must come before the first parameter, and & before each other".to_owned());
    }
    Ok(())
}

fn check_names(options: &AnyConnectOptions) -> Result<(), String> {
    let url = &options.database_url;
    // A password with a bare / or ? spills over as far as the @, and one with a bare & into the next parameters.
    let mut may_be_password = url.path().contains('@') || url.query().is_some_and(|query| query.contains('@'));
    for (name, _) in url.query_pairs() {
        let is_option = name.starts_with("options[") && name.ends_with(']');
        if !is_option && !is_parameter(&name) {
            let known = PARAMETERS.map(|(name, _)| name).join(", ");
            let is_plain = name.chars().all(|letter| letter.is_ascii_alphanumeric() || "_-".contains(letter));
            return Err(if may_be_password || !is_plain {
                format!("the database URL has a parameter that is none of {known}; {ENCODING_ADVICE}")
            } else if name.to_ascii_lowercase().contains("ssl") || name.to_ascii_lowercase().contains("tls") {
                format!("the database URL's parameter `{name}` is none of {known}; sslmode=verify-full asks for TLS")
            } else {
                format!("the database URL's parameter `{name}` is none of {known}")
            });
        }
        may_be_password |= name == "password";
    }
    Ok(())
}

fn is_parameter(name: &str) -> bool {
    PARAMETERS.iter().any(|(known, _)| *known == name)
}
