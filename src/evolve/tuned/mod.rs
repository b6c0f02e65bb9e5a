//! The tuned search. Evolution only has to find a shape that is roughly right: its scale is solved for, and its
//! constants are tuned until both counts are exact.

mod candidate;
mod constants;
mod landforms;
mod looks;
mod scale;

pub use landforms::{STYLES, landscape};

use super::generation::{Context, Generation};
use super::nsga::{self, Merit};
use super::stored::Stored;
use super::variation::Variation;
use super::winner::{MOST_DRIFT, cost};
use super::{Resources, Settings, Terminals, Winner};
use crate::error::Result;
use crate::math::random::Random;
use crate::measure::Counts;
use crate::program::{Op, Program};
use candidate::{Candidate, HOPELESS, Precision, Survey};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

/// How many shapes are tuned in each generation. It must not depend on the number of threads.
const TUNED_AT_ONCE: usize = 2;
/// Only shapes with less error than this are worth tuning.
const NEAR: f64 = 0.12;
/// The generations without real progress after which the search starts afresh.
const PATIENCE: usize = 7;

/// A finished program, scale included.
#[derive(Clone, Serialize, Deserialize)]
struct Answer {
    program: Stored,
    counts: Counts,
    /// 0 if it meets the goal and every constraint.
    shortfall: f64,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Tuned {
    /// Best first. Empty when a fresh start is due.
    population: Vec<Candidate>,
    starts: usize,
    /// The best rank since the last start, and the generation that reached it.
    record: (f64, usize),
    /// Those that meet the goal and differ from each other.
    answers: Vec<Answer>,
    /// The nearest miss.
    nearest: Option<Answer>,
}

impl Tuned {
    pub fn best(&self) -> Option<(&Program, Counts)> {
        self.answers.last().or(self.nearest.as_ref()).map(|best| (&*best.program, best.counts))
    }

    pub fn found(&self) -> usize {
        self.answers.len()
    }

    pub fn step(&mut self, context: &Context) -> Result<Generation> {
        let (settings, variation) = (context.settings, Variation::new(context.settings, true));
        let found_before = self.answers.len();
        if self.population.is_empty() {
            (self.starts, self.record) = (self.starts + 1, (2.0 * HOPELESS, context.generation));
        }
        let shape = |slot: usize| self.new_shape(slot, context, &variation);
        let shapes: Vec<_> = (0..settings.population).into_par_iter().map(shape).collect();
        let mut seen: FxHashSet<_> = self.population.iter().map(|candidate| &*candidate.shape).collect();
        let new: Vec<_> = shapes.iter().filter(|&shape| seen.insert(shape)).collect();
        let judged: Vec<_> =
            new.par_iter().map(|&shape| Candidate::judge(shape.clone(), Precision::Rough, context)).collect();
        self.population.extend(judged);
        let nodes_scored =
            shapes.iter().map(Program::node_count).sum::<usize>() + self.tune_the_nearest(context, &variation)?;

        self.select(context);
        let summary = Generation::of(
            context,
            self.population.iter().map(|candidate| (candidate.shape.node_count(), candidate.counts)),
        );
        let rank = self.population[0].rank(context);
        if rank < self.record.0 - 0.01 {
            self.record = (rank, context.generation);
            let error = self.population[0].error(context);
            if self.answers.is_empty() && self.nearest.as_ref().is_none_or(|nearest| error < nearest.shortfall) {
                self.consider(&self.population[0].clone(), context)?;
            }
        }
        if !settings.pareto && (context.generation >= self.record.1 + PATIENCE || self.answers.len() > found_before) {
            self.population.clear();
        }
        Ok(Generation { nodes_scored: nodes_scored as u64, ..summary })
    }

    fn new_shape(&self, slot: usize, context: &Context, variation: &Variation) -> Program {
        let (settings, random) = (context.settings, &mut context.random(slot));
        let has_recipes = settings.terminals == Terminals::T4;
        if let Some(given) = context.start.get(slot).filter(|_| context.generation == 0) {
            return given.0.clone();
        }
        // While there are given programs, the rest of the first generation is their offspring.
        let given = (context.generation == 0 && !context.start.is_empty()).then(|| &**random.pick(context.start));
        let mut parent = || {
            &*self.population[(0..settings.tournament).map(|_| random.below(self.population.len())).min().unwrap_or(0)]
                .shape
        };
        let parents =
            given.map(|given| [given; 2]).or_else(|| (!self.population.is_empty()).then(|| [parent(), parent()]));
        let shape = match parents.filter(|_| given.is_some() || !random.chance(0.15)) {
            Some([a, b]) if random.chance(settings.crossover) && (!has_recipes || random.chance(0.3)) => {
                variation.cross(a, b, random)[0].clone()
            }
            Some([a, _]) => mutate(a, has_recipes, variation, random),
            // One style at a time, or the easiest would win every search.
            None if has_recipes => {
                let style = if settings.pareto { slot } else { (settings.seed % STYLES as u64) as usize + self.starts };
                landscape(style, &context.grid, random)
            }
            None => variation.first(random),
        };
        let shape = shape.simplified();
        if variation.allows(&shape) { shape } else { variation.first(random) }
    }

    /// Returns the summed sizes of the shapes that it judged.
    fn tune_the_nearest(&mut self, context: &Context, variation: &Variation) -> Result<usize> {
        // If nothing fit to look at turns up, looks count for less and less.
        let allowed_blemish = 0.02 + 0.1 * (self.starts - 1).saturating_sub(2 * self.answers.len() + 1) as f64;
        let is_near = |candidate: &Candidate| {
            candidate.error(context) < NEAR && candidate.blemish <= allowed_blemish && candidate.failures < 2
        };
        let mut near: Vec<_> = (0..self.population.len()).filter(|&index| is_near(&self.population[index])).collect();
        near.sort_by(|&a, &b| self.population[a].rank(context).total_cmp(&self.population[b].rank(context)));
        near.truncate(TUNED_AT_ONCE);
        let tune = |&index: &usize| {
            constants::tune(&self.population[index], context, variation, &mut context.random(usize::MAX - index))
        };
        let tuned: Vec<_> = near.par_iter().map(tune).collect();
        let (mut nodes, found_before) = (0, self.answers.len());
        for (index, (mut candidate, spent)) in near.into_iter().zip(tuned) {
            let is_exact = context.score(candidate.counts).score == 0.0;
            // Each start gives one answer at most, since its shapes are all related.
            let is_wanted = context.settings.pareto || self.answers.len() == found_before;
            let is_better = self.nearest.as_ref().is_none_or(|nearest| candidate.error(context) < nearest.shortfall);
            let is_refused = is_wanted && (is_exact || is_better) && !self.consider(&candidate, context)?;
            if is_refused && is_exact {
                candidate.violation += NEAR;
            }
            candidate.failures = self.population[index].failures + 1;
            (self.population[index], nodes) = (candidate, nodes + spent);
        }
        Ok(nodes)
    }

    /// Finishes a shape and keeps it, as an answer or the nearest miss. Returns whether it is a new answer.
    fn consider(&mut self, candidate: &Candidate, context: &Context) -> Result<bool> {
        let (settings, winner) = (context.settings, finish(candidate, context)?);
        let counts = Counts { accessible: winner.score.accessible, edges: winner.score.edges };
        let is_answer =
            winner.misses(settings).is_empty() && candidate.violation < 1.0 && holds_closer_up(&winner, context)?;
        let drift = 0.05 * (winner.drift.unwrap_or_default() - MOST_DRIFT).max(0.0);
        let shortfall =
            if is_answer { 0.0 } else { (Candidate { counts, ..candidate.clone() }.error(context) + drift).max(1e-9) };
        let answer = Answer { program: Stored(winner.program), counts, shortfall };
        if !is_answer {
            self.nearest = self.nearest.take().filter(|nearest| nearest.shortfall <= shortfall).or(Some(answer));
            return Ok(false);
        }
        let map = answer.program.render(&context.grid, 0)?;
        for other in self.answers.iter().filter(|_| !settings.pareto) {
            if !looks::are_distinct(&map, &other.program.render(&context.grid, 0)?, &settings.goal()) {
                return Ok(false);
            }
        }
        self.answers.push(answer);
        Ok(true)
    }

    fn select(&mut self, context: &Context) {
        let size = context.settings.population;
        self.population.sort_by(|a, b| a.rank(context).total_cmp(&b.rank(context)));
        // Equal counts almost always mean the same terrain, of which the best-ranked program is enough.
        let mut seen = FxHashSet::default();
        self.population.retain(|candidate| seen.insert(candidate.counts));
        if context.settings.pareto {
            self.population = nsga::survivors(&self.population, size, |candidate| Merit {
                objectives: [context.score(candidate.counts).fitness, -candidate.relief, cost(&candidate.shape) as f64],
                violation: candidate.violation + candidate.blemish,
            });
        }
        self.population.truncate(size);
    }

    pub fn winners(&self, settings: &Settings) -> Result<Vec<Winner>> {
        let measure = |answer: &Answer| Winner::measure(answer.program.0.clone(), settings);
        let answers = self.answers.iter().chain(self.nearest.iter().filter(|_| self.answers.is_empty()));
        let mut winners = answers.map(measure).collect::<Result<Vec<_>>>()?;
        if !settings.pareto {
            return Ok(winners);
        }
        let context =
            Context { settings, grid: settings.grid()?, generation: 0, start: &[], resources: Resources::default() };
        let least =
            self.population.iter().map(|candidate| candidate.violation + candidate.blemish).fold(HOPELESS, f64::min);
        let allowed = self.population.par_iter().filter(|candidate| candidate.violation + candidate.blemish <= least);
        winners.extend(allowed.map(|candidate| finish(candidate, &context)).collect::<Result<Vec<_>>>()?);
        Ok(nsga::front(&winners, |winner| Merit {
            objectives: [winner.score.fitness, -winner.relief, cost(&winner.program) as f64],
            violation: (winner.drift.unwrap_or_default() - MOST_DRIFT).max(0.0)
                + (settings.min_relief - winner.relief).max(0.0),
        }))
    }
}

fn finish(candidate: &Candidate, context: &Context) -> Result<Winner> {
    let scaled = Survey::of(&candidate.shape, context).map(|survey| survey.scaled(&candidate.shape, context.settings));
    Winner::measure(scaled.unwrap_or_else(|| candidate.shape.0.clone()), context.settings)
}

/// Detail too fine for the `hold_at` size would still show in a game, so a closer view must hold nearly as well.
fn holds_closer_up(winner: &Winner, context: &Context) -> Result<bool> {
    let settings = context.settings;
    if settings.finest_side() == settings.hold_at {
        return Ok(true);
    }
    let closer = Settings { hold_at: settings.finest_side(), ..settings.clone() };
    Ok(Winner::measure(winner.program.clone(), &closer)?.drift.unwrap_or_default() <= 1.5 * MOST_DRIFT)
}

fn mutate(parent: &Program, is_recipe: bool, variation: &Variation, random: &mut Random) -> Program {
    let at = variation.cut_point(parent, random);
    match random.below(if is_recipe { 16 } else { 6 }) {
        0 | 1 => variation.mutate(parent, random),
        2 => constants::with_factor(parent, scale::significant(crate::math::exp(random.between(-2.0, 3.0)), 4), random),
        3 => {
            let unary: Vec<(Op, f64)> =
                variation.primitives.functions.iter().copied().filter(|function| function.0.arity() == 1).collect();
            parent.with_subtree(at, &[&[random.weighted(&unary).into()], parent.subtree(at)].concat())
        }
        4 => parent.with_subtree(at, parent.subtree(at + random.below(parent.subtree(at).len()))),
        _ => constants::jitter(parent, random),
    }
}
