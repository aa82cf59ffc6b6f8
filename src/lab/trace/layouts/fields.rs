//! What a layout makes of a file.

use crate::text::{Row, RowReader};

pub(in crate::lab::trace) struct Fields {
    /// The layout, in the words of the summary.
    pub layout: String,
    pub rows: RowReader<'static>,
    pub shape: Shape,
}

pub(in crate::lab::trace) enum Shape {
    /// Each row is one id, and the layout has left out all else.
    Items,
    /// Each row is a whole line: an id, or a title, a header or a footer.
    Lines,
    /// Titles and a header may stand above the requests. A row with spaces between its cells may have
    /// any number of them.
    Table { is_spaced: bool },
    /// The layout names the fields, and has left out all rows that are no requests.
    Named {
        names: Row,
        /// The field with the ids, unless the user chooses another.
        id: Option<&'static str>,
        hexadecimal: &'static [&'static str],
    },
}
