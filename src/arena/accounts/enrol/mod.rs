//! Enrolling a class from its roster.

mod finder;

use serde::Serialize;
use serde_json::json;
use utoipa::ToSchema;

use self::finder::{AccountFinder, Found};
use super::Accounts;
use super::players::renewed;
use super::roster::{self, RosterOptions, SkippedRow, Student};
use crate::arena::contest::{Contests, enter_all};
use crate::arena::roles::require;
use crate::arena::{Lane, Result};
use crate::store::{Identity, Player, Role};

/// One student of a roster.
#[derive(Serialize, ToSchema)]
pub(crate) struct Enrolled {
    /// The line of the file, from 1.
    line: u64,
    /// The player's name. The second student of one name gets a number after it.
    name: String,
    /// Shown only now. Null in a dry run, and for an account that keeps its token.
    #[schema(required)]
    pub token: Option<String>,
    account: AccountChange,
    /// The school's id for the student, if the roster has it.
    #[schema(required)]
    student_id: Option<String>,
    /// The student's address, if the roster has it.
    #[schema(required)]
    email: Option<String>,
    /// With a `token`: an address that signs a browser in with it.
    #[schema(required)]
    pub link: Option<String>,
}

/// `new` for an account made now, `kept` for one that was there, and `renewed` if it gets a new token.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum AccountChange {
    New,
    Kept,
    Renewed,
}

/// Who was enrolled or, in a dry run, would be.
#[derive(Serialize, ToSchema)]
pub(crate) struct EnrolledClass {
    /// The students, in the order of the file.
    pub items: Vec<Enrolled>,
    /// Always null, since the list is whole.
    #[schema(required)]
    next: Option<String>,
    /// Whether nothing was changed.
    dry_run: bool,
    /// The columns that gave the names, in words.
    names_from: String,
    /// The rows that are not students.
    skipped: Vec<SkippedRow>,
    /// What the organiser should check.
    warnings: Vec<String>,
}

/// What to do with a roster.
#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct Enrolment {
    /// The column with the names, by its heading or its number from 1. Several, such as `2,1`, are joined.
    column: Option<String>,
    /// The code page, such as `windows-1251`, of a file that is not in UTF-8, UTF-16 or Windows-1252.
    encoding: Option<String>,
    /// How many rows that are not blank stand above the first student, if the file does not tell.
    skip_rows: Option<u16>,
    /// The slug of a tournament to enter everyone in.
    tournament: Option<String>,
    /// Accept names of accounts that you did not enrol. Anyone could have registered those.
    existing: Option<bool>,
    /// Give new tokens to the players whom you enrolled before.
    renew: Option<bool>,
    /// Answer as if the class were enrolled, but without tokens, and change nothing.
    dry_run: Option<bool>,
}

impl Accounts {
    /// Makes an account for each new student in a roster: for all of them, or for none.
    pub(crate) async fn enrol(
        &self,
        contests: &Contests,
        actor: &Player,
        file: Vec<u8>,
        how: Enrolment,
    ) -> Result<EnrolledClass> {
        require(actor, Role::Organiser)?;
        let tournament = match &how.tournament {
            Some(slug) => Some(contests.managed_tournament(actor, slug).await?.id),
            None => None,
        };
        let options = RosterOptions {
            column: how.column,
            encoding: how.encoding,
            skip_rows: how.skip_rows.map(Into::into),
        };
        let read = move || roster::read(&file, &options);
        let roster = self.compute.run(Lane::Player(Some(actor.id)), u64::MAX, read).await??;
        let dry_run = how.dry_run == Some(true);
        // A dry run takes the same steps and does not commit them, so it meets the same refusals.
        let mut tx = self.store.begin().await?;
        let mut finder = AccountFinder::new(actor.id, &roster.students, how.existing == Some(true));
        let (mut items, mut ids) = (Vec::new(), Vec::new());
        for student in roster.students {
            let (id, name, found) = finder.find(&mut tx, &student).await?;
            let account = match found {
                Found::New => AccountChange::New,
                Found::Own if how.renew == Some(true) => AccountChange::Renewed,
                Found::Own | Found::Foreign => AccountChange::Kept,
            };
            let has_token = account != AccountChange::Kept && !dry_run;
            let token = if has_token { Some(renewed(&mut tx, id).await?) } else { None };
            let Student { line, identity: Identity { student_id, email }, .. } = student;
            ids.push(id);
            items.push(Enrolled { line, name, token, account, student_id, email, link: None });
        }
        if let Some(id) = tournament {
            enter_all(&mut tx, id, &ids).await?;
        }
        if !dry_run {
            let tokens = items.iter().filter(|row| row.token.is_some()).count();
            let detail = json!({"players": ids.len(), "tokens": tokens});
            tx.audit(Some(actor.id), tournament, "enrol", detail).await?;
            tx.commit().await?;
        }
        let warnings = roster.warnings.into_iter().chain(finder.warnings()).collect();
        let (names_from, skipped) = (roster.names_from, roster.skipped);
        Ok(EnrolledClass { items, next: None, dry_run, names_from, skipped, warnings })
    }
}
