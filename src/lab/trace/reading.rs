//! The account of how a trace was read, for its user to check.

use std::fmt::Write;
use std::sync::Arc;

use parking_lot::Mutex;

/// How many ids the summary shows.
pub(super) const FIRST_IDS: usize = 3;

/// The thread that reads a trace writes to it, and any clone shows what it has written.
#[derive(Clone)]
pub(crate) struct Reading(Arc<Mutex<Account>>);

#[derive(Default)]
struct Account {
    name: String,
    /// The layout, the columns and so on.
    description: Vec<String>,
    first_ids: Vec<String>,
    skipped: Vec<Occurrences>,
    doubts: Vec<Occurrences>,
    warnings: Vec<String>,
    is_complete: bool,
}

/// Rows of one kind.
struct Occurrences {
    kind: &'static str,
    count: u64,
    first_line: u64,
}

impl Occurrences {
    fn add(all: &mut Vec<Self>, kind: &'static str, line: u64) {
        match all.iter_mut().find(|known| known.kind == kind) {
            Some(known) => known.count += 1,
            None => all.push(Self { kind, count: 1, first_line: line }),
        }
    }

    fn place(&self) -> String {
        match self.count {
            1 => format!("line {}", self.first_line),
            count => format!("{count} rows from line {}", self.first_line),
        }
    }
}

impl Reading {
    pub(super) fn new(name: String) -> Self {
        Self(Arc::new(Mutex::new(Account { name, ..Account::default() })))
    }

    /// Adds a phrase to "read FILE as".
    pub(super) fn describe(&self, phrase: String) {
        self.0.lock().description.push(phrase);
    }

    pub(super) fn show_id(&self, id: &str) {
        self.0.lock().first_ids.push(format!("{id:.40}"));
    }

    /// Notes a row that gave no request.
    pub(super) fn skip(&self, kind: &'static str, line: u64) {
        Occurrences::add(&mut self.0.lock().skipped, kind, line);
    }

    /// Notes a row that gave a request which may not be the one meant.
    pub(super) fn doubt(&self, why: &'static str, line: u64) {
        Occurrences::add(&mut self.0.lock().doubts, why, line);
    }

    pub(super) fn warn(&self, warning: String) {
        self.0.lock().warnings.push(warning);
    }

    pub(super) fn complete(&self) {
        self.0.lock().is_complete = true;
    }

    /// One line: the layout, the columns, the first ids, and what was skipped.
    pub(crate) fn summary(&self) -> String {
        let account = self.0.lock();
        let mut line = format!("read {} as {}", account.name, account.description.join(", "));
        if !account.first_ids.is_empty() {
            let _ = write!(line, "; first ids {}", account.first_ids.join(", "));
        }
        let skipped = account.skipped.iter().map(|rows| format!("{} ({})", rows.kind, rows.place()));
        let skipped =
            if account.skipped.is_empty() { "nothing".into() } else { Vec::from_iter(skipped).join(", ") };
        let extent = if account.is_complete { "" } else { " as far as it was read" };
        // The ids and the names of columns come from the file.
        format!("{line}; skipped {skipped}{extent}").replace(char::is_control, " ")
    }

    pub(crate) fn warnings(&self) -> Vec<String> {
        let account = self.0.lock();
        let doubts = account.doubts.iter().map(|rows| format!("{}: {}", rows.place(), rows.kind));
        let all = doubts.chain(account.warnings.iter().cloned());
        all.map(|warning| format!("{}: {warning}", account.name).replace(char::is_control, " ")).collect()
    }
}
