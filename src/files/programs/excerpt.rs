//! Draws a diagnostic under the text that it points at.

use super::source::Source;
use crate::error::Diagnostic;
use ariadne::{Color, Config, IndexType, Label, Report, ReportKind};

/// How much of a long line is shown on each side of the place, in bytes.
const CONTEXT: usize = 45;

#[derive(Clone, Copy, PartialEq)]
pub enum Severity {
    Error,
    Warning,
}

pub fn excerpt(source: &Source, diagnostic: &Diagnostic, severity: Severity, has_colour: bool) -> String {
    let (text, span, position) = (&source.text, &diagnostic.span, source.position(diagnostic.span.start));
    let line = &position.line_span;
    let start = text.floor_char_boundary(span.start.saturating_sub(CONTEXT).max(line.start));
    let marked_end = text.floor_char_boundary(span.end.min(span.start + CONTEXT).min(line.end));
    let end = text.floor_char_boundary((marked_end + CONTEXT).min(line.end));
    let is_harmless = |c: char| !c.is_control() && !matches!(c, '\u{2028}' | '\u{2029}');
    let plain = |part: &str| part.chars().map(|c| if is_harmless(c) { c } else { ' ' }).collect::<String>();
    let ellipsis = |is_cut: bool| if is_cut { "…" } else { "" };
    let (before, marked) = (
        ellipsis(start > line.start).to_string() + &plain(&text[start..span.start]),
        plain(&text[span.start..marked_end]),
    );
    let excerpt = format!("{before}{marked}{}{} ", plain(&text[marked_end..end]), ellipsis(end < line.end));

    let (kind, colour) = if severity == Severity::Error { ("error", Color::Red) } else { ("warning", Color::Yellow) };
    let place = (&*source.origin.label, before.len()..before.len() + marked.len().max(usize::from(span.start == end)));
    let label = Label::new(place.clone()).with_color(colour).with_message(diagnostic.hint.as_deref().unwrap_or("here"));
    let config = Config::new().with_index_type(IndexType::Byte).with_color(has_colour);
    let kind = ReportKind::Custom(kind, colour);
    let report =
        Report::build(kind, place).with_config(config).with_message(&diagnostic.message).with_label(label).finish();
    let mut drawn = Vec::new();
    _ = report.write((&*source.origin.label, ariadne::Source::from(excerpt)), &mut drawn);

    // The library saw only the excerpt, and colours a custom kind whatever it is told.
    let located = |line: usize, column: usize| format!("{}:{line}:{column}", source.origin.label);
    let drawn = renumbered(&String::from_utf8_lossy(&drawn), position.line);
    let drawn = drawn.replacen(&located(1, before.chars().count() + 1), &located(position.line, position.column), 1);
    let drawn = if has_colour {
        drawn
    } else {
        drawn.replacen("\x1b[31m", "", 1).replacen("\x1b[33m", "", 1).replacen("\x1b[0m", "", 1)
    };
    drawn.trim_end().into()
}

/// Puts `number` in the margin of a report that was drawn for line 1, and widens the margin to fit.
fn renumbered(report: &str, number: usize) -> String {
    let (number, last) = (number.to_string(), report.lines().count().saturating_sub(1));
    let widen = |(index, line): (usize, &str)| match index {
        0 => line.into(),
        3 => line.replacen("1 │", &format!("{number} │"), 1),
        _ if index == last => line.replacen('─', &"─".repeat(number.len()), 1),
        _ => " ".repeat(number.len() - 1) + line,
    };
    report.lines().enumerate().map(widen).collect::<Vec<_>>().join("\n")
}
