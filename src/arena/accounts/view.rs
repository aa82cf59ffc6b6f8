//! A player, in its wire form.

use serde::Serialize;
use utoipa::ToSchema;

use crate::arena::student::StudentView;
use crate::arena::timestamp;
use crate::store::{Account, Player, PlayerId, Role};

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
    /// With a `token`: an address that signs a browser in with it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub link: Option<String>,
    /// For oneself: true if one is in a private tournament, so that public play would show one's name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub private: Option<bool>,
    #[serde(flatten)]
    pub student: StudentView,
}

impl PlayerView {
    pub(crate) fn new(player: Player, token: Option<String>) -> Self {
        let Player { id, name, role, created_at } = player;
        Self {
            id,
            name,
            role,
            created_at: timestamp(created_at),
            token,
            link: None,
            private: None,
            student: StudentView::default(),
        }
    }

    pub(super) fn of_account(viewer: &Player, account: Account) -> Self {
        Self { student: StudentView::new(viewer, &account), ..Self::new(account.player, None) }
    }
}
