//! One terrain of an input, with where it came from.

use super::layout::Layout;
use super::record::{Record, parse_row};
use super::source::Source;
use crate::error::Diagnostic;
use crate::program::Program;
use crate::syntax::{self, Failure, Outcome};
use crate::terrain::text::{Parsed, dress, parse_all};
use crate::terrain::{Setup, Terrain};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

pub struct Entry {
    /// From 1, across all inputs, counting damaged ones too.
    pub row: usize,
    pub name: Option<String>,
    pub source: Arc<Source>,
    /// A `.tp` file's whole statement, or a row's program field.
    pub span: Range<usize>,
    /// The comments inside `span`.
    pub comments: Vec<Range<usize>>,
    pub terrain: Result<Terrain, Failure<Terrain>>,
    pub warnings: Vec<Diagnostic>,
    /// For a database row whose fields could be read.
    pub record: Option<Record>,
    /// Whether it is the only program of a `.tp` file.
    pub is_alone: bool,
    /// A definition that was asked for by name has the row of the next terrain.
    pub is_definition: bool,
    /// Whether its file has definitions or spellings that printing a program would lose.
    pub is_in_script: bool,
}

/// The program of a row's field, and any warnings about it.
fn parse_program_field(text: &str, field: Range<usize>) -> (Result<Program, Failure>, Vec<Diagnostic>) {
    let Outcome { mut program, mut warnings, .. } = syntax::only_outcome(&text[field.clone()]);
    let errors = program.as_mut().err().into_iter().flat_map(|failure| &mut failure.diagnostics);
    for diagnostic in errors.chain(&mut warnings) {
        diagnostic.span = field.start + diagnostic.span.start..field.start + diagnostic.span.end;
        diagnostic.message.insert_str(0, "field `TP`: ");
    }
    (program, warnings)
}

impl Entry {
    pub fn from_row(row: usize, source: Arc<Source>, layout: &Layout) -> Self {
        let parsed = parse_row(&source.text, layout);
        let span = parsed.program.clone().unwrap_or(0..source.text.len());
        let (program, warnings) = parsed.program.map(|field| parse_program_field(&source.text, field)).unzip();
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
        let name = record.as_ref().and_then(Record::name);
        let terrain = dress(program, |program| {
            // In a study's row, `seed` is the search's, and nothing in the program draws on it.
            let seed = parsed.setup.seed.filter(|_| program.draws_on_seed());
            Terrain::of(program, Setup { seed, ..parsed.setup.clone() }).edited(|new| {
                new.name.clone_from(&name);
                new.workshop.images.clone_from(&source.origin.images);
            })
        });
        let (comments, warnings, [is_alone, is_definition, is_in_script]) =
            (Vec::new(), warnings.unwrap_or_default(), [false; 3]);
        Self { row, name, source, span, comments, terrain, warnings, record, is_alone, is_definition, is_in_script }
    }

    /// The terrains of a `.tp` file, numbered on from `rows_before`, and any definition called `wanted`.
    pub fn all_from_text(source: &Arc<Source>, rows_before: usize, wanted: Option<&str>) -> Vec<Self> {
        let all = parse_all(&source.text, wanted);
        let (is_alone, mut next_row) = (all.len() == 1, rows_before + 1);
        let entry = |Parsed { name, span, comments, terrain, warnings, is_definition, is_in_script }| {
            let terrain =
                terrain.map(|terrain| terrain.edited(|new| new.workshop.images.clone_from(&source.origin.images)));
            let (row, source) = (next_row, source.clone());
            next_row += usize::from(!is_definition);
            Self {
                row,
                name,
                source,
                span,
                comments,
                terrain,
                warnings,
                record: None,
                is_alone,
                is_definition,
                is_in_script,
            }
        };
        all.into_iter().map(entry).collect()
    }

    /// The statement or the program field, as it was written.
    pub fn text(&self) -> &str {
        &self.source.text[self.span.clone()]
    }

    pub fn is_terminated(&self) -> bool {
        self.text().ends_with(';')
    }

    /// What to call it in a table or a picture.
    pub fn title(&self) -> String {
        let origin = &self.source.origin;
        let file = Path::new(&*origin.label).file_name().filter(|_| self.is_alone && origin.is_file);
        let unnamed = || file.map_or(format!("row {}", self.row), |file| file.to_string_lossy().into());
        self.name.clone().unwrap_or_else(unnamed)
    }
}
