//! Sorts a database's lines into rows and everything else, without reading ahead.

use super::column::is_terminal_set;
use super::fields::{is_blank, split};
use super::layout::Layout;
use crate::error::{Error, Result};
use crate::syntax::MAX_BYTES;
use std::iter::Peekable;
use std::sync::Arc;

pub type NumberedLines = Box<dyn Iterator<Item = Result<(usize, String)>>>;

pub enum Line {
    Row {
        number: usize,
        text: String,
        layout: Arc<Layout>,
    },
    /// A title, a header, a comment or a blank.
    Other(String),
}

pub struct Rows {
    lines: Peekable<NumberedLines>,
    /// `None` above the first header or row, where any text is a title.
    layout: Option<Arc<Layout>>,
    has_header: bool,
}

/// A spreadsheet that read a whole row into one cell saves it in quotes.
fn unwrap_cell(line: String) -> String {
    let inner = line.trim_end_matches([',', '\t']).strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    match inner.filter(|inner| !inner.replace("\"\"", "").contains('"') && starts_table(inner)) {
        Some(inner) => inner.replace("\"\"", "\""),
        None => line,
    }
}

fn starts_table(line: &str) -> bool {
    Layout::from_row(line).or_else(|| Layout::from_header(line)).is_some()
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with('#') || line.trim_start().starts_with("//")
}

/// Whether this line shows its file to be a database.
pub fn is_database_line(line: &str) -> bool {
    // A `.tp` file may hold numbers with `;` between them, but no terminal set.
    let has_terminal_set =
        |line: &str| line.split([';', ',', '\t', '|', '"']).take(8).any(|field| is_terminal_set(field.trim()));
    // Names such as `s`, `w` and `slope` are as likely in a program, but not so many of them together.
    let is_mostly_known = |header: Layout| header.columns.iter().filter(|column| column.0.is_some()).count() >= 5;
    let line = unwrap_cell(line[..line.floor_char_boundary(1 << 16)].into());
    !is_comment(&line)
        && (Layout::from_header(&line).is_some_and(is_mostly_known) || (has_terminal_set(&line) && starts_table(&line)))
}

impl Rows {
    pub fn new(lines: NumberedLines) -> Self {
        Self { lines: lines.peekable(), layout: None, has_header: false }
    }

    fn classify(&mut self, number: usize, line: String) -> Result<Line> {
        let mut text = unwrap_cell(line);
        if is_blank(&text) || is_comment(&text) {
            return Ok(Line::Other(text));
        }
        let as_row = if self.has_header { None } else { Layout::from_row(&text) };
        let could_be_header = as_row.is_none() && !text.contains(|c: char| c.is_ascii_digit() && self.layout.is_some());
        if let Some(layout) = as_row {
            self.layout = Some(layout.into());
        } else if could_be_header && let Some(header) = Layout::from_header(&text) {
            if let Some(problem) = header.problem() {
                let remedy = "the columns are terminal, slope, pa, pe, wa, run, fitness and TP";
                return Err(Error::new(format!("the header on line {number} {problem}")).with_remedy(remedy));
            }
            (self.layout, self.has_header) = (Some(header.into()), true);
            return Ok(Line::Other(text));
        }
        // Above the table, only a line with a program in it is taken for a (damaged) row.
        let layout = self.layout.clone().or_else(|| Layout::of_stray_row(&text).map(Arc::new));
        let Some(layout) = layout else { return Ok(Line::Other(text)) };

        // A quoted program may span lines. Stopping at the next row keeps a stray quote from swallowing the file.
        let mut is_open = text.contains('"') && split(&text, layout.delimiter).is_open;
        while is_open
            && text.len() <= MAX_BYTES
            && let Some(Ok((_, next))) =
                self.lines.next_if(|next| next.as_ref().is_ok_and(|next| Layout::from_row(&next.1).is_none()))
        {
            is_open = next.matches('"').count() % 2 == 0;
            text.extend(["\n", &next]);
        }
        Ok(Line::Row { number, text, layout })
    }
}

impl Iterator for Rows {
    type Item = Result<Line>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.lines.next()?.and_then(|(number, line)| self.classify(number, line)))
    }
}
