//! Tells which notation a program was written in, so that formatting can keep it.

use super::lexer::{Token, Word, lex};
use super::print::Notation;
use crate::program::Op;

pub fn notation_of(text: &str) -> Notation {
    let lexed = lex(text);
    let tokens = lexed.view(text);
    let kinds = tokens.kinds;
    let is_lisp_call = |run: &[Token]| {
        matches!(run, [Token::Open, Token::Name(Word::Known(op)), Token::Name(_) | Token::Number(_) | Token::Minus] if op.arity() > 0)
            || matches!(run, [Token::Name(_) | Token::Number(_), Token::Name(_) | Token::Number(_), Token::Close])
    };
    let is_sign_of_number = |at: usize| {
        matches!(kinds[at..], [Token::Minus, Token::Number(_), ..])
            && (at == 0 || matches!(kinds[at - 1], Token::Open | Token::Comma | Token::Equals))
    };
    let names_arithmetic = |token: &Token| {
        use Op::*;
        matches!(token, Token::Name(Word::Known(Plus | Minus | Multiply | Divide | Power | Negative)))
    };
    if kinds.windows(3).any(is_lisp_call) && !kinds.contains(&Token::Comma) {
        return Notation::Lisp;
    }
    if (0..kinds.len()).any(|at| kinds[at].is_infix() && !is_sign_of_number(at)) {
        return Notation::Infix;
    }
    if kinds.iter().any(names_arithmetic) {
        return Notation::Prefix;
    }
    // With nothing but calls, the two differ only in the case of x and y, and in a space after each comma.
    let coordinate = kinds.iter().position(|token| matches!(token, Token::Name(Word::Known(Op::X | Op::Y))));
    let is_spaced = |at: usize| kinds[at] == Token::Comma && text[tokens.span(at).end..].starts_with(' ');
    let looks_infix =
        coordinate.map_or_else(|| (0..kinds.len()).any(is_spaced), |at| matches!(tokens.source(at), "x" | "y"));
    if looks_infix { Notation::Infix } else { Notation::Prefix }
}
