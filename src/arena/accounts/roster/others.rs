//! Tells the rows of a roster that are not students.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::columns::Columns;
use super::headings::{entries, fold};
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

/// What most rows have.
pub(super) struct Usual {
    identity: bool,
    several_cells: bool,
}

impl Usual {
    pub(super) fn of(rows: &[Row], columns: &Columns) -> Self {
        let half =
            |holds: &dyn Fn(&Row) -> bool| 2 * rows.iter().filter(|row| holds(row)).count() >= rows.len();
        Self {
            identity: half(&|row| columns.identity(row) != Identity::default()),
            several_cells: half(&|row| row.filled() > 1),
        }
    }
}

/// What `row` is if it is not a student. `is_at_top` says that no student has come yet.
pub(super) fn reason(row: &Row, columns: &Columns, usual: &Usual, is_at_top: bool) -> Option<&'static str> {
    let (name, identity, first) = (columns.name(row), columns.identity(row), row.cell(0));
    let (folded, is_anonymous) = (fold(&name), identity == Identity::default());
    let lacks_half = columns.names.iter().take(2).any(|&column| row.cell(column).is_empty());
    // Date and Median are also surnames, so a label counts only in a row that has no person's marks.
    let is_label = LABELS.contains(&folded) && (usual.identity || usual.several_cells || name.contains(' '))
        || LABELS.contains(&fold(first)) && lacks_half;
    let is_note = first.contains(' ') && first.contains(|c: char| c.is_numeric() || c == ':');
    // Canvas gives its test student a hash for a login, and no id of the school's.
    let is_hash = |cell: &str| cell.len() == 40 && cell.bytes().all(|byte| byte.is_ascii_hexdigit());
    let has_only_canvas_id =
        columns.canvas_id.is_some_and(|at| identity.student_id.as_deref() == Some(row.cell(at)));
    let header = &columns.header;
    Some(if row.cells().take(row.filled()).eq(header.cells().take(header.filled())) {
        "the header again"
    } else if identity.email.is_none() && TOTALS.contains(&fold(first.split(':').next().unwrap_or_default()))
    {
        "a row of totals"
    } else if TEST_STUDENTS.contains(&folded)
        || folded.ends_with("previewuser")
        || has_only_canvas_id && row.cells().any(is_hash)
    {
        "a test student"
    } else if columns.role.is_some_and(|column| STAFF.contains(&fold(row.cell(column)))) {
        "a teacher or other staff"
    } else if !is_anonymous {
        return None;
    } else if is_label
        || usual.identity && is_at_top && (columns.canvas_id.is_some() || lacks_half && !name.is_empty())
    {
        "a row of points, dates or averages"
    } else if first.starts_with("# ") || usual.several_cells && row.filled() == 1 && is_note {
        "a note"
    } else if name.is_empty() && !columns.has_other_name(row) {
        "no name, id or address"
    } else {
        return None;
    })
}
