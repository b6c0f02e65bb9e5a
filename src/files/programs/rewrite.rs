//! Puts new text in place of programs, and keeps everything around them.

use super::entry::Entry;
use super::input::{Content, Input};
use super::reader::empty_input;
use super::record::program_field;
use super::rows::Line;
use super::source::Source;
use super::writer::ROW;
use crate::error::Result;
use crate::syntax::{Notation, Script, lifted, notation_of};
use crate::terrain::Terrain;
use std::sync::Arc;

/// A `.tp` statement. Comments from inside the old one go above it.
pub fn statement(entry: &Entry, terrain: &Terrain, notation: Notation) -> String {
    let comments: String = entry.comments.iter().map(|span| lifted(&entry.source.text[span.clone()])).collect();
    let end = if !entry.is_alone || entry.is_terminated() { ";" } else { "" };
    format!("{comments}{}{end}", terrain.program().to_wrapped_text(notation, terrain.name()))
}

/// A database row exactly as it was, apart from its program.
fn row(entry: &Entry, terrain: &Terrain, notation: Notation) -> Result<String> {
    let (text, program) = (&entry.source.text, program_field(&terrain.program().expanded(ROW)?.to_text(notation)));
    Ok(format!("{}{program}{}", &text[..entry.span.start], &text[entry.span.end..]))
}

/// A whole input before and after rewriting.
#[derive(Default)]
pub struct Rewritten {
    pub old: String,
    pub new: String,
    pub rows: usize,
}

/// Rewrites each program that `change` gives a terrain for, and leaves all else as it is.
///
/// Where it gives no notation, the program keeps its own. A script's terrains share definitions, so it is formatted whole.
pub fn whole(
    input: &Input,
    rows_before: usize,
    mut change: impl FnMut(&Entry) -> Option<(Terrain, Option<Notation>)>,
) -> Result<Rewritten> {
    let (origin, mut file) = (input.origin(), Rewritten::default());
    let or_own = |notation: Option<Notation>, entry: &Entry| notation.unwrap_or_else(|| notation_of(entry.text()));
    match input.open(&Arc::default())? {
        Content::Programs(text) => {
            let (source, mut surroundings) = (Source::of_file(origin, text), Surroundings::default());
            let mut script_notation = None;
            for entry in Entry::all_from_text(&source, rows_before, None) {
                let new = change(&entry).and_then(|(terrain, notation)| {
                    script_notation = entry.is_in_script.then_some(notation);
                    (!entry.is_in_script).then(|| statement(&entry, &terrain, or_own(notation, &entry)))
                });
                file.new.extend([&surroundings.before(&entry), new.as_deref().unwrap_or(entry.text())]);
                file.rows += 1;
            }
            file.new += &surroundings.finish();
            if let Some(notation) = script_notation {
                file.new = Script::parse(&source.text, None).formatted(notation).trim_ascii_end().to_string() + "\n";
            }
            file.old.clone_from(&source.text);
        }
        Content::Database(lines) => {
            for line in lines {
                let (old, new) = match line? {
                    Line::Other(text) => (text, None),
                    Line::Row { number, text, layout } => {
                        file.rows += 1;
                        let source = Source::of_row(origin.clone(), text.clone(), number);
                        let entry = Entry::from_row(rows_before + file.rows, source, &layout);
                        (
                            text,
                            change(&entry)
                                .map(|(terrain, notation)| row(&entry, &terrain, or_own(notation, &entry)))
                                .transpose()?,
                        )
                    }
                };
                file.new.extend([new.as_ref().unwrap_or(&old), "\n"]);
                file.old.extend([&old, "\n"]);
            }
        }
    }
    if file.rows == 0 { Err(empty_input()) } else { Ok(file) }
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
        self.copied
            .take()
            .map_or_else(String::new, |(source, end)| source.text[end..].trim_ascii_end().to_string() + "\n")
    }
}
