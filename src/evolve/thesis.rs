//! The thesis's search: generational genetic programming with lil-gp's defaults, and no elitism.

use super::batch::count_cells;
use super::context::Context;
use super::driver::Generation;
use super::stored::Stored;
use super::variation::Variation;
use crate::error::Result;
use crate::math::random::Random;
use crate::measure::Counts;
use crate::parallel;
use crate::program::Program;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
struct Member {
    program: Stored,
    counts: Counts,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Thesis {
    population: Vec<Member>,
    /// The best of all generations, which is kept aside and does not breed.
    best: Option<Member>,
}

impl Thesis {
    pub fn best(&self) -> Option<(&Program, Counts)> {
        self.best.as_ref().map(|best| (&*best.program, best.counts))
    }

    pub fn nodes(&self) -> usize {
        self.population.iter().map(|member| member.program.node_count()).sum()
    }

    pub fn step(&mut self, context: &Context) -> Result<Generation> {
        let Context { settings, grid, .. } = context;
        let variation = Variation::new(settings, false);
        let programs = if self.population.is_empty() {
            first_generation(context, &variation)
        } else {
            self.breed(context, &variation)
        };

        // A score is reused only for the very same program.
        let mut known: FxHashMap<&Program, Option<Counts>> =
            self.population.iter().map(|old| (&*old.program, Some(old.counts))).collect();
        let new: Vec<_> = programs
            .iter()
            .filter(|&program| !known.contains_key(program) && known.insert(program, None).is_none())
            .collect();
        known.extend(
            new.iter()
                .copied()
                .zip(count_cells(&new, grid, &settings.goal(), context.resources)?.into_iter().map(Some)),
        );
        let counts: Vec<_> = programs.iter().map(|program| known[program].unwrap_or_default()).collect();
        self.population = programs
            .into_iter()
            .zip(counts)
            .map(|(program, counts)| Member { program: Stored(program), counts })
            .collect();

        let score = |member: &Member| context.score(member.counts).score;
        self.best = self.best.iter().chain(&self.population).min_by(|a, b| score(a).total_cmp(&score(b))).cloned();
        Ok(Generation::of(self.population.iter().map(|member| (member.program.node_count(), score(member)))))
    }

    fn breed(&self, context: &Context, variation: &Variation) -> Vec<Program> {
        let settings = context.settings;
        let scores: Vec<_> = self.population.iter().map(|member| context.score(member.counts).score).collect();
        let tournament = |random: &mut Random| {
            let entrants = (0..settings.tournament).map(|_| random.below(scores.len()));
            entrants.min_by(|&a, &b| scores[a].total_cmp(&scores[b])).unwrap_or_default()
        };
        let (mut steps, mut slot) = (Vec::new(), 0);
        while slot < settings.population {
            let mut random = context.random(slot);
            let is_crossover = random.chance(settings.crossover);
            steps.push((is_crossover, random));
            slot += 1 + usize::from(is_crossover);
        }
        let parent = |index: usize| &*self.population[index].program;
        let breed = |(is_crossover, random): &(bool, Random)| {
            let mut random = random.clone();
            if *is_crossover {
                let (a, b) = (tournament(&mut random), tournament(&mut random));
                variation.cross(parent(a), parent(b), &mut random).into()
            } else {
                vec![variation.mutate(parent(random.below(scores.len())), &mut random)]
            }
        };
        let mut children: Vec<_> = parallel::over(&steps, breed).into_iter().flatten().collect();
        children.truncate(settings.population);
        children
    }
}

fn first_generation(context: &Context, variation: &Variation) -> Vec<Program> {
    let member = |slot: usize| {
        context.start.get(slot).map_or_else(|| variation.first(&mut context.random(slot)), |given| given.0.clone())
    };
    (0..context.settings.population).map(member).collect()
}
