//! Registration and tokens.

use sha2::{Digest, Sha256};

use super::Accounts;
use crate::arena::names::checked_line;
use crate::arena::{Error, Kind, Result};
use crate::games::brief;
use crate::store::{Player, PlayerId, Role, Store, Tx};

/// The player behind the configured administrator's token.
pub(super) const ADMINISTRATOR: &str = "admin";
const MAX_NAME_CHARS: usize = 64;

/// A token has 256 random bits, so a fast hash protects it.
pub(super) fn token_hash(token: &str) -> String {
    hex::encode(Sha256::digest(token))
}

pub(super) fn new_token() -> String {
    format!("nms_{}", hex::encode(rand::random::<[u8; 32]>()))
}

/// Gives a player a token in place of any that they had.
pub(super) async fn renewed(tx: &mut Tx, player: PlayerId) -> Result<String> {
    let token = new_token();
    tx.revoke_tokens(player).await?;
    tx.add_token(player, &token_hash(&token)).await?;
    Ok(token)
}

/// A name with its spaces tidied. Any visible text will do, markup included.
pub(super) fn checked_name(name: &str) -> Result<String> {
    match checked_line("invalid_name", "name", name, MAX_NAME_CHARS)? {
        // A browser would read these as steps in the path of the player's page.
        name if name == "." || name == ".." => {
            Err(Error::invalid("invalid_name", "name must be more than dots"))
        }
        name if crate::store::name_key(&name).is_empty() => {
            Err(Error::invalid("invalid_name", "name must not be blank"))
        }
        name => Ok(name),
    }
}

/// The player and token hash for the configured administrator.
///
/// The name is claimed even with no token set, so that nobody can register it in the meantime.
pub(super) async fn administrator(store: &Store, token: Option<&str>) -> Result<Option<(String, Player)>> {
    let mut tx = store.begin().await?;
    tx.add_player(ADMINISTRATOR, Role::Administrator).await?;
    tx.commit().await?;
    let player = store.player_named(ADMINISTRATOR).await?;
    Ok(token.map(token_hash).zip(player.map(|player| Player { role: Role::Administrator, ..player })))
}

impl Accounts {
    /// Adds a player, and returns the only copy of their token.
    pub(crate) async fn register(&self, by: Option<&Player>, name: &str) -> Result<(Player, String)> {
        let organiser = by.filter(|by| by.role >= Role::Organiser);
        if organiser.is_none() && !self.store.registration_open().await? {
            let detail = "registration is closed on this server; ask an organiser for an account";
            return Err(Error::forbidden("registration_closed", detail));
        }
        let (name, token) = (checked_name(name)?, new_token());
        let mut tx = self.store.begin().await?;
        let Some(player) = tx.add_player(&name, Role::Player).await? else {
            return Err(Error::conflict("name_taken", format!("the name {} is taken", brief(&name.into()))));
        };
        if let Some(organiser) = organiser {
            tx.set_enroller(player.id, organiser.id).await?;
        }
        tx.add_token(player.id, &token_hash(&token)).await?;
        tx.commit().await?;
        Ok((player, token))
    }

    pub(crate) async fn authenticate(&self, token: &str) -> Result<Player> {
        let hash = token_hash(token);
        if let Some((_, player)) = self.administrator.as_ref().filter(|(known, _)| *known == hash) {
            return Ok(player.clone());
        }
        let unknown =
            || Error::new(Kind::Unauthorized, "invalid_token", "the token is unknown or was revoked");
        self.store.player_with_token(&hash).await?.ok_or_else(unknown)
    }
}
