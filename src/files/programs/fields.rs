//! Splits a row into fields.
//!
//! This is not plain CSV: an unquoted program keeps its commas, quotes may follow a space, and each field's place
//! is needed for diagnostics.

use std::ops::Range;

pub const DELIMITERS: [u8; 4] = [b';', b'\t', b',', b'|'];

pub fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{FEFF}' | '\x1A')
}

fn trimmed(text: &str, span: Range<usize>) -> Range<usize> {
    let start = span.end - text[span.clone()].trim_start_matches(is_padding).len();
    start..start + text[start..span.end].trim_end_matches(is_padding).len()
}

#[derive(Default)]
pub struct Fields {
    /// Without padding and quotes.
    pub spans: Vec<Range<usize>>,
    /// The row ends inside quotes.
    pub is_open: bool,
}

pub fn split(text: &str, delimiter: u8) -> Fields {
    let (bytes, mut fields, mut start) = (text.as_bytes(), Fields::default(), 0);
    while start <= bytes.len() {
        let content =
            text.len() - text[start..].trim_start_matches(|c| c != char::from(delimiter) && is_padding(c)).len();
        // Spreadsheets write ="09" to keep a leading zero.
        let quoted = [r#"""#, r#"=""#].into_iter().find(|opening| text[content..].starts_with(opening));
        let (span, end) = match quoted {
            Some(opening) => {
                let closing = closing_quote(bytes, content + opening.len());
                fields.is_open = closing.is_none();
                let closing = closing.unwrap_or(bytes.len());
                let end = field_end(bytes, closing, delimiter);
                let has_more = !trimmed(text, (closing + 1).min(end)..end).is_empty();
                (if has_more { content..end } else { content + opening.len()..closing }, end)
            }
            None => {
                let end = field_end(bytes, content, delimiter);
                (content..end, end)
            }
        };
        fields.spans.push(trimmed(text, span));
        start = end + 1;
    }
    fields
}

fn closing_quote(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr::memchr(b'"', &bytes[at..])?;
        if bytes.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

fn field_end(bytes: &[u8], from: usize, delimiter: u8) -> usize {
    let mut depth = 0_usize;
    let found = match delimiter {
        b',' => (from..bytes.len()).position(|at| {
            let is = |plain: &str, full_width: &str| {
                [plain, full_width].iter().any(|bracket| bytes[at..].starts_with(bracket.as_bytes()))
            };
            depth = (depth + usize::from(is("(", "（"))).saturating_sub(usize::from(is(")", "）")));
            bytes[at] == b',' && depth == 0
        }),
        _ => memchr::memchr(delimiter, &bytes[from..]),
    };
    found.map_or(bytes.len(), |length| from + length)
}

/// Whether a field or a line holds nothing but padding and separators.
pub fn is_blank(text: &str) -> bool {
    text.chars().all(|c| is_padding(c) || matches!(c, ';' | ',' | '|' | '"'))
}
