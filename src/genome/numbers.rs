//! Named numbers, such as `tall = 2.5  # The scale [1 to 4]`, and their ranges.

use super::{Definition, Genome};
use crate::error::{Error, Result, ensure};
use crate::math::{self, significant};
use crate::program::{Kind, Op, Program};
use crate::syntax::Item;

/// How many of the names that do exist an error lists.
const MOST_LISTED: usize = 12;
/// A range whose ends differ by more than this factor is crossed by ratios.
const WIDE: f64 = 2.5;

/// The range of a number, along which a share from 0 to 1 names a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span(pub [f64; 2]);

impl Span {
    fn is_wide(self) -> bool {
        let Self([low, high]) = self;
        low > 0.0 && high > WIDE * low
    }

    /// To three digits.
    pub fn at(self, share: f64) -> f64 {
        let Self([low, high]) = self;
        significant(if self.is_wide() { low * math::power(high / low, share) } else { low + (high - low) * share }, 3)
    }

    pub fn share_of(self, value: f64) -> f64 {
        let Self([low, high]) = self;
        let [value, low, high] =
            [value.clamp(low, high), low, high].map(|at| if self.is_wide() { math::log(at) } else { at });
        if low < high { (value - low) / (high - low) } else { 0.0 }
    }
}

/// The value of an expression that has one, such as `-2` or `pi/4`.
pub fn value_of(text: &str) -> Option<f64> {
    let program = Program::parse(text).ok()?;
    let is_constant = ![Op::X, Op::Y, Op::NoiseXy].into_iter().any(|op| program.uses(op)) && program.is_formula();
    is_constant.then(|| program.simplified().nodes()[0].value)
}

impl Definition {
    /// If it is a named number. One that is worked out from other names is not, since those would be left without a use.
    pub fn value(&self) -> Option<f64> {
        let is_alone = self.parameters.is_empty() && !self.tree.0.iter().any(|item| matches!(item, Item::Name(..)));
        self.name.as_ref().filter(|_| is_alone)?;
        self.tree.number().or_else(|| value_of(&self.expression(&|_| false)))
    }

    /// The one at the end of its comment.
    pub fn range(&self) -> Option<Span> {
        let (low, high) = self.comment().strip_suffix(']')?.rsplit_once('[')?.1.split_once(" to ")?;
        let (low, high): (f64, f64) = (low.parse().ok()?, high.parse().ok()?);
        (low <= high && (high - low).is_finite()).then_some(Span([low, high]))
    }
}

pub struct Named<'a> {
    pub name: &'a str,
    pub value: f64,
    pub definition: &'a Definition,
    /// What its uses ask of it.
    pub kind: Kind,
}

impl Genome {
    /// Those that something uses, each name once.
    pub fn numbers(&self) -> Vec<Named<'_>> {
        let (mut seen, root) = (std::collections::HashSet::new(), self.root());
        let typed = self.definitions[..root].iter().zip(self.kinds());
        let named = typed.filter_map(|(definition, kinds)| {
            Some(Named { name: definition.name.as_deref()?, value: definition.value()?, definition, kind: kinds[0] })
        });
        named.filter(|number| seen.insert(number.name)).collect()
    }

    /// The places of the plain numbers that have a range, and those ranges.
    pub fn knobs(&self) -> Vec<(usize, Span)> {
        let knob =
            |(index, own): (usize, &Definition)| own.tree.number().and(own.value()).and(Some((index, own.range()?)));
        self.definitions.iter().enumerate().filter_map(knob).collect()
    }

    pub fn set_number(&mut self, name: &str, value: f64) -> Result<()> {
        set_numbers(std::slice::from_mut(self), name, value)
    }
}

/// Gives a value to every number of this name, of which some genome must have one.
pub fn set_numbers(genomes: &mut [Genome], name: &str, value: f64) -> Result<()> {
    let all = genomes.iter_mut().flat_map(|genome| &mut genome.definitions);
    let numbers = all.filter(|definition| definition.name.as_deref() == Some(name) && definition.value().is_some());
    if numbers.map(|number| number.tree = value.into()).count() > 0 {
        return Ok(());
    }
    ensure!(
        !genomes.iter().any(|genome| genome.defines(name)),
        "`{name}` is not a named number: it depends on x, y or other names",
        "set the numbers that it is made from"
    );
    let numbers =
        genomes.iter().flat_map(|genome| &genome.definitions).filter(|definition| definition.value().is_some());
    let listed: Vec<_> = numbers.filter_map(|number| number.name.as_deref()).take(MOST_LISTED).collect();
    let remedy = match &listed[..] {
        [] => format!("the input names none; write a line such as `{name} = 2.5`, and use the name below it"),
        listed => format!("the input has {}", listed.join(", ")),
    };
    Err(Error::new(format!("there is no number named `{name}`")).with_remedy(remedy))
}
