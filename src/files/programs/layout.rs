//! Recognises headers and rows, and so which field is which.

use super::column::{Column, is_terminal_set, parse_number};
use super::fields::{DELIMITERS, is_blank, split};

#[derive(Clone, Debug)]
pub struct Layout {
    pub delimiter: u8,
    /// Each field's column, and its name in the header, if there was one.
    pub columns: Vec<(Option<Column>, String)>,
}

impl Layout {
    /// Reads a line as a header: one that names at least three known columns, and holds no program.
    pub fn from_header(line: &str) -> Option<Self> {
        if line.len() > 4096 {
            return None;
        }
        let read = |delimiter| {
            let names = split(line, delimiter).spans.into_iter().map(|span| &line[span]);
            let mut columns: Vec<_> = names.map(|name| (Column::from_name(name), name.to_string())).collect();
            while columns.pop_if(|column| is_blank(&column.1)).is_some() {}
            let is_header = columns.iter().filter(|column| column.0.is_some()).count() >= 3 && !line.contains('=');
            is_header.then_some(Self { delimiter, columns })
        };
        DELIMITERS.into_iter().find_map(read)
    }

    /// Reads a line as a row in the published order, even a damaged one.
    pub fn from_row(line: &str) -> Option<Self> {
        let start = &line[..line.floor_char_boundary(256)];
        let read = |delimiter| {
            let fields: Vec<_> = split(start, delimiter).spans.into_iter().map(|span| &start[span]).collect();
            let indent = fields.iter().position(|field| !field.is_empty())?;
            let numbers = Column::ALL
                .iter()
                .zip(&fields[indent..])
                .skip(1)
                .filter(|(column, field)| parse_number(field, **column).is_some());
            let is_row = numbers.count() >= if is_terminal_set(fields[indent]) { 1 } else { 5 };
            is_row.then(|| Self::published(delimiter, indent))
        };
        DELIMITERS.into_iter().find_map(read)
    }

    /// For a line with a call and enough fields to be a row, though its first fields make no sense.
    pub fn of_stray_row(line: &str) -> Option<Self> {
        let has_enough =
            |&delimiter: &u8| split(line, delimiter).spans.iter().filter(|span| span.start < span.end).count() >= 7;
        DELIMITERS
            .into_iter()
            .find(has_enough)
            .filter(|_| line.contains('('))
            .map(|delimiter| Self::published(delimiter, 0))
    }

    /// The published order, after `indent` empty fields.
    fn published(delimiter: u8, indent: usize) -> Self {
        let columns = std::iter::repeat_n(None, indent).chain(Column::ALL.map(Some));
        Self { delimiter, columns: columns.map(|column| (column, String::new())).collect() }
    }

    /// What is wrong with a header: a column that is missing or named twice.
    pub fn problem(&self) -> Option<String> {
        Column::ALL.into_iter().find_map(|column| {
            match self.columns.iter().filter(|named| named.0 == Some(column)).count() {
                0 => Some(format!("has no `{}` column", column.name())),
                1 => None,
                _ => Some(format!("has more than one `{}` column", column.name())),
            }
        })
    }
}
