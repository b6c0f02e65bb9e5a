//! The text that diagnostics point into.

use crate::terrain::Images;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// What an input is called in messages.
#[derive(Clone)]
pub struct Origin {
    pub label: Arc<str>,
    /// Whether the label is the path of a file, rather than a stand-in for a pipe, a flag or something built in.
    pub is_file: bool,
    /// `None` for text that may not come from the owner of the files.
    pub images: Option<Arc<Images>>,
}

/// A whole `.tp` file, or one row of a database.
pub struct Source {
    pub origin: Origin,
    pub text: String,
    /// Rows share no remarks with each other, unlike the programs of a file.
    pub is_row: bool,
    first_line: usize,
    line_starts: OnceLock<Vec<usize>>,
}

/// A place in a [`Source`]. Both numbers count from 1.
pub struct Position {
    pub line: usize,
    pub column: usize,
    /// The bytes of that line.
    pub line_span: Range<usize>,
}

impl Source {
    pub fn of_file(origin: Origin, text: String) -> Arc<Self> {
        Arc::new(Self { origin, text, is_row: false, first_line: 1, line_starts: OnceLock::new() })
    }

    pub fn of_row(origin: Origin, text: String, first_line: usize) -> Arc<Self> {
        Arc::new(Self { origin, text, is_row: true, first_line, line_starts: OnceLock::new() })
    }

    pub fn position(&self, offset: usize) -> Position {
        let starts = self
            .line_starts
            .get_or_init(|| [0].into_iter().chain(self.text.match_indices('\n').map(|(at, _)| at + 1)).collect());
        let index = starts.partition_point(|&start| start <= offset) - 1;
        let line_span = starts[index]..starts.get(index + 1).map_or(self.text.len(), |next| next - 1);
        Position {
            line: self.first_line + index,
            column: self.text[line_span.start..offset].chars().count() + 1,
            line_span,
        }
    }
}
