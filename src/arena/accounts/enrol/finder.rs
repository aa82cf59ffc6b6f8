//! Finds or makes the account of each student, and keeps students of one name apart.

use std::collections::HashSet;

use crate::arena::accounts::roster::Student;
use crate::arena::{Error, Result};
use crate::games::brief;
use crate::store::{Identity, PlayerId, Role, Tx, name_key};

/// The most students of one name.
const MAX_NAMESAKES: u32 = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Found {
    New,
    /// The organiser enrolled it before.
    Own,
    /// Someone else made it.
    Foreign,
}

pub(super) struct AccountFinder {
    organiser: PlayerId,
    accepts_foreign: bool,
    /// The keys of the names in the roster, which a numbered name must leave free.
    listed: HashSet<String>,
    /// The accounts of the students so far.
    given: HashSet<PlayerId>,
    warnings: Vec<String>,
    /// The students who got an account that was there because they have its name, and for no other reason.
    by_name_alone: Vec<String>,
}

impl AccountFinder {
    pub(super) fn new(organiser: PlayerId, students: &[Student], accepts_foreign: bool) -> Self {
        let listed = students.iter().map(|student| name_key(&student.name)).collect();
        let (given, warnings, by_name_alone) = Default::default();
        Self { organiser, accepts_foreign, listed, given, warnings, by_name_alone }
    }

    /// The first of `Sam Ott`, `Sam Ott 2` and so on that is free or is this student's.
    pub(super) async fn find(&mut self, tx: &mut Tx, student: &Student) -> Result<(PlayerId, String, Found)> {
        let Student { line, name: plain, identity } = student;
        for number in 1..=MAX_NAMESAKES {
            let name = match number {
                1 => plain.clone(),
                _ => format!("{} {number}", format!("{plain:.61}").trim_end()),
            };
            if number > 1 && self.listed.contains(&name_key(&name)) {
                continue;
            }
            let Some((id, found)) = self.claim(tx, student, &name, number == 1).await? else { continue };
            if number > 1 && found == Found::New {
                self.warnings.push(format!(
                    "line {line}: another student, with another id or address, is called {plain:?}, \
                     so this one is {name:?}"
                ));
            }
            if found != Found::Foreign && *identity != Identity::default() {
                tx.update_identity(id, identity).await?;
            }
            self.given.insert(id);
            return Ok((id, name, found));
        }
        let name = brief(&plain.as_str().into());
        let detail =
            format!("line {line}: over {MAX_NAMESAKES} students are called {name}; choose another `column`");
        Err(Error::conflict("name_taken", detail))
    }

    /// The account called `name`, unless it is someone else's. `is_plain` says that it has no number added.
    async fn claim(
        &mut self,
        tx: &mut Tx,
        student: &Student,
        name: &str,
        is_plain: bool,
    ) -> Result<Option<(PlayerId, Found)>> {
        if let Some(player) = tx.add_player(name, Role::Player).await? {
            tx.set_enroller(player.id, self.organiser).await?;
            return Ok(Some((player.id, Found::New)));
        }
        let (id, enroller) = tx.enrolment(name).await?;
        let found = if enroller == Some(self.organiser) { Found::Own } else { Found::Foreign };
        if found == Found::Foreign && !self.accepts_foreign {
            return if is_plain { Err(not_yours(student.line, name)) } else { Ok(None) };
        }
        let is_same = tx.identity(id).await?.is_same(&student.identity);
        if self.given.contains(&id) || !is_same.unwrap_or(is_plain) {
            return Ok(None);
        }
        if is_same.is_none() {
            self.by_name_alone.push(format!("{name:?}"));
        }
        Ok(Some((id, found)))
    }

    pub(super) fn warnings(mut self) -> Vec<String> {
        let count = self.by_name_alone.len();
        if count > 0 {
            let more = if count > 10 { format!(" and {} more", count - 10) } else { String::new() };
            self.warnings.push(format!(
                "no id or address confirms that the accounts that were there belong to the same students: {}{more}",
                self.by_name_alone[..count.min(10)].join(", ")
            ));
        }
        self.warnings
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
