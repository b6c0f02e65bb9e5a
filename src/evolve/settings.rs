//! Everything that decides a search's result.

use super::overrides::{Overrides, overrides_of};
use crate::error::{Error, Result, ensure};
use crate::grid::Grid;
use crate::measure::brief::{Brief, Purpose, Site};
use crate::measure::{Goal, Stencil};
use crate::terrain::{Setup, View};
use serde::{Deserialize, Serialize};
use serde_json::Value;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Strategy {
    /// The thesis's genetic programming, faithfully
    Thesis,
    /// Solve for the scale, tune constants, and keep to constraints
    Tuned,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[cfg_attr(feature = "cli", clap(rename_all = "UPPER"))]
pub enum Terminals {
    /// Constants and myNoise(X,Y)
    #[serde(alias = "t1")]
    T1 = 1,
    /// Constants, X and Y
    #[serde(alias = "t2")]
    T2,
    /// Both of those
    #[serde(alias = "t3")]
    T3,
    /// T3, with the fractal noises and the piecewise operators
    #[serde(alias = "t4")]
    T4,
}

const WATER_AROUND_AN_ISLAND: f64 = 45.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    pub strategy: Strategy,
    pub terminals: Terminals,
    pub seed: u64,
    /// The last generation, counting the first as 0. Nothing but stopping depends on it.
    pub generations: usize,
    pub population: usize,
    pub slope: f64,
    pub accessible: f64,
    pub edges: f64,
    pub weight: f64,
    pub stencil: Stencil,
    pub size: [usize; 2],
    pub extent: f64,
    /// The extent from north to south, if it is not that from west to east.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub depth: Option<f64>,
    pub origin: [f64; 2],
    pub zoom: f64,
    pub tournament: usize,
    /// The chance that a breeding step is crossover rather than mutation.
    pub crossover: f64,
    /// The chance that a cut point is a function rather than a leaf.
    pub function_bias: f64,
    pub first_depth: [usize; 2],
    pub mutation_depth: [usize; 2],
    pub constants: [f64; 2],
    pub max_depth: usize,
    pub max_nodes: usize,
    pub min_relief: f64,
    /// 0 for no constraint on drift.
    pub hold_at: usize,
    /// How many different winners to find.
    pub count: usize,
    pub pareto: bool,
    /// The name of a landform, or the path of a height file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub like: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub endless: bool,
    /// These four are the parts of a [`Brief`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub height: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub water: Option<f64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub site: Vec<[f64; 3]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sketch: Option<String>,
}

fn names_an_island(like: &str) -> bool {
    like.to_lowercase().trim_end_matches('s') == "island"
}

impl Settings {
    pub fn is_island(&self) -> bool {
        self.like.as_deref().is_some_and(names_an_island)
    }

    /// Tables 5.2 and 5.4 of the thesis, with the middle of its goals.
    pub const THESIS: Self = Self {
        strategy: Strategy::Thesis,
        terminals: Terminals::T3,
        seed: 1,
        generations: 50,
        population: 500,
        slope: 27.0,
        accessible: 80.0,
        edges: 25.0,
        weight: 0.5,
        stencil: Stencil::Published,
        size: [128; 2],
        extent: 10.0,
        depth: None,
        origin: [0.0; 2],
        zoom: 1.0,
        tournament: 7,
        crossover: 0.7,
        function_bias: 0.9,
        first_depth: [2, 6],
        mutation_depth: [0, 4],
        constants: [0.0, 10.0],
        max_depth: 17,
        max_nodes: 2000,
        min_relief: 0.0,
        hold_at: 0,
        count: 1,
        pareto: false,
        like: None,
        endless: false,
        height: None,
        water: None,
        site: Vec::new(),
        sketch: None,
    };

    /// The tuned search, on the thesis's problem.
    pub fn tuned() -> Self {
        Self {
            strategy: Strategy::Tuned,
            generations: 100,
            population: 64,
            tournament: 3,
            crossover: 0.3,
            first_depth: [2, 5],
            mutation_depth: [0, 3],
            max_nodes: 200,
            ..Self::THESIS
        }
    }

    /// The tuned search, for terrain to play on.
    pub fn game() -> Self {
        Self {
            terminals: Terminals::T4,
            accessible: 75.0,
            edges: 8.0,
            stencil: Stencil::Horn,
            min_relief: 1.0,
            hold_at: 512,
            ..Self::tuned()
        }
    }

    /// The search for land like a landform or a place, in which edges and relief count only if they are asked for.
    pub fn land() -> Self {
        Self {
            generations: 24,
            population: 12,
            weight: 1.0,
            size: [2049; 2],
            min_relief: 0.0,
            hold_at: 1025,
            ..Self::game()
        }
    }

    /// The settings that are written only when they are in use.
    const OPTIONAL: &[&str] = &["depth", "like", "endless", "height", "water", "site", "sketch"];
    /// Those that mean nothing to a search for land.
    pub const OF_FORMULAS: &[&str] = &[
        "strategy",
        "terminals",
        "tournament",
        "crossover",
        "function_bias",
        "first_depth",
        "mutation_depth",
        "constants",
        "max_depth",
        "max_nodes",
        "pareto",
    ];

    fn for_land(overrides: &Overrides) -> Self {
        let has_edges = overrides.contains_key("edges");
        // Edges depend on the size of the cells so much that they keep the size at which people know them.
        let grid = if has_edges { Self { weight: 0.5, size: Self::game().size, ..Self::land() } } else { Self::land() };
        let is_endless = overrides.get("endless") == Some(&Value::Bool(true));
        // Endless land is solved on many windows, and has less detail for them to miss.
        let grid = if is_endless && !has_edges {
            Self { size: [grid.hold_at; 2], hold_at: grid.size[0], ..grid }
        } else {
            grid
        };
        let hold_at = if has_edges || overrides.contains_key("size") { 0 } else { grid.hold_at };
        let is_island = overrides.get("like").and_then(Value::as_str).is_some_and(names_an_island);
        let water = overrides.get("water").and_then(Value::as_f64).or(is_island.then_some(WATER_AROUND_AN_ISLAND));
        // The usual share, of what is dry.
        let accessible = grid.accessible * (100.0 - water.unwrap_or_default().clamp(0.0, 99.0)) / 100.0;
        Self { like: Some("mountains".into()), hold_at, water, accessible, ..grid }
    }

    /// The defaults of the strategy that `overrides` name, or else of `unnamed`, with the overrides laid over them.
    pub fn resolve(overrides: &Overrides, unnamed: Strategy, tuned: &Self) -> Result<Self> {
        let named = overrides.get("strategy").and_then(|name| Strategy::deserialize(name).ok());
        let is_for_land =
            ["like", "height", "water", "site", "sketch"].iter().any(|&name| overrides.contains_key(name))
                || overrides.get("endless") == Some(&Value::Bool(true));
        let mut settings = match named.unwrap_or(unnamed) {
            _ if is_for_land => Self::for_land(overrides).with(overrides)?,
            Strategy::Thesis => Self::THESIS.with(overrides)?,
            Strategy::Tuned => tuned.with(overrides)?,
        };
        if !overrides.contains_key("size") {
            settings.size = settings.setup().view.square_cells(settings.size[0]);
        }
        if !overrides.contains_key("generations") {
            settings.generations =
                if settings.pareto { 30 } else { settings.generations * settings.count.clamp(1, 1000) };
        }
        settings.validate().map(|()| settings)
    }

    pub fn to_overrides(&self) -> Overrides {
        overrides_of(self)
    }

    pub fn with(&self, overrides: &Overrides) -> Result<Self> {
        let mut settings = self.clone();
        for (name, value) in overrides {
            let mut fields = settings.to_overrides();
            let old = fields.insert(name.clone(), value.clone());
            let Some(old) = old.or(Self::OPTIONAL.contains(&name.as_str()).then_some(Value::Null)) else {
                let known = self.to_overrides();
                let nearest =
                    known.keys().min_by_key(|known| strsim::osa_distance(known, name)).cloned().unwrap_or_default();
                return Err(Error::new(format!("there is no setting `{name}`"))
                    .with_remedy(format!("did you mean `{nearest}`?")));
            };
            settings = Self::deserialize(&fields).map_err(|error| {
                Error::new(format!("`{name}` is not valid: {error}")).with_remedy(format!("its default is {old}"))
            })?;
        }
        Ok(settings)
    }

    /// The settings whose values are not those of `other`.
    pub fn differences(&self, other: &Self) -> Overrides {
        let theirs = other.to_overrides();
        self.to_overrides().into_iter().filter(|(name, value)| theirs.get(name) != Some(value)).collect()
    }

    /// Whether the tuned search starts from recipes for landforms, and judges looks.
    pub fn has_recipes(&self) -> bool {
        self.terminals == Terminals::T4
    }

    pub fn goal(&self) -> Goal {
        Goal {
            slope: self.slope,
            accessible: self.accessible,
            edges: self.edges,
            weight: self.weight,
            stencil: self.stencil,
            ..Goal::default()
        }
    }

    pub fn brief(&self) -> Brief {
        let sites = self.site.iter().map(|&disc| Site::new(Purpose::Site, disc)).collect();
        Brief { height: self.height, water: self.water, sites, sketch: self.sketch.clone(), ..Brief::default() }
    }

    pub fn setup(&self) -> Setup {
        let view = View {
            size: Some(self.size),
            extent: Some([self.extent, self.depth.unwrap_or(self.extent)]),
            origin: Some(self.origin),
            zoom: Some(self.zoom),
        };
        Setup { goal: Some(self.goal()), view, agent: None, seed: None, brief: self.brief() }
    }

    /// With a terrain's own goal, view and brief.
    pub fn for_terrain(self, terrain: &crate::terrain::Terrain) -> Result<Self> {
        let (Goal { slope, accessible, edges, weight, stencil, .. }, grid) = (terrain.goal(), terrain.grid()?);
        let (Brief { height, water, sketch, .. }, bounds) = (terrain.setup().brief.clone(), grid.bounds());
        let (size, [extent, depth], origin) = ([grid.width(), grid.height()], bounds.extent, bounds.origin);
        let view = Self { size, extent, depth: (depth != extent).then_some(depth), origin, ..self };
        Ok(Self {
            slope,
            accessible,
            edges,
            weight,
            stencil,
            height,
            water,
            site: terrain.setup().brief.discs(),
            sketch,
            ..view
        })
    }

    pub fn grid(&self) -> Result<Grid> {
        self.setup().view.grid(0)
    }

    /// The finest size at which a winner's drift is checked: four times `hold_at`, where that is quick.
    pub fn finest_side(&self) -> usize {
        self.hold_at.saturating_mul(4).min(2048).max(self.hold_at)
    }

    pub fn validate(&self) -> Result<()> {
        self.goal().validate().and(self.grid()).and(self.brief().validate())?;
        let counts = [
            ("size", self.size[0].max(self.size[1]), 2, 4097),
            ("generations", self.generations, 0, 1_000_000_000),
            ("population", self.population, 2, 1_000_000),
            ("tournament", self.tournament, 1, 1000),
            ("first_depth", self.first_depth[1], self.first_depth[0], 12),
            ("mutation_depth", self.mutation_depth[1], self.mutation_depth[0], 12),
            ("max_depth", self.max_depth, 1, 1000),
            ("max_nodes", self.max_nodes, 3, 100_000),
            ("count", self.count, 1, 1000),
            ("hold_at", if self.hold_at == 0 { 3 } else { self.hold_at }, 3, 8193),
        ];
        for (name, value, least, most) in counts {
            ensure!((least..=most).contains(&value), "`{name}` is {value}", "it must be from {least} to {most}");
        }
        for (name, value) in [("crossover", self.crossover), ("function_bias", self.function_bias)] {
            ensure!((0.0..=1.0).contains(&value), "`{name}` is {value}", "it must be from 0 to 1");
        }
        let Self { constants: [low, high], min_relief, population, .. } = *self;
        ensure!(
            -1e9 <= low && low <= high && high <= 1e9,
            "`constants` is {low},{high}",
            "give the lower first, both within ±1e9"
        );
        ensure!(min_relief >= 0.0, "`min_relief` is {min_relief}", "it must be 0 or more");
        ensure!(!self.pareto || self.count == 1, "`pareto` and `count` ask for different answers", "choose one");
        ensure!(
            !self.pareto || population <= 2000,
            "a population of {population} is too large for `pareto`",
            "the limit is 2000"
        );
        ensure!(
            self.like.is_none() || (self.strategy == Strategy::Tuned && !self.pareto),
            "`like` is a search of its own, with neither the thesis's strategy nor `pareto`",
            "leave those out"
        );
        ensure!(
            self.strategy == Strategy::Tuned
                || (min_relief == 0.0 && self.hold_at == 0 && self.count == 1 && !self.pareto),
            "the thesis's strategy has no `min_relief`, `hold_at`, `count` or `pareto`",
            "use --strategy tuned"
        );
        Ok(())
    }
}
