//! Puts new text in place of programs, and keeps everything around them.

use super::entry::{Entry, Source};
use super::record::program_field;
use crate::program::Program;
use crate::syntax::Notation;
use std::sync::Arc;

/// A `.tp` statement. Comments from inside the old one go above it.
pub fn statement(entry: &Entry, program: &Program, notation: Notation, is_alone: bool) -> String {
    let text = &entry.source.text;
    let comments: String = entry.comments.iter().map(|span| format!("{}\n", text[span.clone()].trim_end())).collect();
    let name = entry.name.as_ref().map_or_else(String::new, |name| format!("{name} = "));
    let body = program.to_wrapped_text(notation);
    // Without a `;`, a next program that starts with a sign would continue this one.
    let end = if !is_alone || text[entry.span.clone()].ends_with(';') { ";" } else { "" };
    format!("{comments}{name}{body}{end}")
}

/// A database row exactly as it was, apart from its program.
pub fn row(entry: &Entry, program: &Program, notation: Notation) -> String {
    let text = &entry.source.text;
    format!("{}{}{}", &text[..entry.span.start], program_field(&program.to_text(notation)), &text[entry.span.end..])
}

/// Copies the comments and blank lines between the statements of `.tp` files.
#[derive(Default)]
pub struct Surroundings {
    copied: Option<(Arc<Source>, usize)>,
}

impl Surroundings {
    /// The text between the last statement and this one.
    pub fn before(&mut self, entry: &Entry) -> String {
        let (rest, start) = match &self.copied {
            Some((source, end)) if Arc::ptr_eq(source, &entry.source) => (String::new(), *end),
            _ => (self.finish(), 0),
        };
        self.copied = Some((entry.source.clone(), entry.span.end));
        let gap = &entry.source.text[start..entry.span.start];
        rest + gap.trim_end_matches([' ', '\t']) + if start > 0 && !gap.contains('\n') { "\n" } else { "" }
    }

    /// The text after the last statement.
    pub fn finish(&mut self) -> String {
        self.copied.take().map_or_else(String::new, |(source, end)| source.text[end..].trim_end().to_string() + "\n")
    }
}
