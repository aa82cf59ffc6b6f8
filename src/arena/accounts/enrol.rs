//! Enrolling a class from its roster.

use serde::Serialize;
use serde_json::json;
use utoipa::ToSchema;

use super::players::renewed;
use super::{Accounts, roster};
use crate::arena::contest::{Contests, enter_all};
use crate::arena::roles::require;
use crate::arena::{Error, Lane, Result};
use crate::games::brief;
use crate::store::{Player, Role};

/// One row of a roster.
#[derive(Serialize, ToSchema)]
pub(crate) struct Enrolled {
    /// The line of the file, from 1.
    pub line: u64,
    /// The player's name.
    pub name: String,
    /// Shown only now. Null for an account that was there already, which keeps its token.
    #[schema(required)]
    pub token: Option<String>,
}

/// What to do with a roster.
#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct Enrolment {
    /// The heading of the column with the names, if it is not a usual one.
    column: Option<String>,
    /// The code page, such as `windows-1251`, of a file that is not in UTF-8, UTF-16 or Windows-1252.
    encoding: Option<String>,
    /// The slug of a tournament to enter everyone in.
    tournament: Option<String>,
    /// Accept names of accounts that you did not enrol. Anyone could have registered those.
    existing: Option<bool>,
    /// Give new tokens to the players whom you enrolled before.
    renew: Option<bool>,
}

impl Accounts {
    /// Makes an account for each new name in a roster: for all of them, or for none.
    pub(crate) async fn enrol(
        &self,
        contests: &Contests,
        actor: &Player,
        file: Vec<u8>,
        how: Enrolment,
    ) -> Result<Vec<Enrolled>> {
        require(actor, Role::Organiser)?;
        let tournament = match &how.tournament {
            Some(slug) => Some(contests.managed_tournament(actor, slug).await?.id),
            None => None,
        };
        let read = move || roster::read(&file, how.column.as_deref(), how.encoding.as_deref());
        let names = self.compute.run(Lane::Player(Some(actor.id)), u64::MAX, read).await??;
        let mut tx = self.store.begin().await?;
        let (mut enrolled, mut ids) = (Vec::new(), Vec::new());
        for (line, name) in names {
            let (id, fresh) = match tx.add_player(&name, Role::Player).await? {
                Some(player) => {
                    tx.set_enroller(player.id, actor.id).await?;
                    (player.id, true)
                }
                None => match tx.enrolment(&name).await? {
                    (id, Some(by)) if by == actor.id => (id, how.renew == Some(true)),
                    (id, _) if how.existing == Some(true) => (id, false),
                    _ => return Err(not_yours(line, &name)),
                },
            };
            let token = if fresh { Some(renewed(&mut tx, id).await?) } else { None };
            ids.push(id);
            enrolled.push(Enrolled { line, name, token });
        }
        if let Some(id) = tournament {
            enter_all(&mut tx, id, &ids).await?;
        }
        let tokens = enrolled.iter().filter(|row| row.token.is_some()).count();
        tx.audit(Some(actor.id), tournament, "enrol", json!({"players": ids.len(), "tokens": tokens}))
            .await?;
        tx.commit().await?;
        Ok(enrolled)
    }
}

fn not_yours(line: u64, name: &str) -> Error {
    let detail = format!(
        "line {line}: the name {} belongs to an account that you did not enrol; change the name, or \
         accept such accounts with the option `existing`",
        brief(&name.into())
    );
    Error::conflict("name_taken", detail)
}
