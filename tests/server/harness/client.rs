use reqwest::header::HeaderMap;
use reqwest::{Method, RequestBuilder};
use serde_json::{Value, json};

use super::{HANG_TIMEOUT, Socket};

/// Someone who talks to one node.
#[derive(Clone)]
pub struct Client {
    pub url: String,
    pub token: Option<String>,
    http: reqwest::Client,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub text: String,
}

impl Reply {
    /// The body, which must have come with `status`.
    #[track_caller]
    pub fn expect(&self, status: u16) -> Value {
        assert_eq!(self.status, status, "{}", self.text);
        serde_json::from_str(&self.text).unwrap_or_else(|why| panic!("{why}: {}", self.text))
    }

    #[track_caller]
    pub fn ok(&self) -> Value {
        self.expect(200)
    }

    /// The problem document, which must have this status and code, and `cause` in its detail.
    #[track_caller]
    pub fn refused(&self, status: u16, code: &str, cause: &str) -> Value {
        let problem = self.expect(status);
        assert_eq!(self.headers["content-type"], "application/problem+json");
        assert_eq!(problem["code"], code, "{problem}");
        assert!(problem["detail"].as_str().unwrap().contains(cause), "{problem} should mention {cause}");
        problem
    }
}

impl Client {
    pub fn new(url: &str, token: Option<&str>) -> Self {
        // No idle connections, since they would be dead after a restart.
        let http = reqwest::Client::builder().no_proxy().timeout(HANG_TIMEOUT).pool_max_idle_per_host(0);
        Self { url: url.to_owned(), token: token.map(str::to_owned), http: http.build().unwrap() }
    }

    pub fn request(&self, method: Method, path: &str) -> RequestBuilder {
        let request = self.http.request(method, format!("{}{path}", self.url));
        self.token.iter().fold(request, RequestBuilder::bearer_auth)
    }

    /// Fails only if the node does not answer.
    pub async fn send(request: RequestBuilder) -> reqwest::Result<Reply> {
        let response = request.send().await?;
        let (status, headers) = (response.status().as_u16(), response.headers().clone());
        Ok(Reply { status, headers, text: response.text().await? })
    }

    pub async fn get(&self, path: &str) -> Reply {
        Self::send(self.request(Method::GET, path)).await.unwrap()
    }

    pub async fn post(&self, path: &str, body: Value) -> Reply {
        self.post_text(path, body.to_string()).await
    }

    pub async fn post_text(&self, path: &str, body: impl Into<reqwest::Body>) -> Reply {
        Self::send(self.request(Method::POST, path).body(body)).await.unwrap()
    }

    /// Creates a match from a spec, and returns its path.
    pub async fn create(&self, spec: Value) -> String {
        self.create_from(json!({"spec": spec})).await
    }

    pub async fn create_from(&self, body: Value) -> String {
        format!("/v1/matches/{}", self.post("/v1/matches", body).await.expect(201)["id"])
    }

    pub async fn submit(&self, game: &str, step: u64, requests: Value) -> Reply {
        self.post(&format!("{game}/requests"), json!({"step": step, "requests": requests})).await
    }

    pub async fn finish(&self, game: &str) -> Value {
        self.post_text(&format!("{game}/finish"), "").await.ok()
    }

    pub async fn export(&self, game: &str) -> Value {
        self.get(&format!("{game}/export")).await.ok()
    }

    /// Opens the play socket, and returns it with the match in its first message.
    pub async fn play(&self, game: &str) -> (Socket, Value) {
        self.greeted(&format!("{game}/play")).await
    }

    pub async fn watch(&self, game: &str) -> (Socket, Value) {
        self.greeted(&format!("{game}/watch")).await
    }

    pub async fn greeted(&self, path: &str) -> (Socket, Value) {
        let mut socket = self.connect(path, &[]).await.unwrap();
        let first = socket.expect("match").await;
        (socket, first["match"].clone())
    }

    /// Opens a socket, or returns the HTTP status that refused it; 0 if the node does not answer.
    pub async fn connect(&self, path: &str, headers: &[(&'static str, &str)]) -> Result<Socket, u16> {
        let bearer = self.token.as_ref().map(|token| format!("Bearer {token}"));
        let headers = headers.iter().copied().chain(bearer.as_deref().map(|value| ("authorization", value)));
        Socket::open(&format!("{}{path}", self.url.replacen("http", "ws", 1)), headers).await
    }
}
