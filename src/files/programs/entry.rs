//! One program of an input, with where it came from.

use super::layout::Layout;
use super::record::{Record, parse_row};
use crate::error::{Diagnostic, Result};
use crate::program::Program;
use crate::syntax::{self, Failure};
use crate::terrain::Setup;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

/// Text that diagnostics point into: a whole `.tp` file, or one row of a database.
pub struct Source {
    pub label: Arc<str>,
    pub text: String,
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
    pub fn new(label: Arc<str>, text: String, first_line: usize) -> Arc<Self> {
        Arc::new(Self { label, text, first_line, line_starts: OnceLock::new() })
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

pub struct Entry {
    /// From 1, across all inputs, counting damaged ones too.
    pub row: usize,
    pub name: Option<String>,
    pub source: Arc<Source>,
    /// A `.tp` file's whole statement, or a row's program field.
    pub span: Range<usize>,
    /// The comments inside `span`.
    pub comments: Vec<Range<usize>>,
    pub program: std::result::Result<Program, Failure>,
    /// For a database row whose fields could be read.
    pub record: Option<Record>,
    pub setup: Setup,
    /// Whether it is the only program of a `.tp` file.
    pub is_alone: bool,
}

impl Entry {
    pub fn from_row(row: usize, source: Arc<Source>, layout: &Layout) -> Self {
        let parsed = parse_row(&source.text, layout);
        let span = parsed.program.clone().unwrap_or(0..source.text.len());
        let program = parsed.program.map(|span| {
            syntax::parse_one(&source.text[span.clone()]).map_err(|mut failure| {
                for diagnostic in &mut failure.diagnostics {
                    diagnostic.span = span.start + diagnostic.span.start..span.start + diagnostic.span.end;
                    diagnostic.message.insert_str(0, "field `TP`: ");
                }
                failure
            })
        });
        let (record, program) = match (parsed.record, program) {
            (Ok(record), Some(program)) => (Some(record), program),
            (record, program) => {
                let mut diagnostics: Vec<Diagnostic> = record.err().unwrap_or_default();
                diagnostics.extend(
                    program.and_then(|program| program.err()).into_iter().flat_map(|failure| failure.diagnostics),
                );
                (None, Err(Failure { diagnostics, repair: None }))
            }
        };
        Self {
            row,
            name: None,
            source,
            span,
            comments: Vec::new(),
            program,
            record,
            setup: parsed.setup,
            is_alone: false,
        }
    }

    /// The programs of a `.tp` file, numbered on from `rows_before`.
    pub fn all_from_text(source: &Arc<Source>, rows_before: usize) -> Result<Vec<Self>> {
        let (mut setup, mut read_up_to, mut entries) = (Setup::default(), 0, Vec::new());
        let statements = syntax::parse_file(&source.text);
        let is_alone = statements.len() == 1;
        for (statement, row) in statements.into_iter().zip(rows_before + 1..) {
            for directive in source.text[read_up_to..statement.span.start].lines().filter_map(Setup::from_directive) {
                setup = directive?;
            }
            read_up_to = statement.span.end;
            let syntax::Statement { name, span, comments, program } = statement;
            entries.push(Self {
                row,
                name,
                source: source.clone(),
                span,
                comments,
                program,
                record: None,
                setup,
                is_alone,
            });
        }
        Ok(entries)
    }

    /// What to call it in a table or a picture.
    pub fn title(&self) -> String {
        let file =
            Path::new(&*self.source.label).file_name().filter(|_| self.is_alone && !self.source.label.starts_with('<'));
        let unnamed = || file.map_or(format!("row {}", self.row), |file| file.to_string_lossy().into());
        self.name.clone().unwrap_or_else(unnamed)
    }
}
