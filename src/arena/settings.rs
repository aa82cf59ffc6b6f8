//! The limits on matches. Each is a flag of `nemesis serve`, and its error names it.

use serde_json::Value;

use super::{Error, Result};
use crate::games::Limits;
use crate::referee::Spec;

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Limits on matches")]
pub(crate) struct Settings {
    /// Requests in one match.
    #[arg(long, env = "NEMESIS_MAX_STEPS", default_value_t = Limits::default().steps, value_name = "N")]
    pub max_steps: u64,
    /// Requests in one submission.
    #[arg(long, env = "NEMESIS_MAX_BATCH", default_value_t = 10_000, value_name = "N")]
    pub max_batch: usize,
    /// The size of a spec, as compact JSON.
    #[arg(long, env = "NEMESIS_MAX_SPEC_BYTES", default_value_t = 1 << 20, value_name = "BYTES")]
    pub max_spec_bytes: usize,
    /// The memory that a spec may need by its last step.
    #[arg(long, env = "NEMESIS_MAX_MATCH_BYTES", default_value_t = Limits::default().match_bytes, value_name = "BYTES")]
    pub max_match_bytes: u64,
    /// The operations that setting a spec up may need.
    #[arg(long, env = "NEMESIS_MAX_SETUP_WORK", default_value_t = Limits::default().setup_work, value_name = "N")]
    pub max_setup_work: u64,
    /// The operations that one step of a spec may need.
    #[arg(long, env = "NEMESIS_MAX_STEP_WORK", default_value_t = Limits::default().step_work, value_name = "N")]
    pub max_step_work: u64,
    /// The operations that all steps of a spec may need.
    #[arg(long, env = "NEMESIS_MAX_MATCH_WORK", default_value_t = Limits::default().match_work, value_name = "N")]
    pub max_match_work: u64,
    /// The computation that a match may really use before it takes no more requests.
    #[arg(long, env = "NEMESIS_MAX_MATCH_SECONDS", default_value_t = 600, value_name = "SECONDS")]
    pub max_match_seconds: u32,
    /// The stored text of a match's steps, past which it takes no more requests.
    #[arg(long, env = "NEMESIS_MAX_HISTORY_BYTES", default_value_t = 512 << 20, value_name = "BYTES")]
    pub max_history_bytes: u64,
    /// The answers to one submission.
    #[arg(long, env = "NEMESIS_MAX_ANSWER_BYTES", default_value_t = 32 << 20, value_name = "BYTES")]
    pub max_answer_bytes: usize,
    /// The computation for one submission of several requests.
    #[arg(long, env = "NEMESIS_MAX_ANSWER_SECONDS", default_value_t = 45, value_name = "SECONDS")]
    pub max_answer_seconds: u32,
    /// Matches that one player has created and that are not over.
    #[arg(long, env = "NEMESIS_MAX_LIVE_MATCHES", default_value_t = 1000, value_name = "N")]
    pub max_live_matches: u32,
    /// The estimated memory of all matches in memory; past it, the longest idle ones leave.
    #[arg(long, env = "NEMESIS_MAX_RESIDENT_BYTES", default_value_t = 2 << 30, value_name = "BYTES")]
    pub max_resident_bytes: u64,
    /// How long an idle match stays in memory. It is rebuilt when it is next needed.
    #[arg(long, env = "NEMESIS_UNLOAD_AFTER", default_value_t = 600, value_name = "SECONDS")]
    pub unload_after: u32,
    /// How long a match may go without a move before it ends as abandoned.
    #[arg(long, env = "NEMESIS_ABANDON_AFTER", default_value_t = 86_400, value_name = "SECONDS")]
    pub abandon_after: u32,
    /// How long a match of a series may last before it is counted as it stands.
    #[arg(long, env = "NEMESIS_POOLED_MATCH_SECONDS", default_value_t = 86_400, value_name = "SECONDS")]
    pub pooled_match_seconds: u32,
    /// Version labels that a player may start on one challenge in 24 hours.
    #[arg(long, env = "NEMESIS_VERSIONS_PER_DAY", default_value_t = 3, value_name = "N",
          value_parser = clap::value_parser!(u32).range(1..))]
    pub versions_per_day: u32,
}

impl Settings {
    /// Reads a spec that a user sent.
    pub(super) fn read_spec(&self, value: &Value) -> Result<Spec> {
        let (size, most) = (value.to_string().len(), self.max_spec_bytes);
        if size > most {
            let detail = format!("the spec has {size} bytes; the limit max-spec-bytes is {most}");
            return Err(Error::invalid("spec_too_large", detail));
        }
        Ok(Spec::from_json(value)?)
    }

    pub(super) fn limits(&self) -> Limits {
        Limits {
            steps: self.max_steps,
            match_bytes: self.max_match_bytes,
            setup_work: self.max_setup_work,
            step_work: self.max_step_work,
            match_work: self.max_match_work,
        }
    }
}
