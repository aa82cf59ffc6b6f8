//! The least that a socket round trip and a durable write can cost.

use std::time::{Duration, Instant};

use axum::extract::ws::{Message, WebSocket, WebSocketUpgrade};
use axum::serve::ListenerExt;
use sqlx::{Connection, Executor, PgConnection};

pub async fn echo() -> anyhow::Result<()> {
    async fn talk(mut socket: WebSocket) -> Option<()> {
        // The generator expects a greeting, as on a play socket.
        socket.send(Message::text(r#"{"match": {"step": 0}}"#)).await.ok()?;
        loop {
            let message = socket.recv().await?.ok()?;
            socket.send(message).await.ok()?;
        }
    }
    // The default buffer is cleared at every read, which would make this baseline needlessly slow.
    let upgrade = async |upgrade: WebSocketUpgrade| {
        upgrade.read_buffer_size(512).on_upgrade(async |socket| _ = talk(socket).await)
    };
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await?;
    println!("http://{}", listener.local_addr()?);
    let listener = listener.tap_io(|stream| _ = stream.set_nodelay(true));
    Ok(axum::serve(listener, axum::Router::new().fallback(upgrade)).await?)
}

pub async fn commit(url: &str, duration: Duration) -> anyhow::Result<()> {
    let mut connection = PgConnection::connect(url).await?;
    connection.execute("CREATE TABLE baseline (id BIGINT PRIMARY KEY, request TEXT)").await?;
    let (started, mut latencies) = (Instant::now(), Vec::new());
    while started.elapsed() < duration {
        let sent = Instant::now();
        sqlx::query("INSERT INTO baseline VALUES ($1, '4')")
            .bind(latencies.len() as i64)
            .execute(&mut connection)
            .await?;
        latencies.push(sent.elapsed());
    }
    println!("{}", crate::summary(latencies, started.elapsed()));
    connection.execute("DROP TABLE baseline").await?;
    Ok(())
}
