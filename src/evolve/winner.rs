//! A search's answer, measured from its program alone.

use super::{Fitted, Settings};
use crate::error::Result;
use crate::grid::HeightMap;
use crate::math::Function;
use crate::measure::brief::{Survey, dry_border};
use crate::measure::land::Land;
use crate::measure::{Goal, Score};
use crate::program::Program;
use crate::tape::{Bindings, Tape};
use crate::terrain::Terrain;

/// The most that the walkable share may move at the `hold_at` size, in percentage points.
pub const MOST_DRIFT: f64 = 2.0;
/// How many points land may be off its goal, at its own size and at that of `hold_at`. It has slopes at every scale.
pub const LAND_SLACK: f64 = 2.5;

#[derive(Clone)]
pub struct Winner {
    pub program: Program,
    pub score: Score,
    pub relief: f64,
    /// At the `hold_at` size, if there is one.
    pub drift: Option<f64>,
    pub landscape: Option<Landscape>,
}

/// What a search for land adds.
#[derive(Clone)]
pub struct Landscape {
    pub fitted: Fitted,
    /// Its distance from real land, and the share of it that is ponded.
    pub realism: Option<[f64; 2]>,
    pub survey: Survey,
    /// The percentage of the map's border that is not under the sea.
    pub dry_border: f64,
}

/// The work for each cell, in tenths of a nanosecond on a core with AVX-512. Fixed, so that searches repeat.
pub fn cost(program: &Program) -> usize {
    use Function::*;
    let of_call = |function| match function {
        Fbm | Ridged => 160,
        CellNoise => 60,
        Noise | ValueNoise | LinearNoise | Power | RealPower | Pow | NoiseSlope | Lattice => 15,
        Sin | Cos | Tan | Atan | Exp | Log | LogHigh | LogLow | PowerFromLog | Sqrt => 6,
        PlainSqrt | Ln | Log2 | Log10 | Expm1 | Atan2 | Hypot => 8,
        Divide | Modulo | Remainder => 3,
        _ => 1,
    };
    Tape::of(program, &Bindings::default()).calls_per_cell().map(of_call).sum()
}

impl Winner {
    pub fn measure(program: Program, settings: &Settings) -> Result<Self> {
        Self::of(&Terrain::new(&program)?, &settings.goal(), settings).map(|(winner, _)| winner)
    }

    pub fn of_land(fitted: &Fitted, settings: &Settings) -> Result<Self> {
        let terrain = &fitted.terrain;
        let land = Land::of(&terrain.sample(&Land::grid_for(&settings.grid()?)?)?);
        let (winner, map) = Self::of(terrain, &terrain.goal(), settings)?;
        // A search may keep a thousand winners, so they hold on to no code.
        let fitted = Fitted { terrain: terrain.clone().edited(|_| {}), genome: fitted.genome.clone() };
        let landscape = Landscape {
            fitted,
            realism: land.map(|land| [land.distance, land.ponded]),
            survey: terrain.survey(&map)?,
            dry_border: dry_border(&map, terrain.goal().sea),
        };
        Ok(Self { landscape: Some(landscape), ..winner })
    }

    pub fn terrain(&self, settings: &Settings) -> Terrain {
        match &self.landscape {
            Some(land) => land.fitted.terrain.clone().edited(|new| new.workshop.boards = Default::default()),
            None => Terrain::of(self.program.clone(), settings.setup()),
        }
    }

    fn of(terrain: &Terrain, goal: &Goal, settings: &Settings) -> Result<(Self, HeightMap)> {
        let (program, grid, side) = (terrain.program().clone(), settings.grid()?, settings.hold_at);
        let map = terrain.sample(&grid)?;
        let finer = (side > 0)
            .then(|| {
                terrain.sample(&if settings.depth.is_some() {
                    grid.with_longer_side(side)
                } else {
                    grid.resized(side, side)
                }?)
            })
            .transpose()?;
        let drift = finer.map(|finer| map.drift(&finer, goal)).transpose()?;
        Ok((Self { program, score: map.score(goal)?, relief: map.relief(), drift, landscape: None }, map))
    }

    /// Each part of the goal or the constraints that it misses, and by how much.
    pub fn misses(&self, settings: &Settings) -> Vec<String> {
        let cells = settings.size[0] * settings.size[1];
        let (targets, mut misses) = (settings.goal().targets(cells), Vec::new());
        let counts = [
            ("accessible", settings.weight, self.score.accessible, targets.accessible),
            ("edges", 1.0 - settings.weight, self.score.edges, targets.edges),
        ];
        let (slack, most_drift) = match self.landscape {
            Some(_) => ((LAND_SLACK / 100.0 * cells as f64).ceil() as usize, 2.0 * LAND_SLACK - 0.5),
            None => (0, MOST_DRIFT),
        };
        for (name, _, count, target) in
            counts.into_iter().filter(|&(_, weight, count, target)| weight > 0.0 && count.abs_diff(target) > slack)
        {
            let (gap, side) = (count.abs_diff(target), if count < target { "under" } else { "over" });
            misses.push(format!(
                "{name} is {count} cells, {gap} {side} the target of {target} ({:.2} points)",
                100.0 * gap as f64 / cells as f64
            ));
        }
        if self.relief < settings.min_relief {
            misses.push(format!(
                "relief is {:.3}, {:.3} under the least of {}",
                self.relief,
                settings.min_relief - self.relief,
                settings.min_relief
            ));
        }
        if let Some(drift) = self.drift.filter(|&drift| drift > most_drift) {
            misses.push(format!(
                "drift at {} is {drift:.2} points, {:.2} over the most of {most_drift}",
                settings.hold_at,
                drift - most_drift
            ));
        }
        let of_brief = self.landscape.iter().flat_map(|landscape| landscape.survey.misses(&settings.brief()));
        misses.into_iter().chain(of_brief.map(|miss| miss.1)).collect()
    }
}
