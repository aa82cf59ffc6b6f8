//! Tells titles, headers and footers from the ids in a list. Any string may be an id, so a line is
//! a note only by its wording together with its contrast to the other lines.

use anyhow::{bail, ensure};

use super::headings::{MOST_ABOVE, ambiguous, is_id_name, is_rule, is_total};
use super::ids::{is_code, is_digits};

/// So many numbers make a single word among them stand out, whatever it says.
const MANY: usize = 10;
/// In the traces of LIRS, it asks the simulator to print its state.
const MARK: &str = "*";

fn mentions(line: &str, words: &str) -> bool {
    let known = |word: &str| words.split(' ').any(|known| word.eq_ignore_ascii_case(known));
    line.split([' ', '\t']).any(|word| known(word.trim_matches(|c: char| c.is_ascii_punctuation())))
}

fn is_title(line: &str) -> bool {
    mentions(line, "trace traces workload requests accesses sequence export exported generated title")
        || line.contains(' ') && mentions(line, "log data ids keys pages")
}

fn is_footer(line: &str) -> bool {
    is_total(line) || mentions(line, "total end eof done rows records lines")
}

/// A spreadsheet's blank row.
fn is_blank_row(line: &str) -> bool {
    line.bytes().all(|byte| b",;\t ".contains(&byte))
}

/// Whether a person may have written `line` about a list of numbers.
fn is_remark(line: &str) -> bool {
    is_rule(line)
        || line == MARK
        || line.contains(' ')
        || line.starts_with('#')
        || is_title(line)
        || is_footer(line)
}

/// How many of the first `lines` are titles and a header.
pub(super) fn rows_above(lines: &[(u64, &str)]) -> anyhow::Result<usize> {
    let texts = Vec::from_iter(lines.iter().map(|&(_, line)| line));
    let is_heading = |line: &str| is_id_name(line) || is_title(line);
    let unsure = |above: usize| ambiguous(lines[above - 1].0, texts[above - 1], above);
    if let Some(above @ 1..=MOST_ABOVE) = texts.iter().position(|line| is_code(line)) {
        let (top, rest) = texts.split_at(above);
        let words = || rest.iter().filter(|line| !is_code(line) && !is_blank_row(line));
        let titled = top.iter().any(|line| is_heading(line));
        if words().all(|line| top.contains(line) || is_remark(line)) {
            let is_note = |line: &&str| is_heading(line) || is_remark(line) || is_blank_row(line);
            // One word that comes back now and then is the header of files that were joined.
            let rare = rest.len() - words().count() >= MANY * (1 + words().count());
            if titled && (top.iter().all(is_note) || is_id_name(top[above - 1])) {
                return Ok(above);
            } else if top.iter().all(|line| is_blank_row(line) || *line == MARK) {
                return Ok(0);
            } else if rare || words().next().is_none() && top.iter().all(is_note) {
                return unsure(above);
            }
        }
    }
    let titles = texts.iter().take(MOST_ABOVE).take_while(|line| is_remark(line) && !is_id_name(line));
    let titles = titles.count();
    // Where other lines read like headings too, they are all ids.
    let stands_out = |above: usize| {
        above < texts.len()
            && texts[above..].iter().all(|line| texts[..above].contains(line) || !is_heading(line))
    };
    let headed = titles == 0
        || texts[..titles].iter().any(|line| is_title(line))
        || !texts.iter().skip(titles + 1).any(|line| line.contains(' '));
    if headed && texts.get(titles).is_some_and(|line| is_id_name(line)) && stands_out(titles + 1) {
        return Ok(titles + 1);
    }
    let sentence = texts.len() > MANY
        && texts[0].split_whitespace().count() > 2
        && !texts[1..].iter().any(|line| line.contains(' '));
    match texts.iter().take_while(|line| is_title(line)).count().max(sentence.into()) {
        above @ 1..=MOST_ABOVE if stands_out(above) => unsure(above),
        _ => Ok(0),
    }
}

/// Judges the lines below the titles and the header.
pub(super) struct Notes {
    /// Files that were joined end to end repeat these.
    headings: Vec<String>,
    /// Whether the user said how many rows are headings.
    told: bool,
    /// Whether the user said that none is.
    all_ids: bool,
    /// Whether the ids so far are all numbers.
    numeric: bool,
    many: bool,
    /// Whether ids of punctuation alone, or ids that read like totals, are usual here.
    marks: bool,
    totals: bool,
}

impl Notes {
    /// `lines` are the first ones, of which `above` are no requests. `told` is `--skip-rows`.
    pub(super) fn new(lines: &[(u64, &str)], above: usize, told: Option<usize>) -> Self {
        let texts = Vec::from_iter(lines.iter().map(|&(_, line)| line));
        let (top, rest) = texts.split_at(above.min(texts.len()));
        let codes = rest.iter().filter(|line| is_code(line)).count();
        let is_note = |line: &str| is_remark(line) || is_id_name(line);
        let numeric = 2 * codes >= rest.len()
            && rest
                .iter()
                .all(|line| is_code(line) || top.contains(line) || is_note(line) || is_blank_row(line));
        let headings =
            top.iter().filter(|line| !is_code(line) && (numeric || is_id_name(line) || is_title(line)));
        Self {
            headings: headings.map(|&line| line.into()).collect(),
            told: told.is_some(),
            all_ids: told == Some(0),
            numeric,
            many: codes >= MANY,
            marks: rest.iter().any(|line| !is_blank_row(line) && !line.contains(char::is_alphanumeric)),
            totals: 2 * rest.iter().filter(|line| is_total(line)).count() > rest.len(),
        }
    }

    /// What a line is if it is to be passed over; an error for one that could be an id or a note.
    #[inline]
    pub(super) fn skips(&mut self, line: &str, number: u64) -> anyhow::Result<Option<&'static str>> {
        if self.all_ids || is_digits(line) {
            return Ok(None);
        }
        self.judge(line, number)
    }

    fn judge(&mut self, line: &str, number: u64) -> anyhow::Result<Option<&'static str>> {
        if self.numeric && is_code(line) {
            return Ok(None);
        }
        if self.numeric && line == MARK {
            return Ok(Some("LIRS mark"));
        }
        ensure!(
            !(self.numeric && line.contains(' ') && line.split_whitespace().all(is_code)),
            "line {number}: \"{line:.60}\" has several numbers, unlike other lines; if each is a request, \
             pass --trace-format list, with --skip-rows for any lines above them that are not"
        );
        let repeated = self.headings.iter().any(|heading| heading == line);
        let blank = is_blank_row(line) && (self.numeric || !self.marks);
        if (repeated || blank) && self.numeric || repeated && self.told {
            return Ok(Some(if repeated { "repeated header" } else { "blank row" }));
        }
        let kind = if repeated {
            "the header again"
        } else if blank {
            "a blank row"
        } else if !self.totals && is_total(line) && (self.numeric || line.contains(' ')) {
            "a row of totals"
        } else if self.numeric
            && (is_title(line) || is_footer(line) || self.many && (is_remark(line) || is_id_name(line)))
        {
            "a title or a footer"
        } else {
            self.numeric = false;
            return Ok(None);
        };
        bail!(
            "line {number}: \"{line:.60}\" looks like {kind}, not a request; \
             remove it, or pass --skip-rows 0 to take every line as an id"
        )
    }
}
