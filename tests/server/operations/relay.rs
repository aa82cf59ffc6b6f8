//! A TCP relay in front of the tests' own Postgres, which can lose the answer to a commit.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};

use crate::harness::Database;

/// Marks the step whose commit is to go unanswered.
pub const MARKED_PAGE: u64 = 987_654_321;

pub struct Relay {
    /// The same database, by way of the relay.
    pub db: Database,
    /// While set, the next statement with the marked page runs, but its connection then breaks.
    pub armed: Arc<AtomicBool>,
}

impl Relay {
    pub async fn before(db: Database) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let upstream = db.url.split(['@', '/']).rev().nth(1).unwrap().to_owned();
        let url = db.url.replace(&upstream, &listener.local_addr().unwrap().to_string()) + "?sslmode=disable";
        let armed = Arc::new(AtomicBool::new(false));
        let trigger = armed.clone();
        tokio::spawn(async move {
            while let Ok((client, _)) = listener.accept().await {
                tokio::spawn(pass(client, TcpStream::connect(&upstream).await.unwrap(), trigger.clone()));
            }
        });
        Self { db: Database { url, folder: db.folder }, armed }
    }
}

async fn pass(mut client: TcpStream, mut server: TcpStream, armed: Arc<AtomicBool>) -> std::io::Result<()> {
    client.set_nodelay(true)?;
    server.set_nodelay(true)?;
    let (mut asked, mut answered) = (vec![0; 1 << 16], vec![0; 1 << 16]);
    let marker = MARKED_PAGE.to_string();
    let mut doomed = false;
    loop {
        tokio::select! {
            count = client.read(&mut asked) => {
                let bytes = &asked[..count?];
                if bytes.is_empty() {
                    return Ok(());
                }
                doomed |= bytes.windows(marker.len()).any(|part| part == marker.as_bytes()) && armed.swap(false, SeqCst);
                server.write_all(bytes).await?;
            }
            count = server.read(&mut answered) => {
                let bytes = &answered[..count?];
                // "Ready, and in no transaction" is how Postgres says that the commit is done.
                if bytes.is_empty() || (doomed && bytes.ends_with(b"Z\0\0\0\x05I")) {
                    return Ok(());
                }
                client.write_all(bytes).await?;
            }
        }
    }
}
