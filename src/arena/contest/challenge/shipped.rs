//! The challenges that come with the server.

use super::NewChallenge;
use crate::arena::Result;
use crate::arena::contest::Contests;
use crate::games::Limits;
use crate::referee::{Spec, shipped};

impl Contests {
    /// Adds those that the database lacks. Nodes that start together add each one once.
    pub(in crate::arena) async fn ship_challenges(&self) -> Result<()> {
        let present = self.store.shipped_slugs().await?;
        let mut missing: Vec<NewChallenge> = serde_json::from_str(shipped::JSON)?;
        missing.retain(|new| present.iter().all(|(slug,)| *slug != new.slug));
        if missing.is_empty() {
            return Ok(());
        }
        let mut tx = self.store.begin().await?;
        for new in missing {
            tx.add_challenge(&new.checked(Spec::from_json(&new.spec)?, None, &Limits::default())?).await?;
        }
        Ok(tx.commit().await?)
    }
}
