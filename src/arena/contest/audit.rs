//! Reading the audit log.

use serde::Serialize;
use serde_json::value::RawValue;
use utoipa::ToSchema;

use crate::arena::accounts::require;
use crate::arena::views::{Page, timestamp};
use crate::arena::{Arena, Result};
use crate::store::{Player, Role};

/// Something that an organiser, an administrator or the server did.
#[derive(Serialize, ToSchema)]
#[schema(as = AuditRecord)]
pub(crate) struct DeedView {
    /// Later records have higher numbers.
    id: i64,
    /// When.
    #[schema(format = DateTime)]
    at: String,
    /// Who; null for the server itself.
    #[schema(required)]
    actor: Option<String>,
    /// The slug of the tournament that it concerns.
    #[schema(required)]
    tournament: Option<String>,
    /// What, such as `edit_tournament`, `disqualify` or `void_match`.
    action: String,
    /// What was changed, and the reason that was given.
    #[schema(value_type = Object)]
    detail: Box<RawValue>,
}

impl Arena {
    /// One tournament's log for its organiser, or the whole log for an administrator.
    pub(crate) async fn audit_log(
        &self,
        actor: &Player,
        tournament: Option<&str>,
        before: Option<i64>,
        limit: usize,
    ) -> Result<Page<DeedView>> {
        let of = match tournament {
            Some(slug) => Some(self.managed_tournament(actor, slug).await?.id),
            None => require(actor, Role::Administrator).map(|()| None)?,
        };
        let mut views = Vec::new();
        for deed in self.store.deeds(of, before.unwrap_or(i64::MAX), limit + 1).await? {
            views.push(DeedView {
                id: deed.id,
                at: timestamp(deed.created_at),
                actor: deed.actor,
                tournament: deed.tournament,
                action: deed.action,
                detail: RawValue::from_string(deed.detail)?,
            });
        }
        Ok(Page::cut(views, limit, |deed| deed.id))
    }
}
