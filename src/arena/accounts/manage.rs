//! Replacing and revoking tokens, and closed registration.

use serde::Serialize;
use serde_json::json;
use utoipa::ToSchema;

use super::players::{ADMINISTRATOR, renewed};
use super::{Accounts, PlayerView};
use crate::arena::roles::{player_named, require};
use crate::arena::{Error, Result};
use crate::store::{Player, Role};

/// What a client may want to know before it does anything.
#[derive(Serialize, ToSchema)]
#[schema(as = Settings)]
pub(crate) struct SettingsView {
    /// Whether anyone may register. If not, organisers make the accounts.
    registration_open: bool,
    /// The most requests in one match.
    max_steps: u64,
    /// The most requests in one submission.
    max_batch: usize,
    /// How many version labels a player may start on one challenge in 24 hours.
    versions_per_day: u32,
}

impl Accounts {
    pub(crate) async fn public_settings(&self) -> Result<SettingsView> {
        Ok(SettingsView {
            registration_open: self.store.registration_open().await?,
            max_steps: self.settings.max_steps,
            max_batch: self.settings.max_batch,
            versions_per_day: self.settings.versions_per_day,
        })
    }

    /// With no `actor`, it is whoever starts the server.
    pub(crate) async fn set_registration(&self, actor: Option<&Player>, open: bool) -> Result<()> {
        actor.map_or(Ok(()), |actor| require(actor, Role::Administrator))?;
        if self.store.registration_open().await? == open {
            return Ok(());
        }
        let mut tx = self.store.begin().await?;
        tx.set_registration(open).await?;
        tx.audit(actor.map(|actor| actor.id), None, "set_registration", json!({"open": open})).await?;
        Ok(tx.commit().await?)
    }

    /// Revokes a player's token. With `renew`, it gives them a new one.
    pub(crate) async fn replace_token(&self, actor: &Player, name: &str, renew: bool) -> Result<PlayerView> {
        let player = self.changeable_player(name).await?;
        let mut tx = self.store.begin().await?;
        if actor.id != player.id {
            let own = tx.enrolment(&player.name).await?.1 == Some(actor.id);
            require(actor, if own { Role::Organiser } else { Role::Administrator })?;
            let action = if renew { "rotate_token" } else { "revoke_token" };
            tx.audit(Some(actor.id), None, action, json!({"player": player.name})).await?;
        }
        let token = match renew {
            true => Some(renewed(&mut tx, player.id).await?),
            false => tx.revoke_tokens(player.id).await.map(|()| None)?,
        };
        tx.commit().await?;
        Ok(PlayerView::new(player, token))
    }

    pub(super) async fn changeable_player(&self, name: &str) -> Result<Player> {
        let player = player_named(&self.store, name).await?;
        if player.name == ADMINISTRATOR {
            let detail = "the account `admin` is set by NEMESIS_ADMIN_TOKEN; change that and restart";
            return Err(Error::conflict("fixed_account", detail));
        }
        Ok(player)
    }
}
