//! Paging through a ranking.

/// Which rows of a ranking are wanted.
pub(crate) struct Window {
    /// How many to leave out. It is the cursor.
    pub skip: Option<i64>,
    /// With no `skip`, the name of the player to have in the middle.
    pub around: Option<String>,
    pub limit: usize,
}

impl Window {
    /// How many rows to leave out, if so many are `above` the player in the middle.
    pub(super) fn start(&self, above: Option<i64>) -> i64 {
        let centred = above.map_or(0, |above| (above - self.limit as i64 / 2).max(0));
        self.skip.unwrap_or(centred).min(i32::MAX.into())
    }
}
