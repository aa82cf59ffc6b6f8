//! `nemesis copy`: from SQLite to Postgres.

use std::io::Write;
use std::path::Path;

use anyhow::ensure;

use crate::store::Store;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The SQLite database. Stop its server first; the data is left as it is.
    #[arg(long, default_value = "sqlite://nemesis.db", value_name = "URL")]
    from: String,
    /// The Postgres database. It must hold no players or matches.
    #[arg(long, env = "DATABASE_URL", hide_env_values = true, value_name = "URL")]
    to: String,
}

pub(super) fn run(args: Args) -> anyhow::Result<()> {
    ensure!(!args.from.starts_with("postgres"), "--from must be a SQLite database; pg_dump copies Postgres");
    ensure!(args.to.starts_with("postgres"), "--to must be a postgres:// URL");
    let path = args.from.trim_start_matches("sqlite:").trim_start_matches("//");
    // Opening would create it, and an empty copy would look like a success.
    ensure!(
        Path::new(path.split('?').next().unwrap_or(path)).is_file(),
        "there is no SQLite database at {path}"
    );
    let counts = tokio::runtime::Runtime::new()?.block_on(async {
        let (source, target) =
            (Store::open(&format!("sqlite://{path}"), 1).await?, Store::open(&args.to, 2).await?);
        let counts = source.copy_into(&target).await;
        source.close().await;
        counts
    })?;
    for (table, count) in counts {
        writeln!(std::io::stdout(), "{count:>12}  {table}")?;
    }
    Ok(())
}
