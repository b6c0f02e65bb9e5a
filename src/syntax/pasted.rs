//! What other tools write around a formula: a shader's `2.0f`, and the headings of lil-gp's `.bst` files.

use std::ops::Range;

/// Whether the number at `span` is followed by the `f` of a 32-bit float.
pub fn has_float_suffix(text: &str, span: &Range<usize>) -> bool {
    let Some(rest) = text[span.end..].strip_prefix(['f', 'F']) else { return false };
    // `2f` might mean twice f.
    text[span.clone()].contains(['.', 'e', 'E'])
        && !rest.starts_with(|c: char| c.is_alphanumeric() || matches!(c, '_' | '('))
}

pub fn is_lil_gp_report(text: &str) -> bool {
    text.contains(':') && text.lines().any(|line| line.trim() == "TREE:" || line.starts_with("=== BEST"))
}

/// If a heading or a figure of such a report starts here, where its line ends.
pub fn report_line_end(text: &str, start: usize) -> Option<usize> {
    let before = text[..start].trim_end_matches([' ', '\t', '\u{FEFF}']);
    if !before.is_empty() && !before.ends_with(['\n', '\r']) {
        return None;
    }
    let line = text[start..].split(['\n', '\r']).next()?.trim_end();
    let is_label = |label: &str| label.chars().all(|c| c.is_ascii_alphabetic() || matches!(c, ' ' | '-'));
    let is_figure =
        line.split_once(':').is_some_and(|(label, value)| !label.is_empty() && is_label(label) && !value.contains('('));
    (line.starts_with("===") || line.starts_with("-- #") || is_figure).then_some(start + line.len())
}
