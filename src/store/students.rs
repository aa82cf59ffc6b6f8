//! What a roster said about an enrolled player, which tells two students of one name apart.

use super::{PlayerId, Result, Tx, sql};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Identity {
    /// The school's number for the student.
    pub student_id: Option<String>,
    pub email: Option<String>,
}

impl Identity {
    /// Whether the two are one person: either field may show it, since an address can change.
    /// `None` if they have no field in common.
    pub(crate) fn is_same(&self, other: &Self) -> Option<bool> {
        // Spreadsheets drop the zeros before a number.
        let key =
            |text: &Option<String>| text.as_ref().map(|text| text.trim_start_matches('0').to_lowercase());
        let agree = |a, b| Some(key(a)? == key(b)?);
        agree(&self.student_id, &other.student_id).max(agree(&self.email, &other.email))
    }
}

impl Tx {
    pub(crate) async fn identity(&mut self, player: PlayerId) -> Result<Identity> {
        let find = sql("SELECT student_id, email FROM students WHERE player_id = $1").bind(player);
        let (student_id, email) = find.optional(self).await?.unwrap_or_default();
        Ok(Identity { student_id, email })
    }

    /// A field that `identity` lacks keeps its value.
    pub(crate) async fn update_identity(&mut self, player: PlayerId, identity: &Identity) -> Result<()> {
        sql("INSERT INTO students (player_id, student_id, email) VALUES ($1, $2, $3) \
             ON CONFLICT (player_id) DO UPDATE SET student_id = COALESCE(excluded.student_id, students.student_id), \
             email = COALESCE(excluded.email, students.email)")
        .bind(player)
        .bind(identity.student_id.as_deref())
        .bind(identity.email.as_deref())
        .run(self)
        .await
        .map(drop)
    }
}
