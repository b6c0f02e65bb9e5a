//! Shows diagnostics under the text that they point at, or as JSON.

use super::console;
use crate::error::Diagnostic;
pub use crate::files::programs::Severity;
use crate::files::programs::{Entry, Position, Source, excerpt};
use serde_json::json;
use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

static SHOWN: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());

pub fn forget_shown() {
    SHOWN.lock().unwrap_or_else(PoisonError::into_inner).clear();
}

/// A remark about a header or a definition is shown once, though every program that depends on it has it.
fn is_news(source: &Source, diagnostic: &Diagnostic) -> bool {
    let Position { line, column, .. } = source.position(diagnostic.span.start);
    let place = format!("{}:{line}:{column}: {}", source.origin.label, diagnostic.message);
    SHOWN.lock().unwrap_or_else(PoisonError::into_inner).insert(place)
}

/// Shows some remarks about an entry.
pub fn show_each(entry: &Entry, diagnostics: &[Diagnostic], severity: Severity) {
    let fresh = diagnostics.iter().filter(|found| entry.source.is_row || is_news(&entry.source, found));
    fresh.for_each(|found| console::note(excerpt(&entry.source, found, severity, console::uses_colour())));
}

/// Shows an entry's warnings. If it has no terrain, shows why, and makes the exit code 1.
pub fn show_all(entry: &Entry) {
    show_each(entry, &entry.warnings, Severity::Warning);
    if let Err(failure) = &entry.terrain {
        console::fail();
        show_each(entry, &failure.diagnostics, Severity::Error);
    }
}

pub fn to_json(source: &Source, diagnostic: &Diagnostic, severity: Severity) -> serde_json::Value {
    let position = source.position(diagnostic.span.start);
    json!({
        "severity": if severity == Severity::Error { "error" } else { "warning" },
        "message": diagnostic.message,
        "hint": diagnostic.hint,
        "file": &*source.origin.label,
        "line": position.line,
        "column": position.column,
    })
}
