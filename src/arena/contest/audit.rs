//! Reading the audit log.

use serde::Serialize;
use serde_json::value::RawValue;
use utoipa::ToSchema;

use super::Contests;
use crate::arena::roles::require;
use crate::arena::{Page, Result, timestamp};
use crate::store::{Player, Role};

/// Something that an organiser, an administrator or the server did.
#[derive(Serialize, ToSchema)]
#[schema(as = AuditRecord)]
pub(crate) struct AuditView {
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

impl Contests {
    /// One tournament's log for its organiser, or the whole log for an administrator.
    pub(crate) async fn audit_log(
        &self,
        actor: &Player,
        tournament: Option<&str>,
        before: Option<i64>,
        limit: usize,
    ) -> Result<Page<AuditView>> {
        let of = match tournament {
            Some(slug) => Some(self.managed_tournament(actor, slug).await?.id),
            None => require(actor, Role::Administrator).map(|()| None)?,
        };
        let mut views = Vec::new();
        for record in self.store.audit_records(of, before.unwrap_or(i64::MAX), limit + 1).await? {
            views.push(AuditView {
                id: record.id,
                at: timestamp(record.created_at),
                actor: record.actor,
                tournament: record.tournament,
                action: record.action,
                detail: RawValue::from_string(record.detail)?,
            });
        }
        Ok(Page::cut(views, limit, |record| record.id))
    }
}
