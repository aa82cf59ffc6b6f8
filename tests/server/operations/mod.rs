//! Several nodes, faults, limits and running the server.

mod commands;
mod faults;
mod fuzz;
mod limits;
mod nodes;
mod relay;
mod soak;

use crate::harness::{Client, Node};

/// The same player, at another node.
fn at(node: &Node, client: &Client) -> Client {
    Client::new(&node.url, client.token.as_deref())
}

/// The value of a metric without labels; 0 if it has never been set.
async fn metric(node: &Node, name: &str) -> f64 {
    let text = node.stranger().get("/metrics").await.text;
    text.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' ')?.parse().ok()).unwrap_or(0.0)
}
