//! One budget for all the large messages that clients keep in this node's memory.
//!
//! Each message has a limit, but slow clients can hold many at once. Small ones are never counted,
//! so ordinary play goes on when the budget is spent.

use std::sync::Arc;

use axum::body::{Body, Bytes, HttpBody};
use axum::extract::Request;
use axum::http::Method;
use axum::middleware::Next;
use axum::response::Response;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::App;
use crate::arena::{Error, Result};

/// The unit of the budget. The first one is free.
const BLOCK: usize = 32 << 10;

/// A part of the budget, which is given back when this is dropped.
pub(super) struct Share {
    budget: Arc<Semaphore>,
    blocks: Option<OwnedSemaphorePermit>,
}

pub(super) struct Buffers(Arc<Semaphore>);

impl Buffers {
    pub(super) fn new(bytes: u64) -> Self {
        Self(Arc::new(Semaphore::new((bytes / BLOCK as u64).min(u32::MAX.into()) as usize)))
    }

    pub(super) fn share(&self) -> Share {
        Share { budget: self.0.clone(), blocks: None }
    }
}

impl Share {
    /// Grows to cover `bytes`. It never shrinks, and neither does a socket's buffer.
    pub(super) fn cover(&mut self, bytes: usize) -> Result<()> {
        let more = (bytes / BLOCK).saturating_sub(self.blocks.as_ref().map_or(0, |held| held.num_permits()));
        if more == 0 {
            return Ok(());
        }
        let blocks = self.budget.clone().try_acquire_many_owned(more as u32).map_err(|_| {
            Error::unavailable("busy", "large messages have used up the limit max-buffer-bytes on this node")
                .retry_after(5)
        })?;
        match &mut self.blocks {
            Some(held) => held.merge(blocks),
            None => self.blocks = Some(blocks),
        }
        Ok(())
    }
}

struct Counted {
    bytes: Bytes,
    _share: Share,
}

impl AsRef<[u8]> for Counted {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

/// Counts a large response until it is written, where refusing it and asking again is safe.
pub(super) async fn count_response(app: App, request: Request, next: Next) -> Result<Response> {
    let path = request.uri().path();
    let repeatable =
        path.starts_with("/v1") && (request.method() == Method::GET || path.ends_with("/requests"));
    let response = next.run(request).await;
    let size = response.body().size_hint().exact().unwrap_or(0) as usize;
    if !repeatable || size < BLOCK {
        return Ok(response);
    }
    let mut share = app.guard.buffers.share();
    share.cover(size)?;
    let (head, body) = response.into_parts();
    let bytes = axum::body::to_bytes(body, size).await.map_err(Error::internal)?;
    Ok(Response::from_parts(head, Body::from(Bytes::from_owner(Counted { bytes, _share: share }))))
}
