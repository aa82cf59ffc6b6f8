//! Creating and showing challenges.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use serde_json::{Value, json};
use utoipa::ToSchema;

use crate::arena::contest::{Contests, text};
use crate::arena::live::start;
use crate::arena::roles::{check_manages, require};
use crate::arena::{Error, Lane, Page, Result, timestamp};
use crate::games::{Cost, Limits, ModelKind, brief, parse};
use crate::referee::{Seed, Spec};
use crate::store::{Challenge, ChallengeId, Player, Role, wall_clock};

/// A challenge to create. Its spec and `min_offline` never change.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct NewChallenge {
    /// Its name in addresses.
    #[schema(pattern = "^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$", example = "beat-fifo")]
    pub(in crate::arena) slug: String,
    /// Its title.
    #[schema(min_length = 1, max_length = 200)]
    name: String,
    /// Plain text for players.
    #[schema(max_length = 10_000)]
    description: Option<String>,
    /// A match spec, without `seed`.
    #[schema(value_type = Object, example = json!({"game": {"kind": "paging", "k": 3, "pages": 4}, "algorithm": "fifo", "steps": 100}))]
    pub(in crate::arena) spec: Value,
    /// The least that a score divides by, so that a short lucky start earns little; 1 if left out.
    #[schema(value_type = Option<f64>, minimum = 0)]
    min_offline: Option<Value>,
}

/// New words for a challenge. What is left out stays.
#[derive(Deserialize, Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct ChallengeEdit {
    /// Its title.
    name: Option<String>,
    /// Plain text for players.
    description: Option<String>,
}

/// A fixed spec with a leaderboard. A match scores online / max(offline, `min_offline`).
#[derive(Serialize, ToSchema)]
#[schema(as = Challenge)]
pub(crate) struct ChallengeView {
    /// Its number, from which tournaments derive seeds.
    id: ChallengeId,
    /// Its name in addresses.
    slug: String,
    /// Its title.
    name: String,
    /// Plain text.
    description: String,
    /// What its matches play.
    #[schema(value_type = Object)]
    spec: Box<RawValue>,
    /// The least that a score divides by.
    #[schema(value_type = f64)]
    min_offline: Cost,
    /// Whether coins or draws take part. If so, a player's matches are pooled; if not, the best counts.
    chance: bool,
    /// The proven bound on the algorithm's competitive ratio, if there is one.
    #[schema(required)]
    bound: Option<f64>,
    /// The highest score there is. Null if the solver cannot find it, or has not yet.
    #[schema(required)]
    best_score: Option<f64>,
    /// Whether the solver is still at work on `best_score`.
    solving: bool,
    /// Who made it; null for those that come with the server.
    #[schema(required)]
    organiser: Option<String>,
    /// When it was made.
    #[schema(format = DateTime)]
    created_at: String,
}

impl ChallengeView {
    fn new(challenge: Challenge) -> Result<Self> {
        Ok(Self {
            id: challenge.id,
            slug: challenge.slug,
            name: challenge.name,
            description: challenge.description,
            spec: RawValue::from_string(challenge.spec)?,
            min_offline: Cost::from_millionths(challenge.min_offline),
            chance: challenge.chance,
            bound: challenge.bound,
            best_score: challenge.best_score,
            solving: challenge.solve_at.is_some(),
            organiser: challenge.organiser,
            created_at: timestamp(challenge.created_at),
        })
    }
}

impl NewChallenge {
    /// Checks it, by setting a match of its `spec` up.
    pub(in crate::arena) fn checked(
        &self,
        spec: Spec,
        by: Option<&Player>,
        limits: &Limits,
    ) -> Result<Challenge> {
        let (slug, name) = (text::slug(&self.slug)?, text::title(&self.name)?);
        if spec.seed.is_some() {
            return Err(Error::invalid(
                "ranked_seed",
                "spec.seed is not allowed: ranked matches take no chosen seed",
            ));
        }
        let min_offline = self.min_offline.as_ref().map_or(Ok(Cost::ONE), parse::cost);
        let min_offline =
            min_offline.map_err(|why| Error::invalid("invalid_body", format!("min_offline {why}")))?;
        let has_length = spec.steps.is_some();
        let (spec, machine) = start(spec, &Seed::random(), limits)?;
        let facts = machine.facts();
        let chance = facts.randomized || matches!(spec.model, ModelKind::Diffuse | ModelKind::Markov);
        Ok(Challenge {
            id: ChallengeId(0),
            slug,
            name,
            description: text::prose("description", self.description.as_deref().unwrap_or_default())?,
            spec: spec.json().to_string(),
            min_offline: min_offline.millionths(),
            chance,
            bound: facts.bound.filter(|bound| bound.is_finite()),
            best_score: None,
            solve_at: (has_length && !chance).then_some(0),
            created_by: by.map(|player| player.id),
            organiser: None,
            created_at: wall_clock(),
        })
    }
}

impl Contests {
    pub(crate) async fn create_challenge(
        self: &Arc<Self>,
        actor: &Player,
        new: NewChallenge,
    ) -> Result<ChallengeView> {
        require(actor, Role::Organiser)?;
        let (spec, limits, by) = (self.settings.read_spec(&new.spec)?, self.settings.limits(), actor.clone());
        let check = move || new.checked(spec, Some(&by), &limits);
        let challenge = self.compute.run(Lane::Player(Some(actor.id)), u64::MAX, check).await??;
        let mut tx = self.store.begin().await?;
        if !tx.add_challenge(&challenge).await? {
            return Err(Error::conflict(
                "slug_taken",
                format!("there is a challenge {} already", challenge.slug),
            ));
        }
        tx.audit(Some(actor.id), None, "create_challenge", json!({"challenge": challenge.slug})).await?;
        tx.commit().await?;
        let challenge = self.challenge(&challenge.slug).await?;
        self.solve_soon(std::slice::from_ref(&challenge));
        ChallengeView::new(challenge)
    }

    pub(crate) async fn edit_challenge(
        &self,
        actor: &Player,
        slug: &str,
        edit: ChallengeEdit,
    ) -> Result<ChallengeView> {
        let challenge = self.challenge(slug).await?;
        check_manages(actor, challenge.created_by, "challenge")?;
        let name = edit.name.as_deref().map(text::title).transpose()?;
        let description =
            edit.description.as_deref().map(|new| text::prose("description", new)).transpose()?;
        let mut tx = self.store.begin().await?;
        tx.reword_challenge(challenge.id, name.as_deref(), description.as_deref()).await?;
        tx.audit(Some(actor.id), None, "edit_challenge", json!({"challenge": slug, "to": edit})).await?;
        tx.commit().await?;
        ChallengeView::new(self.challenge(slug).await?)
    }

    pub(in crate::arena) async fn challenge(&self, slug: &str) -> Result<Challenge> {
        let missing = || Error::not_found(format_args!("challenge {}", brief(&slug.into())));
        self.store.challenge(slug).await?.ok_or_else(missing)
    }

    pub(crate) async fn show_challenge(self: &Arc<Self>, slug: &str) -> Result<ChallengeView> {
        ChallengeView::new(self.solved_challenge(slug).await?)
    }

    pub(crate) async fn list_challenges(
        self: &Arc<Self>,
        after: i64,
        limit: usize,
    ) -> Result<Page<ChallengeView>> {
        let (mut challenges, mut more) = self.store.challenges(after, limit).await?;
        if self.solve_briefly(&challenges).await {
            (challenges, more) = self.store.challenges(after, limit).await?;
        }
        let next = challenges.last().filter(|_| more).map(|challenge| challenge.id.to_string());
        Ok(Page { items: challenges.into_iter().map(ChallengeView::new).collect::<Result<_>>()?, next })
    }
}
