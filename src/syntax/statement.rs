//! Finds where each program of a file starts and ends, even if its brackets are damaged.

use super::lexer::{Token, Tokens, Word};
use std::ops::Range;

/// Token indices of one program.
pub struct Extent {
    /// The name before `=`.
    pub name: Option<usize>,
    /// The names in brackets after it.
    pub parameters: Vec<usize>,
    pub body: Range<usize>,
    /// Whether a `;` follows the body.
    pub terminated: bool,
}

impl Extent {
    /// From the name to the `;`.
    pub fn whole(&self) -> Range<usize> {
        self.name.unwrap_or(self.body.start)..self.body.end + usize::from(self.terminated)
    }
}

/// The length of the `name =` or `name(a, b) =` that these tokens start with, if they do.
fn heading_length(kinds: &[Token]) -> Option<usize> {
    match kinds {
        [Token::Name(_), Token::Equals, ..] => Some(2),
        [Token::Name(_), Token::Open, list @ ..] => {
            let commas = list.chunks(2).take_while(|pair| matches!(pair, [Token::Name(_), Token::Comma])).count();
            match list[2 * commas..] {
                [Token::Name(_), Token::Close, Token::Equals, ..] => Some(2 * commas + 5),
                [Token::Close, Token::Equals, ..] if commas == 0 => Some(4),
                _ => None,
            }
        }
        _ => None,
    }
}

pub fn split(tokens: Tokens) -> Vec<Extent> {
    // A database's programs have no `=`, and need no search for headings.
    let has_headings = tokens.kinds.contains(&Token::Equals);
    let heading_at = |at: usize| if has_headings { heading_length(&tokens.kinds[at..]) } else { None };
    let (mut extents, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        let start = at + heading_at(at).unwrap_or(0);
        let mut name = (start > at).then_some(at);
        let mut parameters = (at + 1..start).filter(|&k| matches!(tokens.kinds[k], Token::Name(_))).collect();
        let end = (start..tokens.len())
            .find(|&k| tokens.kinds[k] == Token::Semicolon || heading_at(k).is_some())
            .unwrap_or(tokens.len());
        let terminated = tokens.kinds.get(end) == Some(&Token::Semicolon);
        let mut from = start;
        for cut in unmarked_starts(tokens.slice(start..end)) {
            let parameters = std::mem::take(&mut parameters);
            extents.push(Extent { name: name.take(), parameters, body: from..start + cut, terminated: false });
            from = start + cut;
        }
        if name.is_some() || from < end {
            extents.push(Extent { name, parameters, body: from..end, terminated });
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
            Token::Name(_) | Token::Number(_) => -1,
            _ => isize::from(after_value && token.is_infix()),
        };
        after_value = match token {
            Token::Name(Word::Known(op)) => op.arity() == 0,
            _ => matches!(token, Token::Name(_) | Token::Number(_) | Token::Close | Token::Unexpected),
        };
    }
    starts
}
