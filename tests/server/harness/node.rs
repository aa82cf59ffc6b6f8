use std::io::{BufRead, BufReader};
use std::process::{Child, Command, ExitStatus, Stdio};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::json;
use tempfile::NamedTempFile;

use super::{Client, Database};

pub const ADMIN_TOKEN: &str = "the-test-administrator";

/// The `nemesis` binary, free of any settings in the environment.
pub fn nemesis() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_nemesis"));
    for (name, _) in
        std::env::vars().filter(|(name, _)| name.starts_with("NEMESIS_") || name == "DATABASE_URL")
    {
        command.env_remove(name);
    }
    command
}

/// A running `nemesis serve`. It is killed when dropped.
pub struct Node {
    /// Such as `http://127.0.0.1:41234`. A restart keeps it.
    pub url: String,
    arguments: Vec<String>,
    log: NamedTempFile,
    process: Child,
}

impl Node {
    pub fn start(db: &Database) -> Self {
        Self::with_flags(db, &[])
    }

    /// Another node on the same database. SQLite has only one.
    pub fn second(db: &Database) -> Option<Self> {
        db.url.starts_with("postgres").then(|| Self::start(db))
    }

    pub fn with_flags(db: &Database, flags: &[&str]) -> Self {
        let arguments: Vec<String> =
            ["--database-url", &db.url].iter().chain(flags).map(|&flag| flag.into()).collect();
        let log = NamedTempFile::new().unwrap();
        // Below the range that the kernel hands out, so that no client takes the port during a restart.
        let fresh = |_| spawn(&format!("127.0.0.1:{}", rand::random_range(10_000..20_000)), &arguments, &log);
        let (process, url) = (0..5).find_map(fresh).unwrap_or_else(|| panic!("no start: {}", read(&log)));
        Self { url, arguments, log, process }
    }

    /// kill -9.
    pub fn kill(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }

    /// SIGTERM, and the exit that follows.
    pub fn terminate(&mut self) -> ExitStatus {
        kill_process(Pid::from_child(&self.process), Signal::TERM).unwrap();
        self.process.wait().unwrap()
    }

    /// Starts again on the same port, after kill -9 if it still runs.
    pub fn restart(&mut self) {
        self.kill();
        let started = spawn(self.url.trim_start_matches("http://"), &self.arguments, &self.log);
        self.process = started.unwrap_or_else(|| panic!("no restart: {}", self.log())).0;
    }

    pub fn log(&self) -> String {
        read(&self.log)
    }

    /// A client with no token.
    pub fn stranger(&self) -> Client {
        Client::new(&self.url, None)
    }

    pub fn admin(&self) -> Client {
        Client::new(&self.url, Some(ADMIN_TOKEN))
    }

    /// Registers a player.
    pub async fn player(&self, name: &str) -> Client {
        let player = self.stranger().post("/v1/players", json!({"name": name})).await.expect(201);
        Client::new(&self.url, player["token"].as_str())
    }
}

fn read(log: &NamedTempFile) -> String {
    std::fs::read_to_string(log).unwrap()
}

fn spawn(address: &str, arguments: &[String], log: &NamedTempFile) -> Option<(Child, String)> {
    let mut process = nemesis()
        .args(["serve", "--listen", address])
        .args(arguments)
        .env("NEMESIS_ADMIN_TOKEN", ADMIN_TOKEN)
        .stdout(Stdio::piped())
        .stderr(std::fs::OpenOptions::new().append(true).open(log).unwrap())
        .spawn()
        .unwrap();
    let mut line = String::new();
    BufReader::new(process.stdout.take().unwrap()).read_line(&mut line).unwrap();
    let Some(at) = line.find("http://") else {
        process.wait().unwrap();
        return None;
    };
    Some((process, line[at..].trim().to_owned()))
}

impl Drop for Node {
    fn drop(&mut self) {
        self.kill();
        if std::thread::panicking() {
            let log = self.log();
            let trouble: Vec<&str> = log.lines().filter(|line| !line.contains("INFO")).take(40).collect();
            eprintln!("the server's log:\n{}", trouble.join("\n"));
        }
    }
}
