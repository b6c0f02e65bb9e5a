//! Measures of whether a map reads as a landscape, and whether two maps differ.

use super::survey::Survey;
use crate::grid::HeightMap;
use crate::measure::{Goal, RELATED, quantile};

// Slopes here are multiples of the steepest that can be walked.

/// A range of more than this many times the relief comes from spikes or pits, since relief leaves out the outer tenth.
const WIDEST_RANGE: f64 = 2.6;
/// Only the steepest cell in two hundred may pass this: about 75° at the default goal.
const CLIFF: (f64, f64) = (0.995, 13.0);
/// Only the gentlest 15% of cells may be under this: about 2° at the default goal, below which ground looks poured.
const DEAD_LEVEL: (f64, f64) = (0.15, 0.12);
/// A cell this steep stands out as part of a hill or a scarp.
const FEATURE: f64 = 1.5;
/// The middle of the map should have at least half the share of features that the goal leaves room for.
const FEATURES_IN_THE_MIDDLE: f64 = 0.5;
/// Added to both shares of features, so that their ratio stays mild when both are small.
const FEATURE_CUSHION: f64 = 0.1;
/// The most [`grain`] over three cells, over one, and over one on steep ground. More shows as stripes or streaks.
const MOST_GRAIN: [f64; 3] = [0.4, 0.3, 0.4];
/// Past three times its allowance a fault is no worse to look at, and must not drown the others.
const WORST_FAULT: f64 = 2.0;
/// The worst of one fault costs as much as being chaotic.
const WEIGHT_OF_A_FAULT: f64 = 0.5;
/// Every third cell tells these shares well enough.
const STRIDE: usize = 3;

/// How far `value` is over its allowance, as a share of that. NaN, from a map with holes, counts as the worst.
fn excess(value: f64, allowed: f64) -> f64 {
    let over = value / allowed - 1.0;
    if over.is_nan() { WORST_FAULT } else { over.clamp(0.0, WORST_FAULT) }
}

/// 0 for a map with no spikes, absurd cliffs, stripes, streaks, dead-level floor or empty middle; more for each.
///
/// `limit` is the steepness at which cells stop being accessible, and `open` the share of cells that should be.
pub fn blemish(survey: &Survey, relief: f64, limit: f64, open: f64) -> f64 {
    let (map, extremes) = (&survey.map, survey.map.extremes());
    let mut slopes = relative_slopes(survey.steepness.rows(), limit);
    let spikes = excess((extremes.high - extremes.low) / relief, WIDEST_RANGE);
    let dead_level = excess(DEAD_LEVEL.1, quantile(&mut slopes, DEAD_LEVEL.0));
    let cliffs = excess(quantile(&mut slopes, CLIFF.0), CLIFF.1);
    let wanted_features = FEATURES_IN_THE_MIDDLE * (1.0 - open);
    let empty_middle =
        excess(wanted_features + FEATURE_CUSHION, features_in_the_middle(survey, limit) + FEATURE_CUSHION);
    let stripes = excess(grain(map, 3, 0.0), MOST_GRAIN[0]);
    let streaks = excess(grain(map, 1, 0.0), MOST_GRAIN[1]);
    let streaked_slopes = excess(grain(map, 1, 2.0 * limit), MOST_GRAIN[2]);
    let faults = [spikes, cliffs, dead_level, empty_middle, stripes, streaks, streaked_slopes];
    faults.into_iter().map(|fault| WEIGHT_OF_A_FAULT * fault).sum()
}

fn relative_slopes<'a>(steepness: impl Iterator<Item = &'a [f64]>, limit: f64) -> Vec<f64> {
    steepness.flat_map(|row| row.iter().step_by(STRIDE)).map(|value| (value / limit).sqrt()).collect()
}

/// The share of cells that are features, once a fifth is left off each side of the map.
fn features_in_the_middle(survey: &Survey, limit: f64) -> f64 {
    let (width, height) = (survey.map.grid().width(), survey.map.grid().height());
    let rows = survey.steepness.rows().skip(height / 5).take((3 * height).div_ceil(5));
    let slopes = relative_slopes(rows.map(|row| &row[width / 5..width - width / 5]), limit);
    slopes.iter().filter(|&&slope| slope > FEATURE).count() as f64 / slopes.len() as f64
}

/// The direction in which the ground bends most at a cell, as the cosine and sine of twice its angle.
fn bend(map: &HeightMap, row: usize, column: usize, reach: usize) -> Option<[f64; 2]> {
    let at = |down: usize, across: usize| map.at(row + down * reach - reach, column + across * reach - reach);
    let (across, down) = (at(1, 0) + at(1, 2), at(0, 1) + at(2, 1));
    let cos = across - down;
    let sin = ((at(0, 0) + at(2, 2)) - (at(0, 2) + at(2, 0))) / 2.0;
    // With this sign, ridges and valleys that run the same way agree.
    let curvature = across + down - 4.0 * at(1, 1);
    let length = (cos * cos + sin * sin).sqrt().copysign(curvature);
    (length != 0.0).then(|| [cos / length, sin / length])
}

/// From 0 where the ground bends alike in every direction over `reach` cells, to 1 where it bends in only one.
///
/// Every place of at least the given steepness has an equal vote, so that faint streaks count as much as bold ones.
fn grain(map: &HeightMap, reach: usize, steepness: f64) -> f64 {
    let inner = |cells: usize| (reach..cells.saturating_sub(reach)).step_by(STRIDE);
    // One vote for no direction keeps a map with few others from seeming to have a grain.
    let (mut one_axis, mut two_axes, mut votes) = ([0.0; 2], [0.0; 2], 1.0);
    for row in inner(map.grid().height()) {
        for column in inner(map.grid().width()) {
            let [p, q] = map.grid().gradient(column, row, |column, row| map.at(row, column));
            if p * p + q * q >= steepness
                && let Some([cos, sin]) = bend(map, row, column, reach)
            {
                one_axis = [one_axis[0] + cos, one_axis[1] + sin];
                // Doubled again, the angle shows a lattice's two axes.
                two_axes = [two_axes[0] + (cos * cos - sin * sin), two_axes[1] + 2.0 * cos * sin];
                votes += 1.0;
            }
        }
    }
    let [one_axis, two_axes] = [one_axis, two_axes].map(|[cos, sin]| cos * cos + sin * sin);
    one_axis.max(two_axes).sqrt() / votes
}

/// Two terrains are walked differently if less than half of their blocked cells are the same ones.
const MOST_OVERLAP: f64 = 50.0;
/// Where chance alone gives more overlap than this, [`MOST_OVERLAP`] would refuse unrelated terrains.
const MOST_OVERLAP_BY_CHANCE: f64 = 40.0;

/// Whether two terrains differ both in where they can be walked and in shape.
pub fn are_distinct(a: &HeightMap, b: &HeightMap, goal: &Goal) -> bool {
    are_walked_differently(a, b, goal) && are_shaped_differently(a, b)
}

/// By the thesis's overlap (Eq. 5.20).
fn are_walked_differently(a: &HeightMap, b: &HeightMap, goal: &Goal) -> bool {
    let [a, b] = [a, b].map(|map| map.accessible(goal.slope, goal.stencil));
    let by_chance = 100.0 - goal.accessible;
    let halfway_from_chance = 50.0 + by_chance / 2.0;
    let most = if by_chance > MOST_OVERLAP_BY_CHANCE { halfway_from_chance } else { MOST_OVERLAP };
    let is_nothing_blocked = goal.accessible == 100.0;
    is_nothing_blocked || a.overlap(&b) < most
}

/// Without their tilts, and either way up.
fn are_shaped_differently(a: &HeightMap, b: &HeightMap) -> bool {
    let (a, b) = (a.detrended(), b.detrended());
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    dot(&a, &b).abs() < RELATED * dot(&a, &a).sqrt() * dot(&b, &b).sqrt()
}
