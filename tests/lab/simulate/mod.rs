//! `nemesis simulate` and `nemesis verify`, run as a user runs them.

mod binary;
mod exports;
mod faults;
mod formats;
mod fuzz;
mod inputs;
mod layouts;
mod limits;
mod matches;
mod notes;
mod verify;

use std::io::Write;
use std::process::{Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

use crate::common::{command, json_output};

/// A folder to run commands in.
struct Folder(TempDir);

impl Folder {
    fn with(name: &str, bytes: impl AsRef<[u8]>) -> Self {
        Self(tempfile::tempdir().unwrap()).and(name, bytes)
    }

    fn and(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.0.path().join(name), bytes).unwrap();
        self
    }

    /// `line` is split at spaces. The file named `-`, if there is one, is piped in.
    fn run(&self, line: &str) -> Output {
        let mut command = command();
        command.current_dir(&self.0).args(line.split_whitespace());
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), std::fs::read(self.0.path().join("-")));
        std::thread::spawn(move || stdin.write_all(&input.unwrap_or_default()));
        child.wait_with_output().unwrap()
    }

    fn json(&self, line: &str) -> Value {
        json_output(self.run(&format!("{line} --json")))
    }

    /// What a command prints that has nothing to complain of.
    fn text(&self, line: &str) -> String {
        let Output { status, stdout, stderr } = self.run(line);
        let said = String::from_utf8_lossy(&stderr);
        assert!(status.success() && said.lines().all(|line| line.starts_with("read ")), "{line}: {said}");
        String::from_utf8(stdout).unwrap()
    }

    /// What a command that succeeds says on standard error.
    fn says(&self, line: &str) -> String {
        let Output { status, stderr, .. } = self.run(line);
        let said = String::from_utf8(stderr).unwrap();
        assert!(status.success(), "{line}: {said}");
        said
    }

    /// The requests of a match, with each page replaced by the order in which it first came.
    fn pattern(&self, line: &str) -> Vec<usize> {
        let output = self.run(&format!("{line} --each-step"));
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        let mut pages = indexmap::IndexSet::new();
        let steps = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
        steps.map(|step| pages.insert_full(step.unwrap()["request"].to_string()).0).collect()
    }

    fn steps(&self, line: &str) -> Vec<Value> {
        let text = self.text(&format!("{line} --each-step"));
        text.lines().map(|step| serde_json::from_str(step).unwrap()).collect()
    }

    fn refuses(&self, line: &str, cause: &str) {
        let Output { status, stderr, .. } = self.run(line);
        let why = String::from_utf8_lossy(&stderr);
        assert!(
            matches!(status.code(), Some(1 | 2)) && why.contains(cause),
            "{line}: {why:?} lacks {cause:?}"
        );
    }
}

/// A file of `tests/inputs`.
fn input(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/inputs/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn bzip2(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

fn oracle(ids: &[u64]) -> Vec<u8> {
    let record = |id: &u64| [&7u32.to_le_bytes()[..], &id.to_le_bytes(), &[1, 0, 0, 0], &[0xff; 8]].concat();
    ids.iter().flat_map(record).collect()
}

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

fn zstd(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    zstd::encode_all(bytes.as_ref(), 1).unwrap()
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

/// `text` in each encoding and with each line end. Its letters are all in Windows-1252.
fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let (windows, marked) = (text.replace('\n', "\r\n"), format!("\u{feff}{text}"));
    vec![
        text.into(),
        marked.clone().into(),
        text.replace('\n', "\r").into(),
        windows.chars().map(|letter| letter as u8).collect(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
        gzip(utf16(&windows, u16::to_be_bytes)),
    ]
}

const LRU: &str = "simulate -k 2 --algorithm lru";

/// One server goes to (1, 0) and the other to (0, 5), for 6 in all.
const INSTANCE: &str = "# opt\n6\n\n# k\n2\n\n# sites\n1 0\n0 5\n2 0\n\n# demandes\n0 1 0 1\n";
