//! A small blocking client, for the commands that talk to a running server.

mod network;
mod retry;

use std::time::Duration;

use anyhow::{Context, anyhow};
use serde_json::Value;
use ureq::http::{Request, Response};
use ureq::tls::RootCerts;
use ureq::{AsSendBody, Body};

pub(super) use self::retry::Retrying;

/// How long any one request may take.
const REQUEST_TIMEOUT: Duration = Duration::from_secs(120);

/// Which server to talk to, and as whom.
#[derive(clap::Args)]
pub(super) struct Target {
    /// The server's address.
    #[arg(
        long,
        alias = "url",
        env = "NEMESIS_URL",
        default_value = "http://127.0.0.1:8080",
        value_name = "URL",
        global = true
    )]
    server: String,
    /// The token to act with. Prefer the variable: other users can see flags.
    #[arg(long, env = "NEMESIS_TOKEN", hide_env_values = true, value_name = "TOKEN", global = true)]
    token: Option<String>,
    /// Trust the certificate authorities in this PEM file, in place of those in SSL_CERT_FILE or the public ones.
    #[arg(long, value_name = "FILE", global = true, value_parser = |path: &str| network::read_authorities(path))]
    ca_file: Option<RootCerts>,
}

/// A problem document from the server.
#[derive(Debug, thiserror::Error)]
#[error("{detail} ({code})")]
pub(super) struct Refusal {
    pub code: String,
    detail: String,
    retry_after: Option<u64>,
}

pub(super) struct Remote {
    pub url: String,
    pub token: Option<String>,
    agent: ureq::Agent,
}

/// What sets one try of a repeated request apart.
#[derive(Clone, Copy, Default)]
struct Attempt<'a> {
    /// The `Idempotency-Key`.
    key: Option<&'a str>,
    /// How long the connection may say nothing.
    silence: Option<Duration>,
}

impl Target {
    /// `fallback` names a variable to take the token from if none is given.
    pub(super) fn connect(self, fallback: Option<&str>) -> Remote {
        let server = self.server.trim().trim_end_matches('/');
        let url = if server.contains("://") { server.to_owned() } else { format!("http://{server}") };
        let token = self.token.filter(|token| !token.is_empty()).or_else(|| std::env::var(fallback?).ok());
        let agent = network::agent(&url, self.ca_file, REQUEST_TIMEOUT);
        Remote { url, token: token.map(|token| token.trim().to_owned()), agent }
    }
}

impl Remote {
    /// Sends a request once, and returns the body of a success.
    pub(super) fn send(
        &self,
        method: &str,
        path: &str,
        media_type: &str,
        body: &[u8],
    ) -> anyhow::Result<String> {
        self.send_with(method, path, media_type, body, Attempt::default())
    }

    /// Sends JSON once, and returns the answer; null if it is empty.
    pub(super) fn call(&self, method: &str, path: &str, body: &Value) -> anyhow::Result<Value> {
        self.call_with(method, path, body, Attempt::default())
    }

    fn send_with(
        &self,
        method: &str,
        path: &str,
        media_type: &str,
        body: &[u8],
        attempt: Attempt<'_>,
    ) -> anyhow::Result<String> {
        let mut request = Request::builder().method(method).uri(format!("{}{path}", self.url));
        if let Some(token) = &self.token {
            request = request.header("authorization", format!("Bearer {token}"));
        }
        if let Some(key) = attempt.key {
            request = request.header("idempotency-key", key);
        }
        let outcome = match method {
            "GET" | "DELETE" => self.run(request.body(())?, attempt.silence),
            _ => self.run(request.header("content-type", media_type).body(body)?, attempt.silence),
        };
        let mut response = outcome.map_err(|error| {
            let advice = network::advice(&error);
            anyhow!(error).context(format!("cannot reach the server at {}; {advice}", self.url))
        })?;
        let text = response.body_mut().with_config().limit(u64::MAX).read_to_string()?;
        if response.status().is_success() {
            return Ok(text);
        }
        let problem: Value = serde_json::from_str(&text).unwrap_or_default();
        let status = response.status();
        Err(anyhow!(Refusal {
            code: problem["code"].as_str().unwrap_or("not_nemesis").to_owned(),
            detail: problem["detail"]
                .as_str()
                .map_or_else(|| format!("{} answered {status}", self.url), str::to_owned),
            // A proxy in front of a restarting server answers 502.
            retry_after: problem["retry_after"]
                .as_u64()
                .or((502..=504).contains(&status.as_u16()).then_some(1)),
        }))
    }

    fn call_with(
        &self,
        method: &str,
        path: &str,
        body: &Value,
        attempt: Attempt<'_>,
    ) -> anyhow::Result<Value> {
        let text = self.send_with(method, path, "application/json", body.to_string().as_bytes(), attempt)?;
        if text.is_empty() {
            return Ok(Value::Null);
        }
        serde_json::from_str(&text).with_context(|| format!("{} did not answer with JSON", self.url))
    }

    fn run(
        &self,
        request: Request<impl AsSendBody>,
        silence: Option<Duration>,
    ) -> Result<Response<Body>, ureq::Error> {
        let request = self.agent.configure_request(request).timeout_connect(silence);
        self.agent.run(request.timeout_per_read(silence).timeout_per_write(silence).build())
    }
}
