//! Connections: accepting them, and closing those whose client is too slow.

use std::io::{self, IoSlice};
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio::time::{Sleep, sleep, timeout};

use super::App;

/// How long the requests that are under way may go on after the shutdown has begun.
const DRAIN_LIMIT: Duration = Duration::from_secs(5);
/// How long a client may go on sending after its request was refused.
const LINGER_LIMIT: Duration = Duration::from_secs(5);
/// The wait after a connection could not be accepted. The usual cause, a lack of descriptors, lasts a while.
const ACCEPT_PAUSE: Duration = Duration::from_millis(100);

/// Serves until the shutdown, and then lets the requests that are under way finish.
pub async fn serve(app: Arc<App>, listener: TcpListener, router: Router) {
    let places = Arc::new(Semaphore::new(app.limits.max_connections as usize));
    loop {
        let next = async { (places.clone().acquire_owned().await, listener.accept().await) };
        let (place, accepted) = tokio::select! {
            next = next => next,
            () = app.shutdown.begun() => break,
        };
        match accepted {
            Ok((stream, _)) => {
                let (app, router) = (app.clone(), router.clone());
                tokio::spawn(async move {
                    converse(&app, stream, router).await;
                    drop(place);
                });
            }
            Err(error) => {
                tracing::warn!(%error, "a connection could not be accepted");
                sleep(ACCEPT_PAUSE).await;
            }
        }
    }
    drop(listener);
    let _ = timeout(DRAIN_LIMIT, places.acquire_many(app.limits.max_connections)).await;
}

async fn converse(app: &App, stream: TcpStream, router: Router) {
    let _ = stream.set_nodelay(true);
    let patience = app.limits.client_timeout;
    let mut client = Client { stream, patience, stalled: None };
    {
        let mut builder = http1::Builder::new();
        builder.timer(TokioTimer::new()).header_read_timeout(patience);
        let mut connection =
            pin!(builder.serve_connection(TokioIo::new(&mut client), TowerToHyperService::new(router)));
        let outcome = tokio::select! {
            outcome = connection.as_mut() => outcome,
            () = app.shutdown.begun() => {
                connection.as_mut().graceful_shutdown();
                connection.await
            }
        };
        if outcome.is_err() {
            return;
        }
    }
    // Closing with input unread resets the connection, and a client that is still uploading would lose its 413 or 401.
    let mut sink = tokio::io::sink();
    tokio::select! {
        _ = timeout(LINGER_LIMIT, tokio::io::copy(&mut client.stream, &mut sink)) => {}
        () = app.shutdown.begun() => {}
    }
}

/// A connection on which a write fails when the client has read nothing for too long.
struct Client {
    stream: TcpStream,
    patience: Duration,
    stalled: Option<Pin<Box<Sleep>>>,
}

impl AsyncRead for Client {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_read(context, buffer)
    }
}

impl AsyncWrite for Client {
    fn poll_write(self: Pin<&mut Self>, context: &mut Context<'_>, bytes: &[u8]) -> Poll<io::Result<usize>> {
        self.poll_write_vectored(context, &[IoSlice::new(bytes)])
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        slices: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        if let Poll::Ready(written) = Pin::new(&mut self.stream).poll_write_vectored(context, slices) {
            self.stalled = None;
            return Poll::Ready(written);
        }
        let patience = self.patience;
        ready!(self.stalled.get_or_insert_with(|| Box::pin(sleep(patience))).as_mut().poll(context));
        Poll::Ready(Err(io::ErrorKind::TimedOut.into()))
    }

    fn is_write_vectored(&self) -> bool {
        true
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(context)
    }
}
