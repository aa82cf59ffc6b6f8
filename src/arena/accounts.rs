//! Roles, replacing and revoking tokens, closed registration, and enrolling a class.

use serde::Serialize;
use serde_json::json;
use utoipa::ToSchema;

use super::players::{ADMINISTRATOR, new_token, token_hash};
use super::views::{Page, PlayerView};
use super::{Arena, Error, Lane, Result, roster};
use crate::games::brief;
use crate::store::{Player, PlayerId, Role, Tx};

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

/// One row of a roster.
#[derive(Serialize, ToSchema)]
pub(crate) struct Enrolled {
    /// The line of the file, from 1.
    pub line: u64,
    /// The player's name.
    pub name: String,
    /// Shown only now. Null for an account that was there already, which keeps its token.
    #[schema(required)]
    pub token: Option<String>,
}

/// What to do with a roster.
#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct Enrolment {
    /// The heading of the column with the names, if it is not a usual one.
    column: Option<String>,
    /// The code page, such as `windows-1251`, of a file that is not in UTF-8, UTF-16 or Windows-1252.
    encoding: Option<String>,
    /// The slug of a tournament to enter everyone in.
    tournament: Option<String>,
    /// Accept names of accounts that you did not enrol. Anyone could have registered those.
    existing: Option<bool>,
    /// Give new tokens to the players whom you enrolled before.
    renew: Option<bool>,
}

pub(super) fn require(player: &Player, role: Role) -> Result<()> {
    if player.role >= role {
        return Ok(());
    }
    let detail = format!("this needs the role {}, and yours is {}", role.word(), player.role.word());
    Err(Error::forbidden("role_required", detail))
}

impl Arena {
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

    pub(crate) async fn list_players(
        &self,
        actor: &Player,
        after: i64,
        limit: usize,
    ) -> Result<Page<PlayerView>> {
        require(actor, Role::Organiser)?;
        let players = self.store.players(after, limit + 1).await?;
        let views = players.into_iter().map(|player| PlayerView::new(player, None));
        Ok(Page::cut(views.collect(), limit, |player| player.id.0))
    }

    pub(crate) async fn set_role(&self, actor: &Player, name: &str, role: Role) -> Result<Player> {
        require(actor, Role::Administrator)?;
        let player = self.changeable_player(name).await?;
        let mut tx = self.store.begin().await?;
        tx.set_role(player.id, role).await?;
        tx.audit(Some(actor.id), None, "set_role", json!({"player": player.name, "role": role})).await?;
        tx.commit().await?;
        Ok(Player { role, ..player })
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

    async fn changeable_player(&self, name: &str) -> Result<Player> {
        let player = self.player_named(name).await?;
        if player.name == ADMINISTRATOR {
            let detail = "the account `admin` is set by NEMESIS_ADMIN_TOKEN; change that and restart";
            return Err(Error::conflict("fixed_account", detail));
        }
        Ok(player)
    }

    /// Makes an account for each new name in a roster: for all of them, or for none.
    pub(crate) async fn enrol(&self, actor: &Player, file: Vec<u8>, how: Enrolment) -> Result<Vec<Enrolled>> {
        require(actor, Role::Organiser)?;
        let tournament = match &how.tournament {
            Some(slug) => Some(self.managed_tournament(actor, slug).await?.id),
            None => None,
        };
        let read = move || roster::read(&file, how.column.as_deref(), how.encoding.as_deref());
        let names = self.compute.run(Lane::Player(Some(actor.id)), u64::MAX, read).await??;
        let mut tx = self.store.begin().await?;
        let (mut enrolled, mut ids) = (Vec::new(), Vec::new());
        for (line, name) in names {
            let (id, fresh) = match tx.add_player(&name, Role::Player).await? {
                Some(player) => {
                    tx.set_enroller(player.id, actor.id).await?;
                    (player.id, true)
                }
                None => match tx.enrolment(&name).await? {
                    (id, Some(by)) if by == actor.id => (id, how.renew == Some(true)),
                    (id, _) if how.existing == Some(true) => (id, false),
                    _ => return Err(not_yours(line, &name)),
                },
            };
            let token = if fresh { Some(renewed(&mut tx, id).await?) } else { None };
            ids.push(id);
            enrolled.push(Enrolled { line, name, token });
        }
        if let Some(id) = tournament {
            super::contest::enter_all(&mut tx, id, &ids).await?;
        }
        let tokens = enrolled.iter().filter(|row| row.token.is_some()).count();
        tx.audit(Some(actor.id), tournament, "enrol", json!({"players": ids.len(), "tokens": tokens}))
            .await?;
        tx.commit().await?;
        Ok(enrolled)
    }
}

fn not_yours(line: u64, name: &str) -> Error {
    let detail = format!(
        "line {line}: the name {} belongs to an account that you did not enrol; change the name, or \
         accept such accounts with the option `existing`",
        brief(&name.into())
    );
    Error::conflict("name_taken", detail)
}

/// Gives a player a token in place of any that they had.
async fn renewed(tx: &mut Tx, player: PlayerId) -> Result<String> {
    let token = new_token();
    tx.revoke_tokens(player).await?;
    tx.add_token(player, &token_hash(&token)).await?;
    Ok(token)
}
