//! Who is calling. Each extractor here also charges the caller's rate limit.

use std::net::{IpAddr, Ipv6Addr, SocketAddr};
use std::sync::Arc;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::http::{HeaderMap, header};

use super::Server;
use super::guard::Client;
use crate::arena::{Error, Kind, Result};
use crate::store::Player;

/// Browsers cannot set headers on a socket, so they offer the token as this subprotocol.
const TOKEN_PROTOCOL: &str = "bearer.";
const PROXY_SCHEMES: [&str; 4] = ["basic", "digest", "negotiate", "ntlm"];

/// Anyone. A token is optional, but a wrong one is refused.
pub(super) struct Viewer {
    pub player: Option<Player>,
    pub address: IpAddr,
}

/// A player with a valid token.
pub(super) struct Caller(pub Player);

/// A player who is making a move, which has its own budget.
pub(super) struct Mover(pub Player);

impl Viewer {
    pub(super) fn client(&self) -> Client {
        self.player.as_ref().map_or(Client::Address(self.address), |player| Client::Player(player.id))
    }

    pub(super) fn required(self) -> Result<Player> {
        let detail = "this needs the header `Authorization: Bearer TOKEN`; POST /v1/players gives a token";
        self.player.ok_or_else(|| Error::new(Kind::Unauthorized, "missing_token", detail))
    }

    async fn identify(parts: &Parts, server: &Server) -> Result<Self> {
        let address = address(parts, server);
        let Some(token) = token(&parts.headers) else { return Ok(Self { player: None, address }) };
        let player = server.arena.accounts.authenticate(token).await;
        // Only wrong tokens are held up, so one student's loop cannot lock the class out.
        if player.as_ref().is_err_and(|error| error.kind == Kind::Unauthorized) {
            server.guard.failed_logins.check(Client::Address(address))?;
        }
        Ok(Self { player: Some(player?), address })
    }
}

/// The token that a request offers. A malformed header offers one that is wrong.
pub(super) fn token(headers: &HeaderMap) -> Option<&str> {
    for value in headers.get_all(header::AUTHORIZATION) {
        match value.to_str().ok().and_then(|text| text.split_once(' ')) {
            Some((scheme, token)) if scheme.eq_ignore_ascii_case("bearer") => return Some(token.trim()),
            // Meant for a proxy in front, which has passed it on.
            Some((scheme, _)) if PROXY_SCHEMES.iter().any(|known| scheme.eq_ignore_ascii_case(known)) => {}
            _ => return Some(""),
        }
    }
    let offers =
        headers.get_all(header::SEC_WEBSOCKET_PROTOCOL).into_iter().filter_map(|value| value.to_str().ok());
    offers.flat_map(|list| list.split(',')).find_map(|offer| offer.trim().strip_prefix(TOKEN_PROTOCOL))
}

/// The nearest address that is not a trusted proxy's. For IPv6 it is the /64, which one host can fill.
fn address(parts: &Parts, server: &Server) -> IpAddr {
    let peer = parts.extensions.get::<SocketAddr>().map_or(Ipv6Addr::UNSPECIFIED.into(), SocketAddr::ip);
    let lists =
        parts.headers.get_all("x-forwarded-for").into_iter().map(|value| value.to_str().unwrap_or(""));
    let mut hops = lists.flat_map(|list| list.split(',')).rev().map(str::trim);
    let mut address = peer.to_canonical();
    while server.options.trusted_proxy.iter().any(|proxy| proxy.contains(&address))
        && let Some(hop) = hops.next()
        && let Ok(next) = hop.parse().or_else(|_| hop.parse::<SocketAddr>().map(|socket| socket.ip()))
    {
        address = IpAddr::to_canonical(&next);
    }
    match address {
        IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
        address => address,
    }
}

impl FromRequestParts<Arc<Server>> for Viewer {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, server: &Arc<Server>) -> Result<Self> {
        let viewer = Self::identify(parts, server).await?;
        let rate = if viewer.player.is_some() { &server.guard.players } else { &server.guard.addresses };
        rate.check(viewer.client())?;
        parts.extensions.insert(viewer.player.as_ref().map(|player| player.id));
        Ok(viewer)
    }
}

impl FromRequestParts<Arc<Server>> for Caller {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, server: &Arc<Server>) -> Result<Self> {
        Viewer::from_request_parts(parts, server).await?.required().map(Self)
    }
}

impl FromRequestParts<Arc<Server>> for Mover {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, server: &Arc<Server>) -> Result<Self> {
        let player = Viewer::identify(parts, server).await?.required()?;
        server.guard.moves.check(Client::Player(player.id))?;
        parts.extensions.insert(Some(player.id));
        Ok(Self(player))
    }
}
