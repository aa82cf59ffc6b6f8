//! The way to a server: through which proxy, and trusting which certificates.

use std::net::IpAddr;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, ensure};
use ureq::http::Uri;
use ureq::tls::{PemItem, RootCerts, TlsConfig, parse_pem};

/// Without `authorities`, it trusts those in `SSL_CERT_FILE`, or else the public ones.
pub(super) fn agent(url: &str, authorities: Option<RootCerts>, timeout: Duration) -> ureq::Agent {
    // The provider that sqlx brings anyway; a second one would add a minute to the build.
    #[allow(deprecated, reason = "it lacks only post-quantum key exchange")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    // Other programs share that variable and pass over a bad file, so it is no error here either.
    let shared = || read_authorities(std::env::var_os("SSL_CERT_FILE")?).ok();
    let authorities = authorities.or_else(shared).unwrap_or(RootCerts::WebPki);
    let config = ureq::Agent::config_builder()
        .http_status_as_error(false)
        .timeout_global(Some(timeout))
        .tls_config(TlsConfig::builder().root_certs(authorities).build());
    if is_local(url) { config.proxy(None) } else { config }.build().into()
}

pub(super) fn read_authorities(path: impl AsRef<Path>) -> anyhow::Result<RootCerts> {
    let mut certificates = Vec::new();
    for item in parse_pem(&std::fs::read(path)?) {
        if let PemItem::Certificate(certificate) = item.ok().context("it is not valid PEM")? {
            certificates.push(certificate);
        }
    }
    ensure!(!certificates.is_empty(), "it holds no certificate in PEM form");
    Ok(certificates.into())
}

/// What a user can do about a request that got no answer.
pub(super) fn advice(error: &ureq::Error) -> &'static str {
    let tls = match error {
        ureq::Error::Rustls(error) => Some(error),
        ureq::Error::Io(error) => error.get_ref().and_then(|cause| cause.downcast_ref::<rustls::Error>()),
        _ => None,
    };
    match (error, tls) {
        (_, Some(rustls::Error::InvalidCertificate(_))) => {
            "if a private authority signed its certificate, name that with --ca-file"
        }
        (ureq::Error::ConnectProxyFailed(_), _) => "to pass by the proxy, put the server in NO_PROXY",
        _ => "name it with --server",
    }
}

/// Whether the server is on this machine, where a proxy would find its own machine instead.
fn is_local(url: &str) -> bool {
    let Ok(uri) = url.parse::<Uri>() else { return false };
    let host = uri.host().unwrap_or_default().trim_matches(['[', ']', '.']).to_ascii_lowercase();
    match host.parse::<IpAddr>() {
        Ok(address) => address.to_canonical().is_loopback() || address.is_unspecified(),
        Err(_) => host == "localhost" || host.ends_with(".localhost"),
    }
}

#[test]
fn only_this_machine_is_local() {
    for host in ["127.0.0.1:8080", "127.8.0.1", "LocalHost.", "app.localhost", "[::1]:80", "0.0.0.0:8080"] {
        assert!(is_local(&format!("http://{host}")), "{host}");
    }
    for host in ["192.0.2.1", "localhost.example", "notlocalhost", "127.0.0.1.example", "[2001:db8::1]"] {
        assert!(!is_local(&format!("https://{host}")), "{host}");
    }
}
