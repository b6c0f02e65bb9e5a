//! A search in progress, a generation at a time, whichever its strategy.

use super::generation::{Context, Generation};
use super::land::Landscaper;
use super::stored::Stored;
use super::thesis::Thesis;
use super::tuned::Tuned;
use super::variation::Variation;
use super::{Overrides, Resources, Settings, Strategy, Winner};
use crate::error::{Result, ensure};
use crate::measure::Counts;
use crate::memory;
use crate::program::{Node, Program};
use crate::terrain::Images;
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use std::time::Instant;

/// An eased goal is met within a few generations, if it is to be met at all.
const FALLBACK_GENERATIONS: usize = 20;

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum State {
    Thesis(Thesis),
    Tuned(Tuned),
    Land(Landscaper),
}

/// All of it goes into a checkpoint.
#[derive(Clone, Serialize, Deserialize)]
pub struct Search {
    pub settings: Settings,
    pub start: Vec<Stored>,
    /// How many generations were made, so the last was number `made − 1`.
    made: usize,
    pub nodes_scored: u64,
    pub seconds: f64,
    state: State,
    /// What to try next, last first, if this search finds nothing.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub fallbacks: Vec<Settings>,
}

impl Search {
    pub fn new(settings: Settings, start: Vec<Program>) -> Result<Self> {
        Self::with_images(settings, start, None)
    }

    /// Without `images`, a sketch is a file.
    pub fn with_images(settings: Settings, start: Vec<Program>, images: Option<Arc<Images>>) -> Result<Self> {
        settings.validate()?;
        let (Settings { population, max_depth, max_nodes, .. }, given) = (&settings, start.len());
        ensure!(
            given <= *population,
            "{given} programs to start from do not fit in a population of {population}",
            "raise --population"
        );
        ensure!(settings.like.is_none() || given == 0, "--like starts from recipes of its own", "leave out --from");
        let start = start.iter().map(|program| program.expanded("a search")).collect::<Result<Vec<_>>>()?;
        let variation = Variation::new(&settings, settings.strategy == Strategy::Tuned);
        for (program, number) in start.iter().zip(1..) {
            Stored::check(program)?;
            let (depth, nodes) = (program.depth(), program.node_count());
            ensure!(
                variation.allows(program),
                "starting program {number} has depth {depth} and {nodes} nodes, too much for limits of {max_depth} and {max_nodes}",
                "raise --max-depth or --max-nodes; the tuned strategy also needs one level and two nodes for its scale"
            );
        }
        let state = match settings.strategy {
            _ if let Some(like) = &settings.like => State::Land(Landscaper::new(like, &settings, images)?),
            Strategy::Thesis => State::Thesis(Thesis::default()),
            Strategy::Tuned => State::Tuned(Tuned::default()),
        };
        Ok(Self {
            settings,
            start: start.into_iter().map(Stored).collect(),
            made: 0,
            nodes_scored: 0,
            seconds: 0.0,
            state,
            fallbacks: Vec::new(),
        })
    }

    /// The search of `evolve`. If it misses a goal that nobody asked all of, it goes on without the rest: first with no
    /// edges or relief, and then from a recipe for endless hills, which suits any extent.
    pub fn as_asked(overrides: &Overrides, start: Vec<Program>) -> Result<Self> {
        let settings = Settings::resolve(overrides, Strategy::Tuned, &Settings::game())?;
        let is_given = |name: &str| overrides.contains_key(name);
        let is_plain = settings.strategy == Strategy::Tuned && settings.like.is_none() && !settings.pareto;
        let mut fallbacks = Vec::new();
        if is_plain && !is_given("generations") {
            let weight = if is_given("edges") || is_given("weight") { settings.weight } else { 1.0 };
            let min_relief = if is_given("min_relief") { settings.min_relief } else { 0.0 };
            let eased =
                Settings { weight, min_relief, generations: FALLBACK_GENERATIONS * settings.count, ..settings.clone() };
            if settings.has_recipes() && start.is_empty() && weight == 1.0 {
                let mut endless = overrides.clone();
                endless.extend([("like".into(), "hills".into()), ("endless".into(), true.into())]);
                fallbacks.push(Settings::resolve(&endless, Strategy::Tuned, &settings)?);
            }
            fallbacks.extend(((weight, min_relief) != (settings.weight, settings.min_relief)).then_some(eased));
        }
        Ok(Self { fallbacks, ..Self::new(settings, start)? })
    }

    /// Takes up the next fallback, if this search has ended with nothing.
    fn fall_back(&mut self) -> Result<()> {
        let has_failed = self.made > self.settings.generations && self.found() == 0;
        if let Some(next) = self.fallbacks.pop_if(|_| has_failed) {
            let start = self.start.iter().map(|stored| stored.0.clone()).collect();
            self.state = Self::new(next.clone(), start)?.state;
            self.settings = Settings { generations: self.made + next.generations, ..next };
        }
        Ok(())
    }

    /// The number of the last generation made.
    pub fn generation(&self) -> usize {
        self.made.saturating_sub(1)
    }

    pub fn has_started(&self) -> bool {
        self.made > 0
    }

    /// The best formula so far and its counts.
    pub fn best(&self) -> Option<(&Program, Counts)> {
        match &self.state {
            State::Thesis(state) => state.best(),
            State::Tuned(state) => state.best(),
            State::Land(_) => None,
        }
    }

    /// The text of the best land so far, sooner than [`Self::winners`] could give it.
    pub fn draft_of_land(&self) -> Result<Option<String>> {
        if let State::Land(state) = &self.state { state.draft(&self.settings) } else { Ok(None) }
    }

    pub fn best_fitness(&self) -> f64 {
        self.best().map_or(1.0, |best| self.settings.goal().score(best.1, self.settings.size.iter().product()).fitness)
    }

    /// How far the best program so far is from the goal and the constraints, from 0 to 1. It never rises.
    pub fn best_standing(&self) -> f64 {
        match &self.state {
            State::Thesis(_) => self.best_fitness(),
            State::Tuned(state) => state.best_standing(),
            State::Land(state) => state.best_standing(),
        }
    }

    /// How many programs meet the goal so far.
    pub fn found(&self) -> usize {
        match &self.state {
            State::Thesis(_) => usize::from(self.best_fitness() == 0.0),
            State::Tuned(state) => state.found(),
            State::Land(state) => state.found(),
        }
    }

    pub fn is_finished(&self) -> bool {
        let is_spent = self.made > self.settings.generations && (self.fallbacks.is_empty() || self.found() > 0);
        is_spent || (self.found() >= self.settings.count && !self.settings.pareto)
    }

    /// Fails if the maps being worked on, or programs of this mean size, would not fit.
    fn check_memory(&self, mean_nodes: f64, resources: Resources) -> Result<()> {
        // Parents, children, and both again as text while a checkpoint is written.
        let programs = 4.0 * self.settings.population as f64 * (mean_nodes * size_of::<Node>() as f64 + 100.0);
        // A search for land samples the whole grid only for a winner, and one at a time.
        let at_once = if self.settings.like.is_some() { 1 } else { rayon::current_num_threads() };
        let maps = 32 * self.settings.size[0] * self.settings.size[1] * at_once;
        let needed = 2.0 * programs + (maps + 9 * self.settings.finest_side().pow(2)) as f64;
        let bytes = needed as usize;
        let (needed, allowed) = ((needed / 1048576.0).ceil() as usize, resources.memory >> 20);
        ensure!(
            needed <= allowed,
            "the search needs about {needed} MB, over its limit of {allowed}",
            "raise --memory, or lower --population or --size"
        );
        memory::check(bytes)
    }

    /// Makes and scores the next generation.
    pub fn step(&mut self, resources: Resources) -> Result<Generation> {
        let started = Instant::now();
        self.fall_back()?;
        self.check_memory(self.nodes_in_population() as f64 / self.settings.population as f64, resources)?;
        let context = Context {
            settings: &self.settings,
            grid: self.settings.grid()?,
            generation: self.made,
            start: &self.start,
            resources,
        };
        let generation = match &mut self.state {
            State::Thesis(state) => state.step(&context)?,
            State::Tuned(state) => state.step(&context)?,
            State::Land(state) => state.step(&context)?,
        };
        self.made += 1;
        self.nodes_scored += generation.nodes_scored;
        self.seconds += started.elapsed().as_secs_f64();
        Ok(generation)
    }

    /// An estimate for the tuned strategy, whose programs stay small, and before the first generation.
    fn nodes_in_population(&self) -> usize {
        match &self.state {
            State::Thesis(state) if self.made > 0 => state.nodes(),
            _ => self.settings.population * self.settings.max_nodes.min(1 << self.settings.first_depth[1]),
        }
    }

    /// The answers so far, best first, each measured afresh. There is at least one after the first generation.
    pub fn winners(&self) -> Result<Vec<Winner>> {
        match &self.state {
            State::Thesis(state) => {
                state.best().iter().map(|best| Winner::measure(best.0.clone(), &self.settings)).collect()
            }
            State::Tuned(state) => state.winners(&self.settings),
            State::Land(state) => state.winners(&self.settings),
        }
    }
}
