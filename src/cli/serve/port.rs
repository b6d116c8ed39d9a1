//! Taking the port on which a server listens.

use std::io;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs};

use tokio::net::{TcpListener, TcpSocket};

use super::Fallible;

pub fn resolve(bind: &str) -> Fallible<SocketAddr> {
    let addresses = bind.to_socket_addrs().map_err(|error| format!("--bind {bind} is not HOST:PORT: {error}"))?;
    Ok(addresses.min_by_key(SocketAddr::is_ipv6).ok_or_else(|| format!("--bind {bind} names no address"))?)
}

pub fn listen(address: SocketAddr) -> io::Result<TcpListener> {
    bound(address)?.listen(1024)
}

/// Clients try `localhost` at `[::1]` before 127.0.0.1, so whoever listened there would get their graphs and keys. While
/// this socket lives, nobody can. It does not listen, so a client is refused at once and goes on to 127.0.0.1.
pub fn hold_twin(listening: SocketAddr) -> Fallible<Option<TcpSocket>> {
    if listening.ip() != Ipv4Addr::LOCALHOST {
        return Ok(None);
    }
    let twin = SocketAddr::from((Ipv6Addr::LOCALHOST, listening.port()));
    match bound(twin) {
        Ok(socket) => {
            // Otherwise a socket that does not listen shares its address.
            socket.set_reuseaddr(false)?;
            Ok(Some(socket))
        }
        Err(error) if error.kind() == io::ErrorKind::AddrInUse => Err(format!(
            "another program has {twin}, and would get the requests that are sent to localhost; stop it, or choose \
             another port"
        )
        .into()),
        // The system has no IPv6.
        Err(_) => Ok(None),
    }
}

/// The closed connections of an earlier server do not stand in its way.
fn bound(address: SocketAddr) -> io::Result<TcpSocket> {
    let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
    socket.set_reuseaddr(true)?;
    socket.bind(address)?;
    Ok(socket)
}
