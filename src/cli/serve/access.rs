//! The settings that say who may use a server. One that is in doubt stops the server, and never opens it.

use std::collections::HashSet;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};

use clap::Args;

use super::Role;
use crate::http::{Access, Account, Users, owner_of};
use crate::jobs::Owner;

const WAYS_TO_SHARE: &str = "set KTCOVER_API_KEYS, or pass --allow-public to let anyone who can reach it use it";

#[derive(Debug, Args)]
#[command(next_help_heading = "Access")]
pub struct AccessArgs {
    /// API keys, separated by commas. Other users can see a flag, so prefer the variable or a file
    #[arg(long, env = "KTCOVER_API_KEYS", hide_env_values = true, value_delimiter = ',', value_name = "KEYS")]
    api_keys: Option<Vec<String>>,
    /// A file with an API key on each line
    #[arg(long, env = "KTCOVER_API_KEYS_FILE", value_name = "FILE")]
    api_keys_file: Option<PathBuf>,
    /// With no API keys, serve anyone who can reach the server, and not only the account that runs it
    #[arg(long, env = "KTCOVER_ALLOW_PUBLIC", value_parser = clap::builder::BoolishValueParser::new())]
    allow_public: bool,
    /// The host names under which a proxy serves this server, separated by commas
    #[arg(long, env = "KTCOVER_ALLOW_HOST", value_delimiter = ',', value_name = "NAMES")]
    allow_host: Vec<String>,
}

impl AccessArgs {
    pub(super) fn access(&self, address: SocketAddr, role: Role) -> Result<Access, String> {
        let owners = self.key_owners()?;
        let on_loopback = address.ip().to_canonical().is_loopback();
        let hosts: Vec<_> = not_blank(self.allow_host.iter().map(String::as_str)).map(str::to_owned).collect();
        let users = if !owners.is_empty() {
            Users::Keys(owners)
        } else if self.allow_public {
            Users::Anyone
        } else if !on_loopback {
            return Err(format!("{address} is a public address, and no API keys are set: {WAYS_TO_SHARE}"));
        } else if !hosts.is_empty() {
            return Err(format!(
                "--allow-host lets a proxy publish the server, and no API keys are set: {WAYS_TO_SHARE}"
            ));
        } else if role == Role::Worker {
            Users::Anyone
        } else {
            Users::Account(Account::own(address.ip()).map_err(|error| {
                format!("cannot tell which account a connection to {address} comes from ({error}): {WAYS_TO_SHARE}")
            })?)
        };
        Ok(Access::new(users, on_loopback, &hosts))
    }

    fn key_owners(&self) -> Result<HashSet<Owner>, String> {
        let mut owners = HashSet::new();
        if let Some(keys) = &self.api_keys {
            owners = owners_of(keys.iter().map(String::as_str), "KTCOVER_API_KEYS or --api-keys is set, but")?;
        }
        if let Some(file) = &self.api_keys_file {
            owners.extend(owners_in_file(file)?);
        }
        Ok(owners)
    }
}

/// The owner for each key in a file, of which there is at least one.
pub fn owners_in_file(file: &Path) -> Result<HashSet<Owner>, String> {
    let name = file.display().to_string();
    let text = std::fs::read_to_string(file).map_err(|error| format!("{name}: {error}"))?;
    let lines = text.trim_start_matches('\u{feff}').lines();
    owners_of(lines.filter(|line| !line.trim_start().starts_with('#')), &name)
}

fn owners_of<'a>(keys: impl Iterator<Item = &'a str>, source: &str) -> Result<HashSet<Owner>, String> {
    let owners: HashSet<_> = not_blank(keys).map(|key| owner_of(key.as_bytes())).collect();
    if owners.is_empty() { Err(format!("{source} holds no API key")) } else { Ok(owners) }
}

fn not_blank<'a>(texts: impl Iterator<Item = &'a str>) -> impl Iterator<Item = &'a str> {
    texts.map(str::trim).filter(|text| !text.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_public_address_needs_keys_or_the_flag() {
        let access = |key: Option<&str>, allow_public| {
            let api_keys = key.map(|key| vec![key.to_owned()]);
            let args = AccessArgs { api_keys, api_keys_file: None, allow_public, allow_host: Vec::new() };
            args.access(SocketAddr::from(([0, 0, 0, 0], 8080)), Role::Server)
        };
        assert!(access(None, false).unwrap_err().contains("--allow-public"));
        assert_eq!(access(Some("key"), false).unwrap().key_count(), 1);
        assert_eq!(access(Some("key"), true).unwrap().key_count(), 1);
        assert_eq!(access(None, true).unwrap().key_count(), 0);
    }
}
