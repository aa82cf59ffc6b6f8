//! Moves for steps that are stored already: the same move gets the same answer, another a conflict.

use serde_json::Value;

use super::LiveMatches;
use crate::arena::{Error, Result};
use crate::referee::same_json;
use crate::store::{Answer, Record};

fn same(stored: &str, sent: &Value) -> Result<bool> {
    let text = sent.to_string();
    Ok(stored == text || same_json(&serde_json::from_str(stored)?, sent))
}

impl LiveMatches {
    /// How many of `inputs`, from step `first` on, are stored, and the answers that they got.
    pub(in crate::arena) async fn repeated_requests(
        &self,
        record: &Record,
        first: i64,
        inputs: &[Value],
    ) -> Result<(usize, Vec<Answer>)> {
        let (id, taken) = (record.header.id, record.progress.step);
        if first < 1 {
            return Err(Error::step_conflict(taken + 1, "steps count from 1"));
        } else if first > taken {
            return Err(Error::step_conflict(taken + 1, format_args!("step {first} would leave a gap")));
        }
        let last = taken.min(first - 1 + inputs.len() as i64);
        let before = self.store.moves(id, (first - 2).max(0), first - 1).await?;
        let served_before = before.first().map_or(0, |taken| taken.served);
        let (mut step, mut served) = (first - 1, served_before);
        while step < last {
            for stored in self.store.moves(id, step, last).await? {
                if !same(&stored.input, &inputs[(stored.step - first) as usize])? {
                    let why = format_args!("step {} is stored with another request", stored.step);
                    return Err(Error::step_conflict(taken + 1, why));
                }
                (step, served) = (stored.step, stored.served);
            }
        }
        // A remote algorithm answers later, so these requests were first accepted with no steps.
        let served = if record.header.is_remote() { served_before } else { served };
        let mut answers: Vec<Answer> = Vec::new();
        while served_before + (answers.len() as i64) < served {
            let most = self.settings.max_answer_bytes;
            if answers.iter().map(Answer::bytes).sum::<usize>() > most {
                let detail = format!(
                    "the answers pass the limit max-answer-bytes, {most}; send fewer requests at once"
                );
                return Err(Error::invalid("limit_exceeded", detail));
            }
            answers.extend(self.store.answers(id, served_before + answers.len() as i64, served).await?);
        }
        Ok(((last - first + 1) as usize, answers))
    }

    /// The stored step that `action` answered.
    pub(in crate::arena) async fn repeated_action(
        &self,
        record: &Record,
        step: i64,
        action: &Value,
    ) -> Result<Vec<Answer>> {
        let next = record.progress.served + 1;
        if !(1..next).contains(&step) {
            return Err(Error::step_conflict(next, format_args!("step {step} is not waiting for an action")));
        }
        let answers = self.store.answers(record.header.id, step - 1, step).await?;
        match answers.first().and_then(|answer| answer.reply.as_deref()) {
            Some(reply) if same(reply, action)? => Ok(answers),
            _ => Err(Error::step_conflict(next, format_args!("step {step} is stored with another action"))),
        }
    }
}
