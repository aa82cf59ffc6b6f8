//! What the columns of a roster are called, in English, German, French and Spanish.
//!
//! Each list has the best heading first, and commas between its headings.

use anyhow::ensure;
use unicode_normalization::UnicodeNormalization;

use crate::text::Row;

/// A whole name, taken before any other column.
pub(super) const PREFERRED: &str = "player, username, login, full name, student name, display name, student";
/// A whole name, taken if there is no first and last name.
pub(super) const WHOLE: &str = "vollständiger name, nom complet, nombre completo, nom et prénom, nom prénom, \
    prénom nom, nombre y apellidos, apellidos y nombre, apellidos y nombres, name vorname, first name / last name, \
    names, students, participant, participants, pupil, learner, namen, teilnehmer, teilnehmer/in, \
    teilnehmende, studierende, student/in, schüler, schüler/in, noms, étudiant, étudiants, élève, élèves, \
    nombres, estudiante, estudiantes, alumno, alumnos, alumno/a, benutzername, anmeldename, nutzername, \
    nom d'utilisateur, identifiant, nombre de usuario, usuario, login id, sis login id, github username";
pub(super) const FIRST: &str = "first name, given name, forename, first, student first name, given names, \
    vorname, vornamen, prénom, prénoms, nombre de pila";
pub(super) const LAST: &str = "last name, family name, surname, last, student last name, nachname, \
    familienname, zuname, nom de famille, apellidos, apellido, primer apellido, apellido 1, apellido paterno";
const SECOND_LAST: &str = "segundo apellido, apellido 2, apellido materno";
/// A whole name, or the other half beside a first or a last name.
pub(super) const PLAIN: &str = "name, nom, nombre, nombres";
pub(super) const EMAIL: &str = "email, email address, emails, mail, student email, primary email, \
    e-mail-adresse, mailadresse, adresse de courriel, adresse e-mail, adresse mail, courriel, \
    dirección de correo, dirección de correo electrónico, dirección email, correo electrónico, correo";
/// These hold an address at some schools.
pub(super) const LOGIN: &str = "sis login id, login id, username, login, identifier";
/// A bare `id` is left out, since it is often the number of the row.
pub(super) const STUDENT_ID: &str = "student id, student number, sis user id, org defined id, id number, \
    matrikelnummer, matrikelnr, id-nummer, numéro d'identification, numéro étudiant, numéro d'étudiant, \
    matricule, número de id, número de identificación, matrícula";
pub(super) const ROLE: &str = "role, roles, rolle, rollen, rol";

/// `text` in lower case, without accents and with only its letters and digits.
pub(super) fn fold(text: &str) -> String {
    // No heading is long, and a cell may be.
    text.chars().take(80).nfkd().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The folded entries of a list.
pub(super) fn entries(list: &str) -> impl Iterator<Item = String> {
    list.split(',').map(fold)
}

/// The cells of a header, folded.
pub(super) struct Headings(Vec<String>);

impl Headings {
    pub(super) fn of(header: &Row) -> Self {
        Self(header.cells().take(1000).map(fold).collect())
    }

    /// The columns under the first heading of `list` that there is.
    pub(super) fn all(&self, list: &str) -> Vec<usize> {
        let under = |name: String| Vec::from_iter((0..self.0.len()).filter(|&at| self.0[at] == name));
        entries(list).map(under).find(|columns| !columns.is_empty()).unwrap_or_default()
    }

    pub(super) fn first(&self, list: &str) -> Option<usize> {
        self.all(list).first().copied()
    }

    /// How many kinds of known column there are, or 0 if none could give a name.
    pub(super) fn known(&self) -> usize {
        let count = |lists: &[&str]| {
            let mut columns = Vec::from_iter(lists.iter().filter_map(|list| self.first(list)));
            columns.sort_unstable();
            columns.dedup();
            columns.len()
        };
        match count(&[PREFERRED, WHOLE, FIRST, LAST, PLAIN, EMAIL]) {
            0 => 0,
            names => names + count(&[STUDENT_ID, ROLE]),
        }
    }
}

/// The columns that together make a name, if the headings tell.
pub(super) fn name_columns(header: &Row) -> anyhow::Result<Vec<usize>> {
    let headings = Headings::of(header);
    let only = |list: &str| {
        let found = headings.all(list);
        ensure!(
            found.len() < 2,
            "line {}: columns {} and {} are both named {:?}; give `column` a number",
            header.line,
            found[0] + 1,
            found[1] + 1,
            header.cell(found[0])
        );
        Ok(found.first().copied())
    };
    // GitHub Classroom knows a student's other columns only once they have signed in.
    let is_github = headings.first("github username").is_some();
    let github = headings.first("identifier, roster identifier").filter(|_| is_github);
    if let Some(whole) = github.map_or_else(|| only(PREFERRED), |column| Ok(Some(column)))? {
        return Ok(vec![whole]);
    }
    Ok(match (only(FIRST)?, only(PLAIN)?, only(LAST)?) {
        (Some(first), _, Some(last)) | (Some(first), Some(last), None) | (None, Some(first), Some(last)) => {
            [first, last].into_iter().chain(headings.first(SECOND_LAST)).collect()
        }
        (None, Some(whole), None) => vec![whole],
        (first, None, last) => only(WHOLE)?.or(first).or(last).into_iter().collect(),
    })
}
