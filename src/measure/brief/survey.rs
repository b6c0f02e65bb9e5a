//! How a map measures up to a brief.

use super::Brief;
use crate::grid::HeightMap;
use crate::measure::{CellMask, Goal, Outline, Stencil, quantile};

/// How far the lowest and the highest point may be from where they should, as a share of the height.
const HEIGHT_SLACK: f64 = 0.05;
/// In percentage points.
const WATER_SLACK: f64 = 1.0;
/// A site is level if this percentage of its slopes are under this.
const LEVEL: (f64, f64) = (95.0, 6.0);
/// The least correlation with a sketch, and a margin for other ways to blur the two.
const LIKE_A_SKETCH: f64 = 0.8 + 0.04;

/// Percentages of a site's cells.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "files", derive(serde::Serialize))]
pub struct SiteSurvey {
    pub x: f64,
    pub y: f64,
    pub radius: f64,
    pub level: f64,
    /// In the main region.
    pub walkable: f64,
}

#[derive(Clone)]
#[cfg_attr(feature = "files", derive(serde::Serialize))]
pub struct Survey {
    pub lowest: f64,
    pub highest: f64,
    pub sea: Option<f64>,
    /// The percentage of cells under that.
    pub water: f64,
    pub sites: Vec<SiteSurvey>,
    pub sketch_correlation: Option<f64>,
}

/// The percentage of the cells of a disc that are in `mask`. Those that the map lacks are not.
fn share_of_disc(mask: &CellMask, map: &HeightMap, [x, y, radius]: [f64; 3]) -> f64 {
    let (grid, mut counts) = (map.grid(), [0_u32; 2]);
    let reach = radius.max(0.75 * grid.step()[0].max(grid.step()[1]));
    let near = |place: f64, centre: f64| (place - centre).abs() <= reach;
    let columns: Vec<_> = (0..grid.width()).filter(|&column| near(grid.x(column), x)).collect();
    for row in (0..grid.height()).filter(|&row| near(grid.y(row), y)) {
        for &column in &columns {
            let (east, south) = (grid.x(column) - x, grid.y(row) - y);
            counts[usize::from(mask.contains(row, column))] += u32::from(east * east + south * south <= reach * reach);
        }
    }
    100.0 * f64::from(counts[1]) / f64::from((counts[0] + counts[1]).max(1))
}

impl Survey {
    /// `sketch` is the outline of the brief's.
    pub fn of(map: &HeightMap, goal: &Goal, brief: &Brief, sketch: Option<&Outline>) -> Self {
        let masks = (!brief.sites.is_empty())
            .then(|| [map.accessible(LEVEL.1, Stencil::Horn), map.dry_and_accessible(goal).main_region()]);
        let site = |&disc @ [x, y, radius]: &[f64; 3]| {
            let [level, walkable] = masks.as_ref()?.each_ref().map(|mask| share_of_disc(mask, map, disc));
            Some(SiteSurvey { x, y, radius, level, walkable })
        };
        let (extremes, flooded) =
            (map.extremes(), map.heights().iter().filter(|&&height| goal.sea.is_some_and(|sea| height < sea)));
        Self {
            lowest: extremes.low,
            highest: extremes.high,
            sea: goal.sea,
            water: 100.0 * flooded.count() as f64 / map.heights().len() as f64,
            sites: brief.sites.iter().filter_map(site).collect(),
            sketch_correlation: sketch.map(|sketch| Outline::of(map).correlation(sketch)),
        }
    }

    /// Each part of the brief that is missed: by how much, where 1 is badly, and in words.
    pub fn misses(&self, brief: &Brief) -> Vec<(f64, String)> {
        let (Self { lowest, highest, water, .. }, mut misses) = (self, Vec::new());
        if let Some(height) = brief.height {
            let error = lowest.abs().max((highest - height).abs()) / height;
            misses.push((
                3.0 * (error - HEIGHT_SLACK),
                format!("heights run from {lowest:.4} to {highest:.4}, not from 0 to {height}"),
            ));
        }
        if let Some(wanted) = brief.water {
            misses.push((
                ((water - wanted).abs() - WATER_SLACK) / 20.0,
                format!("{water:.1}% is under water, not {wanted}%"),
            ));
        }
        for SiteSurvey { x, y, level, walkable, .. } in &self.sites {
            misses.push(((LEVEL.0 - level) / 50.0, format!("only {level:.0}% of the site at {x},{y} is level")));
            misses.push((
                (100.0 - walkable) / 100.0,
                format!("only {walkable:.1}% of the site at {x},{y} is in the main walkable region"),
            ));
        }
        if let Some(correlation) = self.sketch_correlation {
            misses.push((
                5.0 * (LIKE_A_SKETCH - correlation),
                format!("the correlation with the sketch is {correlation:.3}, and {LIKE_A_SKETCH:.2} is sought"),
            ));
        }
        misses.retain(|miss| miss.0 > 0.0 || miss.0.is_nan());
        misses
    }
}

/// The level under which this percentage of the maps lies.
pub fn sea_level(maps: &[HeightMap], water: Option<f64>) -> Option<f64> {
    let heights = maps.iter().flat_map(|map| map.heights().iter().step_by((map.heights().len() >> 18) | 1));
    let water = water.filter(|&water| water > 0.0)?;
    let mut heights: Vec<_> = heights.copied().filter(|height| height.is_finite()).collect();
    (!heights.is_empty()).then(|| quantile(&mut heights, water / 100.0))
}
