//! Reads bodies, queries and paths, with errors that name the cause.

use std::sync::Arc;

use axum::body::Bytes;
use axum::extract::{FromRequest, FromRequestParts, Request};
use axum::http::request::Parts;
use futures_util::StreamExt;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::error::Category;
use utoipa::IntoParams;

use super::Server;
use crate::arena::{Error, Kind, Lane, Result};
use crate::store::{MatchId, PlayerId};

/// So many times the limit is read and thrown away, so that the sender gets the error, not a reset.
const DRAIN_FACTOR: usize = 32;

/// A body as it was sent.
pub(super) struct RawBody(pub Bytes);

/// A JSON body and its size. The content type is not checked, so that a bare `curl -d` works.
pub(super) struct Body<T>(pub T, pub usize);

/// A JSON body that may be empty.
pub(super) struct MaybeBody<T>(pub T);

/// The query string.
pub(super) struct Query<T>(pub T);

/// The parameters in the path.
pub(super) struct Path<T>(pub T);

/// The `{id}` of a match.
pub(super) struct Id(pub MatchId);

/// Which page of a list to return.
#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Paging {
    /// The `next` of the previous page.
    pub cursor: Option<String>,
    /// The most items to return. A page can hold fewer and still have a `next`.
    #[param(minimum = 1)]
    limit: Option<u64>,
}

impl Paging {
    pub(super) fn limit(&self, default: usize, most: usize) -> Result<usize> {
        match self.limit {
            Some(0) => Err(Error::invalid("invalid_query", "limit must be at least 1")),
            limit => Ok(limit.map_or(default, |limit| limit.min(most as u64) as usize)),
        }
    }

    /// The cursor of a list that is ordered by one number.
    pub(super) fn position(&self) -> Result<Option<i64>> {
        let wrong = || Error::invalid("invalid_query", "cursor must be the `next` of an earlier page");
        let read = |cursor: &str| cursor.parse().ok().filter(|&position| position >= 0).ok_or_else(wrong);
        self.cursor.as_deref().filter(|cursor| !cursor.is_empty()).map(read).transpose()
    }
}

impl Server {
    pub(super) fn too_large(&self) -> Error {
        let detail = format!(
            "the message is larger than the limit max-message-bytes, {}",
            self.options.max_message_bytes
        );
        Error::new(Kind::TooLarge, "message_too_large", detail)
    }

    /// Parses a body or a socket message from `player`.
    pub(super) async fn parse<T: DeserializeOwned + Send + 'static>(
        &self,
        player: Option<PlayerId>,
        text: Bytes,
    ) -> Result<T> {
        self.parse_with(player, text, |_| None).await
    }

    /// Like [`Server::parse`], with a faster reader to try first.
    pub(super) async fn parse_with<T: DeserializeOwned + Send + 'static>(
        &self,
        player: Option<PlayerId>,
        text: Bytes,
        fast: fn(&[u8]) -> Option<T>,
    ) -> Result<T> {
        if text.len() > self.options.max_message_bytes as usize {
            return Err(self.too_large());
        }
        let (work, nesting) = (20 * text.len() as u64, self.options.max_nesting);
        self.arena.compute.run(Lane::Player(player), work, move || parse(&text, nesting, fast)).await?
    }
}

fn parse<T: DeserializeOwned>(text: &[u8], max_nesting: u8, fast: fn(&[u8]) -> Option<T>) -> Result<T> {
    // Some Windows tools start a UTF-8 file with a byte-order mark.
    let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
    if nests_deeper(text, max_nesting.into()) {
        let detail = format!("the message nests deeper than the limit max-nesting, {max_nesting}");
        return Err(Error::new(Kind::Malformed, "nested_too_deep", detail));
    }
    let malformed = |why: &dyn std::fmt::Display| {
        Error::new(Kind::Malformed, "malformed_json", format!("the message is not JSON: {why}"))
    };
    // Serde would also read a struct from a list of its fields.
    let is_object = text.trim_ascii_start().starts_with(b"{");
    if is_object && let Some(value) = fast(text).or_else(|| serde_json::from_slice(text).ok()) {
        return Ok(value);
    }
    serde_json::from_slice::<serde::de::IgnoredAny>(text).map_err(|why| malformed(&why))?;
    if !is_object {
        return Err(Error::invalid("invalid_body", "the message must be a JSON object"));
    }
    // Tracking the path is slower, so it is done only to explain a failure.
    serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_slice(text)).map_err(|why| {
        let cause = why.inner().to_string();
        match why.inner().classify() {
            Category::Data if cause.starts_with("unknown field") => {
                Error::invalid("unknown_field", shorten(&why))
            }
            Category::Data if cause.starts_with("unknown variant") => {
                Error::invalid("unknown_name", shorten(&why))
            }
            Category::Data => Error::invalid("invalid_body", shorten(&why)),
            _ => malformed(&cause),
        }
    })
}

/// Serde quotes what it was given, which can be megabytes. The two ends of its message say enough.
fn shorten(why: &impl std::fmt::Display) -> String {
    let text = why.to_string();
    if text.len() <= 600 {
        return text;
    }
    format!(
        "{}...{}",
        &text[..text.floor_char_boundary(100)],
        &text[text.ceil_char_boundary(text.len() - 300)..]
    )
}

fn nests_deeper(text: &[u8], most: usize) -> bool {
    let (mut depth, mut in_string, mut escaped) = (0usize, false, false);
    text.iter().any(|&byte| {
        match byte {
            _ if escaped => escaped = false,
            b'\\' if in_string => escaped = true,
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > most
    })
}

impl FromRequest<Arc<Server>> for RawBody {
    type Rejection = Error;

    async fn from_request(request: Request, server: &Arc<Server>) -> Result<Self> {
        let most = server.options.max_message_bytes as usize;
        let declared = axum::body::HttpBody::size_hint(request.body()).lower();
        let mut chunks = request.into_body().into_data_stream();
        let (mut body, mut size) = (Vec::new(), 0);
        let mut share = server.guard.buffers.share();
        let read = async {
            while declared.max(size as u64) <= most.saturating_mul(DRAIN_FACTOR) as u64
                && let Some(chunk) = chunks.next().await
            {
                let chunk = chunk.map_err(|why| {
                    Error::new(Kind::Malformed, "broken_body", format!("the body broke off: {why}"))
                })?;
                size += chunk.len();
                if size <= most {
                    share.cover(size)?;
                    body.extend_from_slice(&chunk);
                }
            }
            Ok(())
        };
        let outcome: std::result::Result<Result<()>, _> =
            tokio::time::timeout(server.options.peer_timeout(), read).await;
        if declared.max(size as u64) > most as u64 {
            return Err(server.too_large());
        }
        outcome
            .map_err(|_| Error::new(Kind::TooSlow, "body_too_slow", "the body did not arrive in time"))??;
        Ok(Self(body.into()))
    }
}

impl<T: DeserializeOwned + Send + 'static> FromRequest<Arc<Server>> for Body<T> {
    type Rejection = Error;

    async fn from_request(request: Request, server: &Arc<Server>) -> Result<Self> {
        let player = request.extensions().get::<Option<PlayerId>>().copied().flatten();
        let RawBody(text) = RawBody::from_request(request, server).await?;
        let size = text.len();
        Ok(Self(server.parse(player, text).await?, size))
    }
}

impl<T: DeserializeOwned + Default + Send + 'static> FromRequest<Arc<Server>> for MaybeBody<T> {
    type Rejection = Error;

    async fn from_request(request: Request, server: &Arc<Server>) -> Result<Self> {
        let player = request.extensions().get::<Option<PlayerId>>().copied().flatten();
        let RawBody(text) = RawBody::from_request(request, server).await?;
        match text.trim_ascii() {
            b"" | b"null" => Ok(Self(T::default())),
            _ => server.parse(player, text).await.map(Self),
        }
    }
}

impl<T: DeserializeOwned, S: Sync> FromRequestParts<S> for Query<T> {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self> {
        let query = axum::extract::Query::try_from_uri(&parts.uri);
        query.map(|query| Self(query.0)).map_err(|why| Error::invalid("invalid_query", shorten(&why)))
    }
}

impl<T: DeserializeOwned + Send, S: Send + Sync> FromRequestParts<S> for Path<T> {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
        let path = axum::extract::Path::from_request_parts(parts, state).await;
        path.map(|path| Self(path.0))
            .map_err(|_| Error::not_found(shorten(&format_args!("page at {}", parts.uri.path()))))
    }
}

impl<S: Send + Sync> FromRequestParts<S> for Id {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
        let Path(text) = Path::<String>::from_request_parts(parts, state).await?;
        let missing =
            |_| Error::not_found(format_args!("match {}", crate::games::brief(&text.as_str().into())));
        text.parse().map(|id| Self(MatchId(id))).map_err(missing)
    }
}
