//! A search by the caller's own fitness. Shapes are bred as in the tuned search, and each is stretched and raised.
//!
//! A child keeps its parent's range and mean of heights, so what has been learnt of those is not lost when a shape
//! changes. Tuning them needs no sampling.

use super::context::Context;
use super::driver::{Generation, Judge};
use super::stored::Stored;
use super::tuned::Nursery;
use super::variation::Variation;
use super::{Settings, Winner, simplex};
use crate::error::{Result, ensure};
use crate::grid::HeightMap;
use crate::math::{self, random::Random, significant};
use crate::parallel;
use crate::program::{Op, Program};
use crate::terrain::Terrain;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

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

    fn judge(&self, shape: &Program, fit: Fit, fitness: Judge) -> Result<Member> {
        let scale = significant(math::exp(fit[0] - self.fit[0]), DIGITS);
        let offset = significant(fit[1] - scale * self.fit[1], DIGITS);
        let heights = self.map.heights().iter().map(|height| scale * height + offset).collect();
        let map = HeightMap::new(*self.map.grid(), heights)?;
        let fitness = if map.extremes().non_finite == 0 { fitness(&map)? } else { f64::NAN };
        Ok(Member { shape: Stored(shape.clone()), fit, bits: [scale, offset, fitness].map(f64::to_bits) })
    }
}

#[derive(Clone, Serialize, Deserialize)]
struct Member {
    shape: Stored,
    fit: Fit,
    /// Of its scale, its offset and its fitness, which JSON could not hold if they were not finite.
    bits: [u64; 3],
}

impl Member {
    fn fitness(&self) -> f64 {
        f64::from_bits(self.bits[2])
    }

    fn program(&self) -> Program {
        let [scale, offset, _] = self.bits.map(|bits| Program::constant(f64::from_bits(bits)));
        Program::call(Op::Plus, &[&Program::call(Op::Multiply, &[&scale, &self.shape]), &offset])
    }
}

/// Best first.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Population(Vec<Member>);

impl Population {
    pub fn best_fitness(&self) -> f64 {
        self.0.first().map_or(f64::NAN, Member::fitness)
    }

    pub fn winners(&self, settings: &Settings) -> Result<Vec<Winner>> {
        ensure!(!self.0.is_empty(), "every formula was level, or had holes", "raise `population` or `generations`");
        let quick = Settings { hold_at: 0, ..settings.clone() };
        self.0.iter().take(settings.count).map(|member| Winner::measure(member.program(), &quick)).collect()
    }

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
        let parents: Vec<_> = self.0.iter().map(|member| &*member.shape).collect();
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

    fn tune_the_leader(&mut self, context: &Context, fitness: Judge) -> Result<()> {
        let Some(leader) = self.0.first_mut() else { return Ok(()) };
        let Some(sampled) = Sampled::of(&leader.shape, context)? else { return Ok(()) };
        let (random, start) = (&mut context.spare_random(0), (leader.fit, leader.fitness()));
        let mut step = || math::exp(random.between(STEPS.0, STEPS.1)) * *random.pick(&[-1.0, 1.0]);
        let steps = [step().clamp(-1.0, 1.0), step() * math::exp(leader.fit[0]).max(leader.fit[1].abs())];
        simplex::minimise(start, steps, TUNING_CALLS, |fit| {
            let trial = sampled.judge(&leader.shape, fit, fitness)?;
            let found = trial.fitness();
            if simplex::order(found, leader.fitness()).is_lt() {
                *leader = trial;
            }
            Ok(found)
        })
    }

    /// Calls `fitness` in an order that depends only on the seed. If that fails, the population stays as it was.
    pub fn step(&mut self, context: &Context, fitness: Judge) -> Result<Generation> {
        let (mut next, mut nodes_scored) = (self.clone(), 0);
        for batch in self.breed(context).chunks((CELLS_AT_ONCE / context.grid.cell_count()).max(1)) {
            let maps = parallel::over(batch, |(shape, _)| Sampled::of(shape, context));
            for ((shape, fit), sampled) in batch.iter().zip(maps) {
                let judged = sampled?.map(|sampled| sampled.judge(shape, fit.unwrap_or(sampled.fit), fitness));
                next.0.extend(judged.transpose()?);
                nodes_scored += shape.node_count() as u64;
            }
        }
        let size = |member: &Member| member.shape.node_count();
        next.0.sort_by(|a, b| simplex::order(a.fitness(), b.fitness()).then(size(a).cmp(&size(b))));
        next.0.truncate(context.settings.population);
        next.tune_the_leader(context, fitness)?;
        *self = next;
        let mean = |of: &dyn Fn(&Member) -> f64| self.0.iter().map(of).sum::<f64>() / self.0.len() as f64;
        let (mean_fitness, mean_nodes) = (mean(&Member::fitness), mean(&|member| size(member) as f64));
        Ok(Generation { best_fitness: self.best_fitness(), mean_fitness, mean_nodes, nodes_scored })
    }
}
