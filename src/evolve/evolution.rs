//! A search from start to finish, for callers of the library.

use super::custom::Population;
use super::generation::Context;
use super::overrides::settings_of;
use super::{Overrides, Resources, Search, Settings, Strategy, overrides_from_toml};
use crate::error::{Result, ensure};
use crate::grid::HeightMap;
use crate::program::Program;
use crate::terrain::Terrain;
use serde_json::Value;
use std::fmt::Display;
use std::ops::ControlFlow;

/// The settings of a search for terrains, which gives what `orogen evolve` would.
///
/// ```
/// let search = orogen::Evolution::new().set("slope", "22deg").set("size", 32).set("hold-at", 0).set("generations", 2);
/// let winners = search.run()?;
/// assert_eq!((winners[0].goal().slope.round(), winners[0].grid()?.width()), (40.0, 32));
/// # Ok::<(), orogen::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Evolution {
    overrides: Overrides,
    start: Vec<Program>,
}

/// How a search stands after a generation.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The one just made, counting from 0.
    pub generation: usize,
    /// The best so far: the caller's own fitness, or else how far it is from the goal and its constraints, from 0 to 1.
    pub fitness: f64,
}

impl Evolution {
    /// With the defaults of `orogen evolve`.
    pub fn new() -> Self {
        Self::default()
    }

    /// From the text of a `--config` file, whose keys are the names of `evolve`'s flags.
    ///
    /// # Errors
    /// If a key is unknown, or a value is out of its range.
    pub fn from_toml(text: &str) -> Result<Self> {
        let evolution = Self { overrides: overrides_from_toml(text)?, start: Vec::new() };
        evolution.settings().map(|_| evolution)
    }

    /// Gives a flag of `evolve`, with no dashes before its name, a value as it would be typed. Each `site` adds one.
    ///
    /// A mistake is reported when the search is run.
    #[must_use]
    pub fn set(mut self, flag: &str, value: impl Display) -> Self {
        for (name, value) in settings_of(flag, &value.to_string()) {
            match (name.as_str(), self.overrides.get_mut(&name), value) {
                ("site", Some(Value::Array(sites)), Value::Array(more)) => sites.extend(more),
                (_, _, Value::Null) => _ = self.overrides.remove(&name),
                (_, _, value) => _ = self.overrides.insert(name, value),
            }
        }
        self
    }

    /// Puts a program in the first generation.
    #[must_use]
    pub fn starting_from(mut self, program: &Program) -> Self {
        self.start.push(program.clone());
        self
    }

    fn settings(&self) -> Result<Settings> {
        Settings::resolve(&self.overrides, Strategy::Tuned, &Settings::game())
    }

    /// The winners, best first, each with the goal and the view that it was evolved for.
    ///
    /// # Errors
    /// If a setting is wrong, memory runs out, a file that it names cannot be read, or the parts of its brief conflict.
    pub fn run(&self) -> Result<Vec<Terrain>> {
        self.run_with(|_| ControlFlow::Continue(()))
    }

    /// Like [`run`](Self::run), calling `progress` after each generation. If that breaks, the best so far win.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_with(&self, mut progress: impl FnMut(Progress) -> ControlFlow<()>) -> Result<Vec<Terrain>> {
        let mut search = Search::as_asked(&self.overrides, self.start.clone())?;
        while !search.is_finished() {
            search.step(Resources::default())?;
            if progress(Progress { generation: search.generation(), fitness: search.best_standing() }).is_break() {
                break;
            }
        }
        Ok(search.winners()?.iter().map(|winner| winner.terrain(&search.settings)).collect())
    }

    /// Searches for the formula whose map has the least `fitness`, with NaN as the worst. The goal plays no part.
    ///
    /// Both functions are called only on this thread. Maps have the settings' grid, and are finite. Each formula's
    /// constants, scale and level are tuned too. The best `count` terrains are returned.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// let north_west = |map: &orogen::HeightMap| (map.heights()[0] - 40.0).abs();
    /// let search = orogen::Evolution::new().set("size", 16).set("population", 8).set("generations", 5);
    /// let winners = search.minimise(north_west, |_| ControlFlow::Continue(()))?;
    /// assert!((winners[0].height(0.0, 0.0) - 40.0).abs() < 0.1);
    /// # Ok::<(), orogen::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`run`](Self::run), or if `like`, a brief or `pareto` is set.
    pub fn minimise(
        &self,
        mut fitness: impl FnMut(&HeightMap) -> f64,
        mut progress: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Vec<Terrain>> {
        let settings = self.settings()?;
        ensure!(
            settings.like.is_none() && !settings.pareto,
            "a search by your own fitness breeds formulas, and has no landform, brief or front",
            "leave out `like`, `endless`, `height`, `water`, `site`, `sketch` and `pareto`"
        );
        let Search { settings, start, .. } = &Search::new(settings, self.start.clone())?;
        let (grid, resources, mut population) = (settings.grid()?, Resources::default(), Population::default());
        for generation in 0..=settings.generations {
            population.step(&Context { settings, grid, generation, start, resources }, &mut fitness)?;
            if progress(Progress { generation, fitness: population.0.first().map_or(f64::NAN, |best| best.fitness) })
                .is_break()
            {
                break;
            }
        }
        ensure!(
            !population.0.is_empty(),
            "every formula was level, or had holes",
            "raise `population` or `generations`"
        );
        Ok(population.0.iter().take(settings.count).map(|best| Terrain::of(best.program(), settings.setup())).collect())
    }
}
