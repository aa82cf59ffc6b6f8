use std::process::Command;

use tempfile::TempDir;

use super::Database;

/// A Postgres of one test's own, which it may stop.
pub struct Cluster(TempDir);

impl Cluster {
    /// With one database in it. `None` where the tests on Postgres are skipped.
    pub async fn start() -> Option<(Self, Database)> {
        Database::postgres().await?;
        let cluster = Self(tempfile::tempdir().unwrap());
        let db = Database::inside(&cluster.control("start", &[])).await;
        Some((cluster, db))
    }

    /// Runs `scripts/postgres`.
    pub fn control(&self, command: &str, more: &[&str]) -> String {
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/postgres");
        let output = Command::new(script).arg(command).arg(self.0.path()).args(more).output().unwrap();
        assert!(
            output.status.success() || std::thread::panicking(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8_lossy(&output.stdout).trim().to_owned()
    }

    /// Keeps a copy of the data as it is now, like a replica that stops receiving.
    pub fn fork_replica(&self) {
        self.while_stopped("cp -a data replica");
    }

    pub fn fail_over(&self) {
        self.while_stopped("rm -r data && mv replica data");
    }

    fn while_stopped(&self, script: &str) {
        self.control("stop", &[]);
        assert!(Command::new("sh").args(["-c", script]).current_dir(&self.0).status().unwrap().success());
        self.control("start", &[]);
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        self.control("stop", &["immediate"]);
    }
}
