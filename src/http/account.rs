//! Which account of this machine holds the other end of a loopback connection.
//!
//! Only `holder` depends on the system. Where it has no answer, a server without keys does not start.

use std::io;
use std::net::{IpAddr, SocketAddr, TcpListener};

use tokio::net::TcpStream;

/// An account of the operating system.
#[derive(Debug, PartialEq, Eq)]
pub struct Account(u32);

impl Account {
    /// This process's. It is found as a peer's is, which shows that the system answers for this loopback address.
    pub fn own(loopback: IpAddr) -> io::Result<Self> {
        let listener = TcpListener::bind((loopback, 0))?;
        let stream = std::net::TcpStream::connect(listener.local_addr()?)?;
        holder(stream.local_addr()?, stream.peer_addr()?)
    }

    /// It fails if the peer has closed its socket.
    pub(super) fn of_peer(stream: &TcpStream) -> io::Result<Self> {
        let account = holder(stream.peer_addr()?, stream.local_addr()?)?;
        // This fails after a reset, when the two addresses may already be those of someone else's connection.
        stream.peer_addr()?;
        Ok(account)
    }
}

/// The account whose socket at `from` is connected to `to`. Linux finds it by a hash of the two, and answers at once.
#[cfg(target_os = "linux")]
fn holder(from: SocketAddr, to: SocketAddr) -> io::Result<Account> {
    use netlink_packet_core::{NLM_F_REQUEST, NetlinkMessage, NetlinkPayload};
    use netlink_packet_sock_diag::SockDiagMessage;
    use netlink_packet_sock_diag::constants::{
        AF_INET, AF_INET6, IPPROTO_TCP, TCP_ESTABLISHED, TCP_FIN_WAIT1, TCP_FIN_WAIT2,
    };
    use netlink_packet_sock_diag::inet::{ExtensionFlags, InetRequest, SocketId, StateFlags};
    use netlink_sys::protocols::NETLINK_SOCK_DIAG;

    const LOOPBACK_INTERFACE: u32 = 1;
    const ANY_COOKIE: [u8; 8] = [0xff; 8];
    /// An answer takes some 150 bytes.
    const ANSWER_BYTES: usize = 1024;

    let socket_id = SocketId {
        source_address: from.ip().to_canonical(),
        source_port: from.port(),
        destination_address: to.ip().to_canonical(),
        destination_port: to.port(),
        interface_id: LOOPBACK_INTERFACE,
        cookie: ANY_COOKIE,
    };
    let mut question = NetlinkMessage::from(SockDiagMessage::InetRequest(InetRequest {
        family: if socket_id.source_address.is_ipv4() { AF_INET } else { AF_INET6 },
        protocol: IPPROTO_TCP,
        extensions: ExtensionFlags::empty(),
        states: StateFlags::all(),
        socket_id,
    }));
    question.header.flags = NLM_F_REQUEST;
    question.finalize();
    let mut bytes = vec![0; question.buffer_len()];
    question.serialize(&mut bytes);

    let kernel = netlink_sys::Socket::new(NETLINK_SOCK_DIAG)?;
    kernel.connect(&netlink_sys::SocketAddr::new(0, 0))?;
    kernel.send(&bytes, 0)?;
    let mut answer = Vec::with_capacity(ANSWER_BYTES);
    kernel.recv(&mut answer, libc::MSG_DONTWAIT)?;
    let socket = match NetlinkMessage::deserialize(&answer).map_err(io::Error::other)?.payload {
        NetlinkPayload::InnerMessage(SockDiagMessage::InetResponse(response)) => response.header,
        NetlinkPayload::Error(error) => return Err(error.to_io()),
        _ => return Err(io::ErrorKind::InvalidData.into()),
    };
    // Failing a connection, Linux answers with a listener at `from`. A closed socket has no inode, and is shown as root's.
    if !matches!(socket.state, TCP_ESTABLISHED | TCP_FIN_WAIT1 | TCP_FIN_WAIT2) || socket.inode == 0 {
        return Err(io::ErrorKind::NotConnected.into());
    }
    Ok(Account(socket.uid))
}

#[cfg(not(target_os = "linux"))]
fn holder(_from: SocketAddr, _to: SocketAddr) -> io::Result<Account> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::net::Shutdown;

    use super::*;

    /// A client's end of a connection, and the server's.
    async fn connection(server: &str, as_client_says: &str) -> io::Result<(std::net::TcpStream, TcpStream)> {
        let listener = tokio::net::TcpListener::bind((server, 0)).await?;
        let client = std::net::TcpStream::connect((as_client_says, listener.local_addr()?.port()))?;
        Ok((client, listener.accept().await?.0))
    }

    fn this_account() -> Account {
        // SAFETY: `geteuid` only reads a setting.
        Account(unsafe { libc::geteuid() })
    }

    #[tokio::test]
    async fn the_account_is_found_for_each_kind_of_address() {
        let mapped = "::ffff:127.0.0.1";
        let mut addresses = vec![("127.0.0.1", "127.0.0.1"), ("127.0.0.2", "127.0.0.2")];
        if TcpListener::bind("[::1]:0").is_ok() {
            addresses.extend([("::1", "::1"), ("127.0.0.1", mapped), (mapped, "127.0.0.1"), (mapped, mapped)]);
        }
        for (server, as_client_says) in addresses {
            let (_client, accepted) = connection(server, as_client_says).await.unwrap();
            assert_eq!(Account::of_peer(&accepted).unwrap(), this_account(), "{server} as {as_client_says}");
            assert_eq!(Account::own(server.parse().unwrap()).unwrap(), this_account(), "{server}");
        }
    }

    #[tokio::test]
    async fn a_client_has_its_account_until_it_closes_its_socket() {
        let (client, accepted) = connection("127.0.0.1", "127.0.0.1").await.unwrap();
        client.shutdown(Shutdown::Write).unwrap();
        assert_eq!(Account::of_peer(&accepted).unwrap(), this_account());
        drop(client);
        assert_eq!(Account::of_peer(&accepted).unwrap_err().kind(), io::ErrorKind::NotConnected);
    }

    #[test]
    fn a_listener_is_not_taken_for_a_client() {
        let [first, second] = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
        let found = holder(first.local_addr().unwrap(), second.local_addr().unwrap());
        assert_eq!(found.unwrap_err().kind(), io::ErrorKind::NotConnected);
    }
}
