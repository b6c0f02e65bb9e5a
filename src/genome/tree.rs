//! One expression of a genome, flat and in prefix order, so that nothing recurses on its depth.

use crate::error::{Result, ensure};
use crate::program::{Node, Op};
use crate::syntax::{Item, outline};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub struct Tree(pub Vec<Item>);

impl Tree {
    /// For our own expressions, which may use any names.
    pub fn of(text: &'static str) -> Self {
        Self(outline(text).remove(0).items)
    }

    pub fn name(name: &str) -> Self {
        Self(vec![Item::Name(name.into(), 0)])
    }

    fn headed(head: Item, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self(std::iter::once(head).chain(arguments.into_iter().flat_map(|argument| argument.0)).collect())
    }

    /// Any arguments that are left out get their defaults.
    pub fn call(op: Op, given: impl IntoIterator<Item = Self>) -> Self {
        let mut arguments: Vec<_> = given.into_iter().collect();
        let defaults = op.rules()[arguments.len()..].iter().flatten().filter_map(|rule| rule.default);
        arguments.extend(defaults.map(Self::from));
        Self::headed(Item::Node(op.into()), arguments)
    }

    /// A call of a function of the prelude.
    pub fn built_in<const N: usize>(function: &str, arguments: [Self; N]) -> Self {
        Self::headed(Item::BuiltIn(function.into(), N), arguments)
    }

    pub fn number(&self) -> Option<f64> {
        if let [only] = &self.0[..] { only.number() } else { None }
    }

    /// If it is only a name.
    pub fn as_name(&self) -> Option<&str> {
        if let [Item::Name(name, 0)] = &self.0[..] { Some(name) } else { None }
    }

    /// The items of the subtree whose root is at `start`.
    pub fn span(&self, start: usize) -> Range<usize> {
        let (mut end, mut missing) = (start, 1);
        while missing > 0 {
            missing = missing + self.0[end].arity() - 1;
            end += 1;
        }
        start..end
    }

    /// Where each argument of the call at `start` begins.
    pub fn arguments(&self, start: usize) -> Vec<usize> {
        let mut next = start + 1;
        let begin = |_| {
            let end = self.span(next).end;
            std::mem::replace(&mut next, end)
        };
        (0..self.0[start].arity()).map(begin).collect()
    }

    pub fn subtree(&self, start: usize) -> Self {
        Self(self.0[self.span(start)].into())
    }

    pub fn replace(&mut self, start: usize, graft: Self) {
        self.0.splice(self.span(start), graft.0);
    }

    /// Whether there was any use of the name to put `graft` in place of.
    pub(super) fn substitute(&mut self, name: &str, graft: &Self) -> bool {
        let used = Item::Name(name.into(), 0);
        let is_used = self.0.contains(&used);
        self.0 = self
            .0
            .iter()
            .flat_map(|item| if *item == used { &graft.0 } else { std::slice::from_ref(item) })
            .cloned()
            .collect();
        is_used
    }

    /// With `graft` in place of a name, which it must use.
    pub fn with(mut self, name: &str, graft: impl Into<Self>) -> Result<Self> {
        ensure!(self.substitute(name, &graft.into()), "the expression does not use `{name}`", "check the name");
        Ok(self)
    }
}

impl From<f64> for Tree {
    fn from(value: f64) -> Self {
        Self(vec![Item::Node(Node::constant(value))])
    }
}

macro_rules! arithmetic {
    ($($trait:ident $method:ident $op:ident),*) => {$(
        impl<T: Into<Self>> std::ops::$trait<T> for Tree {
            type Output = Self;
            fn $method(self, other: T) -> Self {
                Self::call(Op::$op, [self, other.into()])
            }
        }
    )*};
}

arithmetic!(Add add Plus, Sub sub Minus, Mul mul Multiply, Div div Divide);
