//! Accepts connections, and shuts down gracefully.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio_util::task::TaskTracker;
use tower::ServiceExt;

use super::{Options, Server, guard, observe};
use crate::arena::Arena;

/// How long moves in flight get to be stored and answered.
const GRACE: Duration = Duration::from_secs(10);

/// Serves until the arena is told to stop, then lets the work in flight finish.
pub(crate) async fn serve(listener: TcpListener, arena: Arc<Arena>, options: Options) -> anyhow::Result<()> {
    let room = Arc::new(Semaphore::new(options.max_connections as usize));
    let (guard, metrics) = (guard::Guard::new(&options), observe::install_metrics()?);
    let server = Arc::new(Server { arena, options, guard, metrics, tasks: TaskTracker::new() });
    let router = super::router(server.clone());
    let mut tidy = tokio::time::interval(Duration::from_secs(5));
    loop {
        let accept = async { (room.clone().acquire_owned().await, listener.accept().await) };
        tokio::select! {
            (permit, accepted) = accept => match accepted {
                Ok((stream, peer)) => {
                    let connection = converse(server.clone(), router.clone(), stream, peer);
                    server.tasks.spawn(async move { drop((connection.await, permit)) });
                }
                // Most likely out of file descriptors, which closing connections will free.
                Err(cause) => {
                    tracing::warn!(%cause, "cannot accept a connection");
                    tokio::time::sleep(Duration::from_millis(100)).await;
                }
            },
            _ = tidy.tick() => {
                server.guard.tidy();
                server.metrics.run_upkeep();
            }
            () = server.arena.stopping.cancelled() => break,
        }
    }
    drop(listener);
    server.tasks.close();
    if tokio::time::timeout(GRACE, server.tasks.wait()).await.is_err() {
        tracing::warn!(unfinished = server.tasks.len(), "stopping without waiting longer");
    }
    Ok(())
}

async fn converse(server: Arc<Server>, router: Router, stream: TcpStream, peer: SocketAddr) {
    let _ = stream.set_nodelay(true);
    // Ends a connection whose peer stops reading a response, which no HTTP time-out covers.
    #[cfg(target_os = "linux")]
    let _ =
        rustix::net::sockopt::set_tcp_user_timeout(&stream, server.options.peer_timeout().as_millis() as u32);
    let service = router.map_request(move |mut request: hyper::Request<_>| {
        request.extensions_mut().insert(peer);
        request
    });
    let connection = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(server.options.peer_timeout())
        .max_buf_size(64 << 10)
        .serve_connection(TokioIo::new(stream), TowerToHyperService::new(service))
        .with_upgrades();
    tokio::pin!(connection);
    if server.arena.stopping.run_until_cancelled(connection.as_mut()).await.is_none() {
        connection.as_mut().graceful_shutdown();
        let _ = connection.await;
    }
}
