//! A TCP relay in front of the tests' own Postgres, which can lose an answer or go silent.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};

use crate::harness::Database;

#[derive(Clone, Copy, PartialEq)]
pub enum Fault {
    /// The statement runs and commits, but its connection then breaks.
    LoseAnswer,
    /// The statement never arrives, and neither side hears anything again.
    GoSilent,
}

pub struct Relay {
    /// The same database, by way of the relay.
    pub db: Database,
    shared: Arc<Shared>,
}

#[derive(Default)]
struct Shared {
    armed: Mutex<Option<(String, Fault)>>,
    /// Connections that were opened before this last rose are silent.
    silences: AtomicUsize,
    /// All that clients have sent.
    heard: Mutex<Vec<u8>>,
}

impl Relay {
    pub async fn before(db: &Database) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let upstream = db.url.split(['@', '/']).rev().nth(1).unwrap().to_owned();
        let url = db.url.replace(&upstream, &listener.local_addr().unwrap().to_string()) + "?sslmode=disable";
        let shared = Arc::new(Shared::default());
        let own = shared.clone();
        tokio::spawn(async move {
            while let Ok((client, _)) = listener.accept().await {
                tokio::spawn(pass(client, TcpStream::connect(&upstream).await.unwrap(), own.clone()));
            }
        });
        Self { db: Database { url, folder: tempfile::tempdir().unwrap() }, shared }
    }

    /// The next statement that holds `marker` meets with `fault`.
    pub fn arm(&self, marker: impl ToString, fault: Fault) {
        *self.shared.armed.lock().unwrap() = Some((marker.to_string(), fault));
    }

    pub fn has_fired(&self) -> bool {
        self.shared.armed.lock().unwrap().is_none()
    }

    /// Drops all that the open connections carry, and closes none. New ones work.
    pub fn silence_open_connections(&self) {
        self.shared.silences.fetch_add(1, SeqCst);
    }

    /// How often clients have sent `text`.
    pub fn count(&self, text: &str) -> usize {
        count(&self.shared.heard.lock().unwrap(), text)
    }
}

fn count(bytes: &[u8], text: &str) -> usize {
    String::from_utf8_lossy(bytes).matches(text).count()
}

async fn pass(mut client: TcpStream, mut server: TcpStream, shared: Arc<Shared>) -> std::io::Result<()> {
    client.set_nodelay(true)?;
    server.set_nodelay(true)?;
    let (mut asked, mut answered) = (vec![0; 1 << 16], vec![0; 1 << 16]);
    let (born, mut fault) = (shared.silences.load(SeqCst), None);
    loop {
        let (from_client, length) = tokio::select! {
            length = client.read(&mut asked) => (true, length?),
            length = server.read(&mut answered) => (false, length?),
        };
        let bytes = if from_client { &asked[..length] } else { &answered[..length] };
        if from_client {
            shared.heard.lock().unwrap().extend_from_slice(bytes);
            let fired = shared.armed.lock().unwrap().take_if(|(marker, _)| count(bytes, marker) > 0);
            fault = fault.or(fired.map(|(_, fault)| fault));
        }
        if fault == Some(Fault::GoSilent) || shared.silences.load(SeqCst) > born {
            std::future::pending::<()>().await;
        }
        // "Ready, and in no transaction" is how Postgres says that the commit is done.
        if bytes.is_empty() || (fault.is_some() && !from_client && bytes.ends_with(b"Z\0\0\0\x05I")) {
            return Ok(());
        }
        if from_client { &mut server } else { &mut client }.write_all(bytes).await?;
    }
}
