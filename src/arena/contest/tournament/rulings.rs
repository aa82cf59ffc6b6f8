//! An organiser's rulings on one entrant: disqualifications and extensions.

use serde::Deserialize;
use serde_json::json;
use utoipa::ToSchema;

use super::entrants::EntrantView;
use super::form::given;
use super::status::check_not_over;
use crate::arena::contest::{Contests, text};
use crate::arena::roles::player_named;
use crate::arena::{Error, Result, timestamp};
use crate::store::{Format, Player, Tournament, WallTime};

/// A ruling on an entrant. What is left out stays.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct EntrantEdit {
    /// True voids their live matches and takes the rest out of the standings; false puts those back.
    disqualified: Option<bool>,
    /// In a gauntlet that is not over, a later end for this entrant alone; null takes it back.
    #[serde(default, deserialize_with = "given")]
    #[schema(value_type = Option<String>, format = DateTime)]
    ends_at: Option<Option<String>>,
    /// For the audit log.
    reason: Option<String>,
}

fn checked_extension(tournament: &Tournament, ends_at: Option<&str>) -> Result<Option<WallTime>> {
    check_not_over(tournament)?;
    let ends_at = ends_at.map(|time| text::time("ends_at", time)).transpose()?;
    if tournament.format != Format::Gauntlet {
        Err(Error::invalid(
            "invalid_body",
            "only a gauntlet has extensions; a round robin needs both bots present",
        ))
    } else if ends_at.is_some_and(|end| end <= tournament.ends_at) {
        let detail = format!("ends_at must be after the tournament's end, {}", timestamp(tournament.ends_at));
        Err(Error::invalid("invalid_time", detail))
    } else {
        Ok(ends_at)
    }
}

impl Contests {
    pub(crate) async fn edit_entrant(
        &self,
        actor: &Player,
        (slug, name): (&str, &str),
        edit: EntrantEdit,
    ) -> Result<EntrantView> {
        if edit.disqualified.is_none() && edit.ends_at.is_none() {
            return Err(Error::invalid(
                "invalid_body",
                "missing field `disqualified`, or `ends_at` in its place",
            ));
        }
        let reason = edit.reason.map(|reason| text::prose("reason", &reason)).transpose()?;
        let (id, player) =
            (self.managed_tournament(actor, slug).await?.id, player_named(&self.store, name).await?);
        let mut tx = self.store.begin_for_tournament(id).await?;
        let tournament = tx.lock_tournament(id).await?;
        let missing = || Error::not_found(format_args!("entrant {} in tournament {slug}", player.name));
        let mut entrant = tx.on().entrant(id, player.id).await?.ok_or_else(missing)?;
        if let Some(ends_at) = edit.ends_at {
            entrant.ends_at = checked_extension(&tournament, ends_at.as_deref())?;
            tx.set_extension(id, Some(player.id), entrant.ends_at).await?;
            let detail =
                json!({"player": player.name, "ends_at": entrant.ends_at.map(timestamp), "reason": reason});
            tx.audit(Some(actor.id), Some(id), "extend", detail).await?;
        }
        if let Some(disqualified) = edit.disqualified {
            entrant.disqualified = disqualified;
            tx.set_disqualified(id, player.id, disqualified).await?;
            let action = if disqualified { "disqualify" } else { "reinstate" };
            tx.audit(Some(actor.id), Some(id), action, json!({"player": player.name, "reason": reason}))
                .await?;
        }
        tx.commit().await?;
        if edit.disqualified == Some(true) {
            for live in self.store.read().unfinished(id, Some(player.id)).await? {
                self.void(actor, live, Some(&format!("{} was disqualified", player.name))).await?;
            }
        }
        Ok(entrant.into())
    }
}
