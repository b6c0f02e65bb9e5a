//! The kind of every subtree: what the operator table asks for there, followed through names and functions.

use super::{Definition, Genome};
use crate::program::{Kind, Meaning};
use crate::syntax::Item;

/// A name with several uses must suit the one that allows least.
fn stricter(a: Kind, b: Kind) -> Kind {
    let strictness = |kind: Kind| match kind {
        Kind::Field => 0,
        Kind::Coordinate(_) => 1,
        Kind::Board | Kind::File => 2,
        Kind::Number(_) => 3,
        Kind::Whole(_) => 4,
    };
    if strictness(b) > strictness(a) { b } else { a }
}

/// What arithmetic passes on to its parts. Those of a number are numbers too, but in some other range.
fn of_parts(whole: Kind) -> Kind {
    match whole {
        Kind::Number(_) => Kind::Number(None),
        Kind::Whole(_) => Kind::Whole(None),
        Kind::Coordinate(_) => Kind::Field,
        other => other,
    }
}

/// `uses` are the definition's, and `parameters` the kinds of those of each earlier one.
fn walk(definition: &Definition, root: Kind, uses: &[(usize, usize)], parameters: &[Vec<Kind>]) -> Vec<Kind> {
    let (mut kinds, mut pending) = (Vec::new(), vec![root]);
    for (at, item) in definition.tree.0.iter().enumerate() {
        let kind = pending.pop().unwrap_or(root);
        let called = uses.binary_search_by_key(&at, |(place, _)| *place).ok().map(|found| &parameters[uses[found].1]);
        let argument = |index: usize| match (item.op(), called) {
            (Some(op), _) if op.meaning() == Meaning::Board => op.description().kinds[index],
            (Some(op), _) => stricter(of_parts(kind), op.description().kinds[index]),
            (_, Some(kinds)) => stricter(of_parts(kind), kinds.get(index).copied().unwrap_or(Kind::Coordinate(index))),
            _ => of_parts(kind),
        };
        pending.extend((0..item.arity()).rev().map(argument));
        kinds.push(kind);
    }
    kinds
}

impl Genome {
    /// For each item of each definition.
    pub(super) fn kinds(&self) -> Vec<Vec<Kind>> {
        let (uses, mut parameters) = (self.uses(), Vec::new());
        for (definition, uses) in self.definitions.iter().zip(&uses) {
            let kinds = walk(definition, Kind::Field, uses, &parameters);
            let of_parameter = |name: &String| {
                let places = definition
                    .tree
                    .0
                    .iter()
                    .zip(&kinds)
                    .filter(|(item, _)| matches!(item, Item::Name(own, _) if own == name));
                places.map(|(_, &kind)| kind).fold(Kind::Field, stricter)
            };
            parameters.push(definition.parameters.iter().map(of_parameter).collect());
        }
        let mut demands = vec![Kind::Field; uses.len()];
        let mut all = vec![Vec::new(); uses.len()];
        for (index, definition) in self.definitions.iter().enumerate().rev() {
            all[index] = walk(definition, demands[index], &uses[index], &parameters);
            uses[index].iter().for_each(|&(at, used)| demands[used] = stricter(demands[used], all[index][at]));
        }
        all
    }
}
