//! Moves for steps that are stored already: the same move gets the same answer, another a conflict.

use serde_json::Value;

use crate::arena::{Error, Result, Settings};
use crate::referee::same_json;
use crate::store::{Chunk, Entry, Record, StepList, Store};

fn same(stored: &[u8], sent: &Value) -> Result<bool> {
    Ok(stored == sent.to_string().as_bytes() || same_json(&serde_json::from_slice(stored)?, sent))
}

/// How many of `inputs`, from step `first` on, are stored, and the steps that they were answered with.
pub(super) async fn requests(
    store: &Store,
    settings: &Settings,
    record: &Record,
    first: i64,
    inputs: &[Value],
) -> Result<(usize, StepList)> {
    let (id, taken) = (record.header.id, record.progress.step);
    if first < 1 {
        return Err(Error::step_conflict(taken + 1, "steps count from 1"));
    } else if first > taken {
        return Err(Error::step_conflict(taken + 1, format_args!("step {first} would leave a gap")));
    }
    let last = taken.min(first - 1 + inputs.len() as i64);
    // The last move that has been compared, and the first and last steps that answered any of them.
    let (mut compared, mut answered) = (first - 1, None);
    let mut cursor = store.find_move(id, first).await?;
    'pages: while let page = store.chunks(record, &mut cursor, i64::MAX).await?
        && !page.is_empty()
    {
        for entry in page.iter().flat_map(Chunk::entries) {
            match entry {
                Entry::Step { text, released: true, .. } if compared >= first => {
                    answered = Some((answered.map_or(text.step, |(from, _)| from), text.step));
                }
                _ if compared == last => break 'pages,
                Entry::Move { step, input } if step == compared + 1 => {
                    if !same(input, &inputs[(step - first) as usize])? {
                        let why = format_args!("step {step} is stored with another request");
                        return Err(Error::step_conflict(taken + 1, why));
                    }
                    compared = step;
                }
                _ => {}
            }
        }
    }
    if compared < last {
        return Err(Error::internal(format_args!("move {} of match {id} is missing", compared + 1)));
    }
    let (mut steps, (from, through)) = (StepList::default(), answered.unwrap_or((1, 0)));
    while from + steps.len() <= through {
        let most = settings.max_answer_bytes;
        if steps.size() > most {
            let detail =
                format!("the answers pass the limit max-answer-bytes, {most}; send fewer requests at once");
            return Err(Error::invalid("limit_exceeded", detail));
        }
        steps.extend(store.steps(record, from - 1 + steps.len(), through).await?);
    }
    Ok(((last - first + 1) as usize, steps))
}

/// The stored step that `action` answered.
pub(super) async fn action(store: &Store, record: &Record, step: i64, action: &Value) -> Result<StepList> {
    let next = record.progress.served + 1;
    if !(1..next).contains(&step) {
        return Err(Error::step_conflict(next, format_args!("step {step} is not waiting for an action")));
    }
    let steps = store.steps(record, step - 1, step).await?;
    match steps.reply_to(step) {
        Some(reply) if same(reply, action)? => Ok(steps),
        _ => Err(Error::step_conflict(next, format_args!("step {step} is stored with another action"))),
    }
}
