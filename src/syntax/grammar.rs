//! The two grammars of `grammar/terrain.ebnf`: calls with infix operators, and Lisp.
//!
//! Both take tokens whose brackets balance, and never fail or backtrack: a missing value or a surplus one is
//! reported to the [`Tree`] and parsing goes on. That finds every error in one linear pass.

use super::lexer::{Token, Tokens, Word};
use super::tree::{Id, Tree};
use crate::program::{Node, Op};
use chumsky::extra::SimpleState;
use chumsky::input::{InputRef, MapExtra};
use chumsky::prelude::*;

type Extra<'a> = extra::Full<EmptyErr, SimpleState<Tree<'a>>, ()>;
type Context<'a, 'b> = MapExtra<'a, 'b, &'a [Token], Extra<'a>>;

/// Skips to the next comma or closing bracket at this level, and returns where it started. Fails if already there.
fn surplus<'a>(commas_end_it: bool) -> impl Parser<'a, &'a [Token], usize, Extra<'a>> + Clone {
    custom(move |input: &mut InputRef<'a, '_, &'a [Token], Extra<'a>>| {
        let (start, mut depth) = (input.cursor(), 0);
        while let Some(token) = input.peek()
            && (depth > 0 || !(token == Token::Close || (commas_end_it && token == Token::Comma)))
        {
            depth += token.nesting();
            input.skip();
        }
        let skipped: SimpleSpan = input.span_since(&start);
        if skipped.start < skipped.end { Ok(skipped.start) } else { Err(EmptyErr::default()) }
    })
}

fn finished<'a>(
    value: impl Parser<'a, &'a [Token], Id, Extra<'a>> + Clone,
    commas_end_it: bool,
    hint: &'static str,
) -> impl Parser<'a, &'a [Token], Id, Extra<'a>> + Clone {
    value.then(surplus(commas_end_it).or_not()).map_with(move |(value, surplus), e: &mut Context<'a, '_>| match surplus
    {
        Some(at) => e.state().surplus(value, at, hint),
        None => value,
    })
}

fn name<'a>() -> impl Parser<'a, &'a [Token], usize, Extra<'a>> + Clone {
    select! { Token::Name(_) => () }.map_with(|(), e: &mut Context<'a, '_>| e.span().start)
}

fn number<'a>() -> impl Parser<'a, &'a [Token], Id, Extra<'a>> + Clone {
    select! { Token::Number(value) => value }
        .map_with(|value, e: &mut Context<'a, '_>| e.state().push(Node::constant(value), &[]))
}

fn missing<'a>() -> impl Parser<'a, &'a [Token], Id, Extra<'a>> + Clone {
    empty().map_with(|(), e: &mut Context<'a, '_>| {
        let at = e.span().start;
        e.state().missing_value(at)
    })
}

fn infix<'a>() -> impl Parser<'a, &'a [Token], Id, Extra<'a>> {
    let expression = recursive(|expression| {
        let argument = finished(expression.clone(), true, "add a comma or an operator before it");
        let some_arguments = argument.separated_by(just(Token::Comma)).collect().then_ignore(just(Token::Close));
        let arguments = just(Token::Open).ignore_then(just(Token::Close).to(Vec::new()).or(some_arguments));
        let call = (name().then(arguments.or_not())).map_with(
            |(at, arguments): (_, Option<Vec<Id>>), e: &mut Context<'a, '_>| e.state().call(at, arguments.as_deref()),
        );
        let group = finished(expression, false, "add an operator before it, or a name before the bracket")
            .delimited_by(just(Token::Open), just(Token::Close));
        let atom = choice((
            call.map(|id| (id, false)),
            number().map(|id| (id, true)),
            group.or(missing()).map(|id| (id, false)),
        ));

        let sign = select! { Token::Minus => 1, Token::Plus => 0 };
        let signed = empty().to(0).foldl(sign.repeated(), |count, sign| count + sign).then(atom).boxed();
        // A chain of powers is a list, so that its length costs no stack. It folds from the right.
        let factor = signed.clone().then(just(Token::Caret).ignore_then(signed).repeated().collect()).map_with(
            |(first, rest): (_, Vec<_>), e: &mut Context<'a, '_>| {
                let tree = e.state();
                let chain = rest.into_iter().rev().chain([first]);
                let value = chain.fold(None, |exponent, (signs, (base, is_number))| {
                    let value = exponent.map_or(base, |exponent| tree.push(Op::Power, &[base, exponent]));
                    Some(tree.negate(signs, value, is_number && exponent.is_none()))
                });
                value.unwrap_or_default()
            },
        );

        let join = |left, (op, right): (Op, Id), e: &mut Context<'a, '_>| e.state().push(op, &[left, right]);
        let times = select! { Token::Star => Op::Multiply, Token::Slash => Op::Divide };
        let term = factor.clone().foldl_with(times.then(factor).repeated(), join).boxed();
        let plus = select! { Token::Plus => Op::Plus, Token::Minus => Op::Minus };
        term.clone().foldl_with(plus.then(term).repeated(), join)
    });
    finished(expression, false, "add an operator before it, or a `;` between two programs")
}

fn lisp<'a>() -> impl Parser<'a, &'a [Token], Id, Extra<'a>> {
    let value = recursive(|value| {
        // lil-gp prints its noise terminal as a bare name.
        let noise = just(Token::Name(Word::Known(Op::Noise)))
            .map_with(|_, e: &mut Context<'a, '_>| e.state().push(Op::NoiseXy, &[]));
        let leaf = name().map_with(|at, e: &mut Context<'a, '_>| e.state().call(at, None));
        let sign = select! { Token::Minus => 1, Token::Plus => 0 };
        let signed = (sign.or_not().then(number()))
            .map_with(|(sign, id), e: &mut Context<'a, '_>| e.state().negate(sign.unwrap_or(0), id, true));
        let call = (name().then(value.clone().repeated().collect()))
            .map_with(|(at, arguments): (_, Vec<Id>), e: &mut Context<'a, '_>| e.state().call(at, Some(&arguments)));
        let list = finished(
            choice((call, value, missing())),
            false,
            "Lisp has no commas or infix operators: write `(plus X 1.5)`",
        )
        .delimited_by(just(Token::Open), just(Token::Close));
        choice((noise, leaf, signed, list))
    });
    finished(value.or(missing()), false, "put a `;` between two programs")
}

fn run<'a>(parser: impl Parser<'a, &'a [Token], Id, Extra<'a>>, tokens: Tokens<'a>) -> (Tree<'a>, Id) {
    let mut state = SimpleState(Tree::new(tokens));
    let root = parser.parse_with_state(tokens.kinds, &mut state).into_output();
    let root = root.unwrap_or_else(|| state.missing_value(0));
    (state.0, root)
}

/// Parses with whichever grammar fits. Text that both accept, such as `(sin (X))`, means the same in both.
pub fn parse(tokens: Tokens<'_>) -> (Tree<'_>, Id) {
    let opening = tokens.kinds.iter().take_while(|&&token| token == Token::Open).count();
    let as_infix = || run(infix(), tokens);
    if opening == 0 || !matches!(tokens.kinds.get(opening), Some(Token::Name(_))) {
        return as_infix();
    }
    let as_lisp = run(lisp(), tokens);
    if as_lisp.0.errors.is_empty() {
        return as_lisp;
    }
    let as_infix = as_infix();
    let has_infix_marks =
        tokens.kinds.iter().any(|&token| token == Token::Comma || (token.is_infix() && token != Token::Minus));
    if as_infix.0.errors.is_empty() || has_infix_marks { as_infix } else { as_lisp }
}
