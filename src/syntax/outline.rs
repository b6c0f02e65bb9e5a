//! A file's statements as they are written, with nothing expanded. They may use names that it does not define.

use super::lexer::{Binding, Owner, Token, Tokens, Word, lex};
use super::library::LIBRARY;
use super::print::Item;
use super::script::within;
use super::{diagnose, scope, statement};
use std::ops::Range;

pub struct Outline {
    pub name: Option<String>,
    pub parameters: Vec<String>,
    /// Where it starts, and where its expression is.
    pub start: usize,
    pub body: Range<usize>,
    /// Those inside the expression.
    pub comments: Vec<Range<usize>>,
    /// In prefix order, and empty if it is damaged.
    pub items: Vec<Item>,
    /// The digits of each item that is a typed number, in the order of the text. An exponent is left out, since it is
    /// part of a formula's form.
    pub numbers: Vec<(Range<usize>, usize)>,
}

fn items(tokens: Tokens) -> Option<Vec<(Item, usize)>> {
    let (tree, root) = (tokens.len() > 0).then(|| diagnose::parse(tokens, Vec::new(), false).ok())??;
    tree.items(root)
}

pub fn outline(text: &str) -> Vec<Outline> {
    let mut lexed = lex(text);
    let extents = statement::split(lexed.view(text));
    scope::bind(text, &mut lexed, &extents, LIBRARY);
    for token in lexed.tokens.iter_mut().filter(|token| **token == Token::Name(Word::Unknown)) {
        *token = Token::Name(Word::Bound(Binding { owner: Owner::File, index: 0, arity: 0 }));
    }
    let all = lexed.view(text);
    let outline = |extent: statement::Extent| {
        let (whole, tokens) = (all.slice(extent.whole()).whole_span(), all.slice(extent.body.clone()));
        let body = if tokens.len() > 0 { tokens.whole_span() } else { whole.end..whole.end };
        let (items, places): (Vec<_>, Vec<_>) = items(tokens).unwrap_or_default().into_iter().unzip();
        let is_typed =
            |at: usize| matches!(tokens.kinds[at], Token::Number(_)) && !tokens.kinds[..at].ends_with(&[Token::Caret]);
        let typed = (0..items.len()).filter(|&index| items[index].number().is_some() && is_typed(places[index]));
        let mut numbers: Vec<_> = typed.map(|index| (tokens.span(places[index]), index)).collect();
        numbers.sort_by_key(|(span, _)| span.start);
        let name = extent.name.map(|at| all.source(at).into());
        let parameters = extent.parameters.iter().map(|&at| all.source(at).into()).collect();
        Outline {
            name,
            parameters,
            start: whole.start,
            comments: within(&lexed.comments, &body).into(),
            body,
            items,
            numbers,
        }
    };
    extents.into_iter().map(outline).collect()
}
