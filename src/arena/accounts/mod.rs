//! Players, their tokens and roles, and classes.

mod audit_names;
mod directory;
mod edit;
mod enrol;
mod manage;
mod players;
mod roster;
mod view;

use std::sync::Arc;

pub(crate) use edit::PlayerEdit;
pub(crate) use enrol::{EnrolledClass, Enrolment};
pub(crate) use manage::SettingsView;
pub(crate) use view::PlayerView;

use super::compute::Compute;
use super::{Result, Settings};
use crate::store::{Player, Store};

pub(crate) struct Accounts {
    store: Store,
    settings: Arc<Settings>,
    compute: Arc<Compute>,
    /// The hash of the configured administrator's token, and that player.
    administrator: Option<(String, Player)>,
}

impl Accounts {
    pub(super) async fn open(
        store: Store,
        settings: Arc<Settings>,
        compute: Arc<Compute>,
        admin_token: Option<&str>,
    ) -> Result<Self> {
        Ok(Self {
            administrator: players::administrator(&store, admin_token).await?,
            store,
            settings,
            compute,
        })
    }
}
