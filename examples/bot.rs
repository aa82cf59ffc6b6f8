//! A bot written straight against the protocol. It drives LRU to its competitive ratio, k, by
//! always asking for the page that it lacks, and it outlasts lost connections and restarts.
//!
//! Run it with `cargo run --example bot`. It reads NEMESIS_URL, NEMESIS_TOKEN, NEMESIS_TIMEOUT and
//! NEMESIS_PATIENCE. For a server behind TLS, turn on a TLS feature of tungstenite and use `client_tls`.

use std::net::TcpStream;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use serde_json::{Value, json};
use tungstenite::client::IntoClientRequest;
use tungstenite::{HandshakeError, WebSocket};

const K: u64 = 4;
const STEPS: u64 = 1000;

fn cruel(cache: &[u64]) -> u64 {
    (0..K).find(|page| !cache.contains(page)).unwrap_or(K)
}

fn main() -> Result<()> {
    #[allow(deprecated, reason = "it lacks only post-quantum key exchange")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let mut server = Server::from_environment()?;
    if server.token.is_none() {
        let player =
            server.post("/v1/players", &json!({"name": format!("cruel-{:08x}", rand::random::<u32>())}))?;
        server.token = player["token"].as_str().map(str::to_owned);
    }
    let spec = json!({"game": {"kind": "paging", "k": K}, "algorithm": "lru", "steps": STEPS});
    let id = server.post("/v1/matches", &json!({"spec": spec}))?["id"].take();

    let Totals { online, offline } = server.play_to_the_end(&id)?;
    println!("LRU paid {online} and the optimum {offline}: ratio {:.3}", online / offline);
    println!("{}/matches/{id}", server.url);
    Ok(())
}

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
enum Message {
    Match { r#match: Match },
    Steps { steps: Vec<Step> },
    Finished { r#match: Totals },
    Error(Problem),
}

#[derive(Default, Deserialize)]
struct Match {
    step: u64,
    state: State,
}

#[derive(Default, Deserialize)]
struct State {
    cache: Vec<u64>,
}

#[derive(Deserialize)]
struct Step {
    step: u64,
    request: u64,
    action: Action,
}

#[derive(Deserialize)]
struct Action {
    miss: bool,
    evicted: Vec<u64>,
}

#[derive(Deserialize)]
struct Totals {
    online: f64,
    offline: f64,
}

#[derive(Debug, Deserialize, thiserror::Error)]
#[error("{code}: {detail}")]
struct Problem {
    code: String,
    detail: String,
    retry_after: Option<u64>,
}

impl Match {
    fn apply(&mut self, step: Step) {
        self.step = step.step;
        self.state.cache.retain(|page| !step.action.evicted.contains(page));
        self.state.cache.extend(step.action.miss.then_some(step.request));
    }
}

struct Server {
    url: String,
    token: Option<String>,
    /// How long a connection may be silent.
    timeout: Duration,
    /// How long failures may go on.
    retry_timeout: Duration,
}

impl Server {
    fn from_environment() -> Result<Self> {
        let read = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        let seconds = |name, default: f64| -> Result<Duration> {
            let seconds = read(name).map_or(Ok(default), |text| text.parse());
            Duration::try_from_secs_f64(seconds.context(name)?).context(name)
        };
        let url = read("NEMESIS_URL").unwrap_or("http://127.0.0.1:8080".into());
        ensure!(url.starts_with("http://"), "NEMESIS_URL must start with http://, not {url:?}");
        Ok(Self {
            url: url.trim_end_matches('/').to_owned(),
            token: read("NEMESIS_TOKEN"),
            timeout: seconds("NEMESIS_TIMEOUT", 15.0)?,
            retry_timeout: seconds("NEMESIS_PATIENCE", 120.0)?,
        })
    }

    fn post(&self, path: &str, body: &Value) -> Result<Value> {
        let mut request = ureq::post(format!("{}{path}", self.url));
        if let Some(token) = &self.token {
            request = request.header("authorization", format!("Bearer {token}"));
        }
        // The socket below takes no proxy, so neither does this.
        let request = request
            .config()
            .proxy(None)
            .http_status_as_error(false)
            .timeout_global(Some(self.timeout))
            .build();
        let mut response = request.send_json(body).with_context(|| format!("no answer from {}", self.url))?;
        if !response.status().is_success() {
            bail!(response.body_mut().read_json::<Problem>()?);
        }
        Ok(response.body_mut().read_json()?)
    }

    fn play_to_the_end(&self, id: &Value) -> Result<Totals> {
        let mut failing_since = None;
        loop {
            let error = match self.play(id, &mut failing_since) {
                Ok(totals) => return Ok(totals),
                Err(error) => error,
            };
            let pause = match error.downcast_ref() {
                Some(Problem { retry_after: None, .. }) => return Err(error),
                Some(Problem { retry_after: Some(seconds), .. }) => Duration::from_secs(*seconds),
                None => Duration::from_millis(rand::random_range(50..250)),
            };
            if failing_since.get_or_insert_with(Instant::now).elapsed() + pause > self.retry_timeout {
                return Err(error.context(format!("gave up on {} after {:?}", self.url, self.retry_timeout)));
            }
            std::thread::sleep(pause);
        }
    }

    /// Plays over one connection. Its first message says where the match stands, so resuming needs
    /// no memory: the same position gives the same request, which the server takes once.
    fn play(&self, id: &Value, failing_since: &mut Option<Instant>) -> Result<Totals> {
        let mut socket = self.open(id)?;
        let mut now = Match::default();
        loop {
            let tungstenite::Message::Text(text) = socket.read()? else { continue };
            match serde_json::from_str(&text)? {
                Message::Match { r#match } => now = r#match,
                Message::Steps { steps } => {
                    steps.into_iter().for_each(|step| now.apply(step));
                    *failing_since = None;
                }
                Message::Finished { r#match } => return Ok(r#match),
                // The match has ended elsewhere, and `finished` follows.
                Message::Error(problem) if problem.code == "match_over" => continue,
                Message::Error(problem) => bail!(problem),
            }
            if now.step < STEPS {
                let next =
                    json!({"type": "requests", "step": now.step + 1, "requests": [cruel(&now.state.cache)]});
                socket.send(next.to_string().into())?;
            }
        }
    }

    fn open(&self, id: &Value) -> Result<WebSocket<TcpStream>> {
        let mut request =
            format!("{}/v1/matches/{id}/play", self.url.replacen("http", "ws", 1)).into_client_request()?;
        let token = self.token.as_deref().unwrap_or_default();
        request.headers_mut().insert("authorization", format!("Bearer {token}").parse()?);
        let host = request.uri().host().unwrap_or_default().trim_matches(['[', ']']);
        let stream = TcpStream::connect((host, request.uri().port_u16().unwrap_or(80)))?;
        stream.set_nodelay(true)?;
        stream.set_read_timeout(Some(self.timeout))?;
        match tungstenite::client(request, stream) {
            Ok((socket, _)) => Ok(socket),
            Err(HandshakeError::Failure(tungstenite::Error::Http(response))) => {
                let body = response.body().as_deref().unwrap_or_default();
                bail!(serde_json::from_slice::<Problem>(body).context(response.status())?)
            }
            Err(error) => bail!("the handshake failed: {error}"),
        }
    }
}
