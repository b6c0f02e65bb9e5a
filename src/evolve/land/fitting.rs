//! Solves for the numbers of a program that a goal and a brief decide: its scale, its curve and its sites' levels.

use super::roles::Roles;
use crate::error::Result;
use crate::evolve::winner::LAND_SLACK;
use crate::evolve::{Fitted, Settings};
use crate::grid::{Grid, HeightMap};
use crate::math::{self, random::Random, significant};
use crate::measure::brief::sea_level;
use crate::measure::stretch::Slopes;
use crate::measure::{Goal, quantile};
use crate::terrain::Terrain;
use rayon::prelude::*;

/// How many widths of the view a window onto endless land may be from it.
const FARTHEST_WINDOW: usize = 4000;
/// The points of a winner's slack that are kept in hand.
const SPARE_SLACK: f64 = 0.3;
/// The curves that are tried first. Under them, lowlands turn to gorges; over them, the land is a plain with a spike.
const CURVES: [f64; 6] = [0.4, 0.65, 1.0, 1.6, 2.5, 4.0];
/// A curve cuts off what is under its foot, so the land is first looked at from this far below.
const LIFT: f64 = 1.0;
/// The share of a site that lies under its level, which is low so that it is a valley's floor rather than a dam.
const UNDER_A_SITE: f64 = 0.25;
/// The points across a site at which its land is looked at, and how far past its radius they go.
const SITE_POINTS: usize = 41;
const SITE_MARGIN: f64 = 1.15;
/// Sites nearer than this many of their radii lie in each other's clearings, so they share a level.
const NEIGHBOURING: f64 = 2.5;

/// The mildest curve at which `excess` is 0, or else the one of [`CURVES`] at which it is least.
///
/// A higher curve makes more of a range walkable, and less of a plateau, so `excess` may go either way.
fn solve_curve(steps: usize, excess: impl Fn(f64) -> Result<f64>) -> Result<f64> {
    #[derive(Clone)]
    struct Tried {
        curve: f64,
        excess: f64,
    }
    let attempt = |curve: f64| excess(curve).map(|excess| Tried { curve, excess });
    let is_same_side = |a: &Tried, b: &Tried| (a.excess < 0.0) == (b.excess < 0.0);
    let wildness = |pair: &&[Tried]| math::log(pair[0].curve * pair[1].curve).abs();
    let mut tried = CURVES.map(attempt).into_iter().collect::<Result<Vec<_>>>()?;
    let crossings = tried.windows(2).filter(|pair| !is_same_side(&pair[0], &pair[1]));
    if let Some(mildest) = crossings.min_by(|a, b| wildness(a).total_cmp(&wildness(b))) {
        tried = mildest.to_vec();
        for _ in 0..steps {
            let middle = attempt(significant((tried[0].curve * tried[1].curve).sqrt(), 4))?;
            let side = if is_same_side(&middle, &tried[1]) { 1 } else { 0 };
            tried[side] = middle;
        }
    }
    Ok(tried.into_iter().min_by(|a, b| a.excess.abs().total_cmp(&b.excess.abs())).map_or(1.0, |best| best.curve))
}

pub struct Fitter<'a> {
    pub settings: &'a Settings,
    pub grid: Grid,
    /// How many views of endless land to go by.
    pub windows: usize,
    /// Whether to look at the size of `hold_at` too.
    pub is_final: bool,
}

impl Fitter<'_> {
    /// The view itself, and for endless land others far from it. All designs get the same ones.
    pub fn sample(&self, terrain: &Terrain) -> Result<Vec<HeightMap>> {
        let (mut random, size) = (Random::keyed(&[self.settings.seed]), [self.grid.width(), self.grid.height()]);
        let window = |number: usize| {
            let reach = if number == 0 { 0 } else { FARTHEST_WINDOW };
            let [column, row] =
                size.map(|cells| (random.below(2 * reach + 1) as i64 - reach as i64) * (cells as i64 - 1));
            terrain.sample(&self.grid.window(column, row, size[0], size[1])?)
        };
        (0..if self.settings.endless { self.windows } else { 1 }).map(window).collect()
    }

    /// `land` is at a scale of 1, and `lift` higher than its recipe has it.
    fn level_sites(&self, mut land: Fitted, roles: &Roles, lift: f64) -> Result<Fitted> {
        let (sites, mut levels) = (&self.settings.site, Vec::<f64>::new());
        for (&[x, y, radius], &[own_level, own_band]) in sites.iter().zip(&roles.sites) {
            let offset = |step: usize| SITE_MARGIN * (2.0 * step as f64 / (SITE_POINTS - 1) as f64 - 1.0);
            let offsets =
                (0..SITE_POINTS * SITE_POINTS).map(|point| (offset(point % SITE_POINTS), offset(point / SITE_POINTS)));
            let inside = offsets.filter(|(east, south)| east * east + south * south <= SITE_MARGIN * SITE_MARGIN);
            let (xs, ys): (Vec<_>, Vec<_>) =
                inside.map(|(east, south)| (x + radius * east, y + radius * south)).unzip();
            let mut heights: Vec<_> = land.terrain.heights(&xs, &ys)?.iter().map(|height| height - lift).collect();
            let is_near = |&[east, south, other]: &[f64; 3]| {
                ((east - x) * (east - x) + (south - y) * (south - y)).sqrt() < NEIGHBOURING * (radius + other)
            };
            let shared = sites.iter().zip(&levels).find(|(other, _)| is_near(other)).map(|(_, &level)| level);
            let level = shared.unwrap_or_else(|| significant(quantile(&mut heights, UNDER_A_SITE), 4));
            let band = heights.iter().map(|height| (height - level).abs()).fold(0.0, f64::max);
            levels.push(level);
            land = land.with_numbers(&[(own_level, level), (own_band, significant(1.1 * band, 3))])?;
        }
        Ok(land)
    }

    /// Rough land is more walkable on a coarser grid. Past a point, the two grids share the difference, and this is
    /// the share to aim for on the search's own. `walkable` measures the land as first solved, on any maps of it.
    fn aim(
        &self,
        land: &Terrain,
        maps: &[HeightMap],
        walkable: impl Fn(&[HeightMap]) -> Result<f64>,
    ) -> Result<Option<f64>> {
        let (wanted, most) = (self.settings.accessible, LAND_SLACK - SPARE_SLACK);
        if !self.is_final || self.settings.hold_at == 0 {
            return Ok(None);
        }
        let drift =
            walkable(&[land.sample(&self.grid.with_longer_side(self.settings.hold_at)?)?])? - walkable(&maps[..1])?;
        let excess = (drift.abs() - most).min(most);
        Ok((excess > 0.0).then(|| (wanted - excess.copysign(drift)).clamp(wanted / 2.0, 100.0)))
    }

    fn stretch(&self, land: &Fitted, roles: &Roles, maps: &[HeightMap], foot: f64) -> Result<Option<Fitted>> {
        let goal = Goal { sea: sea_level(maps, self.settings.water), ..self.settings.goal() };
        let slopes = Slopes::of(maps, &goal);
        let Some(first) = slopes.stretch_for(&goal) else { return Ok(None) };
        let aim =
            self.aim(&land.terrain, maps, |maps| Ok(Slopes::of(maps, &goal).mean_shares(first, goal.slope).walkable))?;
        let tall = aim.and_then(|accessible| slopes.stretch_for(&Goal { accessible, ..goal })).unwrap_or(first);
        // A hair under, since rounding up could cut a region off.
        let (foot, tall) = (significant(foot, 3), significant(tall * (1.0 - 5e-4), 4));
        Ok(Some(
            land.with_numbers(&[(roles.foot, foot), (roles.tall, tall)])?
                .with_sea(goal.sea.map(|sea| tall * (sea - foot))),
        ))
    }

    /// The curve that meets the goal at this height, or the nearest that is allowed. `ends` are the land's extremes.
    fn bend(&self, land: &Fitted, roles: &Roles, maps: &[HeightMap], ends: [f64; 2], height: f64) -> Result<Fitted> {
        let ([foot, top], sea) = (ends.map(|end| significant(end - LIFT, 4)), sea_level(maps, self.settings.water));
        let bent = |level: f64, curve: f64| height * math::power((level - LIFT - foot).max(0.0) / (top - foot), curve);
        let walkable = |maps: &[HeightMap], curve: f64| {
            let bend = |map: &HeightMap| {
                HeightMap::new(*map.grid(), map.heights().par_iter().map(|&level| bent(level, curve)).collect())
            };
            let goal = Goal { sea: sea.map(|sea| bent(sea, curve)), ..self.settings.goal() };
            Ok(Slopes::of(&maps.iter().map(bend).collect::<Result<Vec<_>>>()?, &goal)
                .mean_shares(1.0, goal.slope)
                .walkable)
        };
        let steps = if self.is_final { 7 } else { 4 };
        let solve = |accessible: f64| solve_curve(steps, |curve| Ok(walkable(maps, curve)? - accessible));
        let first = solve(self.settings.accessible)?;
        let curve = self.aim(&land.terrain, maps, |maps| walkable(maps, first))?.map_or(Ok(first), solve)?;
        let fitted =
            land.with_numbers(&[(roles.foot, foot), (roles.top, top), (roles.tall, height), (roles.curve, curve)])?;
        Ok(fitted.with_sea(sea.map(|sea| bent(sea, curve))))
    }

    /// `None` if no recipe wrote it, or no scale meets the goal.
    pub fn fit(&self, design: &Fitted) -> Result<Option<Fitted>> {
        let Some(roles) = &Roles::of(&design.genome, self.settings.site.len()) else { return Ok(None) };
        let lift = if roles.curve.is_some() { LIFT } else { 0.0 };
        let plain = [(roles.tall, 1.0), (roles.foot, -lift), (roles.top, 1.0 - lift), (roles.curve, 1.0)];
        let plain: Vec<_> = roles.sites.iter().map(|&[_, band]| (band, 0.0)).chain(plain).collect();
        let land = self.level_sites(design.with_numbers(&plain)?, roles, lift)?;
        let maps = self.sample(&land.terrain)?;
        let lowest = maps.iter().map(|map| map.extremes().low).fold(f64::MAX, f64::min);
        let ends = [maps[0].extremes().low, maps[0].extremes().high];
        match self.settings.height {
            _ if maps[0].extremes().is_flat() || ends[0] > ends[1] => Ok(None),
            Some(height) if lift > 0.0 => self.bend(&land, roles, &maps, ends, height).map(Some),
            Some(height) => {
                let (foot, tall) = (significant(ends[0], 4), significant(height / (ends[1] - ends[0]), 4));
                let sea = sea_level(&maps, self.settings.water).map(|sea| tall * (sea - foot));
                Ok(Some(land.with_numbers(&[(roles.foot, foot), (roles.tall, tall)])?.with_sea(sea)))
            }
            None => self.stretch(&land, roles, &maps, lowest),
        }
    }
}
