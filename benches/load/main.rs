//! The load generator and the baselines that `scripts/bench` runs. It talks to loopback only.

mod baselines;
mod bots;

use std::time::Duration;

use clap::Parser;
use serde_json::{Value, json};

#[derive(Parser)]
enum Command {
    /// Serve a bare axum WebSocket echo, and print its URL.
    Echo,
    /// Time single-row commits.
    Commit { database_url: String, seconds: f64 },
    /// Run one bot on each socket URL on standard input, each with so many requests in flight.
    Play { token: String, seconds: f64, in_flight: usize },
    /// Open each socket, play a little, print a line and stay idle for a while.
    Hold { token: String, seconds: f64 },
}

fn main() -> anyhow::Result<()> {
    // `cargo bench` passes this flag.
    if std::env::args().any(|argument| argument == "--bench") {
        println!("run scripts/bench, which sets up what this program measures");
        return Ok(());
    }
    let one_thread = || tokio::runtime::Builder::new_current_thread().enable_all().build();
    match Command::parse() {
        Command::Echo => tokio::runtime::Runtime::new()?.block_on(baselines::echo()),
        Command::Commit { database_url, seconds } => {
            one_thread()?.block_on(baselines::commit(&database_url, Duration::from_secs_f64(seconds)))
        }
        Command::Play { token, seconds, in_flight } => {
            one_thread()?.block_on(bots::play(&token, Duration::from_secs_f64(seconds), in_flight))
        }
        Command::Hold { token, seconds } => {
            one_thread()?.block_on(bots::hold(&token, Duration::from_secs_f64(seconds)))
        }
    }
}

/// The rate and the quantiles of operations that took `latencies` within `elapsed`.
fn summary(mut latencies: Vec<Duration>, elapsed: Duration) -> Value {
    latencies.sort();
    let micros =
        |percent: usize| latencies.get(latencies.len() * percent / 100).map(|time| time.as_secs_f64() * 1e6);
    let count = latencies.len();
    json!({"count": count, "rate": count as f64 / elapsed.as_secs_f64(), "p50_us": micros(50), "p99_us": micros(99)})
}
