//! Tells the rows of a roster that are not students.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::columns::Columns;
use super::headings::{self, entries, fold};
use crate::store::Identity;
use crate::text::Row;

type Words = LazyLock<HashSet<String>>;

static TOTALS: Words =
    LazyLock::new(|| entries("total, totals, grand total, summe, gesamt, total général").collect());
static LABELS: Words = LazyLock::new(|| {
    let labels = "points possible, points, max points, maximum points, date, due date, class average, average, \
        overall average, mean, median, sum, count, mögliche punkte, punkte, datum, durchschnitt, mittelwert, \
        points possibles, moyenne, moyenne de la classe, puntos posibles, puntos, fecha, promedio";
    entries(labels).collect()
});
/// The accounts with which teachers see a course as students do.
static TEST_STUDENTS: Words = LazyLock::new(|| {
    let names = "test student, student test, demo student, student demo, zzdemo zzstudent, testteilnehmer, \
        étudiant test, test étudiant, estudiante de prueba, prueba estudiante de, de prueba estudiante";
    entries(names).collect()
});
static STAFF: Words = LazyLock::new(|| {
    let roles = "teacher, editing teacher, non-editing teacher, instructor, ta, teaching assistant, grader, \
        designer, course builder, observer, manager, trainer/in, dozent, dozent/in, lehrer, lehrer/in, \
        enseignant, enseignant non éditeur, profesor, profesor sin permiso de edición";
    entries(roles).collect()
});

/// What the students' rows have.
pub(super) struct Usual {
    /// Some have an id or an address.
    identity: bool,
    /// At least half have several cells.
    several_cells: bool,
}

impl Usual {
    pub(super) fn of(rows: &[Row], columns: &Columns) -> Self {
        Self {
            identity: rows.iter().any(|row| columns.identity(row) != Identity::default()),
            several_cells: 2 * rows.iter().filter(|row| row.filled() > 1).count() >= rows.len(),
        }
    }
}

/// What `row` is if it is not a student. `is_at_top` says that no student has come yet.
pub(super) fn reason(row: &Row, columns: &Columns, usual: &Usual, is_at_top: bool) -> Option<&'static str> {
    let (name, identity, header) = (columns.name(row), columns.identity(row), &columns.header);
    let label = fold(row.cell(0).split(':').next().unwrap_or_default());
    if row.cells().take(row.filled()).eq(header.cells().take(header.filled())) {
        Some("the header again")
    } else if identity.email.is_none() && TOTALS.contains(&label) {
        Some("a row of totals")
    } else if is_test_student(row, &name, &identity, columns) {
        Some("a test student")
    } else if columns.role.is_some_and(|column| STAFF.contains(&fold(row.cell(column)))) {
        Some("a teacher or other staff")
    } else if identity != Identity::default() {
        None
    } else if name.is_empty() && !columns.has_other_name(row) {
        Some("no name, id or address")
    } else if name.len() >= 3 && name.bytes().all(|byte| byte.is_ascii_punctuation() || byte == b' ') {
        Some("a line of marks")
    } else if is_about_grades(row, &name, columns, usual, is_at_top) {
        Some("a row of points, dates or averages")
    } else {
        is_note(row, usual).then_some("a note")
    }
}

fn is_test_student(row: &Row, name: &str, identity: &Identity, columns: &Columns) -> bool {
    // In any language, Canvas gives it a hash for a login, and no id of the school's.
    let is_hash = |cell: &str| cell.len() == 40 && cell.bytes().all(|byte| byte.is_ascii_hexdigit());
    let has_only_canvas_id =
        columns.canvas_id.is_some_and(|at| identity.student_id.as_deref() == Some(row.cell(at)));
    let name = fold(name);
    TEST_STUDENTS.contains(&name)
        || name.ends_with("previewuser")
        || has_only_canvas_id && row.cells().any(is_hash)
}

/// For a row with neither an id nor an address.
fn is_about_grades(row: &Row, name: &str, columns: &Columns, usual: &Usual, is_at_top: bool) -> bool {
    let lacks_half = columns.names.iter().take(2).any(|&column| row.cell(column).is_empty());
    // In a plain list, Date and Median may be surnames.
    let is_labelled = LABELS.contains(&fold(name))
        && (usual.identity || usual.several_cells || name.contains(' '))
        || LABELS.contains(&fold(row.cell(0))) && lacks_half;
    // In any language, such rows stand right under the header, and lack what every student has.
    let has_figures = row.cells().any(|cell| cell.contains(char::is_numeric));
    is_labelled || usual.identity && is_at_top && (columns.canvas_id.is_some() || lacks_half && has_figures)
}

/// Such as `Exported 3 March` under a table, or `24 students` under a list.
fn is_note(row: &Row, usual: &Usual) -> bool {
    let text = row.cell(0);
    let is_sentence = text.contains(' ') && text.contains(|c: char| c.is_numeric() || c == ':');
    let is_count = text.split_once(' ').is_some_and(|(count, what)| {
        count.parse::<u32>().is_ok() && entries(headings::WHOLE).any(|heading| heading == fold(what))
    });
    text.starts_with("# ") || row.filled() == 1 && (is_count || usual.several_cells && is_sentence)
}
