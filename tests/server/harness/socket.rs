use futures_util::{SinkExt, StreamExt};
use serde_json::{Value, json};
use tokio::net::TcpStream;
use tokio_tungstenite::tungstenite::client::IntoClientRequest;
use tokio_tungstenite::tungstenite::{Error, Message};
use tokio_tungstenite::{MaybeTlsStream, WebSocketStream, connect_async_with_config};

use super::HANG_TIMEOUT;

pub struct Socket(pub WebSocketStream<MaybeTlsStream<TcpStream>>);

impl std::fmt::Debug for Socket {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("an open socket")
    }
}

impl Socket {
    pub async fn open(url: &str, headers: impl Iterator<Item = (&'static str, &str)>) -> Result<Self, u16> {
        let mut request = url.into_client_request().unwrap();
        for (name, value) in headers {
            request.headers_mut().insert(name, value.parse().unwrap());
        }
        match connect_async_with_config(request, None, true).await {
            Ok((stream, _)) => Ok(Self(stream)),
            Err(Error::Http(response)) => Err(response.status().as_u16()),
            Err(_) => Err(0),
        }
    }

    /// A failure to send shows at the next read.
    pub async fn send_text(&mut self, text: impl Into<String>) {
        let _ = self.0.send(Message::text(text.into())).await;
    }

    pub async fn send(&mut self, message: Value) {
        self.send_text(message.to_string()).await;
    }

    pub async fn send_requests(&mut self, step: u64, requests: Value) {
        self.send(json!({"type": "requests", "step": step, "requests": requests})).await;
    }

    /// The next message, or the close code; 1006 if the connection just broke.
    pub async fn next(&mut self) -> Result<Value, u16> {
        loop {
            match tokio::time::timeout(HANG_TIMEOUT, self.0.next()).await.expect("the server is silent") {
                Some(Ok(Message::Text(text))) => return Ok(serde_json::from_str(&text).unwrap()),
                Some(Ok(Message::Close(frame))) => return Err(frame.map_or(1005, |frame| frame.code.into())),
                Some(Ok(_)) => {}
                Some(Err(_)) | None => return Err(1006),
            }
        }
    }

    /// The next message, which must be of this type.
    pub async fn expect(&mut self, kind: &str) -> Value {
        let message = self.next().await.unwrap_or_else(|code| panic!("closed with {code} before `{kind}`"));
        assert_eq!(message["type"], kind, "{message}");
        message
    }

    /// Sends requests and returns the steps that answer them.
    pub async fn submit(&mut self, step: u64, requests: Value) -> Value {
        self.send_requests(step, requests).await;
        self.expect("steps").await["steps"].clone()
    }

    /// Gathers steps until there are `count`.
    pub async fn gather(&mut self, count: usize) -> Value {
        let mut steps = Vec::new();
        while steps.len() < count {
            steps.extend_from_slice(super::items(&self.expect("steps").await["steps"]));
        }
        steps.into()
    }
}
