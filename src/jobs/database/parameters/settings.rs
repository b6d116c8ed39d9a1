//! The parameters' values, wherever they were given.

use std::ffi::OsString;

use sqlx::any::AnyConnectOptions;
use sqlx::postgres::{PgConnectOptions, PgSslMode};

use super::PARAMETERS;

/// The URL's settings in their order, and those of the variables that it does not override.
pub struct Settings(Vec<Setting>);

struct Setting {
    name: String,
    value: String,
    /// The variable that gave the value, if the URL did not.
    variable: Option<&'static str>,
}

impl Settings {
    pub fn gather(options: &AnyConnectOptions, variable: impl Fn(&str) -> Option<OsString>) -> Result<Self, String> {
        let url = &options.database_url;
        let in_url = url.query_pairs().into_owned().map(|(name, value)| Setting { name, value, variable: None });
        let mut settings = Self(in_url.collect());
        for (name, source) in PARAMETERS {
            let is_given = settings.value(name).is_some() || name == "port" && url.port().is_some();
            if let Some(source) = source.filter(|_| !is_given)
                && let Some(value) = variable(source)
            {
                let value = value.into_string().map_err(|_| format!("{source} must be UTF-8"))?;
                settings.0.push(Setting { name: name.to_owned(), value, variable: Some(source) });
            }
        }
        Ok(settings)
    }

    pub fn value(&self, name: &str) -> Option<&str> {
        self.0.iter().rfind(|setting| setting.name == name).map(|setting| setting.value.as_str())
    }

    pub fn ssl_mode(&self) -> PgSslMode {
        self.value("sslmode").and_then(|mode| mode.parse().ok()).unwrap_or_default()
    }

    pub fn check(&self) -> Result<(), String> {
        for setting in &self.0 {
            let Some(fault) = setting.fault(self.ssl_mode()) else { continue };
            return Err(match setting.variable {
                Some(variable) => format!("{variable} {fault}"),
                None => format!("the database URL's {} {fault}", setting.name),
            });
        }
        Ok(())
    }
}

impl Setting {
    fn fault(&self, mode: PgSslMode) -> Option<String> {
        let value = self.value.as_str();
        let demand = |holds: bool, what: &str| (!holds).then(|| format!("must be {what}"));
        match self.name.as_str() {
            // The protocol ends a text at a zero byte, and would read the rest as further parameters.
            _ if value.contains('\0') => demand(false, "text with no zero byte"),
            "connect_timeout" => demand(value.parse::<i32>().is_ok(), "a whole number of seconds"),
            "channel_binding" => {
                demand(["disable", "prefer"].contains(&value), "disable or prefer, since the database driver has none")
            }
            "sslmode" => {
                demand(self.suits_driver(), "one of disable, allow, prefer, require, verify-ca and verify-full")
            }
            // The driver opens these only as it connects, and a missing one would then pass for an outage.
            "sslrootcert" | "sslcert" | "sslkey" if !matches!(mode, PgSslMode::Disable) && !self.is_pem_text() => {
                match std::fs::read(value) {
                    Ok(bytes) => demand(String::from_utf8_lossy(&bytes).contains("-----BEGIN"), "a file in PEM form"),
                    Err(error) => demand(false, &format!("a file that can be read: {error}")),
                }
            }
            _ => demand(self.suits_driver(), &format!("a valid {}", self.name)),
        }
    }

    /// Asks the driver, whose own error does not name the parameter and may quote the value. Nothing is connected to.
    fn suits_driver(&self) -> bool {
        let Ok(mut alone) = "postgres://user:password@localhost".parse::<AnyConnectOptions>() else { return false };
        alone.database_url.query_pairs_mut().append_pair(&self.name, &self.value);
        PgConnectOptions::try_from(&alone).is_ok()
    }

    /// Whether the driver takes the value for the text itself, and not for a file's name.
    fn is_pem_text(&self) -> bool {
        self.variable.is_some() && self.value.trim().starts_with("-----BEGIN") && self.value.trim().ends_with("-----")
    }
}
