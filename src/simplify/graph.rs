//! Programs as a graph in which equal subexpressions are one term, and every new term is rewritten by rules.

use crate::math::{Function, Isa};
use crate::program::{Facts, Id, Meaning, Node, Op, Program, Term};
use rustc_hash::FxHashMap;

struct Entry {
    term: Term,
    facts: Facts,
    /// Whether a generator is under it. Dropping or moving one would change what the others draw.
    is_seeded: bool,
}

/// The name of the first rule that applies to a term, and its result.
pub type Rules = fn(&mut Graph, Term) -> Option<(&'static str, Id)>;

pub struct Graph {
    rules: Rules,
    entries: Vec<Entry>,
    /// What each term that was asked for became.
    known: FxHashMap<Term, Id>,
    /// Whether `myPower` has GenTP's meaning.
    real_powers: bool,
    /// How deeply rules are calling each other, which is capped to keep the work linear.
    nesting: usize,
    /// The name of each rule that fired, and how often.
    pub fired: FxHashMap<&'static str, usize>,
}

impl Graph {
    /// With room for about this many terms.
    pub(super) fn new(rules: Rules, real_powers: bool, terms: usize) -> Self {
        let known = FxHashMap::with_capacity_and_hasher(terms, Default::default());
        Self { rules, entries: Vec::with_capacity(terms), known, real_powers, nesting: 0, fired: FxHashMap::default() }
    }

    /// Adds a program, sharing what is already here.
    pub fn add(&mut self, program: &Program) -> Id {
        program.fold(|index, node, arguments| self.make(node.occurring_at(index), arguments))
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn term(&self, id: Id) -> Term {
        self.entries[id as usize].term
    }

    pub fn facts(&self, id: Id) -> Facts {
        self.entries[id as usize].facts
    }

    pub fn is_seeded(&self, id: Id) -> bool {
        self.entries[id as usize].is_seeded
    }

    pub fn value(&self, id: Id) -> Option<f64> {
        let node = self.term(id).node;
        (node.op == Op::Constant).then_some(node.value)
    }

    /// What computes `op` at a point, if anything does.
    pub fn function(&self, op: Op) -> Option<Function> {
        match op.meaning() {
            Meaning::Pointwise(Function::Power) if self.real_powers => Some(Function::RealPower),
            Meaning::Pointwise(function) => Some(function),
            _ => None,
        }
    }

    pub fn constant(&mut self, value: f64) -> Id {
        self.make(Node::constant(value), &[])
    }

    pub fn call(&mut self, op: Op, arguments: &[Id]) -> Id {
        self.make(op.into(), arguments)
    }

    pub fn make(&mut self, node: Node, arguments: &[Id]) -> Id {
        let term = Term::new(node, arguments);
        if let Some(&id) = self.known.get(&term) {
            return id;
        }
        let id = self.rewrite(term).unwrap_or_else(|| self.push(term));
        self.known.insert(term, id);
        id
    }

    fn rewrite(&mut self, term: Term) -> Option<Id> {
        let function = self.function(term.node.op)?;
        let (name, id) = if let [Some(a), Some(b), Some(c), Some(d)] = term.map(|id| self.value(id)) {
            ("fold-constants", self.constant(Isa::active().apply(function, [a, b, c, d])))
        } else if function == Function::RealPower || self.nesting > 6 {
            return None;
        } else {
            self.nesting += 1;
            let result = (self.rules)(self, term);
            self.nesting -= 1;
            result?
        };
        *self.fired.entry(name).or_default() += 1;
        Some(id)
    }

    fn push(&mut self, term: Term) -> Id {
        let op = term.node.op;
        let facts = match (op, self.function(op)) {
            (Op::Constant, _) => Facts::of_constant(term.node.value),
            _ if op == Op::NoiseXy || op.is_seeded_noise() => Facts::of_call(op, [Facts::UNKNOWN; 4]),
            (_, None | Some(Function::RealPower)) => Facts::UNKNOWN,
            _ => Facts::of_call(op, term.map(|id| self.facts(id))),
        };
        let is_seeded = op.is_generator() || term.arguments().iter().any(|&id| self.is_seeded(id));
        self.entries.push(Entry { term, facts, is_seeded });
        (self.entries.len() - 1) as Id
    }
}
