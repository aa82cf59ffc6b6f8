//! Who a name is, and what their role lets them do.

use super::{Error, Result};
use crate::games::brief;
use crate::store::{Player, PlayerId, Role, Store};

pub(super) async fn player_named(store: &Store, name: &str) -> Result<Player> {
    store.player_named(name).await?.ok_or_else(|| no_player(name))
}

pub(super) fn no_player(name: &str) -> Error {
    Error::not_found(format_args!("player {}", brief(&name.into())))
}

pub(super) fn require(player: &Player, role: Role) -> Result<()> {
    if player.role >= role {
        return Ok(());
    }
    let detail = format!("this needs the role {}, and yours is {}", role.word(), player.role.word());
    Err(Error::forbidden("role_required", detail))
}

/// Whether `player` runs what `owner` made. With no owner, only administrators do.
pub(super) fn manages(player: Option<&Player>, owner: Option<PlayerId>) -> bool {
    player.is_some_and(|player| {
        player.role == Role::Administrator || (player.role == Role::Organiser && Some(player.id) == owner)
    })
}

/// Whose lists leave out what is closed to them: a player's or a stranger's, but not an administrator's.
pub(super) fn restricted(viewer: Option<&Player>) -> Option<Option<PlayerId>> {
    (!manages(viewer, None)).then(|| viewer.map(|viewer| viewer.id))
}

pub(super) fn check_manages(player: &Player, owner: Option<PlayerId>, what: &str) -> Result<()> {
    if manages(Some(player), owner) {
        return Ok(());
    }
    let detail = format!("only this {what}'s own organiser, or an administrator, may do that");
    Err(Error::forbidden("not_the_organiser", detail))
}
