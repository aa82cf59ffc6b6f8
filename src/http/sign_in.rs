//! Links that sign a browser in.

use std::convert::Infallible;

use axum::extract::FromRequestParts;
use axum::http::header;
use axum::http::request::Parts;

use crate::arena::accounts::PlayerView;

/// The address by which the caller reached this server.
pub(super) struct Site(String);

impl Site {
    /// The token is in the fragment, which a browser sends to no server, in no request and in no referrer.
    pub(super) fn link(&self, token: &str) -> String {
        format!("{}/account#token={token}", self.0)
    }

    pub(super) fn with_link(&self, player: PlayerView) -> PlayerView {
        PlayerView { link: player.token.as_deref().map(|token| self.link(token)), ..player }
    }
}

impl<S: Sync> FromRequestParts<S> for Site {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        // Only the caller gets the link, so its own headers need no trusting.
        let text = |name: &str| parts.headers.get(name)?.to_str().ok();
        let scheme = if text("x-forwarded-proto").is_some_and(|it| it.starts_with("https")) {
            "https"
        } else {
            "http"
        };
        let host = text(header::HOST.as_str()).or(parts.uri.authority().map(|authority| authority.as_str()));
        Ok(Self(host.map(|host| format!("{scheme}://{host}")).unwrap_or_default()))
    }
}
