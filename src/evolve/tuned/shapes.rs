//! Where each generation's new shapes come from: the user's programs, breeding, or a fresh draw.

use super::constants;
use super::landforms::{STYLES, landscape};
use crate::evolve::context::Context;
use crate::evolve::variation::Variation;
use crate::math::{self, random::Random, significant};
use crate::program::Program;

/// The share of a generation that is drawn afresh, so that a population that has converged still meets strangers.
const STRANGERS: f64 = 0.15;
/// A graft mostly wrecks a recipe's landform, so only this share of the crossovers between recipes go ahead.
const CROSSOVERS_OF_RECIPES: f64 = 0.3;
/// The natural logarithms of the least and greatest factor for a subtree: from about a seventh to twenty times.
const FACTORS: (f64, f64) = (-2.0, 3.0);

#[derive(Clone, Copy)]
enum Mutation {
    /// A random tree in place of a subtree.
    Graft,
    /// A subtree times a factor.
    Rescale,
    /// A function of one argument around a subtree.
    Wrap,
    /// A part of a subtree in place of the whole.
    Hoist,
    /// A few constants moved a little.
    Jitter,
}

/// Each has one lot, and [`Mutation::Jitter`] has the rest.
const STRUCTURAL: [Mutation; 5] =
    [Mutation::Graft, Mutation::Graft, Mutation::Rescale, Mutation::Wrap, Mutation::Hoist];
/// A random tree needs a better structure, and a recipe mostly needs better numbers.
const LOTS_FOR_TREES: usize = 6;
const LOTS_FOR_RECIPES: usize = 16;

/// What one generation's shapes are made from.
pub struct Nursery<'a> {
    pub context: &'a Context<'a>,
    pub variation: &'a Variation<'a>,
    /// Best first, and empty at a fresh start.
    pub parents: &'a [&'a Program],
    /// How often the search has started, this time included.
    pub starts: usize,
}

impl Nursery<'_> {
    pub fn shape(&self, slot: usize) -> Program {
        let given = if self.context.generation == 0 { self.context.start } else { &[] };
        if let Some(program) = given.get(slot) {
            return program.0.clone();
        }
        let random = &mut self.context.random(slot);
        let shape = if given.is_empty() {
            self.child_or_stranger(slot, random)
        } else {
            // The rest of the first generation is the given programs' offspring.
            let parent = random.pick(given);
            self.child(parent, parent, random)
        };
        let shape = shape.simplified();
        if self.variation.allows(&shape) { shape } else { self.variation.first(random) }
    }

    fn child_or_stranger(&self, slot: usize, random: &mut Random) -> Program {
        if self.parents.is_empty() {
            return self.stranger(slot, random);
        }
        let (mother, father) = (self.tournament(random), self.tournament(random));
        if random.chance(STRANGERS) { self.stranger(slot, random) } else { self.child(mother, father, random) }
    }

    /// The parents are sorted, so the least index wins.
    fn tournament(&self, random: &mut Random) -> &Program {
        let entrants = (0..self.context.settings.tournament).map(|_| random.below(self.parents.len()));
        self.parents[entrants.min().unwrap_or(0)]
    }

    fn child(&self, mother: &Program, father: &Program, random: &mut Random) -> Program {
        let settings = self.context.settings;
        let wants_crossover = random.chance(settings.crossover);
        let is_crossover = wants_crossover && (!settings.has_recipes() || random.chance(CROSSOVERS_OF_RECIPES));
        if is_crossover {
            let [child, _] = self.variation.cross(mother, father, random);
            child
        } else {
            self.mutant(mother, random)
        }
    }

    fn mutant(&self, parent: &Program, random: &mut Random) -> Program {
        let at = self.variation.cut_point(parent, random);
        let subtree = parent.subtree(at);
        let lots = if self.context.settings.has_recipes() { LOTS_FOR_RECIPES } else { LOTS_FOR_TREES };
        match STRUCTURAL.get(random.below(lots)).unwrap_or(&Mutation::Jitter) {
            Mutation::Graft => self.variation.mutate(parent, random),
            Mutation::Rescale => {
                let factor = significant(math::exp(random.between(FACTORS.0, FACTORS.1)), 4);
                constants::with_factor(parent, factor, random)
            }
            Mutation::Wrap => {
                let functions = self.variation.primitives.functions.iter().copied();
                let unary: Vec<_> = functions.filter(|(op, _)| op.arity() == 1).collect();
                parent.with_subtree(at, &[&[random.weighted(&unary).into()], subtree].concat())
            }
            Mutation::Hoist => parent.with_subtree(at, parent.subtree(at + random.below(subtree.len()))),
            Mutation::Jitter => constants::jitter(parent, random),
        }
    }

    fn stranger(&self, slot: usize, random: &mut Random) -> Program {
        let settings = self.context.settings;
        if !settings.has_recipes() {
            return self.variation.first(random);
        }
        // One style for each start, or the easiest would win every search. A front wants them all at once.
        let style_of_start = (settings.seed % STYLES as u64) as usize + self.starts;
        landscape(if settings.pareto { slot } else { style_of_start }, &self.context.grid, random)
    }
}
