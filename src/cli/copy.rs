//! `nemesis copy`: backs a SQLite database up, or moves it to Postgres.

use std::io::Write;
use std::path::Path;

use anyhow::ensure;

use crate::store::Store;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The SQLite database. Its data is left as it is.
    #[arg(long, default_value = "sqlite://nemesis.db", value_name = "URL")]
    from: String,
    /// A Postgres database with no players or matches (stop the server first), or sqlite://PATH for
    /// a backup in a new file (the server may keep running).
    #[arg(long, env = "DATABASE_URL", hide_env_values = true, value_name = "URL")]
    to: String,
}

fn path_of(url: &str) -> &str {
    let path = url.strip_prefix("sqlite://").or(url.strip_prefix("sqlite:")).unwrap_or(url);
    path.split_once('?').map_or(path, |(path, _)| path)
}

pub(super) fn run(args: Args) -> anyhow::Result<()> {
    ensure!(!args.from.starts_with("postgres"), "--from must be a SQLite database; pg_dump copies Postgres");
    let from = path_of(&args.from);
    // Opening would create it, and an empty copy would look like a success.
    ensure!(Path::new(from).is_file(), "there is no SQLite database at {from}");
    let report = tokio::runtime::Runtime::new()?.block_on(async {
        let source = Store::open(&format!("sqlite://{from}"), 1).await?;
        let report = copy(&source, &args.to).await;
        source.close().await;
        report
    })?;
    Ok(std::io::stdout().write_all(report.as_bytes())?)
}

async fn copy(source: &Store, to: &str) -> anyhow::Result<String> {
    if to.starts_with("sqlite:") {
        let path = path_of(to);
        ensure!(!Path::new(path).exists(), "{path} exists already; name a new file");
        source.back_up(path).await?;
        return Ok(format!("wrote {path}\n"));
    }
    let counts = source.copy_into(&Store::open(to, 2).await?).await?;
    Ok(counts.into_iter().map(|(table, count)| format!("{count:>12}  {table}\n")).collect())
}
