//! Bots that ask for pages in a cycle.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use futures_util::{SinkExt, StreamExt, TryStreamExt, stream};
use tokio::net::TcpStream;
use tokio_tungstenite::tungstenite::Message;
use tokio_tungstenite::tungstenite::client::IntoClientRequest;
use tokio_tungstenite::tungstenite::protocol::WebSocketConfig;
use tokio_tungstenite::{MaybeTlsStream, WebSocketStream, connect_async_with_config};

struct Bot {
    socket: WebSocketStream<MaybeTlsStream<TcpStream>>,
    step: u64,
}

impl Bot {
    async fn connect(url: String, token: &str) -> anyhow::Result<Self> {
        ensure!(url.starts_with("ws://127.0.0.1:"), "{url} is not on loopback");
        let mut request = url.into_client_request()?;
        request.headers_mut().insert("authorization", format!("Bearer {token}").parse()?);
        let config = WebSocketConfig::default().read_buffer_size(2048);
        let mut bot =
            Self { socket: connect_async_with_config(request, Some(config), true).await?.0, step: 0 };
        let greeting: serde_json::Value = serde_json::from_str(bot.receive().await?.to_text()?)?;
        bot.step = greeting["match"]["step"].as_u64().context("the greeting has no step")?;
        Ok(bot)
    }

    async fn receive(&mut self) -> anyhow::Result<Message> {
        loop {
            let message = self.socket.next().await.context("the socket closed")??;
            if !message.is_ping() {
                return Ok(message);
            }
        }
    }

    /// Sends the next request, and returns it with the time at which it left.
    async fn send(&mut self) -> anyhow::Result<(String, Instant)> {
        self.step += 1;
        let text = format!(r#"{{"type":"requests","step":{},"requests":[{}]}}"#, self.step, self.step % 5);
        let sent = Instant::now();
        self.socket.send(Message::text(&text)).await?;
        Ok((text, sent))
    }

    async fn await_reply(&mut self, (text, sent): (String, Instant)) -> anyhow::Result<Duration> {
        let reply = self.receive().await?.into_text()?;
        ensure!(reply.starts_with(r#"{"type":"steps""#) || reply == text, "the reply was {reply}");
        Ok(sent.elapsed())
    }

    async fn round_trip(&mut self) -> anyhow::Result<Duration> {
        let request = self.send().await?;
        self.await_reply(request).await
    }
}

async fn connect_all(token: &str) -> anyhow::Result<Vec<Bot>> {
    let urls: Vec<String> = std::io::stdin().lines().collect::<Result<_, _>>()?;
    stream::iter(urls).map(|url| Bot::connect(url, token)).buffered(32).try_collect().await
}

pub async fn play(token: &str, duration: Duration, in_flight: usize) -> anyhow::Result<()> {
    let bots = connect_all(token).await?;
    let started = Instant::now();
    let run = |mut bot: Bot| {
        tokio::spawn(async move {
            let (mut latencies, mut waiting) = (Vec::new(), VecDeque::new());
            loop {
                while waiting.len() < in_flight && started.elapsed() < duration {
                    waiting.push_back(bot.send().await?);
                }
                let Some(request) = waiting.pop_front() else { return anyhow::Ok(latencies) };
                latencies.push(bot.await_reply(request).await?);
            }
        })
    };
    let mut latencies = Vec::new();
    for task in bots.into_iter().map(run).collect::<Vec<_>>() {
        latencies.extend(task.await??);
    }
    println!("{}", crate::summary(latencies, started.elapsed()));
    Ok(())
}

pub async fn hold(token: &str, duration: Duration) -> anyhow::Result<()> {
    let mut bots = connect_all(token).await?;
    for _ in 0..5 {
        stream::iter(&mut bots)
            .map(Ok)
            .try_for_each_concurrent(256, async |bot| bot.round_trip().await.map(drop))
            .await?;
    }
    println!("{} sockets are idle", bots.len());
    tokio::time::sleep(duration).await;
    Ok(())
}
