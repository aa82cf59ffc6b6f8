//! `nemesis serve`.

use std::io::{IsTerminal, Write};
use std::net::SocketAddr;
use std::time::Duration;

use anyhow::{Context, ensure};
use tokio::net::{TcpListener, TcpSocket};
use tracing_subscriber::EnvFilter;

use crate::arena::{Arena, Settings};
use crate::http::{self, Options};
use crate::store::Location;

#[derive(Clone, Copy, clap::ValueEnum)]
enum LogFormat {
    Text,
    Json,
}

/// Which database to use.
#[derive(clap::Args)]
pub(super) struct Database {
    /// postgres://USER:PASSWORD@HOST/NAME, or sqlite://PATH, which is created when missing.
    #[arg(
        long,
        env = "DATABASE_URL",
        hide_env_values = true,
        default_value = "sqlite://nemesis.db",
        value_name = "URL"
    )]
    pub database_url: String,
}

#[derive(clap::Args)]
pub(super) struct Args {
    /// The address and port to serve on. Port 0 picks a free one.
    #[arg(long, env = "NEMESIS_LISTEN", default_value = "127.0.0.1:8080", value_name = "ADDRESS")]
    listen: String,
    #[command(flatten)]
    database: Database,
    /// Pooled database connections. On Postgres the writer and the listener have one more each.
    #[arg(long, env = "NEMESIS_DATABASE_CONNECTIONS", default_value_t = 12, value_name = "N",
          value_parser = clap::value_parser!(u32).range(3..=1000))]
    database_connections: u32,
    /// A token for the administrator `admin`. Prefer the variable: other users can see flags.
    #[arg(long, env = "NEMESIS_ADMIN_TOKEN", hide_env_values = true, value_name = "TOKEN")]
    admin_token: Option<String>,
    /// Whether anyone may register. Left out, it stays as it was: open in a new database.
    #[arg(long, env = "NEMESIS_REGISTRATION", value_parser = ["open", "closed"])]
    registration: Option<String>,
    /// The form of the log on standard error. RUST_LOG sets its level.
    #[arg(long, env = "NEMESIS_LOG_FORMAT", default_value = "text")]
    log_format: LogFormat,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    options: Options,
}

pub(super) fn run(args: Args) -> anyhow::Result<()> {
    start_logging(args.log_format)?;
    allow_many_files();
    // With huge pages the allocator's gaps stay resident, which adds a quarter to an idle socket.
    #[cfg(target_os = "linux")]
    let _ = rustix::thread::disable_transparent_huge_pages(true);
    let runtime = tokio::runtime::Runtime::new()?;
    let outcome = runtime.block_on(serve(args));
    runtime.shutdown_background();
    outcome
}

async fn serve(mut args: Args) -> anyhow::Result<()> {
    if !args.options.rate_limit {
        args.settings.max_live_matches = u32::MAX;
    }
    let admin_token = args.admin_token.as_deref().map(str::trim).filter(|token| !token.is_empty());
    ensure!(
        admin_token.is_none_or(str::is_ascii),
        "the administrator's token must be ASCII, as it travels in a header"
    );
    let mut stop = Box::pin(stop_signal()?);
    let location: Location = args.database.database_url.parse()?;
    let _claim = location.claim()?;
    let open = async {
        let store = location.open(args.database_connections, true).await?;
        anyhow::Ok(Arena::open(store, args.settings, admin_token).await?)
    };
    // An upgrade can take long, and is safe to stop.
    let arena = tokio::select! {
        arena = open => arena?,
        () = &mut stop => return Ok(()),
    };
    if let Some(registration) = args.registration {
        arena.accounts.set_registration(None, registration == "open").await?;
    }
    let listener = bind(&args.listen)
        .await
        .with_context(|| format!("cannot listen on {}; choose another with --listen", args.listen))?;
    // Scripts read the port from this line. They may close the pipe, which is no reason to stop.
    let _ = writeln!(std::io::stdout(), "Nemesis is listening on http://{}", listener.local_addr()?);

    let stopping = arena.stopping.clone();
    tokio::spawn(async move {
        stop.await;
        tracing::info!("shutting down");
        stopping.cancel();
    });
    http::serve(listener, arena.clone(), args.options).await?;
    let _ = tokio::time::timeout(Duration::from_secs(2), arena.close()).await;
    Ok(())
}

async fn bind(address: &str) -> anyhow::Result<TcpListener> {
    let address: SocketAddr =
        tokio::net::lookup_host(address).await?.next().context("the name has no address")?;
    let socket = if address.is_ipv4() { TcpSocket::new_v4()? } else { TcpSocket::new_v6()? };
    socket.set_reuseaddr(cfg!(unix))?;
    socket.bind(address)?;
    // Room for every bot that reconnects at once after a restart.
    Ok(socket.listen(4096)?)
}

fn start_logging(format: LogFormat) -> anyhow::Result<()> {
    let wanted = std::env::var("RUST_LOG").unwrap_or_else(|_| "info,sqlx=warn".into());
    // At its lowest levels the socket library prints whole messages.
    let filter = EnvFilter::try_new(format!("{wanted},tungstenite=info")).context("RUST_LOG is invalid")?;
    let log =
        tracing_subscriber::fmt().with_env_filter(filter).with_writer(std::io::stderr).with_target(false);
    // Reporting a closed standard error there would panic whichever task was logging.
    let log = log.log_internal_errors(false);
    match format {
        LogFormat::Text => log.with_ansi(std::io::stderr().is_terminal()).init(),
        LogFormat::Json => log.json().flatten_event(true).with_span_list(false).init(),
    }
    Ok(())
}

/// Each socket is a file, and the usual soft limit is only 1,024.
fn allow_many_files() {
    #[cfg(unix)]
    {
        use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
        let maximum = getrlimit(Resource::Nofile).maximum;
        let _ = setrlimit(Resource::Nofile, Rlimit { current: maximum.or(Some(10_240)), maximum });
    }
}

#[cfg(unix)]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut terminate, mut interrupt) = (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    Ok(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    Ok(async { drop(tokio::signal::ctrl_c().await) })
}
