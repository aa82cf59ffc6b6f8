//! A small blocking client, for the commands that talk to a running server.

use std::time::{Duration, Instant};

use anyhow::{Context, anyhow};
use serde_json::Value;
use ureq::http::Request;

/// How long a request that is safe to repeat waits for a server that has answered before.
const RETRY_TIMEOUT: Duration = Duration::from_secs(120);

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
}

/// A problem document from the server.
#[derive(Debug, thiserror::Error)]
#[error("{detail} ({code})")]
pub(super) struct Refusal {
    code: String,
    detail: String,
    retry_after: Option<u64>,
}

pub(super) struct Remote {
    pub url: String,
    pub token: Option<String>,
    agent: ureq::Agent,
}

impl Target {
    /// `fallback` names a variable to take the token from if none is given.
    pub(super) fn connect(self, fallback: Option<&str>) -> Remote {
        // The provider that sqlx brings anyway; a second one would add a minute to the build.
        #[allow(deprecated, reason = "it lacks only post-quantum key exchange")]
        let _ = rustls::crypto::ring::default_provider().install_default();
        let server = self.server.trim().trim_end_matches('/');
        let url = if server.contains("://") { server.to_owned() } else { format!("http://{server}") };
        let token = self.token.filter(|token| !token.is_empty()).or_else(|| std::env::var(fallback?).ok());
        let config =
            ureq::Agent::config_builder().http_status_as_error(false).timeout_global(Some(RETRY_TIMEOUT));
        Remote { url, token: token.map(|token| token.trim().to_owned()), agent: config.build().into() }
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
        let mut request = Request::builder().method(method).uri(format!("{}{path}", self.url));
        if let Some(token) = &self.token {
            request = request.header("authorization", format!("Bearer {token}"));
        }
        let outcome = match method {
            "GET" | "DELETE" => self.agent.run(request.body(())?),
            _ => self.agent.run(request.header("content-type", media_type).body(body)?),
        };
        let mut response = outcome
            .with_context(|| format!("cannot reach the server at {}; name it with --server", self.url))?;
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

    /// Sends JSON once, and returns the answer; null if it is empty.
    pub(super) fn call(&self, method: &str, path: &str, body: &Value) -> anyhow::Result<Value> {
        let text = self.send(method, path, "application/json", body.to_string().as_bytes())?;
        if text.is_empty() {
            return Ok(Value::Null);
        }
        serde_json::from_str(&text).with_context(|| format!("{} did not answer with JSON", self.url))
    }

    /// Like [`Remote::call`], but tries again through a restart. Only for what is safe to repeat.
    pub(super) fn insist(&self, method: &str, path: &str, body: &Value) -> anyhow::Result<Value> {
        let started = Instant::now();
        loop {
            let error = match self.call(method, path, body) {
                Ok(answer) => return Ok(answer),
                Err(error) => error,
            };
            let pause = match error.downcast_ref::<Refusal>() {
                Some(refusal) => refusal.retry_after.map(Duration::from_secs),
                None => Some(Duration::from_millis(250)),
            };
            match pause.filter(|pause| started.elapsed() + *pause < RETRY_TIMEOUT) {
                Some(pause) => std::thread::sleep(pause),
                None => return Err(error),
            }
        }
    }
}
