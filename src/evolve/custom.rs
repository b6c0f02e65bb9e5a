//! A search by the caller's own fitness. Shapes are bred as in the tuned search, and each is stretched and raised.
//!
//! A child keeps its parent's range and mean of heights, so what has been learnt of those is not lost when a shape
//! changes. Tuning them needs no sampling.

use super::generation::Context;
use super::simplex;
use super::tuned::Nursery;
use super::variation::Variation;
use crate::error::Result;
use crate::grid::HeightMap;
use crate::math::{self, random::Random, significant};
use crate::parallel;
use crate::program::{Op, Program};
use crate::terrain::Terrain;
use rustc_hash::FxHashSet;

/// The fitness calls that go to the leader's range and mean in each generation.
const TUNING_CALLS: usize = 40;
/// The natural logarithms of the least and greatest first step in tuning, as a share of the range. Trying many sizes
/// finds both a far goal and the last digits of a near one.
const STEPS: (f64, f64) = (-4.0, 2.0);
/// The first ranges lie within this many e-folds of a quarter of the extent.
const FIRST_RANGES: f64 = 2.5;
/// The share of children whose range and mean are moved too, and by how much.
const NUDGES: (f64, f64) = (0.3, 0.2);
/// Enough for any fitness that people write, and short enough to read.
const DIGITS: usize = 6;
/// The most heights that wait for the fitness at once: 32 MB.
const CELLS_AT_ONCE: usize = 1 << 22;

pub type Fitness<'a> = &'a mut dyn FnMut(&HeightMap) -> f64;

/// The natural logarithm of the range of the heights, and their mean.
type Fit = [f64; 2];

/// A shape's own heights, which are finite and not all alike.
struct Sampled {
    map: HeightMap,
    fit: Fit,
}

impl Sampled {
    fn of(shape: &Program, context: &Context) -> Result<Option<Self>> {
        let map = Terrain::with_backend(shape, context.resources.backend)?.sample(&context.grid)?;
        let (extremes, heights) = (map.extremes(), map.heights());
        let fit = [math::log(extremes.high - extremes.low), heights.iter().sum::<f64>() / heights.len() as f64];
        let is_usable = extremes.non_finite == 0 && !extremes.is_flat() && fit.iter().all(|part| part.is_finite());
        Ok(is_usable.then_some(Self { map, fit }))
    }

    fn judge(&self, shape: &Program, fit: Fit, fitness: Fitness) -> Result<Member> {
        let scale = significant(math::exp(fit[0] - self.fit[0]), DIGITS);
        let offset = significant(fit[1] - scale * self.fit[1], DIGITS);
        let heights = self.map.heights().iter().map(|height| scale * height + offset).collect();
        let map = HeightMap::new(*self.map.grid(), heights)?;
        let fitness = if map.extremes().non_finite == 0 { fitness(&map) } else { f64::NAN };
        Ok(Member { shape: shape.clone(), fit, scale, offset, fitness })
    }
}

#[derive(Clone)]
pub struct Member {
    shape: Program,
    fit: Fit,
    scale: f64,
    offset: f64,
    pub fitness: f64,
}

impl Member {
    pub fn program(&self) -> Program {
        let scaled = Program::call(Op::Multiply, &[&Program::constant(self.scale), &self.shape]);
        Program::call(Op::Plus, &[&scaled, &Program::constant(self.offset)])
    }
}

/// Best first.
#[derive(Default)]
pub struct Population(pub Vec<Member>);

impl Population {
    /// `None` for one of the caller's own programs, which starts as it is.
    fn fit_for(&self, slot: usize, context: &Context, random: &mut Random) -> Option<Fit> {
        if self.0.is_empty() {
            let usual = math::log(context.grid.span()[0] / 4.0);
            return context.start.is_empty().then(|| [usual + random.between(-FIRST_RANGES, FIRST_RANGES), 0.0]);
        }
        // Half take the leader's, and the rest keep others alive.
        let [range, mean] = if slot.is_multiple_of(2) { self.0[0].fit } else { random.pick(&self.0).fit };
        let nudge = if random.chance(NUDGES.0) { NUDGES.1 } else { 0.0 };
        Some([range + nudge * random.bell(), mean + nudge * random.bell() * math::exp(range)])
    }

    fn breed(&self, context: &Context) -> Vec<(Program, Option<Fit>)> {
        let (settings, variation) = (context.settings, Variation::new(context.settings, true));
        let parents: Vec<_> = self.0.iter().map(|member| &member.shape).collect();
        let child = |slot: usize| {
            // Each slot draws strangers of another style.
            let shape = Nursery { context, variation: &variation, parents: &parents, starts: slot }.shape(slot);
            (shape, self.fit_for(slot, context, &mut context.random(settings.population + slot)))
        };
        let mut children = parallel::map(settings.population, child);
        let mut seen: FxHashSet<_> = parents.iter().map(|&shape| shape.clone()).collect();
        children.retain(|(shape, _)| seen.insert(shape.clone()));
        children
    }

    fn tune_the_leader(&mut self, context: &Context, fitness: Fitness) -> Result<()> {
        let Some(leader) = self.0.first_mut() else { return Ok(()) };
        let Some(sampled) = Sampled::of(&leader.shape, context)? else { return Ok(()) };
        let (random, start) = (&mut context.spare_random(0), (leader.fit, leader.fitness));
        let mut step = || math::exp(random.between(STEPS.0, STEPS.1)) * *random.pick(&[-1.0, 1.0]);
        let steps = [step().clamp(-1.0, 1.0), step() * math::exp(leader.fit[0]).max(leader.fit[1].abs())];
        simplex::minimise(start, steps, TUNING_CALLS, |fit| {
            let trial = sampled.judge(&leader.shape, fit, fitness)?;
            let found = trial.fitness;
            if simplex::order(found, leader.fitness).is_lt() {
                *leader = trial;
            }
            Ok(found)
        })
    }

    /// Calls `fitness` on this thread alone, in an order that depends only on the seed.
    pub fn step(&mut self, context: &Context, fitness: Fitness) -> Result<()> {
        for batch in self.breed(context).chunks((CELLS_AT_ONCE / context.grid.cell_count()).max(1)) {
            let maps = parallel::over(batch, |(shape, _)| Sampled::of(shape, context));
            for ((shape, fit), sampled) in batch.iter().zip(maps) {
                let judged = sampled?.map(|sampled| sampled.judge(shape, fit.unwrap_or(sampled.fit), fitness));
                self.0.extend(judged.transpose()?);
            }
        }
        let size = |member: &Member| member.shape.node_count();
        self.0.sort_by(|a, b| simplex::order(a.fitness, b.fitness).then(size(a).cmp(&size(b))));
        self.0.truncate(context.settings.population);
        self.tune_the_leader(context, fitness)
    }
}
