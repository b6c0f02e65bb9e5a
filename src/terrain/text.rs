//! Terrains as the text of a `.tp` file, each with the header that is in force and the comments beside it.

use super::Terrain;
use super::header::{Header, is_header};
use super::setup::Setup;
use crate::error::{Diagnostic, Error, Result};
use crate::program::Program;
use crate::syntax::{self, Failure, Notation, Statement};
use std::fmt;
use std::ops::Range;

/// One terrain of a text, or why it could not be read.
#[cfg_attr(not(feature = "tools"), expect(dead_code, reason = "only files need more than the terrain"))]
pub struct Parsed {
    pub name: Option<String>,
    /// From the name to the `;`.
    pub span: Range<usize>,
    /// The comments inside `span`.
    pub comments: Vec<Range<usize>>,
    pub terrain: std::result::Result<Terrain, Failure<Terrain>>,
    pub warnings: Vec<Diagnostic>,
}

/// The comments in a stretch of text that holds no statement.
fn comments_between(text: &str, gap: Range<usize>) -> Vec<Range<usize>> {
    let lines = text[gap.clone()].split_inclusive(['\n', '\r']);
    let lines = lines.scan(gap.start, |start, line| Some((std::mem::replace(start, *start + line.len()), line)));
    lines.filter_map(|(start, line)| Some(start + line.find('#')?..start + line.trim_ascii_end().len())).collect()
}

fn misplaced_header(span: Range<usize>) -> Diagnostic {
    Diagnostic::new(span, "this header is in force for no program, so it is not used")
        .with_hint("give each program one header, above it")
}

/// Gives a program, or the repair of one, the rest of its terrain.
pub fn dress(
    program: std::result::Result<Program, Failure>,
    dress: impl Fn(Program) -> Terrain,
) -> std::result::Result<Terrain, Failure<Terrain>> {
    program.map(&dress).map_err(|failure| Failure {
        diagnostics: failure.diagnostics,
        repair: failure.repair.map(|repair| dress(*repair).into()),
    })
}

/// A terrain's own comments are those above it, inside it and at the end of its last line.
fn assemble(text: &str, statements: Vec<Statement>) -> Vec<Parsed> {
    let starts: Vec<_> = statements.iter().map(|statement| statement.span.start).chain([text.len()]).collect();
    let (mut header, mut above) = (Header::default(), comments_between(text, 0..starts[0]));
    let mut parsed = Vec::new();
    for (index, Statement { name, span, comments, program }) in statements.into_iter().enumerate() {
        let mut headers: Vec<_> = above.iter().filter(|&span| is_header(&text[span.clone()])).collect();
        header = headers.pop().and_then(|last| Header::read(text, last.clone())).unwrap_or(header);
        let mut below = comments_between(text, span.end..starts[index + 1]);
        let is_last = index + 2 == starts.len();
        let ends_line = |comment: &Range<usize>| !text[span.end..comment.start].contains(['\n', '\r']);
        let is_ours =
            |comment: &mut Range<usize>| is_last || (ends_line(comment) && !is_header(&text[comment.clone()]));
        let after: Vec<_> = below.extract_if(.., is_ours).collect();

        let misplaced =
            headers.into_iter().chain(&comments).chain(&after).filter(|&span| is_header(&text[span.clone()]));
        let warnings = header.warnings.iter().cloned().chain(misplaced.cloned().map(misplaced_header)).collect();
        let own = above.iter().chain(&comments).chain(&after).map(|span| text[span.clone()].trim_ascii_end());
        let own: Vec<_> = own.filter(|comment| !is_header(comment)).map(String::from).collect();
        let terrain = match &header.errors[..] {
            [] => dress(program, |program| Terrain {
                name: name.clone(),
                comments: own.clone(),
                ..Terrain::of(program, header.setup)
            }),
            errors => Err(Failure { diagnostics: errors.into(), repair: None }),
        };
        parsed.push(Parsed { name, span, comments, terrain, warnings });
        above = below;
    }
    parsed
}

/// Every terrain of a `.tp` file's text. A damaged one does not disturb the others.
#[cfg(feature = "tools")]
pub fn parse_all(text: &str) -> Vec<Parsed> {
    assemble(text, syntax::parse_file(text))
}

/// Reads one program in any [`Notation`], with its header, name and comments. It may be a map program.
impl std::str::FromStr for Terrain {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let statement = syntax::only_statement(text).map_err(|found| Error::from_diagnostics(vec![found]))?;
        assemble(text, vec![statement])
            .remove(0)
            .terrain
            .map_err(|failure| Error::from_diagnostics(failure.diagnostics))
    }
}

/// Writes terrains one after another, with a header wherever the setup changes.
#[derive(Default)]
pub struct Printer {
    in_force: Setup,
}

impl Printer {
    /// The terrain's text, with no `;` or line ending after it.
    pub fn print(&mut self, terrain: &Terrain, notation: Notation) -> String {
        let has_changed = std::mem::replace(&mut self.in_force, terrain.setup).pairs() != terrain.setup.pairs();
        let header = has_changed.then(|| terrain.setup.to_header());
        let lines: String = header.iter().chain(&terrain.comments).map(|line| format!("{line}\n")).collect();
        lines + &terrain.statement(notation)
    }
}

impl Terrain {
    /// The name and the program.
    pub(crate) fn statement(&self, notation: Notation) -> String {
        let name = self.name.as_ref().map_or_else(String::new, |name| format!("{name} = "));
        name + &self.program.to_wrapped_text(notation)
    }
}

/// The text of a `.tp` file, which reads back as the same terrain.
impl fmt::Display for Terrain {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&Printer::default().print(self, Notation::Infix))
    }
}
