//! Matches as a viewer may see them.

mod export;
mod history;
mod pushes;
mod secrets;
mod step_view;
mod turn;
pub(crate) mod views;
mod visibility;

use std::sync::Arc;

pub(crate) use export::ExportFormat;
pub(crate) use history::MatchQuery;
pub(super) use secrets::frozen_since;
pub(crate) use step_view::StepView;
pub(crate) use visibility::Lens;

use super::live::LiveMatches;
use crate::store::Store;

pub(crate) struct Reader {
    store: Store,
    live: Arc<LiveMatches>,
}

impl Reader {
    pub(super) fn new(store: Store, live: Arc<LiveMatches>) -> Self {
        Self { store, live }
    }
}
