//! Changing a player's name, role, id and address, and erasing a player.

use serde::Deserialize;
use serde_json::json;
use utoipa::ToSchema;

use super::players::checked_name;
use super::{Accounts, PlayerView, audit_names};
use crate::arena::live::LiveMatches;
use crate::arena::names::checked_line;
use crate::arena::roles::{manages, require};
use crate::arena::{Error, Result};
use crate::games::brief;
use crate::store::{Account, Identity, Player, Role};

const MAX_IDENTITY_CHARS: usize = 254;

/// Changes to a player. What is left out stays.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct PlayerEdit {
    /// What they may do from now on. Only administrators set it.
    role: Option<Role>,
    /// Their name from now on, in past results too.
    #[schema(min_length = 1, max_length = 64)]
    name: Option<String>,
    /// The school's id for the student.
    student_id: Option<String>,
    /// The student's address.
    email: Option<String>,
}

impl Accounts {
    /// An enrolled student may not rename or erase themselves, since their teacher's grades go by the account.
    async fn account_in_care_of(&self, actor: &Player, name: &str) -> Result<Account> {
        let account = self.store.account(self.changeable_player(name).await?.id).await?;
        if manages(Some(actor), account.enrolled_by)
            || (actor.id == account.player.id && account.enrolled_by.is_none())
        {
            return Ok(account);
        }
        let who = if account.enrolled_by.is_some() {
            "the organiser who enrolled this player"
        } else {
            "this player"
        };
        Err(Error::forbidden("not_your_player", format!("only {who}, or an administrator, may do that")))
    }

    pub(crate) async fn edit_player(
        &self,
        actor: &Player,
        name: &str,
        edit: PlayerEdit,
    ) -> Result<PlayerView> {
        if edit.role.is_some() {
            require(actor, Role::Administrator)?;
        }
        let Player { id, mut name, .. } = self.account_in_care_of(actor, name).await?.player;
        let checked = |field, text: Option<String>| {
            text.map(|text| checked_line("invalid_text", field, &text, MAX_IDENTITY_CHARS)).transpose()
        };
        let identity = Identity {
            student_id: checked("student_id", edit.student_id)?,
            email: checked("email", edit.email)?,
        };
        let mut tx = self.store.begin().await?;
        if let Some(new) = edit.name.as_deref().map(checked_name).transpose()?.filter(|new| *new != name) {
            tx.touch_tournaments_of(id).await?;
            if !tx.rename_player(id, &new).await? {
                return Err(Error::conflict(
                    "name_taken",
                    format!("the name {} is taken", brief(&new.into())),
                ));
            }
            audit_names::rename(&mut tx, &name, &new).await?;
            tx.audit(Some(actor.id), None, "rename_player", json!({"player": new, "from": name})).await?;
            name = new;
        }
        if identity != Identity::default() {
            require(actor, Role::Organiser)?;
            tx.update_identity(id, &identity).await?;
            tx.audit(Some(actor.id), None, "edit_student", json!({"player": name})).await?;
        }
        if let Some(role) = edit.role {
            tx.set_role(id, role).await?;
            tx.audit(Some(actor.id), None, "set_role", json!({"player": name, "role": role})).await?;
        }
        tx.commit().await?;
        Ok(PlayerView::of_account(actor, self.store.account(id).await?))
    }

    /// Removes all that tells who the player was. Their matches stay under a blank name, as others' results rest on them.
    pub(crate) async fn erase_player(&self, live: &LiveMatches, actor: &Player, name: &str) -> Result<()> {
        let Account { player, student_id, email, .. } = self.account_in_care_of(actor, name).await?;
        let mut tx = self.store.begin().await?;
        tx.touch_tournaments_of(player.id).await?;
        let mut blank = format!("erased-{}", player.id);
        while !tx.rename_player(player.id, &blank).await? {
            blank = format!("erased-{}-{}", player.id, rand::random::<u32>());
        }
        tx.erase_player(player.id).await?;
        audit_names::erase(&mut tx, &player.name, student_id.into_iter().chain(email).collect(), &blank)
            .await?;
        tx.audit(Some(actor.id), None, "erase_player", json!({"player": blank})).await?;
        tx.commit().await?;
        live.expire(self.store.open_matches_of(player.id).await?, true).await;
        Ok(())
    }
}
