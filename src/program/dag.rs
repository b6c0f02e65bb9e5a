//! Expressions as graphs in which equal subexpressions are one term, and the way from those back to a [`Program`].

use super::{MAX_ARGUMENTS, Node, Op, Program};
use crate::math::MAX_ARITY;
use rustc_hash::{FxHashMap, FxHashSet};

/// An index into a graph's terms. A term's arguments always have lower ids.
pub type Id = u32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Term {
    /// A generator's value tells its occurrence from every other, so that no two are ever merged.
    pub node: Node,
    /// Those past the arity repeat the first.
    pub arguments: [Id; MAX_ARGUMENTS],
}

impl Term {
    #[inline]
    pub fn new(node: impl Into<Node>, arguments: &[Id]) -> Self {
        let padded = std::array::from_fn(|k| arguments.get(k).or(arguments.first()).copied().unwrap_or(0));
        Self { node: node.into(), arguments: padded }
    }

    /// Something of each argument that a kernel can take.
    #[inline]
    pub fn map<T>(&self, mut each: impl FnMut(Id) -> T) -> [T; MAX_ARITY] {
        let [a, b, c, d, ..] = self.arguments;
        [each(a), each(b), each(c), each(d)]
    }

    pub fn arguments(&self) -> &[Id] {
        &self.arguments[..self.node.op.arity()]
    }
}

/// Terms exactly as they were added, with no rewriting.
#[derive(Default)]
pub struct Dag {
    terms: Vec<Term>,
    ids: FxHashMap<Term, Id>,
}

impl Dag {
    /// The graph of one program, and its root.
    pub fn of(program: &Program) -> (Self, Id) {
        let mut dag = Self::default();
        let root = program.fold(|index, node, arguments| dag.add(Term::new(node.occurring_at(index), arguments)));
        (dag, root)
    }

    pub fn add(&mut self, term: Term) -> Id {
        *self.ids.entry(term).or_insert_with(|| {
            self.terms.push(term);
            (self.terms.len() - 1) as Id
        })
    }

    pub fn term(&self, id: Id) -> Term {
        self.terms[id as usize]
    }
}

/// Every term that `root` needs, each after its arguments, and otherwise from left to right.
pub fn dependencies(root: Id, term: impl Fn(Id) -> Term) -> Vec<Id> {
    let (mut order, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![(root, false)]);
    while let Some((id, is_ready)) = pending.pop() {
        if is_ready {
            order.push(id);
        } else if seen.insert(id) {
            pending.push((id, true));
            pending.extend(term(id).arguments().iter().rev().map(|&argument| (argument, false)));
        }
    }
    order
}

impl Program {
    /// The program of a graph's term, with every repeated part written out each time.
    pub(crate) fn tree_of(root: Id, term: impl Fn(Id) -> Term) -> Self {
        let mut nodes = Vec::new();
        write_tree(root, &term, &FxHashMap::default(), &mut nodes);
        Self::from_nodes(nodes)
    }

    /// The program of a graph's term, in which every repeated part is shared. Equal graphs give equal programs.
    pub(crate) fn sharing(root: Id, term: impl Fn(Id) -> Term) -> Self {
        let order = dependencies(root, &term);
        let mut uses = FxHashMap::<Id, usize>::default();
        for &id in &order {
            term(id).arguments().iter().for_each(|&argument| *uses.entry(argument).or_default() += 1);
        }
        let is_leaf = |id: Id| match (term(id).node.op, term(id).arguments()) {
            (Op::Noise, &[x, y]) => (term(x).node.op, term(y).node.op) == (Op::X, Op::Y),
            (op, arguments) => arguments.is_empty() && !op.is_generator(),
        };
        let shared: Vec<_> = order.into_iter().filter(|id| uses.get(id) > Some(&1) && !is_leaf(*id)).collect();
        let numbers = shared.iter().copied().zip(0..).collect();
        let mut nodes = Vec::new();
        [root].iter().chain(shared.iter().rev()).for_each(|&top| write_tree(top, &term, &numbers, &mut nodes));
        Self::from_nodes(nodes)
    }
}

/// Writes `top` in prefix order, down to the `shared` terms, which have these numbers.
fn write_tree(top: Id, term: &impl Fn(Id) -> Term, shared: &FxHashMap<Id, u32>, nodes: &mut Vec<Node>) {
    let mut pending = vec![top];
    while let Some(id) = pending.pop() {
        if let Some(&number) = shared.get(&id).filter(|_| id != top) {
            nodes.push(Node { op: Op::Shared, value: number.into() });
            continue;
        }
        let term = term(id);
        nodes.push(if term.node.op.is_generator() { term.node.op.into() } else { term.node });
        pending.extend(term.arguments().iter().rev());
    }
}
