//! `nemesis copy`: backs a SQLite database up, or moves it to Postgres.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, ensure};

use crate::store::Location;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The SQLite database. It is left as it is.
    #[arg(long, default_value = "sqlite://nemesis.db", value_name = "URL")]
    from: String,
    /// A Postgres database with no players or matches (stop the server first), or sqlite://PATH for
    /// a backup in a new file (the server may keep running).
    #[arg(long, env = "DATABASE_URL", hide_env_values = true, value_name = "URL")]
    to: String,
}

pub(super) fn run(args: Args) -> anyhow::Result<()> {
    // A bare path will do for the source.
    let from: Location = if args.from.starts_with("sqlite:") || args.from.starts_with("postgres") {
        args.from.parse()?
    } else {
        Location::sqlite(args.from.as_ref())
    };
    let file = from.file().context("--from must be a SQLite database; pg_dump copies Postgres")?;
    ensure!(file.is_file(), "there is no SQLite database at {}", file.display());
    let report = tokio::runtime::Runtime::new()?.block_on(copy(&from, &args.to.parse()?))?;
    Ok(std::io::stdout().write_all(report.as_bytes())?)
}

async fn copy(from: &Location, to: &Location) -> anyhow::Result<String> {
    if let Some(file) = to.file() {
        ensure!(!file.exists(), "{} exists already; name a new file", file.display());
        from.back_up(file).await?;
        return Ok(format!("wrote {}\n", file.display()));
    }
    // Both sides need this release's schema, so a scratch copy is migrated in the source's place.
    let (target, scratch) = (to.open(2, false).await?, Scratch::new()?);
    let file = scratch.0.join("nemesis.db");
    from.back_up(&file).await?;
    let source = Location::sqlite(&file).open(1, false).await?;
    let counts = source.copy_into(&target).await;
    source.close().await;
    Ok(counts?.into_iter().map(|(table, count)| format!("{count:>12}  {table}\n")).collect())
}

/// A folder in the system's temporary one, which is removed when this is dropped.
struct Scratch(PathBuf);

impl Scratch {
    fn new() -> anyhow::Result<Self> {
        let path = std::env::temp_dir().join(format!("nemesis-copy-{:x}", rand::random::<u64>()));
        let mut builder = std::fs::DirBuilder::new();
        // The copy holds the seeds of live matches.
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder
            .create(&path)
            .with_context(|| format!("cannot create {}; TMPDIR names another place", path.display()))?;
        Ok(Self(path))
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir_all(&self.0);
    }
}
