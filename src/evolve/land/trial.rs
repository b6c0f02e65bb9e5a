//! Judges a design: quickly for the search, and then at full size for a winner.

use super::design::Design;
use super::drafting;
use super::fitting::Fitter;
use super::landforms::LANDFORMS;
use super::likeness::Likeness;
use crate::error::Result;
use crate::evolve::{Fitted, Settings};
use crate::genome::Genome;
use crate::grid::HeightMap;
use crate::math::significant;
use crate::measure::land::Land;
use crate::measure::stretch::Slopes;
use crate::terrain::{Terrain, Workshop};

/// The longer side of the maps that a design's slopes are first judged on.
const DRAFT_SIDE: usize = 513;
/// The windows onto endless land on which its looks and its slopes are judged, and a winner's scale is solved.
const ENDLESS_WINDOWS: [usize; 3] = [2, 4, 10];
/// The costs of one percentage point, beside [`Likeness::cost`]: by which the goal is missed, which is gentle but cut off
/// from the main region, and by which one window of endless land differs from the mean.
const COST_OF_A_MISS: f64 = 0.1;
const COST_OF_STRANDING: f64 = 0.012;
const COST_OF_VARYING: f64 = 0.04;
/// All valleys of endless land lie at one level, so it is about this many times lower.
const ENDLESS_LOWNESS: f64 = 2.2;
/// The cost of having none of the least relief.
const COST_OF_FLATNESS: f64 = 4.0;
/// Any miss of the brief costs this much beyond its size, since no looks make up for one.
const COST_OF_A_BROKEN_BRIEF: f64 = 0.3;

impl<'a> Fitter<'a> {
    pub fn for_drafts(settings: &'a Settings) -> Result<Self> {
        let grid = settings.grid()?;
        let grid = grid.with_longer_side(DRAFT_SIDE.min(grid.width().max(grid.height())))?;
        Ok(Self { settings, grid, windows: ENDLESS_WINDOWS[1], is_final: false })
    }

    pub fn for_winners(settings: &'a Settings) -> Result<Self> {
        Ok(Self { settings, grid: settings.grid()?, windows: ENDLESS_WINDOWS[2], is_final: true })
    }

    /// How far these maps of a terrain are from its goal and its brief.
    pub fn shortfall(&self, terrain: &Terrain, maps: &[HeightMap]) -> Result<f64> {
        let goal = terrain.goal();
        let slopes = Slopes::of(maps, &goal);
        let mean = slopes.mean_shares(1.0, goal.slope);
        let varying = slopes.shares(1.0, goal.slope).map(|shares| (shares.walkable - mean.walkable).abs());
        let edges = if goal.weight < 1.0 { (mean.edges - goal.edges).abs() } else { 0.0 };
        let least_relief = self.settings.min_relief;
        let flatness = if least_relief > 0.0 { (1.0 - maps[0].relief() / least_relief).max(0.0) } else { 0.0 };
        let misses = terrain.survey(&maps[0])?.misses(&terrain.setup().brief);
        Ok(COST_OF_A_MISS * ((mean.walkable - goal.accessible).abs() + edges)
            + COST_OF_STRANDING * (mean.gentle - mean.walkable)
            + COST_OF_VARYING * varying.fold(0.0, f64::max)
            + COST_OF_FLATNESS * flatness
            + misses.iter().map(|miss| COST_OF_A_BROKEN_BRIEF + miss.0).sum::<f64>())
    }
}

pub struct Trial<'a> {
    pub settings: &'a Settings,
    pub likeness: &'a Likeness,
    /// The darkest and the lightest of the brief's sketch.
    pub sketch: Option<[f64; 2]>,
    pub workshop: &'a Workshop,
    /// What to call the terrain.
    pub name: String,
}

impl Trial<'_> {
    pub fn recipe(&self, landform: usize) -> Result<Genome> {
        drafting::recipe(&LANDFORMS[landform], &self.name, self.settings, self.sketch)
    }

    pub fn unfitted(&self, design: &Design) -> Result<Fitted> {
        Fitted::new(design.apply(self.recipe(design.landform)?), self.settings.setup(), self.workshop)
    }

    fn cost_of_looks(&self, terrain: &Terrain, view: &HeightMap) -> Result<Option<f64>> {
        let fitter = Fitter {
            grid: Land::grid_for(view.grid())?,
            windows: ENDLESS_WINDOWS[0],
            ..Fitter::for_drafts(self.settings)?
        };
        let windows = fitter.sample(terrain)?;
        let looks: Option<f64> = windows.iter().map(|map| Some(self.likeness.cost(map, &Land::of(map)?))).sum();
        let (extremes, span) = (view.extremes(), view.grid().span());
        let stature = (extremes.high - extremes.low) / (self.settings.slope / 100.0 * span[0].max(span[1]));
        let lowness =
            self.likeness.cost_of_lowness(if self.settings.endless { ENDLESS_LOWNESS * stature } else { stature });
        Ok(looks.map(|looks| looks / windows.len() as f64 + if self.settings.height.is_some() { 0.0 } else { lowness }))
    }

    /// The lower the better, and the size of its program. Land with no shape costs the most that a checkpoint can hold.
    pub fn cost(&self, design: &Design) -> Result<(f64, usize)> {
        let (design, fitter) = (self.unfitted(design)?, Fitter::for_drafts(self.settings)?);
        let nodes = design.terrain.program().node_count();
        let Some(Fitted { terrain, .. }) = fitter.fit(&design)? else { return Ok((f64::MAX, nodes)) };
        let maps = fitter.sample(&terrain)?;
        let cost = self.cost_of_looks(&terrain, &maps[0])?.unwrap_or(f64::MAX) + fitter.shortfall(&terrain, &maps)?;
        Ok((significant(cost, 6).min(f64::MAX), nodes))
    }

    /// The design, fitted on the search's own grid if it can be.
    pub fn finish(&self, design: &Design) -> Result<Fitted> {
        let design = self.unfitted(design)?;
        Ok(Fitter::for_winners(self.settings)?.fit(&design)?.unwrap_or(design))
    }
}
