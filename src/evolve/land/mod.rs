//! Evolves the numbers and the seed of a recipe until its land is like what was asked for, and as walkable.
use crate::parallel;

mod conflicts;
mod design;
mod drafting;
pub mod family;
pub mod fitting;
pub mod landforms;
mod likeness;
pub mod recipe;
#[cfg(test)]
mod tests;
mod trial;
pub mod tuning;

use super::generation::{Context, Generation};
use super::{Settings, Winner};
use crate::error::Result;
use crate::files::images_in;
use crate::measure::{Outline, fitness_of};
use crate::terrain::Images;
use design::Design;
use likeness::Likeness;
use serde::{Deserialize, Serialize};
use std::path::Path;
use std::sync::{Arc, OnceLock};
use trial::Trial;

/// The generations that go into each winner at the least, for a landform and for a real place.
const LEAST_GENERATIONS: [usize; 2] = [3, 16];
/// The share of each generation that may be parents.
const PARENTS: usize = 3;
/// One child in this many is drawn afresh, so that a poor start is not the end.
const NEWCOMERS: usize = 6;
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
    /// The darkest and the lightest of the brief's sketch.
    sketch: Option<[f64; 2]>,
    /// Best first. It starts again after each winner, so that the next is another place.
    members: Vec<Member>,
    /// How many generations made them.
    age: usize,
    found: Vec<Found>,
    least_cost: f64,
    /// Where the sketch is.
    #[serde(skip, default = "files_here")]
    images: Arc<Images>,
}

fn files_here() -> Arc<Images> {
    images_in(Path::new(""))
}

impl Landscaper {
    /// Without `images`, a sketch is a file.
    pub fn new(like: &str, settings: &Settings, images: Option<Arc<Images>>) -> Result<Self> {
        conflicts::check(settings)?;
        let (likeness, images) = (Likeness::named(like)?, images.unwrap_or_else(files_here));
        let sketch = settings.sketch.as_deref().map(|name| drafting::sketch_range(name, &images)).transpose()?;
        Ok(Self { likeness, sketch, members: Vec::new(), age: 0, found: Vec::new(), least_cost: f64::MAX, images })
    }

    /// The text of the best member, roughly fitted.
    pub fn draft(&self, settings: &Settings) -> Result<Option<String>> {
        let fit =
            |best: &Member| fitting::Fitter::for_drafts(settings)?.fit(&self.trial(settings).unfitted(&best.design)?);
        Ok(self.members.first().map(fit).transpose()?.flatten().map(|fitted| fitted.text()))
    }

    pub fn found(&self) -> usize {
        self.found.len()
    }

    pub fn best_standing(&self) -> f64 {
        fitness_of(self.least_cost)
    }

    fn design(&self, context: &Context, slot: usize) -> Result<Design> {
        let (mut random, landforms) = (context.random(slot), self.likeness.landforms());
        if self.members.is_empty() || slot.is_multiple_of(NEWCOMERS) {
            let turn = if self.members.is_empty() { slot } else { random.below(landforms.len()) };
            let landform = landforms[turn % landforms.len()];
            return Ok(Design::draw(landform, &self.trial(context.settings).recipe(landform)?, &mut random));
        }
        let parents = &self.members[..self.members.len().div_ceil(PARENTS)];
        let (first, second) = (random.pick(parents), random.pick(parents));
        Ok(first.design.child(&second.design, &mut random))
    }

    fn trial<'a>(&'a self, settings: &'a Settings) -> Trial<'a> {
        let name = self.likeness.name();
        let name = if settings.count > 1 { format!("{name}_{}", self.found.len() + 1) } else { name.into() };
        Trial { settings, likeness: &self.likeness, sketch: self.sketch, images: &self.images, name }
    }

    /// Finishes the best member that has not been, and keeps it if it meets the goal and is a new place.
    fn try_best(&mut self, settings: &Settings) -> Result<()> {
        let Some(best) = self.members.iter().position(|member| !member.has_failed) else { return Ok(()) };
        let fitted = self.trial(settings).finish(&self.members[best].design)?;
        let (text, winner) = (fitted.text(), Winner::of_land(fitted.text(), &fitted.terrain, settings)?);
        let outline = Outline::of(&fitted.terrain.sample(&settings.grid()?.with_longer_side(OUTLINE_SIDE)?)?);
        // Those that follow one sketch are alike in outline, whatever else they are.
        let is_new = settings.sketch.is_some() || !self.found.iter().any(|found| found.outline.is_same_place(&outline));
        if is_new && winner.misses(settings).is_empty() {
            self.found.push(Found { text, outline, measured: Ok(winner).into() });
            (self.members, self.age) = (Vec::new(), 0);
        } else {
            self.members[best].has_failed = true;
        }
        Ok(())
    }

    pub fn step(&mut self, context: &Context) -> Result<Generation> {
        let (settings, trial) = (context.settings, self.trial(context.settings));
        let judge = |slot: usize| {
            let design = self.design(context, slot)?;
            trial.cost(&design).map(|(cost, nodes)| (Member { design, cost, has_failed: false }, nodes))
        };
        let children: Vec<_> = parallel::map(settings.population, judge).into_iter().collect::<Result<_>>()?;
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
        let unfinished = self.members.first().filter(|_| self.found.is_empty());
        let finished = unfinished.map(|best| self.trial(settings).finish(&best.design)).transpose()?;
        let best = finished.map(|fitted| Winner::of_land(fitted.text(), &fitted.terrain, settings));
        let measure =
            |found: &Found| Winner::of_land(found.text.clone(), &self.trial(settings).read(&found.text)?, settings);
        let measured = |found: &Found| found.measured.get_or_init(|| measure(found)).clone();
        self.found.iter().map(measured).chain(best).collect()
    }
}
