//! A player, in its wire form.

use serde::Serialize;
use utoipa::ToSchema;

use crate::arena::timestamp;
use crate::store::{Player, PlayerId, Role};

/// A player.
#[derive(Serialize, ToSchema)]
#[schema(as = Player)]
pub(crate) struct PlayerView {
    pub id: PlayerId,
    pub name: String,
    pub role: Role,
    #[schema(format = DateTime)]
    pub created_at: String,
    /// Shown once, when it is made.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub token: Option<String>,
}

impl PlayerView {
    pub(crate) fn new(player: Player, token: Option<String>) -> Self {
        let Player { id, name, role, created_at } = player;
        Self { id, name, role, created_at: timestamp(created_at), token }
    }
}
