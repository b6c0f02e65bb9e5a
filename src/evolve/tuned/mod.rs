//! The tuned search. Evolution only has to find a shape that is roughly right: its scale is solved for, and its
//! constants are tuned until both counts are exact.
//!
//! A seed's winner depends on every number in this folder, and on the order of every random draw.

mod answers;
mod candidate;
mod constants;
mod landforms;
mod line;
mod looks;
mod scale;
mod shapes;
mod survey;

pub use landforms::{STYLES, landscape};

use super::context::Context;
use super::driver::Generation;
use super::nsga::{self, Merit};
use super::variation::Variation;
use super::winner::{MOST_DRIFT, cost};
use super::{Resources, Settings, Winner};
use crate::error::Result;
use crate::measure::Counts;
use crate::measure::fitness_of;
use crate::parallel;
use crate::program::Program;
use answers::{Answer, Answers};
use candidate::{Candidate, HOPELESS, Precision};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
pub use shapes::Nursery;

/// How many shapes are tuned in each generation. It must not depend on the number of threads.
const TUNED_AT_ONCE: usize = 2;
/// Tuning moves the edge count by about a tenth at most, so shapes with more error than this are not worth it.
const NEAR: f64 = 0.12;
/// A shape that two rounds of tuning did not bring to the goal has no constant that will.
const MOST_TUNINGS: usize = 2;
/// The generations without real progress after which the search starts afresh.
const PATIENCE: usize = 7;
/// A smaller gain in rank than this is only the trimming of a few nodes.
const REAL_PROGRESS: f64 = 0.01;
/// A blemish this small does not show.
const FAINT_BLEMISH: f64 = 0.02;
/// How much more blemish each fruitless start allows, so that a goal which no handsome shape meets is still met.
const BLEMISH_FOR_A_FRUITLESS_START: f64 = 0.1;
/// The starts that an answer may take before looks begin to count for less.
const STARTS_FOR_AN_ANSWER: usize = 2;

/// The best rank since the last start, and the generation that reached it.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Record(f64, usize);

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Tuned {
    /// Best first. Empty when a fresh start is due.
    population: Vec<Candidate>,
    starts: usize,
    record: Record,
    #[serde(flatten)]
    answers: Answers,
}

impl Tuned {
    pub fn best(&self) -> Option<(&Program, Counts)> {
        self.answers.best().map(|best| (&*best.program, best.counts))
    }

    pub fn best_standing(&self) -> f64 {
        self.answers.best().map_or(1.0, |best| fitness_of(best.shortfall))
    }

    pub fn found(&self) -> usize {
        self.answers.found()
    }

    pub fn step(&mut self, context: &Context) -> Result<Generation> {
        let (variation, found_before) = (Variation::new(context.settings, true), self.found());
        if self.population.is_empty() {
            self.starts += 1;
            // Worse than any rank, so that the first generation of a start always sets a record.
            self.record = Record(2.0 * HOPELESS, context.generation);
        }
        let nodes_bred = self.breed(context, &variation);
        let nodes_tuned = self.tune_the_nearest(context, &variation)?;
        self.select(context);
        let members = self.population.iter().map(|candidate| (candidate.shape.node_count(), candidate.rank(context)));
        let summary = Generation::of(members);
        self.note_progress(context)?;

        let Record(_, last_progress) = self.record;
        let is_stuck = context.generation >= last_progress + PATIENCE;
        let has_answered = self.found() > found_before;
        if !context.settings.pareto && (is_stuck || has_answered) {
            self.population.clear();
        }
        Ok(Generation { nodes_scored: (nodes_bred + nodes_tuned) as u64, ..summary })
    }

    /// Adds a generation's new shapes to the population, judged roughly. Returns their summed sizes.
    fn breed(&mut self, context: &Context, variation: &Variation) -> usize {
        let parents: Vec<_> = self.population.iter().map(|candidate| &*candidate.shape).collect();
        let nursery = Nursery { context, variation, parents: &parents, starts: self.starts };
        let shapes = parallel::map(context.settings.population, |slot| nursery.shape(slot));
        let mut seen: FxHashSet<_> = self.population.iter().map(|candidate| &*candidate.shape).collect();
        let new: Vec<_> = shapes.iter().filter(|&shape| seen.insert(shape)).collect();
        let judged = parallel::over(&new, |&shape| Candidate::judge(shape.clone(), Precision::Rough, context));
        self.population.extend(judged);
        shapes.iter().map(Program::node_count).sum()
    }

    fn allowed_blemish(&self) -> f64 {
        let fruitless_starts = self.starts.saturating_sub(STARTS_FOR_AN_ANSWER * (self.found() + 1));
        FAINT_BLEMISH + BLEMISH_FOR_A_FRUITLESS_START * fruitless_starts as f64
    }

    /// The places in the population of the best few shapes that tuning could turn into answers.
    fn worth_tuning(&self, context: &Context) -> Vec<usize> {
        let is_worth_it = |&index: &usize| {
            let candidate = &self.population[index];
            let is_presentable = candidate.blemish <= self.allowed_blemish();
            candidate.error(context) < NEAR && is_presentable && candidate.failures < MOST_TUNINGS
        };
        let mut chosen: Vec<_> = (0..self.population.len()).filter(is_worth_it).collect();
        chosen.sort_by(|&a, &b| self.population[a].rank(context).total_cmp(&self.population[b].rank(context)));
        chosen.truncate(TUNED_AT_ONCE);
        chosen
    }

    /// Returns the summed sizes of the shapes that it judged.
    fn tune_the_nearest(&mut self, context: &Context, variation: &Variation) -> Result<usize> {
        let chosen = self.worth_tuning(context);
        let tune = |&index: &usize| {
            constants::tune(&self.population[index], context, variation, &mut context.spare_random(index))
        };
        let tuned = parallel::over(&chosen, tune);
        let (mut nodes, found_before) = (0, self.found());
        for (index, (mut candidate, spent)) in chosen.into_iter().zip(tuned) {
            // Each start gives one answer at most, since its shapes are all related.
            if context.settings.pareto || self.found() == found_before {
                self.offer(&mut candidate, context)?;
            }
            candidate.failures = self.population[index].failures + 1;
            self.population[index] = candidate;
            nodes += spent;
        }
        Ok(nodes)
    }

    /// Puts a tuned shape forward, if it could be an answer or the nearest miss.
    fn offer(&mut self, candidate: &mut Candidate, context: &Context) -> Result<()> {
        let is_exact = candidate.has_exact_counts(context);
        if is_exact || self.answers.is_nearest(candidate.error(context)) {
            let is_accepted = self.answers.consider(candidate, context)?;
            // Its fault is one that its error does not show, so it must be kept from being tuned again.
            if is_exact && !is_accepted {
                candidate.violation += NEAR;
            }
        }
        Ok(())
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
                violation: candidate.faults(),
            });
        }
        self.population.truncate(size);
    }

    /// Keeps the record up to date, and the nearest miss with it, so that a search which never tunes still has a result.
    fn note_progress(&mut self, context: &Context) -> Result<()> {
        let (leader, Record(best_rank, _)) = (&self.population[0], self.record);
        if leader.rank(context) < best_rank - REAL_PROGRESS {
            self.record = Record(leader.rank(context), context.generation);
            if self.answers.found() == 0 && self.answers.is_nearest(leader.error(context)) {
                self.answers.consider(leader, context)?;
            }
        }
        Ok(())
    }

    pub fn winners(&self, settings: &Settings) -> Result<Vec<Winner>> {
        let measure = |answer: &Answer| Winner::measure(answer.program.0.clone(), settings);
        let winners = self.answers.all().iter().map(measure).collect::<Result<Vec<_>>>()?;
        if settings.pareto { self.front(winners, settings) } else { Ok(winners) }
    }

    /// The front of these winners and of the population's least faulty shapes.
    fn front(&self, mut winners: Vec<Winner>, settings: &Settings) -> Result<Vec<Winner>> {
        let context =
            Context { settings, grid: settings.grid()?, generation: 0, start: &[], resources: Resources::default() };
        let least = self.population.iter().map(Candidate::faults).fold(HOPELESS, f64::min);
        let allowed: Vec<_> = self.population.iter().filter(|candidate| candidate.faults() <= least).collect();
        for winner in parallel::over(&allowed, |candidate| answers::finish(candidate, &context)) {
            winners.push(winner?);
        }
        Ok(nsga::front(&winners, |winner| {
            let excess_drift = (winner.drift.unwrap_or_default() - MOST_DRIFT).max(0.0);
            let missing_relief = (settings.min_relief - winner.relief).max(0.0);
            Merit {
                objectives: [winner.score.fitness, -winner.relief, cost(&winner.program) as f64],
                violation: excess_drift + missing_relief,
            }
        }))
    }
}
