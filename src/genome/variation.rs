//! Crossover and mutation, which put in each place only what is of its kind.

use super::{Genome, Place, Span, Tree};
use crate::math::{self, random::Random, significant};
use crate::program::{Kind, Meaning, Op};
use crate::syntax::Item;
use std::mem::discriminant;

/// Kinds cannot tell all that makes a program, such as a product that leaves its range. One of so many tries will do.
const TRIES: usize = 20;
/// A child may have this many items, or as many as its parent.
const MOST_ITEMS: usize = 400;
/// The spread of a change to a number: a share of its range, or else e-folds.
const NUDGE: f64 = 0.15;
const DEEPEST_GRAFT: usize = 2;
/// Seeds stay short enough to read out.
pub const SEEDS: usize = 1_000_000;

/// Whether an operator makes sense in any field. The rest need a map, a board or a file, or only serve derivatives.
fn is_bred(op: &Op) -> bool {
    match op.meaning() {
        Meaning::Pointwise(_) => !matches!(op, Op::NoiseSlope | Op::Lattice),
        Meaning::Seeded(part) => part.is_some(),
        _ => matches!(op, Op::Gullies | Op::Erode),
    }
}

/// Makes random subtrees.
struct Fresh<'a> {
    /// The length of a large shape.
    length: f64,
    random: &'a mut Random,
}

impl Fresh<'_> {
    fn call(&mut self, depth: usize) -> Tree {
        let op = *self.random.pick(&Op::named().filter(is_bred).collect::<Vec<_>>());
        Tree::call(op, op.description().kinds.iter().map(|&kind| self.of_kind(kind, depth)))
    }

    fn of_kind(&mut self, kind: Kind, depth: usize) -> Tree {
        let share = self.random.unit();
        match kind {
            Kind::Field if depth > 0 => self.call(depth - 1),
            Kind::Field if self.random.chance(0.5) => self.of_kind(Kind::Coordinate(usize::from(share < 0.5)), 0),
            Kind::Coordinate(axis) => {
                Tree::call([Op::X, Op::Y][axis], []) / Span([0.05 * self.length, self.length]).at(share)
            }
            Kind::Number(Some(useful)) => Span(useful).at(share).into(),
            Kind::Whole(Some(useful)) => Span(useful).at(share).round().into(),
            _ => Span([0.25, 4.0]).at(share).into(),
        }
    }
}

impl Genome {
    fn item(&self, place: Place) -> &Item {
        &self.definitions[place.definition].tree.0[place.at]
    }

    /// Any subtree that may be changed and is `wanted`, and its kind.
    fn pick(&self, random: &mut Random, wanted: impl Fn(Place, Kind) -> bool) -> Option<(Place, Kind)> {
        let typed = self.kinds().into_iter().enumerate();
        let all = typed.flat_map(|(definition, kinds)| (0..).map(move |at| Place { definition, at }).zip(kinds));
        let free: Vec<_> =
            all.filter(|&(place, kind)| !matches!(kind, Kind::Board | Kind::File) && wanted(place, kind)).collect();
        (!free.is_empty()).then(|| *random.pick(&free))
    }

    fn nudge(&mut self, random: &mut Random) -> Option<()> {
        let (place, kind) = self.pick(random, |place, _| self.item(place).number().is_some())?;
        let (old, own) = (self.item(place).number()?, &self.definitions[place.definition]);
        let useful = if let Kind::Number(useful) | Kind::Whole(useful) = kind { useful.map(Span) } else { None };
        let new = match own.range().filter(|_| place.at == 0).or(useful) {
            Some(range) => range.at((range.share_of(old) + NUDGE * random.bell()).clamp(0.0, 1.0)),
            None => significant(old * math::exp(NUDGE * random.bell()), 3),
        };
        self.replace(place, if matches!(kind, Kind::Whole(_)) { new.round() } else { new }.into());
        Some(())
    }

    /// A fresh subtree in place of one, an operator around it, or one of its own parts.
    fn restructure(&mut self, length: f64, random: &mut Random) -> Option<()> {
        let (place, kind) = self.pick(random, |place, _| self.definitions[place.definition].value().is_none())?;
        let old = self.definitions[place.definition].tree.subtree(place.at);
        let graft = match (kind, random.below(3)) {
            (Kind::Field, 0) => old.subtree(random.below(old.0.len())),
            (Kind::Field, 1) => {
                let mut around = Fresh { length, random }.call(0);
                around.replace(1, old);
                around
            }
            _ => {
                let depth = random.below(DEEPEST_GRAFT + 1);
                Fresh { length, random }.of_kind(kind, depth)
            }
        };
        self.replace(place, graft);
        Some(())
    }

    fn graft(&mut self, donor: &Self, random: &mut Random) -> Option<()> {
        let (place, kind) = self.pick(random, |_, _| true)?;
        let is_outside_functions = |from: Place| donor.definitions[from.definition].parameters.is_empty();
        let (from, _) = donor
            .pick(random, |from, other| discriminant(&other) == discriminant(&kind) && is_outside_functions(from))?;
        let count = self.definitions.len();
        let graft = self.adopt(place.definition, donor, from)?;
        self.replace(Place { definition: place.definition + self.definitions.len() - count, ..place }, graft);
        Some(())
    }

    /// Returns a subtree of the donor's, and puts the definitions that it needs `before` one. One that both have is not
    /// written twice.
    pub fn adopt(&mut self, mut before: usize, donor: &Self, from: Place) -> Option<Tree> {
        let (uses, span) = (donor.uses(), donor.definitions[from.definition].tree.span(from.at));
        let needed =
            donor.needed_by(uses[from.definition].iter().filter(|(at, _)| span.contains(at)).map(|(_, used)| *used));
        let mut names = vec![String::new(); needed.len()];
        let renamed = |index: usize, names: &[String]| {
            let mut definition = donor.definitions[index].clone();
            for &(at, used) in &uses[index] {
                definition.tree.0[at] = Item::Name(names[used].clone(), definition.tree.0[at].arity());
            }
            definition.typed = None;
            definition.after = format!("{}\n", definition.after.trim_end());
            definition
        };
        for index in (0..needed.len()).filter(|&index| needed[index]) {
            let mut taken = renamed(index, &names);
            let own = self.definitions[..before].iter().rfind(|own| own.name == taken.name);
            if own.is_none_or(|own| own.tree != taken.tree || own.parameters != taken.parameters) {
                taken.name = Some(self.unused_name(taken.name.as_deref()?));
                self.definitions.insert(before, taken.clone());
                before += 1;
            }
            names[index] = taken.name?;
        }
        Some(renamed(from.definition, &names).tree.subtree(from.at))
    }

    /// The first result of `change` that is another program and not too large, or else a copy.
    fn varied(&self, mut change: impl FnMut(&mut Self) -> Option<()>) -> Self {
        let size = |genome: &Self| genome.definitions.iter().map(|definition| definition.tree.0.len()).sum::<usize>();
        let own = self.program().ok();
        let attempt = |_| {
            let mut child = self.clone();
            change(&mut child)?;
            child.prune();
            let is_new = Some(child.program().ok()?) != own || child.seed != self.seed;
            (is_new && size(&child) <= size(self).max(MOST_ITEMS)).then_some(child)
        };
        (0..TRIES).find_map(attempt).unwrap_or_else(|| self.clone())
    }

    /// `length` is that of the largest shapes that a new noise may have.
    pub fn mutated(&self, length: f64, random: &mut Random) -> Self {
        self.varied(|child| match random.below(8) {
            0 => {
                child.seed = Some(random.below(SEEDS) as u64);
                Some(())
            }
            1..4 => child.nudge(random),
            _ => child.restructure(length, random),
        })
    }

    pub fn crossed(&self, donor: &Self, random: &mut Random) -> Self {
        self.varied(|child| child.graft(donor, random))
    }
}
