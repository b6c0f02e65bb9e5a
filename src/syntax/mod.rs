//! Text to [`Program`] and back.

mod diagnose;
mod grammar;
mod lexer;
#[cfg(feature = "cli")]
mod notation;
mod print;
mod repair;
mod statement;
#[cfg(test)]
mod tests;
mod tree;

#[cfg(feature = "cli")]
pub use notation::notation_of;
pub use print::{Notation, number};

use crate::error::{Diagnostic, Error, Result};
use crate::program::Program;
use std::ops::Range;

/// The longest text of one program.
pub const MAX_BYTES: usize = 16 << 20;

/// Why a program did not parse.
#[derive(Clone, Debug)]
pub struct Failure<T = Program> {
    /// At least one, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// The one program that the names and numbers form, if they do.
    pub repair: Option<Box<T>>,
}

impl<T> From<Diagnostic> for Failure<T> {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostics: vec![diagnostic], repair: None }
    }
}

/// One program of a file.
#[derive(Debug)]
pub struct Statement {
    pub name: Option<String>,
    /// From the name to the `;`.
    pub span: Range<usize>,
    /// The comments inside `span`.
    pub comments: Vec<Range<usize>>,
    pub program: std::result::Result<Program, Failure>,
}

/// Reads every program in a `.tp` file's text. A damaged one does not disturb the others.
pub fn parse_file(text: &str) -> Vec<Statement> {
    let lexed = lexer::lex(text);
    let tokens = lexed.view(text);
    let to_statement = |extent: statement::Extent| {
        let last = extent.body.end + usize::from(extent.terminated) - 1;
        let span = tokens.span(extent.name.unwrap_or(extent.body.start)).start..tokens.span(last).end;
        let comment_at = |offset: usize| lexed.comments.partition_point(|comment| comment.start < offset);
        let program = if extent.body.is_empty() {
            Err(Diagnostic::new(span.clone(), "this name has no program").with_hint("write one after the `=`").into())
        } else {
            diagnose::parse(tokens.slice(extent.body))
        };
        let comments = lexed.comments[comment_at(span.start)..comment_at(span.end)].to_vec();
        Statement { name: extent.name.map(|at| tokens.source(at).into()), span, comments, program }
    };
    statement::split(tokens).into_iter().map(to_statement).collect()
}

/// The statement of a text that must hold exactly one program.
pub fn only_statement(text: &str) -> std::result::Result<Statement, Diagnostic> {
    let refuse = |span, message: &str, hint| Err(Diagnostic::new(span, message).with_hint(hint));
    if text.len() > MAX_BYTES {
        return refuse(
            0..0,
            &format!("the program is longer than the limit of {} MB", MAX_BYTES >> 20),
            "make it smaller",
        );
    }
    let mut statements = parse_file(text).into_iter();
    match (statements.next(), statements.next()) {
        (None, _) => refuse(0..0, "there is no program here", "write one, such as `sin(X) * cos(Y)`"),
        (Some(Statement { program: Ok(_), .. }), Some(second)) => {
            refuse(second.span, "a second program starts here", "give one program, or join the two with an operator")
        }
        (Some(first), _) => Ok(first),
    }
}

pub fn parse_one(text: &str) -> std::result::Result<Program, Failure> {
    only_statement(text)?.program
}

impl Program {
    /// Reads one program in any [`Notation`].
    ///
    /// # Errors
    /// If the text is not exactly one program, or is past a limit: 16 MB, a million nodes, or a depth of 10,000.
    /// [`Error::diagnostics`] gives each mistake and its place.
    pub fn parse(text: &str) -> Result<Self> {
        parse_one(text).map_err(|failure| Error::from_diagnostics(failure.diagnostics))
    }
}

impl std::str::FromStr for Program {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text)
    }
}
