//! What the grammars build: calls that point at their arguments, checked against the operator table.

use super::lexer::{Binding, Logic, Owner, Token, Tokens, Word};
use super::print::Item;
use crate::error::Diagnostic;
use crate::program::{MAX_NODES, Node, Op, Program};
use std::ops::Range;

/// An index into [`Tree::branches`].
pub type Id = usize;

#[derive(Clone, Copy)]
pub enum Kind {
    Node(Node),
    /// A definition, a function of the prelude, or a parameter.
    Bound(Binding),
    Logic(Logic),
    /// `step` with two arguments, as shaders have it.
    Step,
}

pub struct Branch {
    pub kind: Kind,
    /// The token of a call's name, a file's name, a number or a `^`, and 0 for anything else.
    pub at: u32,
    arguments: Range<u32>,
}

pub struct Tree<'a> {
    pub tokens: Tokens<'a>,
    /// Each comes after its arguments.
    pub branches: Vec<Branch>,
    arguments: Vec<Id>,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// Whether it has only operators, and so is a program as it stands.
    pub is_plain: bool,
    pub is_lisp: bool,
    /// Whether it has a Lisp call that infix might read in another way, such as `(- X -1)`.
    pub is_doubtful: bool,
}

/// Stands for something already reported, so that one mistake gives one error.
const BROKEN: Id = 0;
/// As long as Linux allows.
const LONGEST_FILE_NAME: usize = 4096;
const IMAGE_HINT: &str = "write `image(\"place.tif\")`";

impl<'a> Tree<'a> {
    pub fn new(tokens: Tokens<'a>) -> Self {
        let mut branches = Vec::with_capacity(tokens.len() / 2 + 2);
        branches.push(Branch { kind: Kind::Node(Node::constant(0.0)), at: 0, arguments: 0..0 });
        let (arguments, errors, warnings) = (Vec::with_capacity(tokens.len() / 2), Vec::new(), Vec::new());
        Self { tokens, branches, arguments, errors, warnings, is_plain: true, is_lisp: false, is_doubtful: false }
    }

    pub fn arguments(&self, branch: &Branch) -> &[Id] {
        &self.arguments[branch.arguments.start as usize..branch.arguments.end as usize]
    }

    pub fn add(&mut self, kind: Kind, at: usize, arguments: &[Id]) -> Id {
        self.is_plain &= matches!(kind, Kind::Node(node) if node.op.is_plain());
        let start = self.arguments.len() as u32;
        self.arguments.extend_from_slice(arguments);
        self.branches.push(Branch { kind, at: at as u32, arguments: start..self.arguments.len() as u32 });
        self.branches.len() - 1
    }

    pub fn push(&mut self, node: impl Into<Node>, arguments: &[Id]) -> Id {
        self.add(Kind::Node(node.into()), 0, arguments)
    }

    pub fn logic(&mut self, logic: Logic, arguments: &[Id]) -> Id {
        self.add(Kind::Logic(logic), 0, arguments)
    }

    pub fn constant(&self, id: Id) -> Option<f64> {
        match self.branches[id].kind {
            Kind::Node(Node { op: Op::Constant, value }) => Some(value),
            _ => None,
        }
    }

    /// Applies `count` minus signs. The innermost is part of a bare number.
    pub fn negate(&mut self, count: usize, mut value: Id, is_bare_number: bool) -> Id {
        for sign in 0..count {
            if sign == 0
                && is_bare_number
                && let Some(number) = self.constant(value)
            {
                self.branches[value].kind = Kind::Node(Node::constant(-number));
            } else {
                value = self.push(Op::Negative, &[value]);
            }
        }
        value
    }

    pub fn report(&mut self, at: usize, message: String, hint: impl Into<String>) -> Id {
        self.errors.push(Diagnostic::new(self.tokens.span(at), message).with_hint(hint));
        BROKEN
    }

    fn is_text(&self, id: Id) -> bool {
        matches!(self.branches[id].kind, Kind::Node(Node { op: Op::Text, .. }))
    }

    /// The quoted text at token `at`.
    pub fn text(&mut self, at: usize) -> Id {
        use Token::{Close, Name, Open};
        let before = &self.tokens.kinds[..at];
        let follows_image =
            matches!(before, [.., Name(Word::Known(Op::Image)), Open] | [.., Open, Name(Word::Known(Op::Image))]);
        if !follows_image || self.tokens.kinds.get(at + 1) != Some(&Close) {
            return self.report(at, "only the name of an image's file goes in quotes".into(), IMAGE_HINT);
        }
        match self.tokens.unquoted(at).len() {
            1..=LONGEST_FILE_NAME => self.add(Kind::Node(Op::Text.into()), at, &[]),
            _ => self.report(at, format!("a file's name must have from 1 to {LONGEST_FILE_NAME} bytes"), IMAGE_HINT),
        }
    }

    /// The name at token `at`, with its arguments if it has a list of them.
    pub fn call(&mut self, at: usize, arguments: Option<&[Id]>) -> Id {
        let given = arguments.unwrap_or_default();
        match (self.tokens.kinds[at], given.len()) {
            (Token::Name(Word::Known(Op::Step)), 2) => self.add(Kind::Step, at, given),
            (Token::Name(Word::Known(Op::Atan)), 2) => self.add(Kind::Node(Op::Atan2.into()), at, given),
            (Token::Name(Word::Known(Op::Image)), 1) if given[0] != BROKEN && !self.is_text(given[0]) => {
                self.report(at, "`image` takes the name of a file, in quotes".into(), IMAGE_HINT)
            }
            (Token::Name(Word::Known(op)), _) => self.call_operator(at, op, given),
            (Token::Name(Word::Bound(binding)), _) => self.call_bound(at, binding, given),
            _ => BROKEN,
        }
    }

    fn call_operator(&mut self, at: usize, op: Op, given: &[Id]) -> Id {
        let defaults = || op.rules().iter().rev().map_while(|rule| rule.and_then(|rule| rule.default));
        let fewest = op.arity() - defaults().count();
        if !(fewest..=op.arity()).contains(&given.len()) {
            return self.wrong_count(at, op.name(), fewest..op.arity(), given, format!("write `{}`", op.signature()));
        }
        if op.rules().iter().all(Option::is_none) {
            return self.add(Kind::Node(op.into()), at, given);
        }
        let mut complete = given.to_vec();
        for rule in op.rules()[given.len()..].iter().flatten() {
            complete.push(self.add(Kind::Node(Node::constant(rule.default.unwrap_or_default())), at, &[]));
        }
        for (index, &argument) in
            given.iter().enumerate().filter(|&(index, &argument)| argument != BROKEN && op.rules()[index].is_some())
        {
            match self.constant(argument).map(|value| op.check_parameter(index, Some(value))) {
                Some(Ok(_)) => {}
                Some(Err(error)) => {
                    self.errors.push(error.at(self.tokens.span(at)));
                    return BROKEN;
                }
                // It may yet work out to be a number.
                None => self.is_plain = false,
            }
        }
        self.add(Kind::Node(op.into()), at, &complete)
    }

    fn call_bound(&mut self, at: usize, binding: Binding, given: &[Id]) -> Id {
        let (name, arity) = (self.tokens.source(at), usize::from(binding.arity));
        let has_coordinates = binding.owner == Owner::File && arity == 0;
        if given.len() == arity || (has_coordinates && given.len() == 2) {
            self.is_doubtful |= given.len() != arity;
            return self.add(Kind::Bound(binding), at, given);
        }
        let hint = match (arity, binding.owner) {
            (0, Owner::File) => {
                format!("write `{name}`, `{name}(x, y)` for other coordinates, or `{name}*(…)` to multiply")
            }
            (0, _) => format!("write `{name}*(…)` to multiply"),
            (_, Owner::File) => "give one for each parameter of its definition".into(),
            _ => "`orogen operators` lists them".into(),
        };
        self.wrong_count(at, name, arity..arity, given, hint)
    }

    /// A Lisp call whose head, at token `at`, is a symbol such as `+`.
    pub fn call_symbol(&mut self, at: usize, given: &[Id]) -> Id {
        let symbol = self.tokens.kinds[at];
        let is_sign = matches!(self.tokens.kinds[at + 1..], [Token::Number(_), Token::Close, ..]);
        self.is_doubtful |= !is_sign;
        let op = match (symbol, given) {
            (Token::Plus, &[only]) => return only,
            (Token::Minus, &[only]) => return self.negate(1, only, is_sign),
            (Token::Logic(logic), _) if given.len() == logic.arity() => return self.logic(logic, given),
            (Token::Caret, [_, _]) => return self.add(Kind::Node(Op::Power.into()), at, given),
            (Token::Plus, [_, _, ..]) => Op::Plus,
            (Token::Minus, [_, _, ..]) => Op::Minus,
            (Token::Star, [_, _, ..]) => Op::Multiply,
            (Token::Slash, [_, _, ..]) => Op::Divide,
            _ => {
                let arity = if let Token::Logic(logic) = symbol { logic.arity() } else { 2 };
                return self.wrong_count(
                    at,
                    self.tokens.source(at),
                    arity..arity,
                    given,
                    "write a call such as `(+ X 1.5)`".into(),
                );
            }
        };
        given[1..].iter().fold(given[0], |left, &right| self.add(Kind::Node(op.into()), at, &[left, right]))
    }

    /// `allowed` includes its end.
    fn wrong_count(&mut self, at: usize, name: &str, allowed: Range<usize>, given: &[Id], hint: String) -> Id {
        if given.contains(&BROKEN) && !self.errors.is_empty() {
            return BROKEN;
        }
        let wanted = match allowed.end {
            0 => "no arguments".into(),
            1 => "1 argument".into(),
            most if allowed.start + 1 == most => format!("{} or {most} arguments", allowed.start),
            most if allowed.start == 0 => format!("up to {most} arguments"),
            most if allowed.start < most => format!("{} to {most} arguments", allowed.start),
            most => format!("{most} arguments"),
        };
        let is_whole = |id: &Id| self.constant(*id).is_some_and(|value| value.fract() == 0.0);
        let has_decimal_comma = given.len() > allowed.end && given.windows(2).any(|pair| pair.iter().all(is_whole));
        let decimals = if has_decimal_comma { ", with a point and not a comma in decimals" } else { "" };
        self.report(at, format!("`{name:.40}` takes {wanted}, but has {}", given.len()), hint + decimals)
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
        let may_be_product = !self.is_lisp
            && self.tokens.kinds[at].starts_value()
            && matches!(self.tokens.kinds[at - 1], Token::Number(_) | Token::Close);
        let hint = match self.tokens.source(at - 1) {
            before if may_be_product && self.tokens.spans[at - 1].end == self.tokens.spans[at].start => {
                format!("to multiply, write `{before:.40}*{found}`")
            }
            _ if found == "=" => "write `==` to compare; a definition starts with a name, or with `name(a, b)`".into(),
            _ => hint.into(),
        };
        self.report(at, format!("unexpected `{found}` after a complete value"), hint)
    }

    /// The branches under `root`, in prefix order.
    fn in_prefix_order(&self, root: Id) -> impl Iterator<Item = &Branch> {
        let mut pending = vec![root];
        std::iter::from_fn(move || {
            let branch = &self.branches[pending.pop()?];
            pending.extend(self.arguments(branch).iter().rev());
            Some(branch)
        })
    }

    /// The same as they are written, each with its token. `None` if there are more than a program may have.
    pub fn items(&self, root: Id) -> Option<Vec<(Item, usize)>> {
        let item = |branch: &Branch| {
            let (at, arity) = (branch.at as usize, self.arguments(branch).len());
            let item = match branch.kind {
                Kind::Node(node) if node.op == Op::Text => Item::File(self.tokens.unquoted(at).into()),
                Kind::Node(node) => Item::Node(node),
                Kind::Logic(logic) => Item::Logic(logic),
                Kind::Step | Kind::Bound(Binding { owner: Owner::Prelude, .. }) => {
                    Item::BuiltIn(self.tokens.source(at).into(), arity)
                }
                Kind::Bound(_) => Item::Name(self.tokens.source(at).into(), arity),
            };
            (item, at)
        };
        // The middle of `a < b < c` is written twice, which nesting could double again and again.
        let items: Vec<_> = self.in_prefix_order(root).map(item).take(MAX_NODES + 1).collect();
        (items.len() <= MAX_NODES).then_some(items)
    }

    /// For a tree that [is plain](Self::is_plain).
    pub fn to_program(&self, root: Id) -> Program {
        let mut nodes = Vec::with_capacity(self.branches.len());
        nodes.extend(
            self.in_prefix_order(root)
                .filter_map(|branch| if let Kind::Node(node) = branch.kind { Some(node) } else { None }),
        );
        Program::from_nodes(nodes)
    }
}
