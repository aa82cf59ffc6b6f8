//! Whoever is told of a match's steps as they are served.

use serde_json::Value;

use super::step::{AnyServed, Step};

pub(crate) trait Listener {
    /// A move of the adversary is about to be taken. The steps that it lets be served follow.
    fn taking(&mut self, _input: &Value) {}

    fn served(&mut self, step: &dyn AnyServed);

    /// Asked between the moves of a batch: whether to leave the rest of it untaken.
    fn has_enough(&mut self) -> bool {
        false
    }
}

impl Listener for Vec<Step> {
    fn served(&mut self, step: &dyn AnyServed) {
        self.push(step.to_step());
    }
}

/// Listens to nothing, for a replay.
impl Listener for () {
    fn served(&mut self, _step: &dyn AnyServed) {}
}
