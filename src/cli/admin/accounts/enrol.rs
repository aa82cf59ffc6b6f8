//! `nemesis admin enrol`.

use std::fs::{self, OpenOptions};
use std::io::{Read, Write, stdout};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use indicatif::ProgressBar;
use serde_json::Value;

use crate::cli::admin::console::{Console, query};
use crate::lab::aligned;
use crate::text;

/// Far more than a server takes; it only keeps a wrong file out of memory.
const MAX_ROSTER_BYTES: u64 = 16 << 20;

#[derive(clap::Args)]
pub(in crate::cli::admin) struct Roster {
    /// The class list, as CSV, a workbook or one name a line, or - for standard input.
    file: PathBuf,
    /// The column with the names, by its heading or its number from 1. Several, such as 2,1, are joined.
    #[arg(long, value_name = "HEADING_OR_NUMBER")]
    column: Option<String>,
    /// The code page, such as windows-1251, of a file that is not in UTF-8, UTF-16 or Windows-1252.
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// How many rows stand above the first student, if the file does not tell.
    #[arg(long, value_name = "N")]
    skip_rows: Option<u16>,
    /// Also enter everyone in this tournament.
    #[arg(long, value_name = "SLUG")]
    tournament: Option<String>,
    /// Accept names of accounts that you did not enrol. Anyone could have registered those.
    #[arg(long)]
    existing: bool,
    /// Give new tokens to those whom you enrolled before.
    #[arg(long)]
    renew: bool,
    /// Show who would be enrolled and which rows would be skipped, and change nothing.
    #[arg(long)]
    dry_run: bool,
    /// Write the tokens to this new file, which only you can read.
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) fn enrol(console: &Console, roster: Roster) -> anyhow::Result<()> {
    let mut file = Vec::new();
    text::open(&roster.file, &ProgressBar::hidden())
        .and_then(|input| Ok(input.take(MAX_ROSTER_BYTES).read_to_end(&mut file)?))
        .with_context(|| text::name_of(&roster.file))?;
    ensure!(
        (file.len() as u64) < MAX_ROSTER_BYTES,
        "the roster is larger than {} MiB",
        MAX_ROSTER_BYTES >> 20
    );
    let flag = |on: bool| on.then(|| "true".to_owned());
    let path = query(
        "/v1/roster",
        [
            ("column", roster.column),
            ("encoding", roster.encoding),
            ("tournament", roster.tournament),
            ("existing", flag(roster.existing)),
            ("renew", flag(roster.renew)),
            ("skip_rows", roster.skip_rows.map(|rows| rows.to_string())),
            ("dry_run", flag(roster.dry_run)),
        ],
    );
    let send = || {
        let answer = console.server.send("POST", &path, "application/octet-stream", &file)?;
        if console.json { Ok(answer.into_bytes()) } else { report(&serde_json::from_str(&answer)?) }
    };
    let Some(output) = roster.output.filter(|_| !roster.dry_run) else {
        return Ok(stdout().write_all(&send()?)?);
    };
    // Made first, since the tokens are shown only once.
    let mut out = private_file(&output).with_context(|| format!("cannot create {}", output.display()))?;
    let tokens = send().inspect_err(|_| drop(fs::remove_file(&output)))?;
    out.write_all(&tokens).context("cannot write the tokens; enrol again with --renew")?;
    Ok(writeln!(stdout(), "the tokens are in {}", output.display())?)
}

/// Says on standard error how the roster was read, and returns the tokens as CSV, or a dry run's table.
fn report(class: &Value) -> anyhow::Result<Vec<u8>> {
    let list = |name: &str| class[name].as_array().map_or(&[][..], Vec::as_slice);
    // The text comes from the file, and goes to a terminal.
    let plain = |value: &Value| match value {
        Value::String(text) => text.replace(char::is_control, " "),
        Value::Null => "-".into(),
        other => other.to_string(),
    };
    let students = list("items");
    eprintln!("students: {}, named by {}", students.len(), plain(&class["names_from"]));
    for row in list("skipped") {
        eprintln!("skipped line {} as {}: {}", row["line"], plain(&row["reason"]), plain(&row["text"]));
    }
    list("warnings").iter().for_each(|warning| eprintln!("warning: {}", plain(warning)));
    if class["dry_run"] != true {
        return Ok(crate::http::csv(&["name", "token"], students)?);
    }
    let columns = ["line", "name", "account", "student_id", "email"];
    let mut rows = vec![columns.map(str::to_owned).to_vec()];
    rows.extend(students.iter().map(|student| columns.map(|column| plain(&student[column])).to_vec()));
    let mut table = Vec::new();
    aligned::write(&mut table, &rows, &[1, 2, 3, 4])?;
    writeln!(table, "nothing was changed; enrol them without --dry-run")?;
    Ok(table)
}

fn private_file(path: &Path) -> std::io::Result<fs::File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create_new(true).open(path)
}
