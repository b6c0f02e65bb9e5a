//! What the grammars build: calls that point at their arguments, checked against the operator table.

use super::lexer::{Token, Tokens, Word};
use crate::error::Diagnostic;
use crate::program::{Meaning, Node, Op, Program};
use std::ops::Range;

/// An index into [`Tree::branches`].
pub type Id = usize;

struct Branch {
    node: Node,
    arguments: Range<usize>,
}

pub struct Tree<'a> {
    tokens: Tokens<'a>,
    branches: Vec<Branch>,
    arguments: Vec<Id>,
    pub errors: Vec<Diagnostic>,
}

/// Stands for something already reported, so that one mistake gives one error.
const BROKEN: Id = 0;

impl<'a> Tree<'a> {
    pub fn new(tokens: Tokens<'a>) -> Self {
        let mut branches = Vec::with_capacity(tokens.len() / 2 + 2);
        branches.push(Branch { node: Node::constant(0.0), arguments: 0..0 });
        Self { tokens, branches, arguments: Vec::with_capacity(tokens.len() / 2), errors: Vec::new() }
    }

    pub fn push(&mut self, node: impl Into<Node>, arguments: &[Id]) -> Id {
        let start = self.arguments.len();
        self.arguments.extend_from_slice(arguments);
        self.branches.push(Branch { node: node.into(), arguments: start..self.arguments.len() });
        self.branches.len() - 1
    }

    /// Applies `count` minus signs. The innermost is part of a bare number.
    pub fn negate(&mut self, count: usize, mut value: Id, is_bare_number: bool) -> Id {
        for sign in 0..count {
            if sign == 0 && is_bare_number {
                self.branches[value].node = Node::constant(-self.branches[value].node.value);
            } else {
                value = self.push(Op::Negative, &[value]);
            }
        }
        value
    }

    fn report(&mut self, at: usize, message: String, hint: impl Into<String>) -> Id {
        self.errors.push(Diagnostic::new(self.tokens.span(at), message).with_hint(hint));
        BROKEN
    }

    /// The name at token `at`, with its arguments if it has a list of them.
    pub fn call(&mut self, at: usize, arguments: Option<&[Id]>) -> Id {
        let Token::Name(Word::Known(op)) = self.tokens.kinds[at] else { return BROKEN };
        let given = arguments.unwrap_or_default();
        let parameters = if let Meaning::Generator(parameters) = op.meaning() { parameters } else { &[] };
        let fewest = op.arity() - parameters.iter().filter(|parameter| parameter.default.is_some()).count();
        if !(fewest..=op.arity()).contains(&given.len()) {
            return if given.contains(&BROKEN) && !self.errors.is_empty() {
                BROKEN
            } else {
                self.wrong_count(at, op, fewest, given)
            };
        }
        if !op.is_generator() {
            return self.push(op, given);
        }
        let mut complete = given.to_vec();
        for (index, parameter) in parameters.iter().enumerate() {
            let Some(&argument) = given.get(index) else {
                complete.push(self.push(Node::constant(parameter.default.unwrap_or_default()), &[]));
                continue;
            };
            let node = self.branches[argument].node;
            if argument != BROKEN
                && (node.op != Op::Constant || !(parameter.least..=parameter.most).contains(&node.value))
            {
                let name = op.description().parameters[index];
                let message = format!(
                    "`{name}` in `{}` must be a number from {} to {}",
                    op.signature(),
                    parameter.least,
                    parameter.most
                );
                return self.report(at, message, "write a plain number in that range");
            }
        }
        self.push(op, &complete)
    }

    fn wrong_count(&mut self, at: usize, op: Op, fewest: usize, given: &[Id]) -> Id {
        let wanted = match op.arity() {
            0 => "no arguments".into(),
            1 => "1 argument".into(),
            most if fewest < most => format!("up to {most} arguments"),
            most => format!("{most} arguments"),
        };
        let is_whole =
            |id: &Id| self.branches[*id].node.op == Op::Constant && self.branches[*id].node.value.fract() == 0.0;
        let has_decimal_comma = given.len() > op.arity() && given.windows(2).any(|pair| pair.iter().all(is_whole));
        let decimals = if has_decimal_comma { ", with a point and not a comma in decimals" } else { "" };
        let message = format!("`{}` takes {wanted}, but has {}", op.name(), given.len());
        self.report(at, message, format!("write `{}`{decimals}", op.signature()))
    }

    /// A value should have started at token `at`.
    pub fn missing_value(&mut self, at: usize) -> Id {
        const HINT: &str = "write a number, X, Y or a call there";
        match self.tokens.kinds.get(at) {
            Some(Token::Unexpected) => BROKEN,
            Some(_) => self.report(at, format!("expected a value before `{}`", self.tokens.source(at)), HINT),
            None => self.report(at, format!("expected a value after `{}`", self.tokens.source(at)), HINT),
        }
    }

    /// A value ended at token `at`, and yet more follows.
    pub fn surplus(&mut self, value: Id, at: usize, hint: &str) -> Id {
        if value == BROKEN || self.tokens.kinds[at] == Token::Unexpected {
            return BROKEN;
        }
        let found: String = self.tokens.source(at).chars().take(40).collect();
        self.report(at, format!("unexpected `{found}` after a complete value"), hint)
    }

    pub fn to_program(&self, root: Id) -> Program {
        let (mut nodes, mut pending) = (Vec::with_capacity(self.branches.len()), vec![root]);
        while let Some(id) = pending.pop() {
            nodes.push(self.branches[id].node);
            pending.extend(self.arguments[self.branches[id].arguments.clone()].iter().rev());
        }
        Program::from_nodes(nodes)
    }
}
