//! Connections: accepting them, keeping room for health probes, and closing those whose client is too slow.

use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use axum::extract::Request;
use axum::http::{HeaderValue, header};
use axum::middleware::Next;
use axum::response::Response;
use axum::{Extension, Router};
use futures_util::TryFutureExt;
use hyper::body::{Body, Incoming};
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};
use tokio_io_timeout::TimeoutWriter;

use super::App;
use super::problem::{Code, Problem};

/// How long the requests that are under way may go on after the shutdown has begun.
const DRAIN_LIMIT: Duration = Duration::from_secs(5);
/// How long a client may go on sending after its request was refused.
const LINGER_LIMIT: Duration = Duration::from_secs(5);
/// The wait after a connection could not be accepted. The usual cause, a lack of descriptors, lasts a while.
const ACCEPT_PAUSE: Duration = Duration::from_millis(100);
/// The connections beyond the limit that may be open at once. Each is brief, so this many get through a burst quickly.
const SPARE_CONNECTIONS: u32 = 64;
/// The longest wait for the client of a spare connection. A probe sends its request at once.
const SPARE_PATIENCE: Duration = Duration::from_secs(1);

/// Whether a connection is within the limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Regular,
    /// It is closed after one request, which may not be one that waits or works. So a health probe always gets its turn.
    Spare,
}

/// Serves until the shutdown, and then lets the requests that are under way finish.
pub async fn serve(app: Arc<App>, listener: TcpListener, router: Router) {
    let most_open = app.limits.max_connections.saturating_add(SPARE_CONNECTIONS);
    let all_places = Arc::new(Semaphore::new(most_open as usize));
    let regular_places = Arc::new(Semaphore::new(app.limits.max_connections as usize));
    loop {
        let next = async { (all_places.clone().acquire_owned().await, listener.accept().await) };
        let (any_place, accepted) = tokio::select! {
            next = next => next,
            () = app.shutdown.begun() => break,
        };
        match accepted {
            Ok((stream, _)) => {
                let (app, router) = (app.clone(), router.clone());
                let regular_place = regular_places.clone().try_acquire_owned();
                let place = if regular_place.is_ok() { Place::Regular } else { Place::Spare };
                tokio::spawn(async move {
                    converse(&app, stream, place, router).await;
                    drop((regular_place, any_place));
                });
            }
            Err(error) => {
                tracing::warn!(%error, "a connection could not be accepted");
                sleep(ACCEPT_PAUSE).await;
            }
        }
    }
    drop(listener);
    let _ = timeout(DRAIN_LIMIT, all_places.acquire_many(most_open)).await;
}

/// Refuses a request that came on a spare connection.
pub async fn require_place(
    Extension(place): Extension<Place>,
    request: Request,
    next: Next,
) -> Result<Response, Problem> {
    match place {
        Place::Regular => Ok(next.run(request).await),
        Place::Spare => Err(Code::Unavailable.because("the server has too many open connections; try again")),
    }
}

/// A request may be refused before its body has come, which ends the connection. A client that is not told so sends its
/// next request there, and loses it.
fn close_after_refusal(mut response: Response, has_body: bool) -> Response {
    if has_body && (response.status().is_client_error() || response.status().is_server_error()) {
        response.headers_mut().insert(header::CONNECTION, HeaderValue::from_static("close"));
    }
    response
}

async fn converse(app: &App, mut stream: TcpStream, place: Place, router: Router) {
    let _ = stream.set_nodelay(true);
    let (patience, linger) = match place {
        Place::Regular => (app.limits.client_timeout, LINGER_LIMIT),
        Place::Spare => (app.limits.client_timeout.min(SPARE_PATIENCE), SPARE_PATIENCE),
    };
    let peer = app.access.peer(&stream);
    let routes = TowerToHyperService::new(router);
    let service = service_fn(move |mut request: Request<Incoming>| {
        request.extensions_mut().insert(peer);
        request.extensions_mut().insert(place);
        let has_body = !request.body().is_end_stream();
        routes.call(request).map_ok(move |response| close_after_refusal(response, has_body))
    });
    {
        let mut client = TimeoutWriter::new(&mut stream);
        client.set_timeout(Some(patience));
        let mut builder = http1::Builder::new();
        builder.timer(TokioTimer::new()).header_read_timeout(patience).keep_alive(place == Place::Regular);
        let mut connection = pin!(builder.serve_connection(TokioIo::new(Box::pin(client)), service));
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
        _ = timeout(linger, tokio::io::copy(&mut stream, &mut sink)) => {}
        () = app.shutdown.begun() => {}
    }
}
