//! Finds where each program of a file starts and ends, even if its brackets are damaged.

use super::lexer::{Token, Tokens, Word};
use std::ops::Range;

/// Token indices of one program.
pub struct Extent {
    /// The name before `=`.
    pub name: Option<usize>,
    pub body: Range<usize>,
    /// Whether a `;` follows the body.
    pub terminated: bool,
}

pub fn split(tokens: Tokens) -> Vec<Extent> {
    let is_named_at = |at: usize| matches!(tokens.kinds[at..], [Token::Name(_), Token::Equals, ..]);
    let (mut extents, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        let mut name = is_named_at(at).then_some(at);
        let start = at + name.map_or(0, |_| 2);
        let end = (start..tokens.len())
            .find(|&k| tokens.kinds[k] == Token::Semicolon || is_named_at(k))
            .unwrap_or(tokens.len());
        let terminated = tokens.kinds.get(end) == Some(&Token::Semicolon);
        let mut from = start;
        for cut in unmarked_starts(tokens.slice(start..end)) {
            extents.push(Extent { name: name.take(), body: from..start + cut, terminated: false });
            from = start + cut;
        }
        if name.is_some() || from < end {
            extents.push(Extent { name, body: from..end, terminated });
        }
        at = end + usize::from(terminated);
    }
    extents
}

/// Where a program starts with no name or `;` to mark it: on a new line, right after a complete one.
fn unmarked_starts(tokens: Tokens) -> Vec<usize> {
    let mut starts = Vec::new();
    // The most brackets that the tokens from each place on close without opening them.
    let mut closes_later = Vec::new();
    let (mut depth, mut values_needed, mut after_value) = (0, 1, false);
    for (at, &token) in tokens.kinds.iter().enumerate() {
        let continues_call = token == Token::Open
            && at > 0
            && matches!(tokens.kinds[at - 1], Token::Name(word) if !matches!(word, Word::Known(op) if op.arity() == 0));
        if after_value && token.starts_value() && !continues_call && tokens.line_breaks_before(at) {
            if closes_later.is_empty() {
                closes_later = vec![0; tokens.len() + 1];
                for k in (0..tokens.len()).rev() {
                    closes_later[k] = (closes_later[k + 1] - tokens.kinds[k].nesting()).max(0);
                }
            }
            let closed_later = closes_later[at] > 0;
            if (depth == 0 && !closed_later) || (values_needed == 0 && (depth <= 0 || !closed_later)) {
                starts.push(at);
                (depth, values_needed) = (0, 1);
            }
        }
        depth += token.nesting();
        values_needed += match token {
            Token::Name(Word::Known(op)) => op.arity() as isize - 1,
            Token::Name(Word::Unknown) | Token::Number(_) => -1,
            _ => isize::from(after_value && token.is_infix()),
        };
        after_value = match token {
            Token::Name(Word::Known(op)) => op.arity() == 0,
            _ => matches!(token, Token::Name(_) | Token::Number(_) | Token::Close | Token::Unexpected),
        };
    }
    starts
}
