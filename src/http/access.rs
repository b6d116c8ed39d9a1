//! Who may use the server: its own account or API keys, and the checks that keep other sites' pages out.

use std::collections::HashSet;
use std::net::IpAddr;
use std::sync::Arc;

use axum::Extension;
use axum::extract::{Request, State};
use axum::http::{HeaderMap, Method, header};
use axum::middleware::Next;
use axum::response::Response;
use sha2::{Digest, Sha256};
use tokio::net::TcpStream;

use super::problem::{Code, Problem};
use super::{Account, App};
use crate::jobs::Owner;

/// The headers by which a proxy says that it passes on someone else's request.
const PROXY_HEADERS: [&str; 4] = ["forwarded", "via", "x-forwarded-for", "x-real-ip"];

/// Who may send graphs and see jobs.
#[derive(Debug)]
pub enum Users {
    /// The programs of one account on this machine.
    Account(Account),
    /// Those who have a key. Only hashes are kept and compared, so neither a dump nor the time of a lookup tells of a key.
    Keys(HashSet<Owner>),
    Anyone,
}

/// Whether a connection comes from an account that may use the server.
#[derive(Clone, Copy, Debug)]
pub enum Peer {
    Admitted,
    OtherAccount,
    Unknown,
}

#[derive(Debug)]
pub struct Access {
    users: Users,
    on_loopback: bool,
    /// The names under which a proxy serves this server.
    allowed_hosts: Vec<String>,
}

impl Access {
    pub fn new(users: Users, on_loopback: bool, allowed_hosts: &[String]) -> Self {
        let allowed_hosts = allowed_hosts.iter().map(|host| host_name(host).to_ascii_lowercase()).collect();
        Self { users, on_loopback, allowed_hosts }
    }

    /// The owners whose jobs can be reached through this server.
    pub fn owners(&self) -> HashSet<Owner> {
        match &self.users {
            Users::Keys(owners) => owners.clone(),
            Users::Account(_) | Users::Anyone => HashSet::from([Owner::default()]),
        }
    }

    pub fn key_count(&self) -> usize {
        if let Users::Keys(owners) = &self.users { owners.len() } else { 0 }
    }

    /// It is asked once for each connection.
    pub(super) fn peer(&self, stream: &TcpStream) -> Peer {
        let Users::Account(own) = &self.users else { return Peer::Admitted };
        match Account::of_peer(stream) {
            Ok(account) if account == *own => Peer::Admitted,
            Ok(_) => Peer::OtherAccount,
            Err(error) => {
                tracing::debug!(%error, "a connection's account is unknown");
                Peer::Unknown
            }
        }
    }

    fn owner(&self, headers: &HeaderMap) -> Result<Owner, Problem> {
        let Users::Keys(owners) = &self.users else { return Ok(Owner::default()) };
        let bearer = headers.get(header::AUTHORIZATION).and_then(|value| {
            let (scheme, key) = value.as_bytes().split_at_checked("Bearer ".len())?;
            scheme.eq_ignore_ascii_case(b"Bearer ").then_some(key)
        });
        let Some(key) = bearer.or_else(|| headers.get("x-api-key").map(|value| value.as_bytes())) else {
            return Err(Code::KeyNeeded.because("this server needs an API key: send `Authorization: Bearer KEY`"));
        };
        let owner = owners.get(&owner_of(key.trim_ascii()));
        owner.cloned().ok_or_else(|| Code::KeyNeeded.because("this API key is not one of this server's"))
    }

    fn allows(&self, authority: &str) -> bool {
        self.allowed_hosts.iter().any(|allowed| allowed.eq_ignore_ascii_case(host_name(authority)))
    }

    /// Browsers set these headers themselves, and a page cannot change them. Other clients send only `Host`.
    fn check_browser(&self, request: &Request) -> Result<(), Problem> {
        let header = |name| request.headers().get(name).map(|value| value.to_str().unwrap_or_default());
        let host = header("host");
        // A page can point its own name at 127.0.0.1, and the browser then takes this server for that page's own.
        if self.on_loopback && host.is_some_and(|host| !is_loopback(host_name(host)) && !self.allows(host)) {
            return Err(Code::ForeignPage.because("the Host header does not name this server; see --allow-host"));
        }
        let is_own = |origin: &str| {
            let authority = origin.strip_prefix("http://").or_else(|| origin.strip_prefix("https://"));
            authority.is_some_and(|authority| {
                host.is_some_and(|host| host.eq_ignore_ascii_case(authority)) || self.allows(authority)
            })
        };
        if header("origin").is_some_and(|origin| !is_own(origin)) {
            return Err(
                Code::ForeignPage.because("the Origin header names another site, whose pages may not use this one")
            );
        }
        let follows_link = request.method() == Method::GET
            && header("sec-fetch-mode") == Some("navigate")
            && matches!(request.uri().path(), "/" | "/docs" | "/docs/");
        if header("sec-fetch-site").is_some_and(|site| !matches!(site, "same-origin" | "none")) && !follows_link {
            return Err(Code::ForeignPage.because("the Sec-Fetch-Site header says that another site's page sent this"));
        }
        Ok(())
    }
}

/// The owner of the jobs that are made with this key.
pub fn owner_of(key: &[u8]) -> Owner {
    Owner(format!("{:x}", Sha256::new_with_prefix("ktcover key ").chain_update(key).finalize()))
}

/// An authority without its port.
fn host_name(authority: &str) -> &str {
    match authority.rsplit_once(':') {
        Some((name, port)) if port.bytes().all(|byte| byte.is_ascii_digit()) => name,
        _ => authority,
    }
}

fn is_loopback(name: &str) -> bool {
    let address = name.strip_prefix('[').and_then(|name| name.strip_suffix(']')).unwrap_or(name);
    name.eq_ignore_ascii_case("localhost") || address.parse::<IpAddr>().is_ok_and(|address| address.is_loopback())
}

/// Gives the request its `Owner`.
pub async fn require_key(State(app): State<Arc<App>>, mut request: Request, next: Next) -> Result<Response, Problem> {
    let owner = app.access.owner(request.headers())?;
    request.extensions_mut().insert(owner);
    Ok(next.run(request).await)
}

/// Keeps a server without keys to the account that runs it.
pub async fn require_account(
    State(app): State<Arc<App>>,
    Extension(peer): Extension<Peer>,
    request: Request,
    next: Next,
) -> Result<Response, Problem> {
    // A proxy that this account runs would lend it to everyone.
    let is_passed_on = matches!(app.access.users, Users::Account(_))
        && PROXY_HEADERS.iter().any(|&name| request.headers().contains_key(name));
    let fault = match peer {
        Peer::OtherAccount => "this request comes from another account",
        Peer::Unknown => "the system does not tell which account this request comes from",
        Peer::Admitted if is_passed_on => "this request comes through a proxy",
        Peer::Admitted => return Ok(next.run(request).await),
    };
    Err(Code::OtherAccount.because(format!(
        "{fault}, and a server without API keys serves only the account that runs it; to share it, start it with \
         --api-keys-file"
    )))
}

pub async fn refuse_foreign_pages(
    State(app): State<Arc<App>>,
    request: Request,
    next: Next,
) -> Result<Response, Problem> {
    app.access.check_browser(&request)?;
    Ok(next.run(request).await)
}
