//! What every list and every time looks like on the wire.

use serde::Serialize;
use utoipa::ToSchema;

use crate::store::WallTime;

/// In RFC 3339.
pub(crate) fn timestamp(time: WallTime) -> String {
    jiff::Timestamp::from_millisecond(time.0).unwrap_or_default().to_string()
}

/// One page of a list.
#[derive(Serialize, ToSchema)]
pub(crate) struct Page<T> {
    pub items: Vec<T>,
    /// The `cursor` of the next page, or null on the last.
    #[schema(required)]
    pub next: Option<String>,
}

impl<T> Page<T> {
    /// The first `limit` of `items`, which were read with one to spare.
    pub(super) fn cut(mut items: Vec<T>, limit: usize, cursor: impl Fn(&T) -> i64) -> Self {
        let more = items.len() > limit;
        items.truncate(limit);
        Self { next: items.last().filter(|_| more).map(|last| cursor(last).to_string()), items }
    }
}
