//! Rebuilds a prefix or Lisp program from its names and numbers alone, since arities fix the tree.

use super::lexer::{Token, Tokens, Word};
use super::tree::{Id, Tree};
use crate::program::{Node, Op, Program};

/// What the names and numbers say once the brackets are ignored.
pub enum Shape {
    One(Program),
    /// They run out `missing` arguments early. Token `inside` is the innermost operator left waiting.
    Short {
        missing: usize,
        inside: usize,
    },
    /// One program ends before token `at`.
    Long {
        at: usize,
    },
    /// There are infix operators or unknown names, so brackets matter.
    Unknown,
}

struct Waiting {
    at: usize,
    op: Op,
    arguments: Vec<Id>,
}

pub fn shape(tokens: Tokens) -> Shape {
    let is_lisp = !tokens.kinds.contains(&Token::Comma) && tokens.kinds.first() == Some(&Token::Open);
    let is_sign = |at: usize| {
        matches!(tokens.kinds[at..], [Token::Minus, Token::Number(_), ..])
            && (is_lisp || at == 0 || matches!(tokens.kinds[at - 1], Token::Open | Token::Comma))
    };
    let is_plain = |at: usize| match tokens.kinds[at] {
        Token::Name(Word::Known(_)) | Token::Number(_) | Token::Open | Token::Close | Token::Comma => true,
        _ => is_sign(at),
    };
    if !(0..tokens.len()).all(is_plain) {
        return Shape::Unknown;
    }

    let (mut tree, mut waiting, mut root) = (Tree::new(tokens), Vec::<Waiting>::new(), None);
    for (at, &token) in tokens.kinds.iter().enumerate() {
        let mut value = match token {
            Token::Name(_) | Token::Number(_) if root.is_some() => return Shape::Long { at },
            Token::Number(value) => {
                tree.push(Node::constant(if at > 0 && is_sign(at - 1) { -value } else { value }), &[])
            }
            Token::Name(Word::Known(op)) if op.arity() == 0 => tree.call(at, None),
            Token::Name(Word::Known(op)) => {
                waiting.push(Waiting { at, op, arguments: Vec::new() });
                continue;
            }
            // Only its bracket tells how many of `island`'s optional arguments there are.
            Token::Close => match waiting.pop_if(|call| call.op == Op::Island) {
                Some(call) => tree.call(call.at, Some(&call.arguments)),
                None => continue,
            },
            _ => continue,
        };
        root = loop {
            let Some(call) = waiting.last_mut() else { break Some(value) };
            call.arguments.push(value);
            match waiting.pop_if(|call| call.arguments.len() == call.op.arity()) {
                Some(call) => value = tree.call(call.at, Some(&call.arguments)),
                None => break None,
            }
        };
    }
    match (root, waiting.last()) {
        (Some(root), _) if tree.errors.is_empty() && tree.is_plain => Shape::One(tree.to_program(root)),
        (None, Some(innermost)) => {
            let unfilled: usize = waiting.iter().map(|call| call.op.arity() - call.arguments.len()).sum();
            Shape::Short { missing: unfilled - (waiting.len() - 1), inside: innermost.at }
        }
        _ => Shape::Unknown,
    }
}
