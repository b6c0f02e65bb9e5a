//! Parses one program's tokens, or explains everything that is wrong with them.

use super::lexer::{Logic, Token, Tokens, Word};
use super::repair::{Shape, shape};
use super::tree::{Id, Tree};
use super::{Failure, MAX_BYTES, grammar, hints};
use crate::error::Diagnostic;
use crate::program::{MAX_DEPTH, MAX_NODES, Op, Program};

/// Past this many, more errors in one program tell nobody anything.
pub const MOST_ERRORS: usize = 100;

/// `diagnostics` has what is already known to be wrong with the words.
pub fn parse<'a>(
    tokens: Tokens<'a>,
    mut diagnostics: Vec<Diagnostic>,
    may_repair: bool,
) -> Result<(Tree<'a>, Id), Failure> {
    let unbalanced = check_size(tokens)?;
    diagnostics.extend(hints::unexpected_characters(tokens).take(MOST_ERRORS));
    if unbalanced.is_none() {
        let (mut tree, root) = grammar::parse(tokens);
        if tree.errors.is_empty() && diagnostics.is_empty() {
            return Ok((tree, root));
        }
        diagnostics.append(&mut tree.errors);
    }

    let mut repair = None;
    let bracket_error = unbalanced.map(|at| {
        let message =
            if tokens.kinds[at] == Token::Open { "this `(` is never closed" } else { "this `)` closes nothing" };
        Diagnostic::new(tokens.span(at), format!("the brackets do not balance: {message}"))
    });
    match (if may_repair { shape(tokens) } else { Shape::Unknown }, bracket_error) {
        (Shape::One(program), bracket_error) => {
            repair = Some(within_limits(program, tokens)?.into());
            diagnostics.extend(bracket_error);
            if let Some(first) = diagnostics.first_mut() {
                let before = first.hint.take().map_or_else(String::new, |hint| format!("{hint}; or, since "));
                first.hint = Some(format!(
                    "{before}the names and numbers form exactly one program, `orogen fmt --repair` can rebuild it"
                ));
            }
        }
        (Shape::Short { missing, inside }, Some(_)) => diagnostics.push(too_short(tokens, missing, inside)),
        (Shape::Long { at }, Some(error)) => diagnostics.push(
            Diagnostic::new(tokens.span(at), format!("{}, and a whole program ends before this", error.message))
                .with_hint("look for a missing operator or a spare argument, or put a `;` between two programs"),
        ),
        (_, bracket_error) => diagnostics.extend(bracket_error.map(|error| error.with_hint("add or remove a bracket"))),
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    diagnostics.truncate(MOST_ERRORS);
    Err(Failure { diagnostics, repair })
}

fn too_short(tokens: Tokens, missing: usize, inside: usize) -> Diagnostic {
    let count = if missing == 1 { "1 argument is".into() } else { format!("{missing} arguments are") };
    let is_cut = tokens.kinds.iter().map(|token| token.nesting()).sum::<isize>() > 0;
    let (at, cause) = if is_cut { (tokens.len(), "is cut short") } else { (inside, "lacks an argument") };
    Diagnostic::new(tokens.span(at), format!("the program {cause}: {count} missing, and the brackets do not balance"))
        .with_hint("copy the rest from its source; no repair can know what is missing")
}

fn too_large(tokens: Tokens, at: usize, what: String) -> Diagnostic {
    Diagnostic::new(tokens.span(at), format!("the program {what}")).with_hint("split it, or make it smaller")
}

pub fn too_deep(tokens: Tokens, at: usize) -> Diagnostic {
    too_large(tokens, at, format!("nests deeper than the limit of {MAX_DEPTH}"))
}

fn too_many_nodes(tokens: Tokens) -> Diagnostic {
    too_large(tokens, 0, format!("has more nodes than the limit of {MAX_NODES}"))
}

/// Refuses what is plainly past a limit before any parsing. Returns a bracket with no partner, if there is one.
fn check_size(tokens: Tokens) -> Result<Option<usize>, Diagnostic> {
    if tokens.whole_span().len() > MAX_BYTES {
        return Err(too_large(tokens, 0, format!("is longer than the limit of {} MB", MAX_BYTES >> 20)));
    }
    let (mut open, mut stray, mut words, mut choices) = (Vec::new(), None, 0, 0);
    for (at, token) in tokens.kinds.iter().enumerate() {
        match token {
            // The deepest leaf may have brackets of its own, as `myNoise(X,Y)` does.
            Token::Open if open.len() > MAX_DEPTH => return Err(too_deep(tokens, at)),
            Token::Open => open.push(at),
            Token::Close if open.pop().is_none() => stray = stray.or(Some(at)),
            Token::Logic(Logic::Choice) if choices > MAX_DEPTH as isize => return Err(too_deep(tokens, at)),
            Token::Logic(Logic::Choice) => (words, choices) = (words + 1, choices + 1),
            Token::Colon => choices = (choices - 1).max(0),
            Token::Name(Word::Known(Op::Noise)) => words -= 1,
            Token::Name(_) | Token::Number(_) | Token::Star | Token::Slash | Token::Caret | Token::Logic(_) => {
                words += 1
            }
            _ => {}
        }
    }
    if words > MAX_NODES as isize {
        return Err(too_many_nodes(tokens));
    }
    Ok(stray.or(open.pop()))
}

pub fn within_limits(program: Program, tokens: Tokens) -> Result<Program, Diagnostic> {
    if program.node_count() > MAX_NODES {
        Err(too_many_nodes(tokens))
    } else if program.node_count() > MAX_DEPTH && program.depth() > MAX_DEPTH {
        Err(too_deep(tokens, 0))
    } else {
        Ok(program)
    }
}
