//! A private database, a server process and its clients, each in one line.

mod client;
mod cluster;
mod database;
mod node;
mod socket;

use std::process::{Command, Output};
use std::time::Duration;

pub use client::{Client, Reply};
pub use cluster::Cluster;
pub use database::Database;
pub use node::{Node, nemesis};
use serde_json::{Value, json};
pub use socket::Socket;

/// How long to wait for what must happen. It guards against hangs and measures nothing.
pub const HANG_TIMEOUT: Duration = Duration::from_secs(60);

/// Declares tests that run once on SQLite and once on Postgres.
macro_rules! on_both {
    ($(async fn $name:ident($db:ident) $body:block)+) => {$(
        mod $name {
            use super::*;

            async fn run($db: crate::harness::Database) $body

            #[tokio::test]
            async fn sqlite() {
                run(crate::harness::Database::sqlite()).await;
            }

            #[tokio::test]
            async fn postgres() {
                if let Some(db) = crate::harness::Database::postgres().await {
                    run(db).await;
                }
            }
        }
    )+};
}

pub fn paging(k: u64, algorithm: &str) -> Value {
    json!({"game": {"kind": "paging", "k": k}, "algorithm": algorithm})
}

/// `base` with the fields of `more` added.
pub fn with(mut base: Value, more: Value) -> Value {
    base.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    base
}

pub fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap_or_else(|| panic!("{list} is not a list"))
}

/// One field of each item of a list.
pub fn column(list: &Value, field: &str) -> Value {
    items(list).iter().map(|item| item[field].clone()).collect()
}

/// Tries `check` until it gives something.
pub async fn eventually<T>(what: &str, mut check: impl AsyncFnMut() -> Option<T>) -> T {
    let wait = async {
        loop {
            if let Some(found) = check().await {
                return found;
            }
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
    };
    tokio::time::timeout(HANG_TIMEOUT, wait).await.unwrap_or_else(|_| panic!("gave up waiting until {what}"))
}

/// Fails unless `nemesis verify` accepts the export.
pub fn assert_verifies(export: &Value) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, export.to_string()).unwrap();
    let output = nemesis().arg("verify").arg(file.path()).output().unwrap();
    assert!(output.status.success(), "{}: {}", export["match"], String::from_utf8_lossy(&output.stderr));
}

pub fn succeeds(command: &mut Command) -> Output {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output
}

pub fn fails(command: &mut Command, cause: &str) {
    let output = command.output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(!output.status.success() && said.contains(cause), "{command:?}: {said}");
}

/// The value of a metric without labels; 0 if it has never been set.
pub async fn metric(node: &Node, name: &str) -> f64 {
    let text = node.stranger().get("/metrics").await.text;
    text.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' ')?.parse().ok()).unwrap_or(0.0)
}
