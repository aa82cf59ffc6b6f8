//! Players' names in the audit log. A record about a player has their name in `player`, which follows
//! a renaming, so that erasing them finds every such record.

use serde_json::Value;

use crate::arena::Result;
use crate::store::Tx;

/// The fields in which people write what they like.
const FREE_TEXT: [&str; 3] = ["reason", "name", "description"];

/// Hands the detail of every record to `change`, and stores those that it changes.
async fn rewrite(tx: &mut Tx, mut change: impl FnMut(&mut Value)) -> Result<()> {
    let mut after = 0;
    while let page = tx.audit_details(after).await?
        && !page.is_empty()
    {
        for (id, text) in page {
            let before: Value = serde_json::from_str(&text)?;
            let mut detail = before.clone();
            change(&mut detail);
            if detail != before {
                tx.set_audit_detail(id, &detail.to_string()).await?;
            }
            after = id;
        }
    }
    Ok(())
}

pub(super) async fn rename(tx: &mut Tx, old: &str, new: &str) -> Result<()> {
    rewrite(tx, |detail| {
        if detail["player"] == old {
            detail["player"] = new.into();
        }
    })
    .await
}

/// Drops the reasons given about the player, and puts `blank` wherever one of their names or `marks` stands.
pub(super) async fn erase(tx: &mut Tx, name: &str, mut marks: Vec<String>, blank: &str) -> Result<()> {
    rewrite(tx, |detail| {
        if let Some(fields) =
            detail.as_object_mut().filter(|fields| fields.get("player").is_some_and(|it| it == name))
        {
            fields["player"] = blank.into();
            fields.shift_remove("reason");
            marks.extend(fields.shift_remove("from").and_then(|former| former.as_str().map(str::to_owned)));
        }
    })
    .await?;
    marks.push(name.to_owned());
    // An address may hold the name.
    marks.sort_by_key(|mark| std::cmp::Reverse(mark.len()));
    rewrite(tx, |detail| blank_out(detail, &marks, blank)).await
}

fn blank_out(detail: &mut Value, marks: &[String], blank: &str) {
    for (field, value) in detail.as_object_mut().into_iter().flatten() {
        match value {
            Value::String(text) if FREE_TEXT.contains(&field.as_str()) => {
                marks.iter().for_each(|mark| *text = replace_words(text, mark, blank));
            }
            _ => blank_out(value, marks, blank),
        }
    }
}

/// Replaces `words` in any letter case, except inside a longer word of a script that has spaces.
fn replace_words(text: &str, words: &str, with: &str) -> String {
    let (chars, words) = (Vec::from_iter(text.chars()), Vec::from_iter(words.chars()));
    let in_word = |at: Option<usize>| {
        at.and_then(|at| chars.get(at))
            .is_some_and(|c| c.is_lowercase() || c.is_uppercase() || c.is_ascii_digit())
    };
    let (mut replaced, mut at) = (String::new(), 0);
    while at < chars.len() {
        let same =
            |found: &[char]| found.iter().zip(&words).all(|(a, b)| a.to_lowercase().eq(b.to_lowercase()));
        let end = at + words.len().max(1);
        if chars.get(at..end).is_some_and(same) && !in_word(at.checked_sub(1)) && !in_word(Some(end)) {
            replaced.push_str(with);
            at = end;
        } else {
            replaced.push(chars[at]);
            at += 1;
        }
    }
    replaced
}
