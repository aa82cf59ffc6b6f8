//! What a player asks for when creating a match.

use serde::Deserialize;
use serde_json::Value;
use utoipa::ToSchema;

use super::clock::TimeControl;
use super::{Creation, Draft, LiveMatches};
use crate::arena::roles::player_named;
use crate::arena::{Error, Result};
use crate::store::{Contended, Player, Ranked, Record, Seat};

/// What to play: a `spec` of your own, or a `challenge`, which is ranked. `seat`, `adversary`,
/// `opponent` and `clock` are for a spec whose algorithm is `remote`.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct NewMatch {
    /// The game, algorithm, model and length; the catalog lists what can go in it.
    #[schema(value_type = Option<Object>, example = json!({"game": {"kind": "paging", "k": 3}, "algorithm": "lru", "steps": 100}))]
    pub spec: Option<Value>,
    /// The slug of a challenge.
    pub challenge: Option<String>,
    /// Makes the match unranked and unseen by others. With a `challenge`, it allows a `clock`.
    pub practice: Option<bool>,
    /// The slug of a gauntlet that you have joined, to use one of its attempts at `challenge`.
    pub tournament: Option<String>,
    /// A label for your bot. Where chance takes part, each label has its own series on the leaderboard.
    #[schema(min_length = 1, max_length = 64)]
    pub version: Option<String>,
    /// The creator's seat: `adversary` if left out, unless the house takes that.
    pub seat: Option<Seat>,
    /// A built-in adversary for the house to play: its name, or an object with `name` and parameters.
    pub adversary: Option<Value>,
    /// The only player who may join. Anyone may if it is left out.
    pub opponent: Option<String>,
    pub clock: Option<TimeControl>,
}

impl NewMatch {
    /// Whether it has a field that belongs with a challenge.
    pub(in crate::arena) fn is_on_challenge(&self) -> bool {
        self.challenge.is_some() || self.tournament.is_some() || self.version.is_some()
    }
}

impl LiveMatches {
    pub(in crate::arena) async fn create_unranked(
        &self,
        player: &Player,
        new: NewMatch,
        creation: &Creation,
    ) -> Result<Record> {
        let prepared = self.prepare(self.draft(player, new).await?).await?;
        self.add(self.store.begin_on(Contended::Player(player.id.0)).await?, prepared, Some(creation)).await
    }

    async fn draft(&self, player: &Player, new: NewMatch) -> Result<Draft> {
        let refuse = |detail: &str| Err(Error::invalid("invalid_seats", detail));
        let missing = || Error::invalid("invalid_body", "missing field `spec`, or `challenge` in its place");
        let spec = self.settings.read_spec(new.spec.as_ref().ok_or_else(missing)?)?;
        let seat =
            new.seat.unwrap_or(if new.adversary.is_some() { Seat::Algorithm } else { Seat::Adversary });
        if !spec.is_remote()
            && (seat == Seat::Algorithm
                || new.adversary.is_some()
                || new.opponent.is_some()
                || new.clock.is_some())
        {
            return refuse(
                r#"`seat`, `adversary`, `opponent` and `clock` need a spec with "algorithm": "remote""#,
            );
        }
        if new.adversary.is_some() && (seat == Seat::Adversary || new.opponent.is_some()) {
            return refuse(
                "with a built-in `adversary` you take the algorithm's seat, and there is no `opponent`",
            );
        }
        let practice = new.practice == Some(true);
        if practice && spec.is_remote() && new.adversary.is_none() {
            return refuse(
                "nobody else sees a `practice` match, so a remote algorithm needs a built-in `adversary`",
            );
        }
        let invited = match &new.opponent {
            Some(name) => Some(player_named(&self.store, name).await?.id),
            None => None,
        };
        Ok(Draft {
            spec,
            created_by: Some(player.id),
            adversary: (seat == Seat::Adversary).then(|| player.clone()),
            algorithm: (seat == Seat::Algorithm).then(|| player.clone()),
            house: new.adversary,
            invited,
            draw: Vec::new(),
            clock: new.clock.map(TimeControl::checked).transpose()?,
            seed: None,
            ranked: Ranked { practice, ..Ranked::default() },
        })
    }
}
