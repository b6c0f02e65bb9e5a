//! Evolves the numbers and the seed of a recipe until its land is like what was asked for, and as walkable.

mod design;
pub mod landforms;
mod likeness;
mod recipe;
#[cfg(test)]
mod tests;
mod trial;

use super::generation::{Context, Generation};
use super::{Settings, Winner};
use crate::error::Result;
use crate::measure::{Outline, fitness_of};
use design::Design;
use likeness::Likeness;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::sync::OnceLock;
use trial::Trial;

/// The generations that go into each winner at the least, for a landform and for a real place.
const LEAST_GENERATIONS: [usize; 2] = [3, 16];
/// The share of each generation that may be parents.
const PARENTS: usize = 3;
/// One child in this many is drawn afresh, so that a poor start is not the end.
const NEWCOMERS: usize = 6;
/// Two winners whose large shapes agree more than this are the same place.
const MOST_CORRELATION: f64 = 0.8;
const OUTLINE_SIDE: usize = 128;

#[derive(Clone, Serialize, Deserialize)]
struct Member {
    design: Design,
    cost: f64,
    /// Whether it has been finished at full size, and missed the goal there.
    has_failed: bool,
}

#[derive(Clone, Serialize, Deserialize)]
struct Found {
    text: String,
    outline: Outline,
    /// Measuring takes a second, so it is done again only after a checkpoint is read.
    #[serde(skip)]
    measured: OnceLock<Result<Winner>>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Landscaper {
    likeness: Likeness,
    /// Best first. It starts again after each winner, so that the next is another place.
    members: Vec<Member>,
    /// How many generations made them.
    age: usize,
    found: Vec<Found>,
    least_cost: f64,
}

impl Landscaper {
    pub fn new(like: &str) -> Result<Self> {
        Ok(Self {
            likeness: Likeness::named(like)?,
            members: Vec::new(),
            age: 0,
            found: Vec::new(),
            least_cost: f64::MAX,
        })
    }

    pub fn found(&self) -> usize {
        self.found.len()
    }

    pub fn best_standing(&self) -> f64 {
        fitness_of(self.least_cost)
    }

    fn design(&self, context: &Context, slot: usize) -> Design {
        let (mut random, landforms) = (context.random(slot), self.likeness.landforms());
        if self.members.is_empty() || slot.is_multiple_of(NEWCOMERS) {
            let turn = if self.members.is_empty() { slot } else { random.below(landforms.len()) };
            return Design::draw(landforms[turn % landforms.len()], context.settings, &mut random);
        }
        let parents = &self.members[..self.members.len().div_ceil(PARENTS)];
        let (first, second) = (random.pick(parents), random.pick(parents));
        first.design.child(&second.design, &mut random)
    }

    fn name(&self, settings: &Settings) -> String {
        let name = self.likeness.name();
        if settings.count > 1 { format!("{name}_{}", self.found.len() + 1) } else { name.into() }
    }

    /// Finishes the best member that has not been, and keeps it if it meets the goal and is a new place.
    fn try_best(&mut self, settings: &Settings) -> Result<()> {
        let Some(best) = self.members.iter().position(|member| !member.has_failed) else { return Ok(()) };
        let trial = Trial { settings, likeness: &self.likeness };
        let text = trial.finish(&self.members[best].design, &self.name(settings))?;
        let winner = Winner::of_land(&text, settings)?;
        let outline = Outline::of(&winner.terrain(settings).sample(&settings.grid()?.with_longer_side(OUTLINE_SIDE)?)?);
        let is_new = self.found.iter().all(|found| found.outline.correlation(&outline) < MOST_CORRELATION);
        if is_new && winner.misses(settings).is_empty() {
            self.found.push(Found { text, outline, measured: Ok(winner).into() });
            (self.members, self.age) = (Vec::new(), 0);
        } else {
            self.members[best].has_failed = true;
        }
        Ok(())
    }

    pub fn step(&mut self, context: &Context) -> Result<Generation> {
        let (settings, trial) = (context.settings, Trial { settings: context.settings, likeness: &self.likeness });
        let judge = |slot: usize| {
            let design = self.design(context, slot);
            trial.cost(&design).map(|(cost, nodes)| (Member { design, cost, has_failed: false }, nodes))
        };
        let children: Vec<_> =
            (0..settings.population).into_par_iter().with_max_len(1).map(judge).collect::<Result<_>>()?;
        let generation = Generation::of(children.iter().map(|(child, nodes)| (*nodes, child.cost)));
        self.members.extend(children.into_iter().map(|(child, _)| child));
        self.members.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        self.members.truncate(settings.population);
        (self.age, self.least_cost) = (self.age + 1, self.least_cost.min(self.members[0].cost));
        if self.age >= LEAST_GENERATIONS[usize::from(matches!(self.likeness, Likeness::Place(_)))] {
            self.try_best(settings)?;
        }
        Ok(generation)
    }

    /// Those that were found, or else the best so far.
    pub fn winners(&self, settings: &Settings) -> Result<Vec<Winner>> {
        let trial = Trial { settings, likeness: &self.likeness };
        let unfinished = self.members.first().filter(|_| self.found.is_empty());
        let best = unfinished.map(|best| Winner::of_land(&trial.finish(&best.design, &self.name(settings))?, settings));
        let measured = |found: &Found| found.measured.get_or_init(|| Winner::of_land(&found.text, settings)).clone();
        self.found.iter().map(measured).chain(best).collect()
    }
}
