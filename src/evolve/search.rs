//! The search of `evolve`, whichever its strategy. They share their settings, and one may fall back on another.

use super::context::Context;
use super::custom::Population;
use super::driver::{Generation, Method, Run, Status, Turn};
use super::land::Landscaper;
use super::stored::Stored;
use super::thesis::Thesis;
use super::tuned::Tuned;
use super::variation::Variation;
use super::{Overrides, Resources, Settings, Strategy, Winner};
use crate::error::{Error, Result, ensure};
use crate::measure::Counts;
use crate::memory;
use crate::program::{Node, Program};
use crate::terrain::Images;
use serde::{Deserialize, Serialize};
use std::path::Path;
use std::sync::Arc;

/// An eased goal is met within a few generations, if it is to be met at all.
const FALLBACK_GENERATIONS: usize = 20;

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum State {
    Thesis(Thesis),
    Tuned(Tuned),
    Land(Landscaper),
    Custom(Population),
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Search {
    pub settings: Settings,
    pub start: Vec<Stored>,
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
        Ok(Self { settings, start: start.into_iter().map(Stored).collect(), state, fallbacks: Vec::new() })
    }

    /// A search by the caller's own fitness.
    pub fn custom(settings: Settings, start: Vec<Program>) -> Result<Self> {
        ensure!(
            settings.like.is_none() && !settings.pareto,
            "a search by your own fitness breeds formulas, and has no landform, brief or front",
            "leave out `like`, `endless`, `height`, `water`, `site`, `sketch` and `pareto`"
        );
        Ok(Self { state: State::Custom(Population::default()), ..Self::new(settings, start)? })
    }

    /// Any programs to `start` from must be those that it had, and it must have a caller's fitness just if it had one.
    pub fn resume(path: &Path, overrides: &Overrides, start: &[Program], has_judge: bool) -> Result<Run<Self>> {
        Settings::THESIS.with(overrides)?;
        let mut asked = overrides.clone();
        asked.insert("fitness".into(), has_judge.into());
        if !start.is_empty() {
            let texts = start.iter().map(|program| Ok(program.expanded("a search")?.to_string()));
            asked.insert("input".into(), texts.collect::<Result<_>>()?);
        }
        Run::resume(path, &asked)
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
    fn fall_back(&mut self, made: usize) -> Result<()> {
        let has_failed = made > self.settings.generations && self.found() == 0;
        if let Some(next) = self.fallbacks.pop_if(|_| has_failed) {
            let start = self.start.iter().map(|stored| stored.0.clone()).collect();
            self.state = Self::new(next.clone(), start)?.state;
            self.settings = Settings { generations: made + next.generations, ..next };
        }
        Ok(())
    }

    /// The best formula so far and its counts.
    pub fn best(&self) -> Option<(&Program, Counts)> {
        match &self.state {
            State::Thesis(state) => state.best(),
            State::Tuned(state) => state.best(),
            State::Land(_) | State::Custom(_) => None,
        }
    }

    /// The text of the best land so far, sooner than [`Method::answers`] could give it.
    pub fn draft_of_land(&self) -> Result<Option<String>> {
        if let State::Land(state) = &self.state { state.draft(&self.settings) } else { Ok(None) }
    }

    pub fn best_fitness(&self) -> f64 {
        self.best().map_or(1.0, |best| self.settings.goal().score(best.1, self.settings.size.iter().product()).fitness)
    }

    /// How many programs meet the goal so far.
    fn found(&self) -> usize {
        match &self.state {
            State::Thesis(_) => usize::from(self.best_fitness() == 0.0),
            State::Tuned(state) => state.found(),
            State::Land(state) => state.found(),
            State::Custom(_) => 0,
        }
    }

    /// Fails if the maps being worked on, or the programs, would not fit.
    fn check_memory(&self, resources: Resources) -> Result<()> {
        let mean_nodes = match &self.state {
            // It holds only a few maps at once, whatever their size.
            State::Custom(_) => return Ok(()),
            State::Thesis(state) if state.best().is_some() => state.nodes() as f64 / self.settings.population as f64,
            // An estimate for the tuned strategy, whose programs stay small, and before the first generation.
            _ => self.settings.max_nodes.min(1 << self.settings.first_depth[1]) as f64,
        };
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
}

impl Method for Search {
    const NAME: &str = "evolve";
    type Answer = Winner;

    fn step(&mut self, turn: &mut Turn) -> Result<Generation> {
        let Turn { generation, resources, .. } = *turn;
        self.fall_back(generation)?;
        self.check_memory(resources)?;
        let context = Context {
            settings: &self.settings,
            grid: self.settings.grid()?,
            generation,
            start: &self.start,
            resources,
        };
        match &mut self.state {
            State::Thesis(state) => state.step(&context),
            State::Tuned(state) => state.step(&context),
            State::Land(state) => state.step(&context),
            State::Custom(state) => {
                state.step(&context, turn.judge.as_mut().ok_or_else(|| Error::new("there is no fitness"))?)
            }
        }
    }

    /// The best is how far a program is from the goal and the constraints, and never rises.
    fn status(&self, made: usize) -> Status {
        let best = match &self.state {
            State::Thesis(_) => self.best_fitness(),
            State::Tuned(state) => state.best_standing(),
            State::Land(state) => state.best_standing(),
            State::Custom(state) => state.best_fitness(),
        };
        let (Settings { generations, count, pareto, .. }, found) = (&self.settings, self.found());
        let is_spent = made > *generations && (self.fallbacks.is_empty() || found > 0);
        Status { best, found, most_generations: generations + 1, is_finished: is_spent || (found >= *count && !pareto) }
    }

    /// Best first, and each measured afresh.
    fn answers(&self) -> Result<Vec<Winner>> {
        match &self.state {
            State::Thesis(state) => {
                state.best().iter().map(|best| Winner::measure(best.0.clone(), &self.settings)).collect()
            }
            State::Tuned(state) => state.winners(&self.settings),
            State::Land(state) => state.winners(&self.settings),
            State::Custom(state) => state.winners(&self.settings),
        }
    }

    fn settings(&self) -> Overrides {
        let mut settings = self.settings.to_overrides();
        settings.insert("fitness".into(), matches!(self.state, State::Custom(_)).into());
        settings.insert("input".into(), self.start.iter().map(|program| program.to_string()).collect());
        settings
    }

    fn set_generations(&mut self, generations: usize) {
        self.settings.generations = generations;
        self.fallbacks.clear();
    }
}
