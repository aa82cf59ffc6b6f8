//! Distances from a table.

use serde_json::Value;

use crate::games::{Budget, Cost, Fields, Invalid, parse};

/// The distance of every pair of points.
#[derive(Clone, Debug)]
pub(crate) struct Matrix {
    size: usize,
    cells: Vec<Cost>,
}

impl Matrix {
    /// The matrix whose rows are `row(0)` to `row(size - 1)`.
    pub(crate) fn from_rows<R: IntoIterator<Item = Cost>>(size: usize, row: impl FnMut(usize) -> R) -> Self {
        let mut cells = Vec::with_capacity(size * size);
        cells.extend((0..size).flat_map(row));
        Self { size, cells }
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }

    #[inline]
    pub(crate) fn get(&self, a: usize, b: usize) -> Cost {
        self.row(a)[b]
    }

    #[inline]
    pub(crate) fn row(&self, a: usize) -> &[Cost] {
        &self.cells[a * self.size..][..self.size]
    }

    pub(super) fn from_spec(fields: Fields<'_>, budget: &mut Budget<'_>) -> Result<Self, Invalid> {
        let rows = fields.required("distances", |v| parse::list(v, |row| parse::list(row, parse::cost)))?;
        let refuse = |why: String| fields.invalid("distances", why);
        let size = rows.len();
        if size == 0 {
            return Err(refuse("must have at least one row".into()));
        }
        if let Some(odd) = rows.iter().position(|row| row.len() != size) {
            let given = rows[odd].len();
            return Err(refuse(format!(
                "must be square, but has {size} rows and {given} numbers in row {odd}"
            )));
        }
        budget.memory("the distance matrix", 8.0 * (size * size) as f64)?;
        budget.setup("the distance matrix", 2.0 * (size * size) as f64 * size as f64)?;
        let mut matrix = Self { size, cells: rows.concat() };
        matrix.check_symmetry().map_err(refuse)?;
        if matrix.check_triangles(fields.required("distances", Ok)?).map_err(refuse)? {
            matrix.take_shortcuts();
        }
        Ok(matrix)
    }

    fn check_symmetry(&self) -> Result<(), String> {
        for a in 0..self.size {
            if self.get(a, a) != Cost::ZERO {
                return Err(format!("must put point {a} at 0 from itself, not {}", self.get(a, a)));
            }
            if let Some(b) = (0..a).find(|&b| self.get(a, b) != self.get(b, a)) {
                let (there, back) = (self.get(b, a), self.get(a, b));
                return Err(format!("is not symmetric: d({b}, {a}) is {there}, but d({a}, {b}) is {back}"));
            }
        }
        Ok(())
    }

    /// Refuses a triangle that is broken as `written`, and tells whether rounding alone broke one.
    fn check_triangles(&self, written: &Value) -> Result<bool, String> {
        let unrounded = |a: usize, b: usize| written[a][b].as_f64().unwrap_or(0.0);
        let mut bent = false;
        for (a, b) in (0..self.size).flat_map(|b| (0..b).map(move |a| (a, b))) {
            let direct = self.get(a, b);
            for (via, (first, second)) in self.row(a).iter().zip(self.row(b)).enumerate() {
                let excess = direct.millionths() - first.millionths() - second.millionths();
                if excess <= 0 {
                    continue;
                }
                if excess > 1 || unrounded(a, b) > (unrounded(a, via) + unrounded(via, b)) * (1.0 + 1e-15) {
                    return Err(format!(
                        "breaks the triangle inequality: d({a}, {b}) is {direct}, \
                         but d({a}, {via}) + d({via}, {b}) is {first} + {second}"
                    ));
                }
                bent = true;
            }
        }
        Ok(bent)
    }

    /// Floyd and Warshall's shortest paths.
    fn take_shortcuts(&mut self) {
        for via in 0..self.size {
            let onward = self.row(via).to_vec();
            for row in self.cells.chunks_mut(self.size) {
                let first = row[via].millionths();
                for (cell, second) in row.iter_mut().zip(&onward) {
                    *cell = Cost::from_millionths(first + second.millionths()).min(*cell);
                }
            }
        }
    }
}
