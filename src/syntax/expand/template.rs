//! An expression with holes in it, which is how a function is kept.

use crate::error::Result;
use crate::program::{Id, Node, Op, Term, dependencies};
use rustc_hash::FxHashMap;

/// Terms whose arguments are indices of earlier ones, and whose last is the result.
///
/// An [`Op::Parameter`] is a hole, and an [`Op::Shared`] is a term that the graph being filled already has.
#[derive(Clone)]
pub struct Template(Vec<Term>);

pub fn parameter(index: usize) -> Term {
    Term::new(Node { op: Op::Parameter, value: index as f64 }, &[])
}

pub fn existing(id: Id) -> Term {
    Term::new(Node { op: Op::Shared, value: id.into() }, &[])
}

impl Template {
    pub fn of(root: Id, term: impl Fn(Id) -> Term) -> Self {
        let order = dependencies(root, &term);
        let indices: FxHashMap<Id, Id> = order.iter().copied().zip(0..).collect();
        let local =
            |term: Term| Term::new(term.node, &term.arguments().iter().map(|id| indices[id]).collect::<Vec<_>>());
        Self(order.into_iter().map(term).map(local).collect())
    }

    pub fn operators(&self) -> impl Iterator<Item = Op> {
        self.0.iter().map(|term| term.node.op)
    }

    /// Makes each term in turn, with `arguments` in the holes, and returns the last.
    pub fn fill(&self, arguments: &[Id], mut make: impl FnMut(Term) -> Result<Id>) -> Result<Id> {
        let mut made: Vec<Id> = Vec::with_capacity(self.0.len());
        for term in &self.0 {
            made.push(match term.node.op {
                Op::Parameter => arguments[term.node.value as usize],
                Op::Shared => term.node.value as Id,
                op => make(Term::new(
                    term.node,
                    &term.arguments.map(|index| made.get(index as usize).copied().unwrap_or(0))[..op.arity()],
                ))?,
            });
        }
        Ok(made[made.len() - 1])
    }
}

/// A definition that is built in.
pub struct Function {
    pub name: String,
    pub parameters: Vec<String>,
    /// The comment at the end of its line.
    pub help: String,
    pub template: Template,
}

/// Each operator's derivative, from its arguments and then their derivatives.
pub type Rules = FxHashMap<Op, Template>;

/// Each part is itself read from text, and only when a program first needs it.
#[derive(Clone, Copy)]
pub struct Library {
    pub prelude: fn() -> &'static [Function],
    pub derivatives: fn() -> &'static Rules,
}
