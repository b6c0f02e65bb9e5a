//! Judges a design: quickly for the search, and then at full size for a winner.

use super::design::{Design, Scale};
use super::likeness::Likeness;
use super::recipe::tidy;
use crate::error::{Error, Result};
use crate::evolve::Settings;
use crate::evolve::winner::LAND_SLACK;
use crate::grid::{Grid, HeightMap};
use crate::math::random::Random;
use crate::measure::Goal;
use crate::measure::land::Land;
use crate::measure::stretch::Slopes;
use crate::terrain::Terrain;

/// The longer side of the maps that a design's slopes are first judged on.
const DRAFT_SIDE: usize = 513;
/// The windows onto endless land that a design is judged on, and that a winner's scale is solved on.
const ENDLESS_WINDOWS: [usize; 2] = [4, 10];
/// How many widths of the view those may be from it.
const FARTHEST_WINDOW: usize = 4000;
/// The costs of one percentage point, beside [`Likeness::cost`]: by which the goal is missed, which is gentle but cut off
/// from the main region, and by which one window of endless land differs from the mean.
const COST_OF_A_MISS: f64 = 0.1;
const COST_OF_STRANDING: f64 = 0.012;
const COST_OF_VARYING: f64 = 0.04;
/// All valleys of endless land lie at one level, so it is about this many times lower.
const ENDLESS_LOWNESS: f64 = 2.2;
/// The points of a winner's slack that are kept in hand.
const SPARE_SLACK: f64 = 0.3;
/// The cost of having none of the least relief.
const COST_OF_FLATNESS: f64 = 4.0;

pub struct Trial<'a> {
    pub settings: &'a Settings,
    pub likeness: &'a Likeness,
}

impl Trial<'_> {
    /// The view itself, and for endless land others far from it. All designs get the same ones.
    fn sample(&self, terrain: &Terrain, grid: Grid, endless_count: usize) -> Result<Vec<HeightMap>> {
        let (mut random, size) = (Random::keyed(&[self.settings.seed]), [grid.width(), grid.height()]);
        let window = |number: usize| {
            let reach = if number == 0 { 0 } else { FARTHEST_WINDOW };
            let [column, row] =
                size.map(|cells| (random.below(2 * reach + 1) as i64 - reach as i64) * (cells as i64 - 1));
            terrain.sample(&grid.window(column, row, size[0], size[1])?)
        };
        (0..if self.settings.endless { endless_count } else { 1 }).map(window).collect()
    }

    fn cost_of_walking(&self, maps: &[HeightMap]) -> Option<f64> {
        let goal = self.settings.goal();
        let slopes = Slopes::of(maps, &goal);
        let tall = slopes.stretch_for(&goal)?;
        let mean = slopes.mean_shares(tall, goal.slope);
        let varying = slopes.shares(tall, goal.slope).map(|shares| (shares.walkable - mean.walkable).abs());
        let edges = if goal.weight < 1.0 { (mean.edges - goal.edges).abs() } else { 0.0 };
        let least_relief = self.settings.min_relief;
        let flatness = if least_relief > 0.0 { (1.0 - tall * maps[0].relief() / least_relief).max(0.0) } else { 0.0 };
        let (extremes, span) = (maps[0].extremes(), maps[0].grid().span());
        let stature = tall * (extremes.high - extremes.low) / (goal.slope / 100.0 * span[0].max(span[1]));
        Some(
            COST_OF_A_MISS * (mean.walkable - goal.accessible + edges)
                + COST_OF_STRANDING * (mean.gentle - mean.walkable)
                + COST_OF_VARYING * varying.fold(0.0, f64::max)
                + COST_OF_FLATNESS * flatness
                + self.likeness.cost_of_lowness(if self.settings.endless {
                    ENDLESS_LOWNESS * stature
                } else {
                    stature
                }),
        )
    }

    /// The lower the better, and the size of its program. Land with no shape costs the most that a checkpoint can hold.
    pub fn cost(&self, design: &Design) -> Result<(f64, usize)> {
        let (terrain, grid) = (design.text("draft", Scale::UNIT, self.settings)?.parse()?, self.settings.grid()?);
        let windows = self.sample(&terrain, Land::grid_for(&grid)?, ENDLESS_WINDOWS[0] / 2)?;
        let looks: Option<f64> = windows.iter().map(|map| Some(self.likeness.cost(map, &Land::of(map)?))).sum();
        let draft = grid.with_longer_side(DRAFT_SIDE.min(grid.width().max(grid.height())))?;
        let walking = self.cost_of_walking(&self.sample(&terrain, draft, ENDLESS_WINDOWS[0])?);
        let cost = looks.zip(walking).map_or(f64::MAX, |(looks, walking)| looks / windows.len() as f64 + walking);
        Ok((tidy(cost, 6).min(f64::MAX), terrain.program().node_count()))
    }

    /// The design's text, at the scale that meets the goal on the search's own grid.
    pub fn finish(&self, design: &Design, name: &str) -> Result<String> {
        let (unit, goal) = (design.text(name, Scale::UNIT, self.settings)?.parse()?, self.settings.goal());
        let maps = self.sample(&unit, self.settings.grid()?, ENDLESS_WINDOWS[1])?;
        let slopes = Slopes::of(&maps, &goal);
        let solve = |accessible: f64| {
            slopes.stretch_for(&Goal { accessible, ..goal }).ok_or_else(|| {
                Error::new("the land has no slopes on this grid")
                    .with_remedy("give a larger --size, or an origin nearer 0")
            })
        };
        let mut tall = solve(goal.accessible)?;
        if self.settings.hold_at > 0 {
            // Rough land is more walkable on a coarser grid. Past a point, the two grids share the difference.
            let other = unit.sample(&self.settings.grid()?.with_longer_side(self.settings.hold_at)?)?;
            let own = slopes.shares(tall, goal.slope).next().map_or(goal.accessible, |shares| shares.walkable);
            let drift = Slopes::of(&[other], &goal).mean_shares(tall, goal.slope).walkable - own;
            if drift.abs() > LAND_SLACK - SPARE_SLACK {
                let excess = (drift.abs() - LAND_SLACK + SPARE_SLACK).min(LAND_SLACK - SPARE_SLACK);
                tall = solve((goal.accessible - excess.copysign(drift)).clamp(goal.accessible / 2.0, 100.0))?;
            }
        }
        let foot = maps.iter().map(|map| map.extremes().low).fold(f64::MAX, f64::min);
        // A hair under, since rounding up could cut a region off.
        design.text(name, Scale { foot: tidy(foot, 3), tall: tidy(tall * (1.0 - 5e-4), 4) }, self.settings)
    }
}
