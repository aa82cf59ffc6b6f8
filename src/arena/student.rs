//! A student's id and address, which only those who look after the account see.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::roles::manages;
use crate::store::{Account, Player};

/// Shown only to the organiser who enrolled the player, and to administrators.
#[derive(Clone, Default, Deserialize, Serialize, ToSchema)]
#[schema(as = Student)]
pub(crate) struct StudentView {
    /// The school's id for the student.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub student_id: Option<String>,
    /// The student's address.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub email: Option<String>,
}

impl StudentView {
    pub(super) fn new(viewer: &Player, account: &Account) -> Self {
        let shown =
            |text: &Option<String>| text.clone().filter(|_| manages(Some(viewer), account.enrolled_by));
        Self { student_id: shown(&account.student_id), email: shown(&account.email) }
    }
}
